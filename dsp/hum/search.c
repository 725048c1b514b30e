// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/hum/search.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <float.h>
#include <stdbool.h>
#include <string.h>

#define LINES (AUS_HARMONICS / 2)
#define SPACING_HZ 0.0625
#define MEMORY_FRAMES 50.0F

// A mean this long, squared, is a line. Noise gives about 0.016.
#define STEADY 0.14F

// Mains is seldom far off, so a candidate that is needs more evidence.
#define STEADIER_PER_HZ2 0.25

// A line this far below the frame's power may be another's leak or a rounding error.
#define FAINTEST_SHARE 1e-4F

static double candidate_hz(double nominal_hz, size_t candidate)
{
    return nominal_hz + ((double)candidate - (AUS_HUM_CANDIDATES - 1) / 2.0) * SPACING_HZ;
}

static size_t first_line(double nominal_hz)
{
    return nominal_hz == 50.0 ? 0 : LINES;
}

static void tune(AusHumSearch* search, double nominal_hz)
{
    const size_t first = first_line(nominal_hz);
    aus_phasors_set_turns(&search->steps, first, LINES,
                          2.0 * AUS_PI * nominal_hz / AUS_ANALYSIS_HZ);
    for (size_t c = 0; c < AUS_HUM_CANDIDATES; ++c) {
        aus_phasors_set_turns(&search->turns[c], first, LINES,
                              2.0 * AUS_PI * candidate_hz(nominal_hz, c) * AUS_FRAME_S);
    }
}

void aus_hum_search_init(AusHumSearch* search)
{
    aus_hum_window(search->window, 50.0);
    tune(search, 50.0);
    tune(search, 60.0);
    aus_hum_search_reset(search);
}

void aus_hum_search_reset(AusHumSearch* search)
{
    memset(search->means, 0, sizeof(search->means));
}

AUS_INLINE void step(AusHumSearch* search, const float* samples)
{
    AusPhasors z;
    const float power = aus_hum_measure(samples, search->window, &search->steps, &z);
    const float least = FAINTEST_SHARE * power + FLT_MIN;
    for (size_t k = 0; k < AUS_HARMONICS; ++k) {
        const float scale = 1.0F / sqrtf(z.re[k] * z.re[k] + z.im[k] * z.im[k] + least);
        z.re[k] *= scale;
        z.im[k] *= scale;
    }
    for (size_t c = 0; c < AUS_HUM_CANDIDATES; ++c) {
        AusPhasors* mean = &search->means[c];
        aus_phasors_turn(mean, &search->turns[c]);
        AUS_KEEP_LOOP
        for (size_t k = 0; k < AUS_HARMONICS; ++k) {
            mean->re[k] += (z.re[k] - mean->re[k]) * (1.0F / MEMORY_FRAMES);
            mean->im[k] += (z.im[k] - mean->im[k]) * (1.0F / MEMORY_FRAMES);
        }
    }
}

AUS_AVX2 static void step_avx2(AusHumSearch* search, const float* samples)
{
    step(search, samples);
}

void aus_hum_search_step(AusHumSearch* search, const float* samples)
{
    if (aus_use_avx2()) {
        step_avx2(search, samples);
    } else {
        step(search, samples);
    }
}

static float score(const AusPhasors* mean, size_t first, int overtones)
{
    float sum = 0.0F;
    int lines = 0;
    for (size_t k = first; k < first + LINES; ++k) {
        const float steadiness = mean->re[k] * mean->re[k] + mean->im[k] * mean->im[k];
        if (steadiness > STEADY) {
            sum += steadiness;
            lines += k == first ? overtones : 1;
        }
    }
    return lines >= overtones ? sum : 0.0F;
}

AusHumCandidate aus_hum_search_best(const AusHumSearch* search, double nominal_hz, int overtones)
{
    AusHumCandidate best = {nominal_hz, 0.0F};
    size_t place = 0;
    for (size_t c = 0; c < AUS_HUM_CANDIDATES; ++c) {
        const float found = score(&search->means[c], first_line(nominal_hz), overtones);
        if (found > best.score) {
            best = (AusHumCandidate){candidate_hz(nominal_hz, c), found};
            place = c;
        }
    }
    // At the end of the range, it is the skirt of a tone that lies outside.
    const bool outside = place == 0 || place == AUS_HUM_CANDIDATES - 1;
    const double off_hz = best.mains_hz - nominal_hz;
    if (outside || best.score < STEADY + STEADIER_PER_HZ2 * off_hz * off_hz) {
        best.score = 0.0F;
    }
    return best;
}
