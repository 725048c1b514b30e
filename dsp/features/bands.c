// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/bands.h"

#include "dsp/base/units.h"
#include "dsp/filter/biquad.h"

#include <stdlib.h>
#include <string.h>

#define HEART_LOW_HZ 25.0
#define HEART_HIGH_HZ 400.0
enum { TICK_SAMPLES = AUS_ANALYSIS_HZ / AUS_TICK_HZ };

// A band is four equal resonators in series: steep far from its centre, and with no ringing that
// could stretch a click into a murmur. Four are sqrt(2^(1/4) - 1) as wide as one.
#define SECTIONS 4
#define NARROWING 0.435
#define MOST_DELAY_TICKS 6

static const double edges_hz[AUS_BANDS + 1] = {AUS_BAND_EDGES_HZ};

// The bands are computed four at a time.
typedef float Lanes __attribute__((vector_size(16)));
#define LANES 4
#define GROUPS (AUS_BANDS / LANES)

// y = gain (1 - 1/z^2) / (1 + a1/z + a2/z^2) x
typedef struct {
    Lanes gain, a1, a2;
    Lanes z1[SECTIONS], z2[SECTIONS];
    Lanes last, sum_weight, step_weight;
} Resonators;

struct AusBands {
    Resonators groups[GROUPS];
    size_t delays[AUS_BANDS]; // in ticks
    float recent[MOST_DELAY_TICKS + 1][AUS_BANDS];
    size_t ticks;
    AusBiquad heart_band[4];
    AusHistory* signal;
    AusHistory* power;
};

static void design_band(AusBands* bands, size_t band)
{
    const double low = tan(AUS_PI * edges_hz[band] / AUS_ANALYSIS_HZ);
    const double high = tan(AUS_PI * edges_hz[band + 1] / AUS_ANALYSIS_HZ);
    const double width = (high - low) / NARROWING;
    const double centre_squared = low * high;
    const double a0 = 1.0 + width + centre_squared;
    Resonators* group = &bands->groups[band / LANES];
    group->gain[band % LANES] = (float)(width / a0);
    group->a1[band % LANES] = (float)(2.0 * (centre_squared - 1.0) / a0);
    group->a2[band % LANES] = (float)((1.0 - width + centre_squared) / a0);
    group->sum_weight[band % LANES] = (float)((1.0 + centre_squared) / (8 * TICK_SAMPLES));
    group->step_weight[band % LANES] = (float)((1.0 + 1.0 / centre_squared) / (8 * TICK_SAMPLES));
    const double delay_samples = SECTIONS * (1.0 + centre_squared) / width;
    bands->delays[band] = aus_min_size(
        (size_t)lround(delay_samples * AUS_TICK_HZ / AUS_ANALYSIS_HZ), MOST_DELAY_TICKS);
}

AusBands* aus_bands_new(void)
{
    AusBands* bands = aligned_alloc(_Alignof(AusBands), sizeof(AusBands));
    if (!bands) {
        return NULL;
    }
    *bands = (AusBands){.signal = aus_history_new(AUS_HISTORY_S * AUS_ANALYSIS_HZ),
                        .power = aus_history_new(AUS_HISTORY_S * AUS_TICK_HZ * AUS_BANDS)};
    if (!bands->signal || !bands->power) {
        aus_bands_free(bands);
        return NULL;
    }
    for (size_t band = 0; band < AUS_BANDS; ++band) {
        design_band(bands, band);
    }
    aus_butterworth_highpass(bands->heart_band, 2, HEART_LOW_HZ, AUS_ANALYSIS_HZ);
    aus_butterworth_lowpass(bands->heart_band + 2, 2, HEART_HIGH_HZ, AUS_ANALYSIS_HZ);
    return bands;
}

void aus_bands_free(AusBands* bands)
{
    if (bands) {
        aus_history_free(bands->signal);
        aus_history_free(bands->power);
        free(bands);
    }
}

void aus_bands_reset(AusBands* bands)
{
    for (Resonators* group = bands->groups; group < bands->groups + GROUPS; ++group) {
        memset(group->z1, 0, sizeof(group->z1));
        memset(group->z2, 0, sizeof(group->z2));
        group->last = (Lanes){0};
    }
    bands->ticks = 0;
    aus_biquad_reset(bands->heart_band, AUS_COUNT(bands->heart_band));
    aus_history_reset(bands->signal);
    aus_history_reset(bands->power);
}

// The sum and the difference of two samples are a quarter of a turn apart, so together they give
// the power of a low tone without the ripple that its square has within a tick.
static Lanes filter_tick(Resonators* state, const float* samples)
{
    Resonators r = *state;
    Lanes sums = {0};
    Lanes steps = {0};
    for (size_t i = 0; i < TICK_SAMPLES; ++i) {
        Lanes y = {samples[i], samples[i], samples[i], samples[i]};
        for (size_t k = 0; k < SECTIONS; ++k) {
            const Lanes x = r.gain * y;
            y = x + r.z1[k];
            r.z1[k] = r.z2[k] - r.a1 * y;
            r.z2[k] = -x - r.a2 * y;
        }
        sums += (y + r.last) * (y + r.last);
        steps += (y - r.last) * (y - r.last);
        r.last = y;
    }
    *state = r;
    return r.sum_weight * sums + r.step_weight * steps;
}

static void add_tick(AusBands* bands, const float* samples)
{
    const size_t kept = AUS_COUNT(bands->recent);
    for (size_t group = 0; group < GROUPS; ++group) {
        const Lanes power = filter_tick(&bands->groups[group], samples);
        memcpy(&bands->recent[bands->ticks % kept][group * LANES], &power, sizeof(power));
    }
    if (++bands->ticks >= kept) {
        float aligned[AUS_BANDS];
        for (size_t band = 0; band < AUS_BANDS; ++band) {
            aligned[band] = bands->recent[(bands->ticks + bands->delays[band]) % kept][band];
        }
        aus_history_push(bands->power, aligned, AUS_BANDS);
    }
}

void aus_bands_step(AusBands* bands, const AusFrame* frame)
{
    aus_bands_push(bands, aus_history_last(frame->history, AUS_FRAME_SAMPLES));
}

void aus_bands_push(AusBands* bands, const float* samples)
{
    float filtered[AUS_FRAME_SAMPLES];
    aus_biquad_process(bands->heart_band, AUS_COUNT(bands->heart_band), samples, filtered,
                       AUS_FRAME_SAMPLES);
    aus_history_push(bands->signal, filtered, AUS_FRAME_SAMPLES);
    for (size_t start = 0; start < AUS_FRAME_SAMPLES; start += TICK_SAMPLES) {
        add_tick(bands, samples + start);
    }
}

const AusHistory* aus_bands_signal(const AusBands* bands)
{
    return bands->signal;
}

int64_t aus_bands_end(const AusBands* bands)
{
    return aus_history_end(bands->power) / AUS_BANDS;
}

const float* aus_bands_view(const AusBands* bands, int64_t first, size_t count)
{
    return aus_history_view(bands->power, first * AUS_BANDS, count * AUS_BANDS);
}
