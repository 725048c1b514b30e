// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/meter.h"

#include "dsp/base/units.h"
#include "dsp/features/spectrum.h"
#include "dsp/features/voice.h"

#include <stdlib.h>
#include <string.h>

#define LONG_HOP (5 * AUS_VOICE_HOP) // 0.96 s

// Beats come in a burst when the detector locks on, faster than they are measured.
#define MOST_WAITING 24

typedef struct {
    AusSpan span;
    double s1_start_s;
} Job;

struct AusFeatureMeter {
    AusExam* exam;
    AusVoice* voice;
    AusSpectrum* spectrum;
    AusFeatureWindow window;

    Job waiting[MOST_WAITING]; // the first is being measured
    size_t waiting_count;
    bool voice_done;
    bool ended;
    AusSpanFeatures next; // shown together, when all are ready
    AusFeatureReading now;
    uint32_t serial; // of its typical beat
};

AusFeatureMeter* aus_feature_meter_new(void)
{
    AusFeatureMeter* meter = calloc(1, sizeof(AusFeatureMeter));
    if (!meter) {
        return NULL;
    }
    meter->exam = aus_exam_new();
    meter->voice = aus_voice_new();
    meter->spectrum = aus_spectrum_new();
    if (!meter->exam || !meter->voice || !meter->spectrum) {
        aus_feature_meter_free(meter);
        return NULL;
    }
    aus_feature_meter_reset(meter);
    return meter;
}

void aus_feature_meter_free(AusFeatureMeter* meter)
{
    if (meter) {
        aus_exam_free(meter->exam);
        aus_voice_free(meter->voice);
        aus_spectrum_free(meter->spectrum);
        free(meter);
    }
}

static void clear_features(AusFeatureMeter* meter)
{
    for (size_t i = AUS_FEATURE_FUNDAMENTAL; i < AUS_FEATURE_COUNT; ++i) {
        meter->now.features[i] = NAN;
    }
}

static void restart_features(AusFeatureMeter* meter)
{
    aus_voice_reset(meter->voice);
    aus_spectrum_reset(meter->spectrum);
    meter->waiting_count = 0;
    meter->voice_done = false;
    clear_features(meter);
}

static void set_findings(AusFeatureReading* reading, AusFindings findings)
{
    reading->findings = findings;
    reading->features[AUS_FEATURE_HEART_RATE] = findings.heart_rate_bpm;
    reading->features[AUS_FEATURE_SDNN] = findings.sdnn_ms;
}

static void show_findings(AusFeatureMeter* meter)
{
    set_findings(&meter->now, aus_exam_now(meter->exam));
    if (meter->serial != aus_exam_serial(meter->exam)) {
        meter->serial = aus_exam_serial(meter->exam);
        meter->now.typical = *aus_exam_typical(meter->exam);
    }
}

void aus_feature_meter_reset(AusFeatureMeter* meter)
{
    aus_exam_reset(meter->exam);
    restart_features(meter);
    meter->ended = false;
    show_findings(meter);
}

void aus_feature_meter_configure(AusFeatureMeter* meter, AusFeatureWindow window)
{
    if (window != meter->window) {
        meter->window = window;
        restart_features(meter);
    }
}

void aus_feature_meter_configure_exam(AusFeatureMeter* meter, AusExamSettings settings)
{
    aus_exam_configure(meter->exam, settings);
}

// A reading is held while its span would hold a dropout.
static void add_span(AusFeatureMeter* meter, int64_t first, size_t count, double s1_start_s)
{
    const double start_s = (double)first / AUS_ANALYSIS_HZ;
    const bool held = !isnan(meter->now.features[AUS_FEATURE_C1]) &&
                      aus_dropout_spoils(aus_exam_dropout(meter->exam), start_s,
                                         start_s + (double)count / AUS_ANALYSIS_HZ);
    if (!held && meter->waiting_count < MOST_WAITING) {
        meter->waiting[meter->waiting_count++] = (Job){{first, count}, s1_start_s};
    }
}

// A recording ends within its first draining frame.
static void add_long_span(AusFeatureMeter* meter, const AusFrame* frame)
{
    const int64_t end = aus_history_end(frame->history);
    if (meter->ended) {
        return;
    }
    meter->ended = frame->draining;
    if (end >= AUS_LONG_SPAN && (end - AUS_LONG_SPAN) % LONG_HOP == 0) {
        add_span(meter, end - AUS_LONG_SPAN, AUS_LONG_SPAN, NAN);
    } else if (meter->ended && end >= AUS_BEAT_SPAN && end < AUS_LONG_SPAN) {
        add_span(meter, 0, (size_t)(end - end % AUS_SPAN_UNIT), NAN);
    }
}

static void add_beat_span(AusFeatureMeter* meter, const AusBeat* beat)
{
    const int64_t middle = llround(0.5 * (beat->s1_start_s + beat->s2_end_s) * AUS_ANALYSIS_HZ);
    add_span(meter, middle - AUS_BEAT_SPAN / 2, AUS_BEAT_SPAN, beat->s1_start_s);
}

static bool has_work(const AusFeatureMeter* meter, const AusFrame* frame)
{
    const AusSpan span = meter->waiting[0].span;
    return meter->waiting_count > 0 &&
           span.first + (int64_t)span.count + AUS_SPAN_MARGIN <= aus_history_end(frame->history);
}

// Returns true when it has finished a span.
static bool work(AusFeatureMeter* meter, const AusFrame* frame)
{
    const Job job = meter->waiting[0];
    float* features = meter->next.features;
    if (!meter->voice_done) {
        const AusHistory* heart_band = aus_bands_signal(aus_exam_bands(meter->exam));
        meter->voice_done = aus_voice_step(meter->voice, heart_band, job.span, features);
        return false;
    }
    if (!aus_spectrum_step(meter->spectrum, frame->history, job.span, features)) {
        return false;
    }
    meter->next.s1_start_s = job.s1_start_s;
    memcpy(meter->now.features, features, sizeof(meter->now.features));
    memmove(meter->waiting, meter->waiting + 1, --meter->waiting_count * sizeof(Job));
    meter->voice_done = false;
    return true;
}

const AusSpanFeatures* aus_feature_meter_step(AusFeatureMeter* meter, const AusFrame* frame)
{
    const bool busy = aus_exam_step(meter->exam, frame) != AUS_EXAM_IDLE;
    if (meter->window == AUS_FEATURE_WINDOW_LONG) {
        add_long_span(meter, frame);
    } else if (frame->beat) {
        add_beat_span(meter, frame->beat);
    }
    bool finished = false;
    if ((!busy || frame->draining) && has_work(meter, frame)) {
        do { // after the recording no audio is waiting, so the work need not be spread
            finished = work(meter, frame);
        } while (!finished && frame->draining);
    }
    if (meter->window == AUS_FEATURE_WINDOW_BEAT && !frame->detection.heart) {
        clear_features(meter);
    }
    show_findings(meter);
    return finished ? &meter->next : NULL;
}

const AusFeatureReading* aus_feature_meter_now(const AusFeatureMeter* meter)
{
    return &meter->now;
}

AusFeatureReading aus_feature_meter_overall(const AusFeatureMeter* meter)
{
    AusFeatureReading reading;
    set_findings(&reading, aus_exam_overall(meter->exam, &reading.typical));
    aus_voice_overall(meter->voice, reading.features);
    aus_spectrum_overall(meter->spectrum, reading.features);
    return reading;
}

const AusExam* aus_feature_meter_exam(const AusFeatureMeter* meter)
{
    return meter->exam;
}
