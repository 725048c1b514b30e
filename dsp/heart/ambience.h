// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What a stethoscope picks up besides the heart: noise, breath sounds and mains hum.

#pragma once

#include "dsp/base/ramp.h"
#include "dsp/heart/turbulence.h"

typedef struct {
    AusRandom white_random;
    AusTurbulence body_noise, lung_noise;
    AusRamp white, body, lungs, hum;
    double mains_hz;
    double mains_turns;
} AusAmbience;

void aus_ambience_reset(AusAmbience* ambience, AusRandom random);

/// The loudnesses get there in `fade` samples.
void aus_ambience_configure(AusAmbience* ambience, const AusBackground* background, uint32_t fade);

/// How loud the lungs are at a phase of breathing, from 0 to 1.
double aus_ambience_lung_flow(double breath);

static inline bool aus_ambience_audible(const AusRamp* loudness)
{
    return loudness->target > 0.0F || aus_ramp_moving(loudness);
}

/// Adds `count` samples at AUS_HEART_HZ.
void aus_ambience_add(AusAmbience* ambience, double lung_flow, float* out, size_t count);
