// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One channel on its way from a file to a reader: at the right gain, with samples that are no
// numbers mended, and at a rate that the core accepts.

#pragma once

#include "host/files/interpolator.h"

#define AUS_TRACK_BLOCK AUS_INTERPOLATOR_BLOCK

/// Starts as `{0}`.
typedef struct {
    AusInterpolator* interpolator; ///< NULL at the file's own rate
    float gain;
    float samples[AUS_TRACK_BLOCK]; ///< the last that were put, mended
    size_t filled;
    size_t taken;
    size_t mended; ///< how many were not finite or absurd, and became 0
} AusTrack;

/// Forgets all that was put before.
void aus_track_start(AusTrack* track, double file_rate_hz, double rate_hz, float gain);
void aus_track_stop(AusTrack* track);

/// Gives it every `stride`-th sample, when a take has come up short. A `count` of 0 is the end.
void aus_track_put(AusTrack* track, const float* first, size_t stride, size_t count);

/// Returns fewer than `count` when it needs more, or at the end.
size_t aus_track_take(AusTrack* track, float* out, size_t count);
