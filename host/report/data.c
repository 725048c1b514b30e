// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/data.h"

#include "dsp/base/units.h"
#include "dsp/split/tfr.h"
#include "host/analyze/readings.h"
#include "host/page/samples.h"
#include "host/util/memory.h"

#include <jansson.h>

// Every second point of a frequency curve is kept, where the sound has this share of its peak.
#define CURVE_STRIDE 2
#define CURVE_FLOOR 0.12F

// The ECG is only drawn, so it is kept at a quarter of the rate and without its baseline's wander.
#define ECG_STRIDE 4
#define ECG_LOWEST_HZ 0.7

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
        {"r_peak", cell(analysis, index, "r_peak")},
        {"curve_start", curve_start_s},
    };
    json_t* described = json_pack("{so}", "curve", points);
    for (size_t i = 0; i < AUS_COUNT(numbers); ++i) {
        json_object_set_new(described, numbers[i].key, rounded(numbers[i].value));
    }
    return described;
}

static json_t* describe_typical(const AusTypicalBeat* beat)
{
    json_t* levels = json_array();
    for (uint32_t point = 0; point < beat->points; ++point) {
        json_t* bands = json_array();
        for (size_t band = 0; band < AUS_BANDS; ++band) {
            json_array_append_new(bands,
                                  rounded((double)beat->levels[point][band] / AUS_STEPS_A_DB));
        }
        json_array_append_new(levels, bands);
    }
    json_t* edges = json_array();
    for (size_t i = 0; i <= AUS_BANDS; ++i) {
        json_array_append_new(edges, json_integer((const int[]){AUS_BAND_EDGES_HZ}[i]));
    }
    json_t* events = json_array();
    for (const AusEvent* event = beat->events; event < beat->events + beat->event_count; ++event) {
        json_array_append_new(events, json_pack("{ss so so}", "name", aus_event_title(event->kind),
                                                "start", rounded(event->start_ms / 1e3), "end",
                                                rounded(event->end_ms / 1e3)));
    }
    return json_pack("{sf so so so so so}", "step", AUS_POINT_MS / 1e3, "s1",
                     rounded(beat->s1_mark_ms / 1e3), "s2", rounded(beat->s2_mark_ms / 1e3),
                     "edges", edges, "events", events, "levels", levels);
}

static json_t* describe_ecg(const float* ecg, size_t length)
{
    float* level = aus_allocate(length, sizeof(float));
    aus_remove_below(ECG_LOWEST_HZ, ecg, level, length);
    const size_t count = length / ECG_STRIDE;
    for (size_t i = 1; i < count; ++i) {
        const float* near = level + i * ECG_STRIDE;
        level[i] = (near[-1] + near[0] + near[1] + (near[-2] + near[2]) / 2.0F) / ECG_STRIDE;
    }
    char* text = aus_page_samples(level, count, aus_page_gain(level, count));
    json_t* described = json_pack("{si ss}", "rate", AUS_ANALYSIS_HZ / ECG_STRIDE, "samples", text);
    free(text);
    free(level);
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
    const AusTypicalBeat* typical = &analysis->summary.reading.typical;
    if (whole && typical->points > 0 && analysis->beat_count > 0) {
        whole = json_object_set_new(data, "typical", describe_typical(typical)) == 0;
    }
    if (whole && analysis->ecg) {
        whole = json_object_set_new(data, "ecg",
                                    describe_ecg(analysis->ecg, analysis->signal_count)) == 0;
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
    aus_remove_below(AUS_RUMBLE_HZ, analysis->signal, signal, analysis->signal_count);
    char* text = aus_page_samples(signal, count, aus_page_gain(signal, count));
    free(signal);
    return text;
}
