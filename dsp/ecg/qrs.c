// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/ecg/qrs.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/features/peak.h"
#include "dsp/filter/biquad.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLES(ms) ((ms)*AUS_ECG_HZ / 1000)
#define MOST_SAMPLES (AUS_ECG_LONGEST_S * AUS_ECG_HZ)

#define HALF_QRS SAMPLES(50)
#define REFRACTORY SAMPLES(200)
#define T_WAVE SAMPLES(420) // so soon after a QRS, a peak under T_SHARE of it is its T wave
#define T_SHARE 0.65F
#define LONGEST_INTERVAL SAMPLES(3000)

// The usual height is the median of the highest peaks of the blocks nearby.
#define BLOCK SAMPLES(2000)
#define NEAR_BLOCKS 3
#define QRS_SHARE 0.35F

// In a clean interval the energy's lower quartile is under this share of its QRS complexes.
#define NOISE_SHARE 0.2F

// Correlations with the mean complex. Noise and heart sounds do not repeat their shape so well.
#define SHAPE (4 * HALF_QRS + 1)
#define ALIKE 0.75F
#define MOSTLY_ALIKE 0.9F

typedef struct {
    int at;
    float height;
    float likeness;
} Peak;

struct AusQrs {
    float band[MOST_SAMPLES];   // 8 to 30 Hz
    float energy[MOST_SAMPLES]; // its root mean square over a QRS
    float shape[MOST_SAMPLES];  // 3 to 35 Hz
    int count;
    Peak peaks[AUS_ECG_MOST_WAVES + 1];
    size_t peak_count;
};

AusQrs* aus_qrs_new(void)
{
    return calloc(1, sizeof(AusQrs));
}

void aus_qrs_free(AusQrs* qrs)
{
    free(qrs);
}

// Forwards and backwards, so that nothing is delayed.
static void band_pass(const float* in, float* out, int count, double low_hz, double high_hz)
{
    memcpy(out, in, (size_t)count * sizeof(float));
    for (int way = 1; way >= -1; way -= 2) {
        AusBiquad high;
        AusBiquad low;
        aus_butterworth_highpass(&high, 1, low_hz, AUS_ECG_HZ);
        aus_butterworth_lowpass(&low, 1, high_hz, AUS_ECG_HZ);
        int i = way > 0 ? 0 : count - 1;
        aus_biquad_settle(&high, out[i]);
        for (; i >= 0 && i < count; i += way) {
            out[i] = (float)aus_biquad_next(&low, aus_biquad_next(&high, out[i]));
        }
    }
}

static int within(const AusQrs* qrs, int at)
{
    return at < 0 ? 0 : at > qrs->count ? qrs->count : at;
}

static float highest(const AusQrs* qrs, int from, int to)
{
    from = within(qrs, from);
    return aus_largest_magnitude(qrs->energy + from, (size_t)(within(qrs, to) - from));
}

static float usual_height(const AusQrs* qrs, int at)
{
    float heights[2 * NEAR_BLOCKS + 1];
    size_t count = 0;
    for (int i = -NEAR_BLOCKS; i <= NEAR_BLOCKS; ++i) {
        const int middle = at + i * BLOCK;
        if (middle >= 0 && middle < qrs->count) {
            heights[count++] = highest(qrs, middle - BLOCK / 2, middle + BLOCK / 2);
        }
    }
    return aus_median(heights, count);
}

static void find_peaks(AusQrs* qrs)
{
    for (int i = 0; i < qrs->count; ++i) {
        const float* first = qrs->band + within(qrs, i - HALF_QRS);
        const size_t count = (size_t)(qrs->band + within(qrs, i + HALF_QRS) - first);
        qrs->energy[i] = sqrtf(aus_dot(first, first, count));
    }
    qrs->peak_count = 0;
    for (int i = SHAPE / 2; i < qrs->count - SHAPE / 2; ++i) {
        const float height = qrs->energy[i];
        if (!aus_is_peak(qrs->energy + i) ||
            height < highest(qrs, i - REFRACTORY, i + REFRACTORY)) {
            continue;
        }
        const Peak* last = qrs->peak_count > 0 ? &qrs->peaks[qrs->peak_count - 1] : NULL;
        const bool t_wave = last && i - last->at < T_WAVE && height < T_SHARE * last->height;
        if (!t_wave && height > QRS_SHARE * usual_height(qrs, i)) {
            qrs->peaks[qrs->peak_count++] = (Peak){i, height, 0.0F};
            i += REFRACTORY;
        }
    }
}

