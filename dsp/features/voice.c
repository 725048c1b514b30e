// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/voice.h"

#include "dsp/base/fft.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/base/window.h"
#include "dsp/features/feature.h"
#include "dsp/features/mean.h"
#include "dsp/features/peak.h"

#include <stdlib.h>
#include <string.h>

#define LENGTH 512
#define BINS (LENGTH / 2 + 1)
#define BIN_HZ ((float)AUS_ANALYSIS_HZ / LENGTH)
#define MOST_WINDOWS ((AUS_LONG_SPAN - LENGTH) / AUS_VOICE_HOP + 1)
#define WINDOWS_A_STEP 2
#define SMALLEST_ENERGY 1e-24F

#define SHORTEST_PERIOD 5 // 400 Hz
#define LONGEST_PERIOD 80 // 25 Hz
#define NEARLY_HIGHEST 0.9F

#define PREDICTOR_ORDER 12
#define PREDICTOR_FLOOR 1e-4 // white noise at -40 dB keeps a band-limited signal's fit stable

typedef struct {
    int64_t first;
    float amplitude;  // A: the sum of absolute values
    float formant_hz; // T
    float fundamental_hz;
    double moments[3]; // the sums of |X|^2 f^0, f^1 and f^2
} Window;

struct AusVoice {
    AusFft* fft;
    float hamming[LENGTH];
    Window windows[MOST_WINDOWS]; // of the span under way, as far as `window_count`
    size_t window_count;
    AusMean overall[AUS_FEATURE_C1];
};

AusVoice* aus_voice_new(void)
{
    AusVoice* voice = calloc(1, sizeof(AusVoice));
    if (!voice) {
        return NULL;
    }
    voice->fft = aus_fft_new(AUS_FFT_REAL_FORWARD, LENGTH);
    if (!voice->fft) {
        aus_voice_free(voice);
        return NULL;
    }
    for (size_t i = 0; i < LENGTH; ++i) {
        voice->hamming[i] = (float)aus_window_hamming(2.0 * (double)i / LENGTH - 1.0);
    }
    return voice;
}

void aus_voice_free(AusVoice* voice)
{
    if (voice) {
        aus_fft_free(voice->fft);
        free(voice);
    }
}

void aus_voice_reset(AusVoice* voice)
{
    voice->window_count = 0;
    memset(voice->overall, 0, sizeof(voice->overall));
}

static void power_spectrum(AusFft* fft, float* power)
{
    aus_fft_run(fft);
    for (size_t bin = 0; bin < BINS; ++bin) {
        const float complex x = fft->spectrum[bin];
        power[bin] = crealf(x) * crealf(x) + cimagf(x) * cimagf(x);
    }
}

// The first peak of the autocorrelation that is nearly the highest: its multiples are as high.
static float fundamental_hz(const float* correlation)
{
    float highest = 0.0F;
    for (size_t lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; ++lag) {
        if (aus_is_peak(correlation + lag) && correlation[lag] > highest) {
            highest = correlation[lag];
        }
    }
    for (size_t lag = SHORTEST_PERIOD; lag <= LONGEST_PERIOD; ++lag) {
        if (aus_is_peak(correlation + lag) && correlation[lag] > NEARLY_HIGHEST * highest) {
            return AUS_ANALYSIS_HZ / ((float)lag + aus_peak_offset(correlation + lag));
        }
    }
    return NAN;
}

// Levinson's recursion for the coefficients of the inverse filter A(z).
static void fit_predictor(const float* correlation, float* inverse)
{
    double a[PREDICTOR_ORDER + 1] = {1.0};
    double error = correlation[0] * (1.0 + PREDICTOR_FLOOR);
    for (size_t order = 1; order <= PREDICTOR_ORDER; ++order) {
        double sum = 0.0;
        for (size_t i = 0; i < order; ++i) {
            sum += a[i] * correlation[order - i];
        }
        const double reflection = -sum / error;
        for (size_t i = 0; 2 * i <= order; ++i) {
            const double low = a[i];
            const double high = a[order - i];
            a[i] = low + reflection * high;
            a[order - i] = high + reflection * low;
        }
        error *= 1.0 - reflection * reflection;
    }
    for (size_t i = 0; i <= PREDICTOR_ORDER; ++i) {
        inverse[i] = (float)a[i];
    }
}

// The lowest peak of the predictor's envelope 1 / |A|^2, which is the lowest dip of |A|^2.
static float formant_hz(AusFft* fft, const float* correlation)
{
    float power[BINS];
    memset(fft->real, 0, LENGTH * sizeof(float));
    fit_predictor(correlation, fft->real);
    power_spectrum(fft, power);
    for (size_t bin = 1; bin + 1 < BINS; ++bin) {
        const float dip[] = {-power[bin - 1], -power[bin], -power[bin + 1]};
        if (aus_is_peak(dip + 1)) {
            return BIN_HZ * ((float)bin + aus_peak_offset(dip + 1));
        }
    }
    return NAN;
}

