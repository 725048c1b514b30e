// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/exam.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/features/album.h"
#include "dsp/features/catalogue.h"
#include "dsp/features/intervals.h"
#include "dsp/features/naming.h"
#include "dsp/features/quality.h"
#include "dsp/segment/rate.h"

#include <stdlib.h>
#include <string.h>

#define RECENT_BEATS 9
#define QUALITY_HOP_FRAMES 25
#define FEWEST_QUALITY_FRAMES 50

// Without a heart the quality is poor, however regular the noise; it still ranks the attempts.
#define HEARTLESS_QUALITY 0.4F

// A paused recorder says nothing about the quality of what it did record.
#define PAUSED_WEIGHT 1e-4

// After this long without a beat, the next may be another site's or another patient's.
#define FORGET_S 4.0

// A seam also upsets a beat that ends just before it, and the names of the first S1 and S2 after
// it. Those beats may be given out late, so several seams are kept.
#define BEFORE_SEAM_S 0.35
#define AFTER_SEAM_S 0.8
#define SEAMS 8

// The median of a measure over the recent beats, and the mean of those medians.
typedef struct {
    float recent[RECENT_BEATS];
    size_t count;
    AusMean overall;
} Trend;

// What a reset leaves alone: they are large, and are written before they are read.
typedef struct {
    AusAlbum album;
    AusReader reader;
    AusTypicalBeat draft; // which the reader is at
} Desk;

struct AusExam {
    AusExamSettings settings;
    AusBands* bands;
    Desk* desk;
    AusDropout dropout;
    AusRate rate;
    AusIntervals intervals;
    double seams_s[SEAMS];
    size_t seam_count;
    double last_s2_s; // of the beat that the next one follows, or NaN
    Trend trends[AUS_BEAT_MEASURES];

    bool reading_due;
    bool reading;
    double read_s; // when the last reading began
    float gated;   // log odds
    AusTypicalBeat typical;
    uint32_t serial;

    AusQuality quality;
    float likeness;
    float indices[AUS_SQI_COUNT];
    size_t quality_due; // in frames
    AusMean overall_quality;
    AusTrouble if_poor;
    AusCauses causes;

    double heard_s; // where the input ends
    double last_beat_s;
    bool heart;
    bool ever_heart;
    AusFindings now;
};

static const AusTypicalBeat no_beat;

AusExam* aus_exam_new(void)
{
    AusExam* exam = calloc(1, sizeof(AusExam));
    if (!exam) {
        return NULL;
    }
    exam->bands = aus_bands_new();
    exam->desk = malloc(sizeof(Desk));
    if (!exam->bands || !exam->desk) {
        aus_exam_free(exam);
        return NULL;
    }
    explicit_bzero(exam->desk, sizeof(Desk)); // so that the audio thread meets no page fault
    aus_exam_reset(exam);
    return exam;
}

void aus_exam_free(AusExam* exam)
{
    if (exam) {
        aus_bands_free(exam->bands);
        free(exam->desk);
        free(exam);
    }
}

void aus_exam_reset(AusExam* exam)
{
    *exam = (AusExam){.settings = exam->settings,
                      .bands = exam->bands,
                      .desk = exam->desk,
                      .serial = exam->serial + 1,
                      .likeness = NAN,
                      .if_poor = AUS_TROUBLE_FAINT,
                      .quality_due = FEWEST_QUALITY_FRAMES,
                      .last_beat_s = NAN,
                      .last_s2_s = NAN,
                      .now = aus_no_findings()};
    aus_bands_reset(exam->bands);
    aus_dropout_reset(&exam->dropout);
    aus_intervals_reset(&exam->intervals);
    aus_album_reset(&exam->desk->album);
    aus_quality_reset(&exam->quality);
}

void aus_exam_configure(AusExam* exam, AusExamSettings settings)
{
    exam->settings = settings;
}

void aus_exam_mark_seam(AusExam* exam)
{
    exam->seams_s[exam->seam_count++ % SEAMS] = exam->heard_s;
}

