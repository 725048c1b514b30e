// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads audio through libsndfile, with a crashed recorder's header mended on the way, or through
// ffmpeg.

#pragma once

#include "host/files/source.h"

/// Where libsndfile stops before the end of a FLAC or Ogg file, ffmpeg reads on.
AusSource* aus_decoder_open(int file, AusError* error);

AusSource* aus_decoder_open_ffmpeg(int file, AusError* error);
