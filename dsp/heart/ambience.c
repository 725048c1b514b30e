// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/ambience.h"

#define WHITE_BAND_HZ 500.0 // white noise is measured from 0 to here, as in the split's SNR
#define BODY_HISS 0.15F     // the microphone's own noise, beside the body's rumble
#define EXPIRATION 0.35     // breathing out is this much as loud as breathing in

void aus_ambience_reset(AusAmbience* ambience, AusRandom random)
{
    *ambience = (AusAmbience){.white_random = {aus_random_bits(&random)}};
    aus_turbulence_reset(&ambience->body_noise, 12.0, 50.0, (AusRandom){aus_random_bits(&random)});
    aus_turbulence_reset(&ambience->lung_noise, 120.0, 280.0, random);
}

void aus_ambience_configure(AusAmbience* ambience, const AusBackground* background, uint32_t fade)
{
    const float white =
        background->white ? (float)sqrt(AUS_HEART_HZ / 2.0 / WHITE_BAND_HZ) : BODY_HISS;
    aus_ramp_set(&ambience->white, white * background->noise, fade);
    aus_ramp_set(&ambience->body, background->white ? 0.0F : background->noise, fade);
    aus_ramp_set(&ambience->lungs, background->lungs, fade);
    aus_ramp_set(&ambience->hum, background->hum, fade);
    ambience->mains_hz = background->mains_hz;
}

double aus_ambience_lung_flow(double breath)
{
    const double airflow = sin(breath);
    return airflow * airflow * (airflow > 0.0 ? 1.0 : EXPIRATION);
}

// Harmonics 1, 2, 3 and 5, with an RMS of 1. Each follows from the two below it, by
// sin((n + 1) x) = 2 cos(x) sin(n x) - sin((n - 1) x).
static double hum(double turns)
{
    const double twice_cosine = 2.0 * cos(2.0 * AUS_PI * turns);
    const double first = sin(2.0 * AUS_PI * turns);
    const double second = twice_cosine * first;
    const double third = twice_cosine * second - first;
    const double fifth = twice_cosine * (twice_cosine * third - second) - third;
    return 1.3 * first + 0.25 * second + 0.47 * third + 0.16 * fifth;
}

static void add_turbulence(AusTurbulence* noise, AusRamp* loudness, double gain, float* out,
                           size_t count)
{
    for (size_t i = 0; i < count && aus_ambience_audible(loudness); ++i) {
        out[i] += (float)(gain * aus_ramp_next(loudness) * aus_turbulence_next(noise));
    }
}

void aus_ambience_add(AusAmbience* ambience, double lung_flow, float* out, size_t count)
{
    add_turbulence(&ambience->body_noise, &ambience->body, 1.0, out, count);
    add_turbulence(&ambience->lung_noise, &ambience->lungs, lung_flow, out, count);
    for (size_t i = 0; i < count && aus_ambience_audible(&ambience->white); ++i) {
        out[i] +=
            aus_ramp_next(&ambience->white) * (float)aus_turbulence_white(&ambience->white_random);
    }
    for (size_t i = 0; i < count && aus_ambience_audible(&ambience->hum); ++i) {
        out[i] += aus_ramp_next(&ambience->hum) * (float)hum(ambience->mains_turns);
        ambience->mains_turns += ambience->mains_hz / AUS_HEART_HZ;
    }
    ambience->mains_turns -= floor(ambience->mains_turns);
}