static bool meets_seam(const AusExam* exam, const AusBeat* beat)
{
    bool meets = false;
    for (size_t i = 0; i < aus_min_size(exam->seam_count, SEAMS); ++i) {
        meets |= exam->seams_s[i] > beat->s1_start_s - AFTER_SEAM_S &&
                 exam->seams_s[i] < fmax(beat->s2_end_s, beat->end_s) + BEFORE_SEAM_S;
    }
    return meets;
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

static void take_beat(AusExam* exam, const AusFrame* frame)
{
    const AusBeat* beat = frame->beat;
    aus_rate_add(&exam->rate, beat, aus_detection_trust(&frame->detection));
    if (aus_dropout_spoils(&exam->dropout, beat->s1_start_s, fmax(beat->s2_end_s, beat->end_s))) {
        aus_intervals_add(&exam->intervals, NAN, false);
        exam->last_s2_s = NAN;
        return;
    }
    float values[AUS_BEAT_MEASURES];
    aus_beat_measure(exam->bands, beat, values);
    for (size_t i = 0; i < AUS_BEAT_MEASURES; ++i) {
        values[i] = follow(&exam->trends[i], values[i]);
    }
    write_measures(values, &exam->now);
    aus_intervals_confirm(&exam->intervals,
                          aus_sounds_apart_ms(exam->bands, exam->last_s2_s, beat->s2_start_s));
    aus_intervals_add(&exam->intervals,
                      meets_seam(exam, beat) ? NAN : aus_beat_interval_ms(exam->bands, frame),
                      frame->r_interval_s > 0.0);
    exam->last_s2_s = isnan(beat->end_s) ? NAN : beat->s2_start_s;
    aus_intervals_now(&exam->intervals, &exam->now);
    if (aus_album_add(&exam->desk->album, exam->bands, beat, exam->heard_s)) {
        exam->reading_due |= frame->time_s - exam->read_s >= exam->settings.rest_s;
        exam->likeness = aus_album_likeness(&exam->desk->album);
    }
}

// A heart that is poorly heard has a rate and no findings. Returns whether the beat has changed.
static bool heed_trouble(AusTrouble trouble, AusTypicalBeat* typical, AusFindings* findings)
{
    if (trouble == AUS_TROUBLE_NONE) {
        return false;
    }
    findings->trouble = trouble;
    if (findings->regularity == AUS_IRREGULAR) {
        findings->regularity = AUS_REGULARITY_UNKNOWN;
    }
    return aus_withhold_names(typical, findings);
}

static AusTrouble trouble_of(float gated, float quality, AusTrouble if_poor)
{
    if (gated > 0.0F) {
        return AUS_TROUBLE_GATED;
    }
    return quality < AUS_GOOD_QUALITY ? if_poor : AUS_TROUBLE_NONE;
}

static float name_sounds(const AusExam* exam, const AusReader* reader, AusTypicalBeat* typical,
                         AusFindings* findings)
{
    const float gated = aus_name_sounds(reader, typical, findings);
    findings->trouble = AUS_TROUBLE_NONE;
    if (exam->settings.bandwidth_hz > 0.0F) {
        aus_limit_names(typical, findings, exam->settings.bandwidth_hz);
    }
    return gated;
}

static void read_on(AusExam* exam)
{
    Desk* desk = exam->desk;
    if (!exam->reading) {
        exam->reading_due = false;
        exam->reading = aus_album_recent(&desk->album, &desk->draft);
        if (exam->reading) {
            exam->read_s = exam->heard_s;
            aus_reader_begin(&desk->reader, &desk->draft);
        }
    } else if (desk->reader.done) {
        exam->gated = name_sounds(exam, &desk->reader, &desk->draft, &exam->now);
        exam->typical = desk->draft;
        exam->reading = false;
        ++exam->serial;
    } else {
        aus_reader_step(&desk->reader, &desk->draft);
    }
}

static void judge_quality(AusExam* exam, double time_s)
{
    aus_quality_indices(&exam->quality, exam->indices);
    exam->now.quality = aus_quality_judge(exam->indices);
    const double filled = 1.0 - exam->indices[AUS_SQI_SHORTNESS];
    const bool paused = time_s - exam->dropout.pause_s < AUS_QUALITY_FRAMES * AUS_FRAME_S;
    aus_mean_add(&exam->overall_quality, exam->now.quality,
                 paused ? PAUSED_WEIGHT : filled * filled);
    exam->if_poor = aus_quality_cause(&exam->quality, exam->indices);
    exam->causes.weights[exam->if_poor] += paused ? 0.0 : 1.0 - exam->now.quality;
    exam->quality_due = exam->quality.frames + QUALITY_HOP_FRAMES;
}

// As a clip of one beat is when it ends.
static bool unjudged(const AusExam* exam)
{
    return exam->quality.frames > 0 && exam->overall_quality.weight == 0.0;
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
    aus_album_restart(&exam->desk->album);
    exam->reading_due = exam->reading = false;
    exam->gated = 0.0F;
    exam->typical = no_beat;
    ++exam->serial;
    exam->now = only_quality(exam->now.quality);
    exam->likeness = NAN;
    exam->last_beat_s = exam->last_s2_s = NAN;
}

AusExamWork aus_exam_step(AusExam* exam, const AusFrame* frame)
{
    aus_bands_step(exam->bands, frame);
    aus_dropout_step(&exam->dropout, exam->bands, frame);
    if (!frame->draining) {
        exam->heard_s = frame->time_s;
        aus_quality_add(&exam->quality, exam->bands, frame, exam->likeness);
    }
    AusExamWork work = AUS_EXAM_IDLE;
    if (frame->beat) {
        take_beat(exam, frame);
        exam->last_beat_s = frame->time_s;
        exam->ever_heart = true;
        work = AUS_EXAM_BEAT;
    } else if (exam->quality.frames >= exam->quality_due || (frame->draining && unjudged(exam))) {
        judge_quality(exam, frame->time_s);
        work = AUS_EXAM_QUALITY;
    } else if (exam->reading || exam->reading_due) {
        read_on(exam);
        work = AUS_EXAM_READING;
    } else if (frame->time_s - exam->last_beat_s > FORGET_S) {
        forget_beats(exam);
    }
    if (work != AUS_EXAM_IDLE) {
        const AusTrouble trouble = trouble_of(exam->gated, exam->now.quality, exam->if_poor);
        if (exam->now.trouble != AUS_TROUBLE_NARROW) {
            exam->now.trouble = trouble;
        }
        exam->serial += heed_trouble(trouble, &exam->typical, &exam->now);
    }
    exam->serial += exam->heart != frame->detection.heart;
    exam->heart = frame->detection.heart;
    exam->now.heart_rate_bpm = frame->heart_rate_bpm;
    return work;
}

static AusFindings heartless(float quality, AusTrouble if_poor)
{
    AusFindings findings = only_quality(HEARTLESS_QUALITY * quality);
    findings.trouble = if_poor == AUS_TROUBLE_OVERLOADED ? if_poor : AUS_TROUBLE_NO_HEART;
    return findings;
}

AusFindings aus_exam_now(const AusExam* exam)
{
    return exam->heart ? exam->now : heartless(exam->now.quality, exam->if_poor);
}

const AusTypicalBeat* aus_exam_typical(const AusExam* exam)
{
    return exam->heart ? &exam->typical : &no_beat;
}

uint32_t aus_exam_serial(const AusExam* exam)
{
    return exam->serial;
}

AusFindings aus_exam_overall(const AusExam* exam, AusTypicalBeat* typical)
{
    const float quality = aus_clamp(aus_mean_value(&exam->overall_quality), 0.0F, 1.0F);
    const AusTrouble if_poor = aus_quality_usual_cause(&exam->causes);
    *typical = no_beat;
    if (!exam->ever_heart) {
        return heartless(quality, if_poor);
    }
    AusFindings findings = only_quality(quality);
    float values[AUS_BEAT_MEASURES];
    for (size_t i = 0; i < AUS_BEAT_MEASURES; ++i) {
        values[i] = aus_mean_value(&exam->trends[i].overall);
    }
    write_measures(values, &findings);
    findings.heart_rate_bpm = aus_rate_overall_bpm(&exam->rate);
    aus_intervals_overall(&exam->intervals, &findings);
    float gated = 0.0F;
    if (aus_album_overall(&exam->desk->album, typical)) {
        AusReader reader;
        for (aus_reader_begin(&reader, typical); !reader.done;) {
            aus_reader_step(&reader, typical);
        }
        gated = name_sounds(exam, &reader, typical, &findings);
    }
    heed_trouble(trouble_of(gated, quality, if_poor), typical, &findings);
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

const float* aus_exam_quality_indices(const AusExam* exam)
{
    return exam->indices;
}
