// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/data.h"

#include "dsp/base/units.h"
#include "dsp/filter/biquad.h"
#include "dsp/split/tfr.h"
#include "host/analyze/readings.h"

#include <jansson.h>
#include <stdint.h>
#include <stdlib.h>

// Below this lies chest movement, which cannot be heard and would fill the picture.
#define RUMBLE_HZ 20.0

// Every second point of a frequency curve is kept, where the sound has this share of its peak.
#define CURVE_STRIDE 2
#define CURVE_FLOOR 0.12F

static json_t* rounded(double value)
{
    return isfinite(value) ? json_real(round(value * 1e4) / 1e4) : json_null();
}

static double cell(const AusAnalysis* analysis, size_t beat, const char* name)
{
    const size_t column = aus_analysis_column(analysis, name);
    return column < analysis->column_count ? analysis->table[beat * analysis->column_count + column]
                                           : NAN;
}

// Whole hertz with 0 for "no sound", less the zeros at either end.
static json_t* describe_curve(const AusSplitCurve* curve, double* start_s)
{
    json_t* points = json_array();
    size_t silent = 0;
    for (size_t i = 0; i < AUS_CLIP_SAMPLES; i += CURVE_STRIDE) {
        if (!(curve->amplitude[i] >= CURVE_FLOOR && curve->frequency_hz[i] > 0.0F)) {
            silent += json_array_size(points) > 0;
            continue;
        }
        if (json_array_size(points) == 0) {
            *start_s = curve->start_s + (double)i / AUS_CLIP_HZ;
        }
        for (; silent > 0; --silent) {
            json_array_append_new(points, json_integer(0));
        }
        json_array_append_new(points, json_integer(lroundf(curve->frequency_hz[i])));
    }
    return points;
}

static json_t* describe_beat(const AusAnalysis* analysis, size_t index)
{
    const AusBeat* beat = &analysis->beats[index];
    AusSplitCurve curve;
    if (!aus_split_curve_of(analysis->signal, analysis->signal_count, beat->s2_start_s,
                            beat->s2_end_s, &curve)) {
        return NULL;
    }
    double curve_start_s = NAN;
    json_t* points = describe_curve(&curve, &curve_start_s);
    const struct {
        const char* key;
        double value;
    } numbers[] = {
        {"s1_start", beat->s1_start_s},
        {"s2_start", beat->s2_start_s},
        {"s2_end", beat->s2_end_s},
        {"end", beat->end_s},
        {"split_ms", cell(analysis, index, "split_ms")},
        {"a2_start", cell(analysis, index, "a2_start")},
        {"p2_start", cell(analysis, index, "p2_start")},
        {"curve_start", curve_start_s},
    };
    json_t* described = json_pack("{so}", "curve", points);
    for (size_t i = 0; i < AUS_COUNT(numbers); ++i) {
        json_object_set_new(described, numbers[i].key, rounded(numbers[i].value));
    }
    return described;
}

char* aus_report_beats(const AusAnalysis* analysis)
{
    json_t* sounds = json_array();
    json_t* beats = json_array();
    json_t* data = json_pack("{si sf so so}", "rate", AUS_ANALYSIS_HZ, "curve_step",
                             (double)CURVE_STRIDE / AUS_CLIP_HZ, "sounds", sounds, "beats", beats);
    bool whole = data != NULL;
    for (size_t i = 0; whole && i < analysis->sound_count; ++i) {
        const AusSound* sound = &analysis->sounds[i];
        json_t* row = json_pack("[i o o b]", sound->phase, rounded(sound->start_s),
                                rounded(sound->end_s), sound->joined);
        whole = json_array_append_new(sounds, row) == 0;
    }
    for (size_t i = 0; whole && i < analysis->beat_count; ++i) {
        whole = json_array_append_new(beats, describe_beat(analysis, i)) == 0;
    }
    char* text = whole ? json_dumps(data, JSON_COMPACT | JSON_REAL_PRECISION(10)) : NULL;
    json_decref(data);
    return text;
}

// Forwards and then backwards, so that the sounds stay where their labels are. Returns the peak.
static float remove_rumble(const float* in, float* out, size_t count)
{
    AusBiquad filter;
    aus_butterworth_highpass(&filter, 1, RUMBLE_HZ, AUS_ANALYSIS_HZ);
    aus_biquad_process(&filter, 1, in, out, count);
    aus_biquad_reset(&filter, 1);
    float peak = 0.0F;
    for (size_t i = count; i-- > 0;) {
        out[i] = (float)aus_biquad_next(&filter, out[i]);
        peak = fmaxf(peak, fabsf(out[i]));
    }
    return peak;
}

static char* base64(const uint8_t* bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char* text = calloc((count + 2) / 3 * 4 + 1, 1);
    char* next = text;
    for (size_t i = 0; text && i < count; i += 3) {
        const size_t taken = aus_min_size(3, count - i);
        uint32_t bits = 0;
        for (size_t k = 0; k < taken; ++k) {
            bits |= (uint32_t)bytes[i + k] << (16 - 8 * k);
        }
        for (size_t k = 0; k < 4; ++k) {
            *next++ = k <= taken ? digits[bits >> (18 - 6 * k) & 63] : '=';
        }
    }
    return text;
}

char* aus_report_samples(const AusAnalysis* analysis)
{
    // An empty recording is drawn as one sample of silence, which spares the page a special case.
    const size_t count = analysis->signal_count > 0 ? analysis->signal_count : 1;
    float* signal = calloc(count, sizeof(float));
    uint8_t* bytes = calloc(count, 2);
    char* text = NULL;
    if (signal && bytes) {
        const float peak = remove_rumble(analysis->signal, signal, analysis->signal_count);
        for (size_t i = 0; peak > 0.0F && i < count; ++i) {
            const uint16_t sample = (uint16_t)lroundf(signal[i] / peak * INT16_MAX);
            bytes[2 * i] = sample & 0xFF;
            bytes[2 * i + 1] = sample >> 8;
        }
        text = base64(bytes, 2 * count);
    }
    free(signal);
    free(bytes);
    return text;
}
