// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads FLAC through libFLAC, for the depths that libsndfile refuses. ffmpeg reads 32 bits only
// from version 6.

#pragma once

#include "host/files/source.h"

/// NULL if it is no FLAC that libFLAC can start on.
AusSource* aus_flac_open(int file);