static Window measure_window(AusVoice* voice, const AusHistory* signal, int64_t first)
{
    Window window = {.first = first, .formant_hz = NAN, .fundamental_hz = NAN};
    const float* x = aus_history_view(signal, first, LENGTH);
    if (!x) {
        return window;
    }
    _Alignas(32) float tapered[LENGTH + LONGEST_PERIOD + 1] = {0};
    for (size_t i = 0; i < LENGTH; ++i) {
        tapered[i] = x[i] * voice->hamming[i];
        window.amplitude += fabsf(x[i]);
    }
    float correlation[LONGEST_PERIOD + 2];
    aus_dots(tapered, tapered, LENGTH, 1, correlation, AUS_COUNT(correlation));
    if (correlation[0] < SMALLEST_ENERGY) {
        return window;
    }
    float power[BINS];
    memcpy(voice->fft->real, tapered, LENGTH * sizeof(float));
    power_spectrum(voice->fft, power);
    for (int bin = 0; bin < BINS; ++bin) {
        const double hz = BIN_HZ * (float)bin;
        window.moments[0] += power[bin];
        window.moments[1] += power[bin] * hz;
        window.moments[2] += power[bin] * hz * hz;
    }
    window.fundamental_hz = fundamental_hz(correlation);
    window.formant_hz = formant_hz(voice->fft, correlation);
    return window;
}

// sum n x[n]^2 / sum x[n]^2, with a sum for each place in a block so that the loop vectorises.
static float time_centroid_s(const AusHistory* signal, AusSpan span)
{
    const float* x = aus_history_view(signal, span.first, span.count);
    float energies[AUS_SPAN_UNIT] = {0};
    float moments[AUS_SPAN_UNIT] = {0};
    for (size_t start = 0; x && start < span.count; start += AUS_SPAN_UNIT) {
        for (size_t i = 0; i < AUS_SPAN_UNIT; ++i) {
            energies[i] += x[start + i] * x[start + i];
            moments[i] += x[start + i] * x[start + i] * (float)start;
        }
    }
    double energy = 0.0;
    double moment = 0.0;
    for (size_t i = 0; i < AUS_SPAN_UNIT; ++i) {
        energy += energies[i];
        moment += moments[i] + (double)i * energies[i];
    }
    return energy < SMALLEST_ENERGY ? NAN : (float)(moment / energy / AUS_ANALYSIS_HZ);
}

static void describe_windows(const Window* windows, size_t count, float* features)
{
    AusMean fundamental = {0};
    AusMean amplitude = {0};
    AusMean formant = {0};
    AusMean shimmer = {0};
    AusMean jitter = {0};
    double moments[3] = {0};
    for (const Window* window = windows; window < windows + count; ++window) {
        aus_mean_add(&fundamental, window->fundamental_hz, 1.0);
        aus_mean_add(&amplitude, window->amplitude, 1.0);
        aus_mean_add(&formant, window->formant_hz, 1.0);
        if (window > windows) {
            aus_mean_add(&shimmer, fabsf(window->amplitude - window[-1].amplitude), 1.0);
            aus_mean_add(&jitter, fabsf(window->formant_hz - window[-1].formant_hz), 1.0);
        }
        for (size_t k = 0; k < AUS_COUNT(moments); ++k) {
            moments[k] += window->moments[k];
        }
    }
    const bool silent = moments[0] <= 0.0;
    const float shimmer_absolute = silent ? NAN : aus_mean_value(&shimmer);
    const double centroid = silent ? NAN : moments[1] / moments[0];
    features[AUS_FEATURE_FUNDAMENTAL] = aus_mean_value(&fundamental);
    features[AUS_FEATURE_SHIMMER_ABSOLUTE] = shimmer_absolute;
    features[AUS_FEATURE_SHIMMER_RELATIVE] = shimmer_absolute / aus_mean_value(&amplitude);
    features[AUS_FEATURE_JITTER_ABSOLUTE] = aus_mean_value(&jitter);
    features[AUS_FEATURE_JITTER_RELATIVE] = aus_mean_value(&jitter) / aus_mean_value(&formant);
    features[AUS_FEATURE_FREQUENCY_CENTROID] = (float)centroid;
    features[AUS_FEATURE_BANDWIDTH] = (float)sqrt(moments[2] / moments[0] - centroid * centroid);
}

// Keeps the windows that `span` shares with the one before it.
static void keep_common_windows(AusVoice* voice, AusSpan span, size_t hop)
{
    size_t gone = 0;
    while (gone < voice->window_count && voice->windows[gone].first != span.first) {
        ++gone;
    }
    voice->window_count -= gone;
    memmove(voice->windows, voice->windows + gone, voice->window_count * sizeof(Window));
    if (voice->window_count > 1 && voice->windows[1].first != span.first + (int64_t)hop) {
        voice->window_count = 1;
    }
}

bool aus_voice_step(AusVoice* voice, const AusHistory* signal, AusSpan span, float* features)
{
    // Shimmer and jitter need two windows, which in a single beat have to overlap further.
    const size_t hop = aus_min_size(AUS_VOICE_HOP, span.count - LENGTH);
    const size_t count = (span.count - LENGTH) / hop + 1;
    keep_common_windows(voice, span, hop);
    if (voice->window_count < count) {
        const size_t end = aus_min_size(voice->window_count + WINDOWS_A_STEP, count);
        for (size_t i = voice->window_count; i < end; ++i) {
            voice->windows[i] = measure_window(voice, signal, span.first + (int64_t)(i * hop));
        }
        voice->window_count = end;
        return false;
    }
    describe_windows(voice->windows, count, features);
    features[AUS_FEATURE_TIME_CENTROID] = time_centroid_s(signal, span);
    for (size_t i = AUS_FEATURE_FUNDAMENTAL; i < AUS_FEATURE_C1; ++i) {
        aus_mean_add(&voice->overall[i], features[i], 1.0);
    }
    return true;
}

void aus_voice_overall(const AusVoice* voice, float* features)
{
    for (size_t i = AUS_FEATURE_FUNDAMENTAL; i < AUS_FEATURE_C1; ++i) {
        features[i] = aus_mean_value(&voice->overall[i]);
    }
}
