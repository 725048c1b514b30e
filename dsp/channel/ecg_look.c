// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/channel/ecg_look.h"

#include "dsp/base/units.h"

#include <string.h>

#include "dsp/channel/ecg_look_weights.inc"

#define SECOND_FRAMES 50
#define WAVE_EDGE_HZ 45.0 // below the mains

// Levels are logarithms of power, to base 10.
#define LOWEST_LEVEL (-21.0)
#define LEVEL_STEP 0.05
#define QUIET_SHARE 0.4
#define LOUD_SHARE 0.95

enum { SLOW, MIDDLE, FAST };

void aus_ecg_look_reset(AusEcgLook* look)
{
    static const double edges_hz[AUS_LOOK_BANDS][2] = {{5, 12}, {25, 45}, {80, 200}};
    memset(look, 0, sizeof(*look));
    for (size_t i = 0; i < AUS_LOOK_BANDS; ++i) {
        AusBiquad* filters = look->bands[i].filters;
        aus_butterworth_highpass(filters, AUS_LOOK_SECTIONS, edges_hz[i][0], AUS_ANALYSIS_HZ);
        aus_butterworth_lowpass(filters + AUS_LOOK_SECTIONS, AUS_LOOK_SECTIONS, edges_hz[i][1],
                                AUS_ANALYSIS_HZ);
    }
    aus_butterworth_lowpass(look->wave_filter, AUS_LOOK_SECTIONS, WAVE_EDGE_HZ, AUS_ANALYSIS_HZ);
}

static double level_of(const float* samples)
{
    double sum = 0.0;
    for (size_t i = 0; i < AUS_FRAME_SAMPLES; ++i) {
        sum += (double)samples[i] * samples[i];
    }
    return sum > 0.0 ? log10(sum / AUS_FRAME_SAMPLES) : -INFINITY;
}

void aus_ecg_look_step(AusEcgLook* look, const float* samples)
{
    if (level_of(samples) < LOWEST_LEVEL) {
        return;
    }
    float filtered[AUS_FRAME_SAMPLES];
    for (AusLookBand* band = look->bands; band < look->bands + AUS_LOOK_BANDS; ++band) {
        aus_biquad_process(band->filters, AUS_COUNT(band->filters), samples, filtered,
                           AUS_FRAME_SAMPLES);
        const double step = (level_of(filtered) - LOWEST_LEVEL) / LEVEL_STEP;
        ++band->frames_at[(size_t)aus_clamp((float)step, 0.0F, AUS_LOOK_LEVELS - 1)];
    }
    aus_biquad_process(look->wave_filter, AUS_LOOK_SECTIONS, samples, filtered, AUS_FRAME_SAMPLES);
    for (size_t i = 0; i < AUS_FRAME_SAMPLES; ++i) {
        const double square = (double)filtered[i] * filtered[i];
        look->squares += square;
        look->cubes += square * filtered[i];
    }
    if (++look->frames % SECOND_FRAMES == 0) {
        const double spread = pow(look->squares, 1.5) / sqrt(AUS_ANALYSIS_HZ);
        look->skewness += spread > 0.0 ? look->cubes / spread : 0.0;
        look->squares = look->cubes = 0.0;
    }
}

// The power that `share` of the frames stay under.
static double power_at(const AusEcgLook* look, int band, double share)
{
    const uint32_t* frames_at = look->bands[band].frames_at;
    double left = share * look->frames;
    size_t step = 0;
    for (; step < AUS_LOOK_LEVELS - 1 && left > frames_at[step]; ++step) {
        left -= frames_at[step];
    }
    return pow(10.0, LOWEST_LEVEL + LEVEL_STEP * ((double)step + left / fmax(frames_at[step], 1)));
}

static double decades(double ratio, double most)
{
    return fmax(-most, fmin(log10(ratio), most));
}

// A band's bursts are its loud frames less its quiet ones, which takes out hum and hiss.
bool aus_ecg_look_signs(const AusEcgLook* look, double signs[AUS_LOOK_SIGNS])
{
    const uint32_t seconds = look->frames / SECOND_FRAMES;
    if (seconds == 0) {
        return false;
    }
    double quiet[AUS_LOOK_BANDS];
    double bursts[AUS_LOOK_BANDS];
    for (int band = 0; band < AUS_LOOK_BANDS; ++band) {
        quiet[band] = power_at(look, band, QUIET_SHARE);
        bursts[band] = power_at(look, band, LOUD_SHARE) - quiet[band];
    }
    signs[0] = decades(bursts[SLOW] / bursts[MIDDLE], 3.0);
    signs[1] = decades(bursts[FAST] / bursts[MIDDLE], 3.0);
    signs[2] = decades(1.0 + bursts[SLOW] / quiet[SLOW], 2.5);
    signs[3] = decades(1.0 + bursts[FAST] / (quiet[FAST] + 1e-3 * bursts[MIDDLE]), 2.5);
    signs[4] = fmin(fabs(look->skewness / seconds), 2.0);
    return true;
}

double aus_ecg_look_odds(const AusEcgLook* look)
{
    double signs[AUS_LOOK_SIGNS];
    if (!aus_ecg_look_signs(look, signs)) {
        return NAN;
    }
    double odds = bias[0];
    for (size_t i = 0; i < AUS_LOOK_SIGNS; ++i) {
        odds += weights[i] * signs[i];
    }
    return odds;
}
