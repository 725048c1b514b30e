// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads a text column of samples, such as a microcontroller prints. Each column that does not hold
// times is a channel.

#pragma once

#include "host/files/source.h"
#include "host/files/text.h"

/// `rate_hz` is the user's, or 0 to take it from a time column. Cuts up `text`.
AusSource* aus_dump_open(AusText* text, double rate_hz, AusError* error);
