// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Whether a signal looks like an ECG rather than a sound, whatever its level and polarity. The
// heart's voltage comes in slow, one-sided waves and has next to nothing above 80 Hz. Its sound
// swings both ways, and has its bursts well above the ECG's band.

#pragma once

#include "dsp/filter/biquad.h"

#include <stdbool.h>
#include <stdint.h>

#define AUS_LOOK_BANDS 3
#define AUS_LOOK_SECTIONS 2
#define AUS_LOOK_LEVELS 512
#define AUS_LOOK_SIGNS 5

/// Log odds above these are an ECG's.
#define AUS_LIKE_ECG_ODDS 1.0

typedef struct {
    AusBiquad filters[2 * AUS_LOOK_SECTIONS];
    uint32_t frames_at[AUS_LOOK_LEVELS]; ///< how many frames had each level
} AusLookBand;

typedef struct {
    AusLookBand bands[AUS_LOOK_BANDS];
    AusBiquad wave_filter[AUS_LOOK_SECTIONS];
    double squares; ///< over the present second
    double cubes;
    double skewness; ///< summed over the seconds
    uint32_t frames;
} AusEcgLook;

void aus_ecg_look_reset(AusEcgLook* look);

/// Takes AUS_FRAME_SAMPLES of a listener's history.
void aus_ecg_look_step(AusEcgLook* look, const float* samples);

/// The bursts of the slow and of the fast band against the middle band's, the same two against
/// their own quiet, and how one-sided the waves are. False before a second of sound.
bool aus_ecg_look_signs(const AusEcgLook* look, double signs[AUS_LOOK_SIGNS]);

/// The log odds of an ECG, by a logistic regression on those signs, or NaN before a second of
/// sound.
double aus_ecg_look_odds(const AusEcgLook* look);
