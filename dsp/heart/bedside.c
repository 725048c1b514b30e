// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/bedside.h"

#include "dsp/heart/ambience.h"
#include "dsp/heart/jet.h"

// All figures are for an amount of 1, and each RMS is beside the peak of A2.
#define BREATH_RMS 0.032
#define SCRAPES_HZ 0.12
#define SCRAPE_RMS 0.4

// The wall rings at its lowest band, and soaks up the highest.
static const struct {
    double hz, q, db;
} wall_bands[AUS_WALL_BANDS] = {
    {33, 1.6, 7.5}, {72, 1.2, -6.0}, {155, 1.4, 5.0}, {400, 0.7, -10.0}};

// Muscle tremor, the flow in the vessels, and the room with the microphone's hiss.
static const struct {
    double low_hz, high_hz, rms;
} noise_bands[AUS_BEDSIDE_NOISES] = {{15, 38, 0.054}, {45, 85, 0.017}, {700, 1400, 0.008}};

void aus_bedside_reset(AusBedside* bedside, AusRandom random)
{
    *bedside = (AusBedside){.chance = {aus_random_bits(&random)}};
    for (size_t k = 0; k < AUS_BEDSIDE_NOISES; ++k) {
        aus_turbulence_reset(&bedside->noises[k], noise_bands[k].low_hz, noise_bands[k].high_hz,
                             (AusRandom){aus_random_bits(&random)});
    }
    aus_turbulence_reset(&bedside->breath, 90.0, 220.0, (AusRandom){aus_random_bits(&random)});
    aus_turbulence_reset(&bedside->scrape, 30.0, 200.0, (AusRandom){aus_random_bits(&random)});
}

void aus_bedside_configure(AusBedside* bedside, const AusPatient* patient, uint32_t fade)
{
    const bool muted = patient->muted & AUS_PART_BIT(AUS_PART_BACKGROUND);
    aus_ramp_set(&bedside->amount, (float)patient->bedside, fade);
    aus_ramp_set(&bedside->background, muted ? 0.0F : (float)patient->bedside, fade);
}

// Peaking sections, which keep their state and pass everything at an amount of 0.
static void tune_wall(AusBedside* bedside, double amount)
{
    for (size_t k = 0; k < AUS_WALL_BANDS; ++k) {
        const double angle = 2.0 * AUS_PI * wall_bands[k].hz / AUS_HEART_HZ;
        const double width = sin(angle) / (2.0 * wall_bands[k].q);
        const double root = pow(10.0, amount * wall_bands[k].db / 40.0);
        const double scale = 1.0 / (1.0 + width / root);
        AusBiquad* section = &bedside->wall[k];
        section->b0 = (1.0 + width * root) * scale;
        section->b1 = section->a1 = -2.0 * cos(angle) * scale;
        section->b2 = (1.0 - width * root) * scale;
        section->a2 = (1.0 - width / root) * scale;
    }
    if (amount == 0.0) {
        aus_biquad_reset(bedside->wall, AUS_WALL_BANDS);
    }
    bedside->tuned = amount;
}

static double next_scrape(AusBedside* bedside)
{
    AusRandom* chance = &bedside->chance;
    if (bedside->scrape_left == 0) {
        if (aus_random_uniform(chance, 0.0, AUS_HEART_HZ) >= SCRAPES_HZ) {
            return 0.0;
        }
        bedside->scrape_length = (int)(aus_random_uniform(chance, 0.06, 0.3) * AUS_HEART_HZ);
        bedside->scrape_left = bedside->scrape_length;
        bedside->scrape_rms = SCRAPE_RMS * aus_random_uniform(chance, 0.5, 1.2);
    }
    const double left = (double)--bedside->scrape_left / bedside->scrape_length;
    return bedside->scrape_rms * 4.0 * left * (1.0 - left) * aus_jet_jerk(&bedside->jerk, chance) *
           aus_turbulence_next(&bedside->scrape);
}

void aus_bedside_process(AusBedside* bedside, double lung_flow, float* samples, size_t count)
{
    aus_ramp_skip(&bedside->amount, (uint32_t)count);
    const double amount = aus_ramp_value(&bedside->amount);
    if (amount != bedside->tuned) {
        tune_wall(bedside, amount);
    }
    if (amount > 0.0) {
        aus_biquad_process(bedside->wall, AUS_WALL_BANDS, samples, samples, count);
    }
    for (size_t i = 0; i < count && aus_ambience_audible(&bedside->background); ++i) {
        double sum =
            BREATH_RMS * lung_flow * aus_turbulence_next(&bedside->breath) + next_scrape(bedside);
        for (size_t k = 0; k < AUS_BEDSIDE_NOISES; ++k) {
            sum += noise_bands[k].rms * aus_turbulence_next(&bedside->noises[k]);
        }
        samples[i] += aus_ramp_next(&bedside->background) * (float)sum;
    }
}
