// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads a recording at another rate, through a windowed sinc: flat to 0.42 of the lower rate, with
// images and aliases 80 dB down from 0.58 of it. At its own rate the samples are left alone.

#pragma once

#include "host/files/audio_in.h"

typedef struct AusResampler AusResampler;

/// `in` stays the caller's. With `loop` it starts again at each end.
AusResampler* aus_resampler_new(AusAudioIn* in, double rate_hz, bool loop);
void aus_resampler_free(AusResampler* resampler);

/// Returns fewer than `count` only at the end.
size_t aus_resampler_read(AusResampler* resampler, float* out, size_t count);

/// How many samples one pass over the recording gives; 0 until its end has been read.
int64_t aus_resampler_lap(const AusResampler* resampler);
