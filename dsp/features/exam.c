// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/exam.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/features/catalogue.h"
#include "dsp/features/intervals.h"
#include "dsp/features/murmur.h"
#include "dsp/features/quality.h"
#include "dsp/segment/rate.h"

#include <stdlib.h>

#define RECENT_BEATS 9
#define FEWEST_MURMUR_BEATS 3 // for a meter; a recording is judged on what it has
#define QUALITY_HOP_FRAMES 25
#define FEWEST_QUALITY_FRAMES 50

// Without a heart the quality is poor, however regular the noise; it still ranks the attempts.
#define HEARTLESS_QUALITY 0.4F

// A paused recorder says nothing about the quality of what it did record.
#define PAUSED_WEIGHT 1e-4

// After this long without a beat, the next may be another site's or another patient's.
#define FORGET_S 4.0

// The median of a measure over the recent beats, and the mean of those medians.
typedef struct {
    float recent[RECENT_BEATS];
    size_t count;
    AusMean overall;
} Trend;

struct AusExam {
    AusBands* bands;
    AusDropout dropout;
    AusRate rate;
    AusIntervals intervals;
    Trend trends[AUS_BEAT_MEASURES];

    AusProfiler profiler;
    AusProfile profile;
    bool murmur_due;
    AusMean logits[AUS_LOGITS];

    AusQuality quality;
    float likeness;
    float indices[AUS_SQI_COUNT];
    size_t quality_due; // in frames
    AusMean overall_quality;

    double last_beat_s;
    bool heart;
    bool ever_heart;
    AusFindings now;
};

AusExam* aus_exam_new(void)
{
    AusExam* exam = calloc(1, sizeof(AusExam));
    if (!exam) {
        return NULL;
    }
    exam->bands = aus_bands_new();
    if (!exam->bands) {
        aus_exam_free(exam);
        return NULL;
    }
    aus_exam_reset(exam);
    return exam;
}

void aus_exam_free(AusExam* exam)
{
    if (exam) {
        aus_bands_free(exam->bands);
        free(exam);
    }
}

void aus_exam_reset(AusExam* exam)
{
    *exam = (AusExam){.bands = exam->bands,
                      .likeness = NAN,
                      .quality_due = FEWEST_QUALITY_FRAMES,
                      .last_beat_s = NAN,
                      .now = aus_no_findings()};
    aus_bands_reset(exam->bands);
    aus_dropout_reset(&exam->dropout);
    aus_intervals_reset(&exam->intervals);
    aus_profiler_reset(&exam->profiler);
    aus_quality_reset(&exam->quality);
}

static float follow(Trend* trend, float value)
{
    if (!isnan(value)) {
        trend->recent[trend->count++ % RECENT_BEATS] = value;
    }
    Trend sorted = *trend;
    const size_t count = aus_min_size(trend->count, RECENT_BEATS);
    const float median = aus_median(sorted.recent, count);
    aus_mean_add(&trend->overall, median, (double)count);
    return median;
}

static void write_measures(const float* values, AusFindings* findings)
{
    findings->systole_ms = values[AUS_BEAT_SYSTOLE_MS];
    findings->diastole_ms = values[AUS_BEAT_DIASTOLE_MS];
    findings->s1_s2_db = values[AUS_BEAT_S1_S2_DB];
    findings->systole_db = values[AUS_BEAT_SYSTOLE_DB];
    findings->diastole_db = values[AUS_BEAT_DIASTOLE_DB];
}

static void take_beat(AusExam* exam, const AusBeat* beat, float trust)
{
    aus_rate_add(&exam->rate, beat, trust);
    if (aus_dropout_spoils(&exam->dropout, beat->s1_start_s, fmax(beat->s2_end_s, beat->end_s))) {
        aus_intervals_add(&exam->intervals, NAN);
        return;
    }
    float values[AUS_BEAT_MEASURES];
    aus_beat_measure(exam->bands, beat, values);
    for (size_t i = 0; i < AUS_BEAT_MEASURES; ++i) {
        values[i] = follow(&exam->trends[i], values[i]);
    }
    write_measures(values, &exam->now);
    aus_intervals_add(&exam->intervals, aus_beat_interval_ms(exam->bands, beat));
    aus_intervals_now(&exam->intervals, &exam->now);
    exam->murmur_due |= aus_profiler_add(&exam->profiler, exam->bands, beat);
    exam->likeness = aus_profiler_likeness(&exam->profiler);
}

