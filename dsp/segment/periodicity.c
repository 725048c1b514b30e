// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/periodicity.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <string.h>

#define SHORTEST_LAG 12 // 250 bpm
#define PERIOD_LAGS 112
#define SLOW_RATE (float)(AUS_FRAME_S / 3.0)
#define FAST_RATE (float)(AUS_FRAME_S / 0.6)

// Lags that score within this of the best share the look back, so that it never jumps.
#define RIVAL_MARGIN 0.2F

// Frames after (or before) the present moment of earlier beats, and frames ago in this one.
static const int echo_offsets[] = {-4, -2, 0, 1, 2, 3, 5, 7, 9, SHORTEST_LAG};
static const int overlay_ages[] = {3, 6, 9, 12, 15};

// The autocorrelation is given as its maxima between these lags, 15% apart.
static const int lag_bins[] = {5,  7,  8,  9,  10, 12, 14, 16, 18, 21,  24,      28,
                               32, 37, 43, 49, 56, 65, 74, 85, 98, 112, AUS_LAGS};

_Static_assert(AUS_ENVELOPES*(AUS_COUNT(echo_offsets) + AUS_COUNT(overlay_ages)) +
                       AUS_COUNT(lag_bins) - 1 + 3 ==
                   AUS_PERIODICITY_CUES,
               "every cue is written");

AUS_INLINE void push(float* values, size_t count, float newest)
{
    memmove(values + 1, values, (count - 1) * sizeof(float));
    values[0] = newest;
}

AUS_INLINE float largest(const float* values, int from, int to)
{
    float best = values[from];
    for (int i = from + 1; i < to; ++i) {
        best = values[i] > best ? values[i] : best;
    }
    return best;
}

// Weights over the lags from SHORTEST_LAG that sum to 1. Returns the best score.
AUS_INLINE float weigh_lags(const AusPeriodicity* p, float* weights)
{
    const float slow_scale = 0.6F / (p->slow[0] + 1e-3F);
    const float fast_scale = 0.4F / (p->fast[0] + 0.5F * p->slow[0] + 1e-3F);
    for (int i = 0; i < PERIOD_LAGS; ++i) {
        // A slight preference for short lags, as every multiple of the period repeats too.
        weights[i] = p->slow[SHORTEST_LAG + i] * slow_scale +
                     p->fast[SHORTEST_LAG + i] * fast_scale - 0.001F * (float)i;
    }
    const float best = aus_largest(weights, PERIOD_LAGS);
    for (int i = 0; i < PERIOD_LAGS; ++i) {
        weights[i] = aus_clamp(weights[i] - best + RIVAL_MARGIN, 0.0F, 1.0F);
    }
    const float scale = 1.0F / aus_dot(weights, weights, PERIOD_LAGS);
    for (int i = 0; i < PERIOD_LAGS; ++i) {
        weights[i] *= weights[i] * scale;
    }
    return best;
}

AUS_INLINE void step(AusPeriodicity* p, const float* envelopes, float* cues)
{
    for (size_t e = 0; e < AUS_ENVELOPES; ++e) {
        push(p->envelope[e], AUS_LAGS, envelopes[e]);
    }
    const float low = envelopes[0];
    const float high = envelopes[1];
    for (size_t lag = 0; lag < AUS_LAGS; ++lag) {
        const float product = low * p->envelope[0][lag] + high * p->envelope[1][lag];
        p->slow[lag] += SLOW_RATE * (product - p->slow[lag]);
        p->fast[lag] += FAST_RATE * (product - p->fast[lag]);
    }

    float weights[PERIOD_LAGS];
    const float score = weigh_lags(p, weights);
    const float trust = aus_clamp(1.5F * score, 0.0F, 0.65F);
    for (size_t e = 0; e < AUS_ENVELOPES; ++e) {
        float* overlay = p->overlay[e];
        const float echo = aus_dot(weights, overlay + SHORTEST_LAG - 1, PERIOD_LAGS);
        push(overlay, AUS_COUNT(p->overlay[e]), envelopes[e] + trust * (echo - envelopes[e]));
        for (size_t i = 0; i < AUS_COUNT(echo_offsets); ++i) {
            *cues++ = aus_dot(weights, overlay + SHORTEST_LAG - echo_offsets[i], PERIOD_LAGS);
        }
        for (size_t i = 0; i < AUS_COUNT(overlay_ages); ++i) {
            *cues++ = overlay[overlay_ages[i]];
        }
    }

    const float scale = 2.0F / (p->slow[0] + 1e-3F);
    for (size_t i = 0; i + 1 < AUS_COUNT(lag_bins); ++i) {
        *cues++ = scale * largest(p->slow, lag_bins[i], lag_bins[i + 1]);
    }
    float lags[PERIOD_LAGS];
    for (int i = 0; i < PERIOD_LAGS; ++i) {
        lags[i] = (float)(SHORTEST_LAG + i);
    }
    *cues++ = 2.0F * logf(aus_dot(weights, lags, PERIOD_LAGS) / 40.0F);
    *cues++ = 4.0F * score - 1.0F;
    *cues = aus_dot(weights, p->fast + SHORTEST_LAG, PERIOD_LAGS) * 2.0F / (p->fast[0] + 0.01F);
}

AUS_AVX2 static void step_avx2(AusPeriodicity* p, const float* envelopes, float* cues)
{
    step(p, envelopes, cues);
}

void aus_periodicity_step(AusPeriodicity* periodicity, const float envelopes[AUS_ENVELOPES],
                          float cues[AUS_PERIODICITY_CUES])
{
    if (aus_use_avx2()) {
        step_avx2(periodicity, envelopes, cues);
    } else {
        step(periodicity, envelopes, cues);
    }
}
