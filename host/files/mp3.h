// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads MP3 through libmpg123. libsndfile would stop at the length that the first frame suggests,
// which is wrong for a variable rate without an index, and for files that were joined.

#pragma once

#include "host/files/source.h"

/// Whether it starts, after any tags, with a frame of MPEG layer II or III.
bool aus_is_mp3(int file);

AusSource* aus_mp3_open(int file, AusError* error);