static int extreme(const AusQrs* qrs, int near, float sign)
{
    int best = near;
    for (int i = near - HALF_QRS; i <= near + HALF_QRS; ++i) {
        best = sign * qrs->shape[i] > sign * qrs->shape[best] ? i : best;
    }
    return best;
}

// Moves each peak to the tip of its complex, on the side where most have it. Returns that side.
static float find_tips(AusQrs* qrs)
{
    int upright = 0;
    for (const Peak* peak = qrs->peaks; peak < qrs->peaks + qrs->peak_count; ++peak) {
        const float up = qrs->shape[extreme(qrs, peak->at, 1.0F)];
        upright += up > -qrs->shape[extreme(qrs, peak->at, -1.0F)] ? 1 : -1;
    }
    const float sign = upright >= 0 ? 1.0F : -1.0F;
    for (Peak* peak = qrs->peaks; peak < qrs->peaks + qrs->peak_count; ++peak) {
        peak->at = extreme(qrs, peak->at, sign);
    }
    return sign;
}

// The complex at unit energy, with zeros beyond the ends.
static void cut_shape(const AusQrs* qrs, int at, float* shape)
{
    for (int i = 0; i < SHAPE; ++i) {
        const int from = at - SHAPE / 2 + i;
        shape[i] = from >= 0 && from < qrs->count ? qrs->shape[from] : 0.0F;
    }
    const float size = aus_largest_magnitude(shape, SHAPE) + 1e-30F;
    for (int i = 0; i < SHAPE; ++i) {
        shape[i] /= size;
    }
    const float norm = sqrtf(aus_dot(shape, shape, SHAPE)) + 1e-30F;
    for (int i = 0; i < SHAPE; ++i) {
        shape[i] /= norm;
    }
}

// Sets each peak's likeness, and says whether enough of them are alike for this to be an ECG.
static bool compare_shapes(AusQrs* qrs)
{
    float mean[SHAPE] = {0};
    float shape[SHAPE];
    for (size_t k = 0; k < qrs->peak_count; ++k) {
        cut_shape(qrs, qrs->peaks[k].at, shape);
        for (int i = 0; i < SHAPE; ++i) {
            mean[i] += shape[i];
        }
    }
    float likeness[AUS_COUNT(qrs->peaks)];
    for (size_t k = 0; k < qrs->peak_count; ++k) {
        cut_shape(qrs, qrs->peaks[k].at, shape);
        likeness[k] = aus_dot(shape, mean, SHAPE) / sqrtf(aus_dot(mean, mean, SHAPE));
        qrs->peaks[k].likeness = likeness[k];
    }
    return aus_quantile(likeness, qrs->peak_count, 0.7F) > MOSTLY_ALIKE;
}

static bool is_clean(const AusQrs* qrs, const Peak* first, const Peak* second)
{
    const int length = second->at - first->at;
    if (length > LONGEST_INTERVAL || first->likeness < ALIKE || second->likeness < ALIKE) {
        return false;
    }
    float energy[LONGEST_INTERVAL];
    memcpy(energy, qrs->energy + first->at, (size_t)length * sizeof(float));
    return aus_quantile(energy, (size_t)length, 0.25F) <
           NOISE_SHARE * fminf(first->height, second->height);
}

size_t aus_qrs_find(AusQrs* qrs, const float* ecg, size_t count, AusRWave* waves)
{
    qrs->count = (int)aus_min_size(count, (size_t)MOST_SAMPLES);
    if (qrs->count < SHAPE) {
        return 0;
    }
    band_pass(ecg, qrs->band, qrs->count, 8.0, 30.0);
    band_pass(ecg, qrs->shape, qrs->count, 3.0, 35.0);
    find_peaks(qrs);
    const float sign = find_tips(qrs);
    if (!compare_shapes(qrs)) {
        return 0;
    }
    size_t found = 0;
    bool joined = false;
    for (size_t k = 0; k < qrs->peak_count; ++k) {
        const Peak* peak = &qrs->peaks[k];
        const bool joins = k + 1 < qrs->peak_count && is_clean(qrs, peak, peak + 1);
        if (joined || joins) {
            const float* at = qrs->shape + peak->at;
            const float tip[] = {sign * at[-1], sign * at[0], sign * at[1]};
            const double offset = aus_is_peak(tip + 1) ? aus_peak_offset(tip + 1) : 0.0;
            waves[found++] = (AusRWave){(peak->at + offset) / AUS_ECG_HZ, joined};
        }
        joined = joins;
    }
    return found;
}