// A recording's scores are those of the mean logits, and its timing is heard where its murmur is.
static void judge_murmur(AusExam* exam)
{
    float logits[AUS_LOGITS];
    AusFindings heard = exam->now;
    aus_profiler_typical(&exam->profiler, &exam->profile);
    aus_murmur_judge(&exam->profile, logits);
    aus_murmur_describe(logits, &heard);
    const double weight = exam->profile.beats * exam->profile.beats;
    for (size_t i = 0; i < AUS_LOGITS; ++i) {
        aus_mean_add(&exam->logits[i], logits[i],
                     i < AUS_LOGIT_TIMING ? weight : weight * heard.murmur);
    }
    if (exam->profile.beats >= FEWEST_MURMUR_BEATS) {
        exam->now = heard;
    }
    exam->murmur_due = false;
}

static void judge_quality(AusExam* exam, double time_s)
{
    aus_quality_indices(&exam->quality, exam->indices);
    exam->now.quality = aus_quality_judge(exam->indices);
    const double filled = 1.0 - exam->indices[AUS_SQI_SHORTNESS];
    const bool paused = time_s - exam->dropout.pause_s < AUS_QUALITY_FRAMES * AUS_FRAME_S;
    aus_mean_add(&exam->overall_quality, exam->now.quality,
                 paused ? PAUSED_WEIGHT : filled * filled);
    exam->quality_due = exam->quality.frames + QUALITY_HOP_FRAMES;
}

static AusFindings only_quality(float quality)
{
    AusFindings findings = aus_no_findings();
    findings.quality = quality;
    return findings;
}

static void forget_beats(AusExam* exam)
{
    for (size_t i = 0; i < AUS_BEAT_MEASURES; ++i) {
        exam->trends[i].count = 0;
    }
    aus_intervals_restart(&exam->intervals);
    aus_profiler_reset(&exam->profiler);
    exam->now = only_quality(exam->now.quality);
    exam->likeness = NAN;
    exam->last_beat_s = NAN;
}

AusExamWork aus_exam_step(AusExam* exam, const AusFrame* frame)
{
    aus_bands_step(exam->bands, frame);
    aus_dropout_step(&exam->dropout, exam->bands, frame);
    if (!frame->draining) {
        aus_quality_add(&exam->quality, exam->bands, frame, exam->likeness);
    }
    AusExamWork work = AUS_EXAM_IDLE;
    if (frame->beat) {
        take_beat(exam, frame->beat, aus_detection_trust(&frame->detection));
        exam->last_beat_s = frame->time_s;
        exam->ever_heart = true;
        work = AUS_EXAM_BEAT;
    } else if (exam->murmur_due) {
        judge_murmur(exam);
        work = AUS_EXAM_MURMUR;
    } else if (exam->quality.frames >= exam->quality_due) {
        judge_quality(exam, frame->time_s);
        work = AUS_EXAM_QUALITY;
    } else if (frame->time_s - exam->last_beat_s > FORGET_S) {
        forget_beats(exam);
    }
    exam->heart = frame->detection.heart;
    exam->now.heart_rate_bpm = frame->heart_rate_bpm;
    return work;
}

AusFindings aus_exam_now(const AusExam* exam)
{
    return exam->heart ? exam->now : only_quality(HEARTLESS_QUALITY * exam->now.quality);
}

AusFindings aus_exam_overall(const AusExam* exam)
{
    const float quality = aus_clamp(aus_mean_value(&exam->overall_quality), 0.0F, 1.0F);
    AusFindings findings = only_quality(exam->ever_heart ? quality : HEARTLESS_QUALITY * quality);
    float values[AUS_BEAT_MEASURES];
    for (size_t i = 0; i < AUS_BEAT_MEASURES; ++i) {
        values[i] = aus_mean_value(&exam->trends[i].overall);
    }
    write_measures(values, &findings);
    findings.heart_rate_bpm = aus_rate_overall_bpm(&exam->rate);
    aus_intervals_overall(&exam->intervals, &findings);
    float logits[AUS_LOGITS];
    for (size_t i = 0; i < AUS_LOGITS; ++i) {
        logits[i] = aus_mean_value(&exam->logits[i]);
    }
    aus_murmur_describe(logits, &findings);
    return findings;
}

const AusBands* aus_exam_bands(const AusExam* exam)
{
    return exam->bands;
}

const AusDropout* aus_exam_dropout(const AusExam* exam)
{
    return &exam->dropout;
}

const AusProfile* aus_exam_profile(const AusExam* exam)
{
    return &exam->profile;
}

const float* aus_exam_quality_indices(const AusExam* exam)
{
    return exam->indices;
}
