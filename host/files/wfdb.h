// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads a record in PhysioNet's WFDB format. Each signal is a channel. Where their rates differ,
// all come at the highest, and the slower ones repeat their samples.

#pragma once

#include "host/files/source.h"
#include "host/files/wfdb_header.h"

/// `text` is that of the header at `path`, and is cut up.
AusSource* aus_wfdb_open(const char* path, AusText* text, AusError* error);

/// Where a signal's file is, to free().
char* aus_wfdb_signal_path(const char* header_path, const AusWfdbSignal* signal);
