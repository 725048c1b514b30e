// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What stands between a textbook's heart and a recorded one: the chest wall, a background, breath
// and the odd scrape of the stethoscope. Its constants are fitted to the median of normal
// recordings; `make accuracy-simulator` prints what is left of the difference.

#pragma once

#include "dsp/base/ramp.h"
#include "dsp/heart/turbulence.h"

#define AUS_WALL_BANDS 4
#define AUS_BEDSIDE_NOISES 3

typedef struct {
    AusRamp amount;
    AusRamp background; ///< `amount`, or 0 while the background is muted
    double tuned;       ///< the amount that `wall` is designed for
    AusBiquad wall[AUS_WALL_BANDS];
    AusTurbulence noises[AUS_BEDSIDE_NOISES], breath, scrape;
    AusRandom chance;
    int scrape_length, scrape_left; ///< in samples
    double scrape_rms, jerk;
} AusBedside;

void aus_bedside_reset(AusBedside* bedside, AusRandom random);

/// Gets there in `fade` samples.
void aus_bedside_configure(AusBedside* bedside, const AusPatient* patient, uint32_t fade);

/// Takes `count` samples of the heart at AUS_HEART_HZ through the chest wall, and adds the
/// background. `lung_flow` is from aus_ambience_lung_flow(). At an amount of 0 it changes nothing.
void aus_bedside_process(AusBedside* bedside, double lung_flow, float* samples, size_t count);
