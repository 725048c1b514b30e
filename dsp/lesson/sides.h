// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Finds which side of a stereo input has the heart. The other may be silent, or carry noise, hum,
// crosstalk or an ECG. The sides are never added, because they may be in antiphase.

#pragma once

#include "dsp/base/ramp.h"
#include "dsp/filter/biquad.h"

/// It judges by the last 3 s.
#define AUS_SIDES_SLOTS 60

typedef struct {
    AusBiquad highpass;
    float sum;                    ///< of the samples taken for the next point
    float filling;                ///< the peak of the slot being filled
    float slots[AUS_SIDES_SLOTS]; ///< the peaks of the full ones, newest first
} AusSide;

typedef struct {
    AusSide sides[2];
    AusRamp right; ///< 0 plays the left side, and 1 the right
    uint32_t fade_samples;
    size_t stride; ///< from one sample that is looked at to the next
    size_t skip;
    size_t slot_samples;
    size_t filled;
    unsigned summed;
    unsigned slot_count;
    unsigned slots_without_heart;
} AusSides;

/// Starts with the left side.
void aus_sides_reset(AusSides* sides, double rate_hz);

/// Writes the chosen side to `out`, up to the end of the next slot, and returns how many samples
/// that was. `heart` says whether a heart is being heard in what it gives.
size_t aus_sides_process(AusSides* sides, const float* left, const float* right, bool heart,
                         float* out, size_t count);
