// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/data.h"

#include "dsp/base/units.h"
#include "dsp/split/tfr.h"
#include "host/analyze/readings.h"
#include "host/page/samples.h"
#include "host/util/memory.h"

#include <float.h>
#include <jansson.h>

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

char* aus_report_samples(const AusAnalysis* analysis)
{
    // An empty recording is drawn as one sample of silence, which spares the page a special case.
    const size_t count = analysis->signal_count > 0 ? analysis->signal_count : 1;
    float* signal = aus_allocate(count, sizeof(float));
    aus_remove_rumble(analysis->signal, signal, analysis->signal_count);
    float peak = FLT_MIN * AUS_PAGE_FULL_SCALE;
    for (size_t i = 0; i < count; ++i) {
        peak = fmaxf(peak, fabsf(signal[i]));
    }
    char* text = aus_page_samples(signal, count, AUS_PAGE_FULL_SCALE / peak);
    free(signal);
    return text;
}
