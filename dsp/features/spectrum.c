// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/spectrum.h"

#include "dsp/base/fft.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/base/window.h"
#include "dsp/features/feature.h"

#include <stdlib.h>
#include <string.h>

#define LOWEST_HZ 10
#define HIGHEST_HZ 200
#define SUB_BAND_HZ ((HIGHEST_HZ - LOWEST_HZ) / AUS_SUB_BANDS)
#define MOST_BINS (HIGHEST_HZ * AUS_LONG_SPAN / AUS_ANALYSIS_HZ + 1)
#define SMALLEST_POWER 1e-30F

#define LONG_POINTS 4096
#define BEAT_POINTS 256
#define POINTS_A_STEP 1024

// Flat to 200 Hz and 80 dB down from 440 Hz, the lowest that 256 points in 0.4 s fold into the
// band.
#define TAPS (2 * (size_t)AUS_SPAN_MARGIN)
#define PHASES (LONG_POINTS / AUS_SPAN_UNIT)
#define CUTOFF_HZ 320.0
#define KAISER_BETA 8.6

typedef enum { RESAMPLING, TRANSFORMING, DESCRIBING } Stage;

struct AusSpectrum {
    AusFft* long_fft;
    AusFft* beat_fft;
    float taps[PHASES][TAPS];
    float hamming[LONG_POINTS];

    Stage stage;
    size_t resampled; // of the phases
    float power[MOST_BINS];

    double power_sum[MOST_BINS];
    size_t span_count;
    size_t span_length;
};

AusSpectrum* aus_spectrum_new(void)
{
    AusSpectrum* spectrum = calloc(1, sizeof(AusSpectrum));
    if (!spectrum) {
        return NULL;
    }
    spectrum->long_fft = aus_fft_new(AUS_FFT_REAL_FORWARD, LONG_POINTS);
    spectrum->beat_fft = aus_fft_new(AUS_FFT_REAL_FORWARD, BEAT_POINTS);
    if (!spectrum->long_fft || !spectrum->beat_fft) {
        aus_spectrum_free(spectrum);
        return NULL;
    }
    const double width = 2.0 * CUTOFF_HZ / AUS_ANALYSIS_HZ;
    for (int phase = 0; phase < PHASES; ++phase) {
        for (size_t tap = 0; tap < TAPS; ++tap) {
            const double offset = (double)tap + 1 - AUS_SPAN_MARGIN - phase * (1.0 / (int)PHASES);
            spectrum->taps[phase][tap] =
                (float)(width * aus_sinc(width * offset) *
                        aus_window_kaiser(offset / AUS_SPAN_MARGIN, KAISER_BETA));
        }
    }
    for (size_t i = 0; i < LONG_POINTS; ++i) {
        spectrum->hamming[i] = (float)aus_window_hamming(2.0 * (double)i / LONG_POINTS - 1.0);
    }
    return spectrum;
}

void aus_spectrum_free(AusSpectrum* spectrum)
{
    if (spectrum) {
        aus_fft_free(spectrum->long_fft);
        aus_fft_free(spectrum->beat_fft);
        free(spectrum);
    }
}

void aus_spectrum_reset(AusSpectrum* spectrum)
{
    spectrum->stage = RESAMPLING;
    spectrum->resampled = 0;
    spectrum->span_count = 0;
    memset(spectrum->power_sum, 0, sizeof(spectrum->power_sum));
}

static size_t first_bin_from(size_t hz, size_t length)
{
    return (hz * length + AUS_ANALYSIS_HZ - 1) / AUS_ANALYSIS_HZ;
}

static size_t bin_count(size_t length)
{
    return HIGHEST_HZ * length / AUS_ANALYSIS_HZ + 1;
}

// The mean of log10(P). Multiplying eight at a time saves most of the logarithms, and fits a
// double.
static float mean_logarithm(const float* power, size_t count)
{
    double sum = 0.0;
    for (size_t start = 0; start < count; start += 8) {
        double product = 1.0;
        for (size_t i = start; i < aus_min_size(start + 8, count); ++i) {
            product *= power[i] + SMALLEST_POWER;
        }
        sum += log10(product);
    }
    return (float)(sum / (double)count);
}

static void describe_sub_bands(const float* power, size_t length, float* features)
{
    for (size_t band = 0; band < AUS_SUB_BANDS; ++band) {
        const size_t low_hz = LOWEST_HZ + band * SUB_BAND_HZ;
        const size_t end = band + 1 < AUS_SUB_BANDS ? first_bin_from(low_hz + SUB_BAND_HZ, length)
                                                    : bin_count(length);
        float sum = 0.0F;
        for (size_t bin = first_bin_from(low_hz, length); bin < end; ++bin) {
            sum += power[bin];
        }
        features[AUS_FEATURE_C(7) + band] = sum;
        features[AUS_FEATURE_C(18) + band] = log10f(sum + SMALLEST_POWER);
    }
}

static void describe_nothing(float* features)
{
    for (size_t i = AUS_FEATURE_C1; i < AUS_FEATURE_COUNT; ++i) {
        features[i] = NAN;
    }
}

static void describe(const float* power, size_t length, float* features)
{
    const size_t first = first_bin_from(LOWEST_HZ, length);
    const size_t end = bin_count(length);
    const double bin_hz = AUS_ANALYSIS_HZ / (double)length;
    double sums[4] = {0}; // of P f^0 to P f^3
    size_t peak = first;
    float largest = 0.0F;
    for (size_t bin = first; bin < end; ++bin) {
        const double hz = bin_hz * (int)bin;
        sums[0] += power[bin];
        sums[1] += power[bin] * hz;
        sums[2] += power[bin] * hz * hz;
        sums[3] += power[bin] * hz * hz * hz;
        if (power[bin] > largest) {
            largest = power[bin];
            peak = bin;
        }
    }
    if (largest < SMALLEST_POWER) {
        describe_nothing(features);
        return;
    }
    const double mean = sums[1] / sums[0];
    const double variance = fmax(sums[2] / sums[0] - mean * mean, 0.0);
    features[AUS_FEATURE_C(1)] = largest;
    features[AUS_FEATURE_C(2)] = (float)(bin_hz * (double)peak);
    features[AUS_FEATURE_C(3)] = (float)(sums[0] / (double)(end - first));
    features[AUS_FEATURE_C(4)] = (float)mean;
    features[AUS_FEATURE_C(5)] = (float)sqrt(variance);
    features[AUS_FEATURE_C(6)] = (float)(sums[3] / sums[0] - mean * (3.0 * variance + mean * mean));
    features[AUS_FEATURE_C(17)] = mean_logarithm(power + first, end - first);
    describe_sub_bands(power, length, features);
}

// Points that lie PHASES apart have the same taps, and are computed together.
static void resample(AusSpectrum* spectrum, const AusHistory* signal, AusSpan span, AusFft* fft)
{
    const float* x =
        aus_history_view(signal, span.first + 1 - AUS_SPAN_MARGIN, span.count + TAPS - 1);
    const size_t stride = span.count * PHASES / fft->size;
    const size_t window_stride = LONG_POINTS / fft->size;
    const size_t count = fft->size / PHASES;
    const size_t end = aus_min_size(spectrum->resampled + POINTS_A_STEP / count, PHASES);
    for (size_t first = spectrum->resampled; first < end; ++first) {
        const size_t at = first * stride;
        float values[LONG_POINTS / PHASES] = {0};
        if (x) {
            aus_dots(spectrum->taps[at % PHASES], x + at / PHASES, TAPS, stride, values, count);
        }
        for (size_t k = 0, i = first; k < count; ++k, i += PHASES) {
            fft->real[i] = values[k] * spectrum->hamming[i * window_stride];
        }
    }
    spectrum->resampled = end;
}

// P = |(2/N) DFT(x)|^2
static void transform(AusSpectrum* spectrum, AusSpan span, AusFft* fft)
{
    aus_fft_run(fft);
    const float scale = 2.0F / (float)fft->size;
    for (size_t bin = 0; bin < bin_count(span.count); ++bin) {
        const float complex x = scale * fft->spectrum[bin];
        spectrum->power[bin] = crealf(x) * crealf(x) + cimagf(x) * cimagf(x);
        spectrum->power_sum[bin] += spectrum->power[bin];
    }
    ++spectrum->span_count;
    spectrum->span_length = span.count;
}

bool aus_spectrum_step(AusSpectrum* spectrum, const AusHistory* signal, AusSpan span,
                       float* features)
{
    AusFft* fft = span.count > AUS_BEAT_SPAN ? spectrum->long_fft : spectrum->beat_fft;
    switch (spectrum->stage) {
    case RESAMPLING:
        resample(spectrum, signal, span, fft);
        spectrum->stage = spectrum->resampled < PHASES ? RESAMPLING : TRANSFORMING;
        return false;
    case TRANSFORMING:
        transform(spectrum, span, fft);
        spectrum->stage = DESCRIBING;
        return false;
    default:
        describe(spectrum->power, span.count, features);
        spectrum->stage = RESAMPLING;
        spectrum->resampled = 0;
        return true;
    }
}

void aus_spectrum_overall(const AusSpectrum* spectrum, float* features)
{
    if (spectrum->span_count == 0) {
        describe_nothing(features);
        return;
    }
    float power[MOST_BINS];
    for (size_t bin = 0; bin < MOST_BINS; ++bin) {
        power[bin] = (float)(spectrum->power_sum[bin] / (double)spectrum->span_count);
    }
    describe(power, spectrum->span_length, features);
}
