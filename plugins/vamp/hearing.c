// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/vamp/hearing.h"

#include "dsp/features/catalogue.h"
#include "dsp/features/meter.h"
#include "dsp/features/sentence.h"
#include "dsp/review/review.h"
#include "dsp/split/context.h"
#include "dsp/split/meter.h"

#include <stdio.h>
#include <stdlib.h>

#define LABEL_SIZE 128

#define TIMED .hasFixedBinCount = 1, .sampleType = vampVariableSampleRate
#define PHASE_VALUES                                                                               \
    .binCount = 1, .hasKnownExtents = 1, .minValue = AUS_S1, .maxValue = AUS_DIASTOLE,             \
    .isQuantized = 1, .quantizeStep = 1

static const VampOutputDescriptor outputs[AUS_VAMP_OUTPUT_COUNT] = {
    [AUS_VAMP_SOUNDS] =
        {"sounds", "S1 and S2",
         "A labelled region for each heart sound. Its value is 1 for S1 and 3 for S2.", "", TIMED,
         PHASE_VALUES, .hasDuration = 1},
    [AUS_VAMP_PHASES] =
        {"phases", "Phases",
         "Labelled regions for S1, systole, S2 and diastole, with the values 1 to 4.", "", TIMED,
         PHASE_VALUES, .hasDuration = 1},
    [AUS_VAMP_HEART_RATE] = {"heart_rate", "Heart rate",
                             "At each S1, the rate over the last nine beats.", "bpm", TIMED,
                             .binCount = 1},
    [AUS_VAMP_SPLIT] =
        {"split", "S2 split",
         "At each S2 that could be measured, the time between its two parts; 0 if single.", "ms",
         TIMED, .binCount = 1},
    [AUS_VAMP_FINDINGS] = {"findings", "Findings",
                           "Each known finding of the whole recording, with its name in the label.",
                           "", TIMED, .binCount = 1, .hasDuration = 1},
    [AUS_VAMP_SENTENCE] = {"sentence", "Description",
                           "What is heard in the whole recording, in words.", "", TIMED,
                           .hasDuration = 1},
};

struct AusHearing {
    AusReview* review;
    AusSplitMeter* split_meter;
    AusFeatureMeter* feature_meter;
    AusSplit* splits;
    size_t split_count;
    size_t split_capacity;
    AusSound previous;
    AusMarks lists[AUS_VAMP_OUTPUT_COUNT];
    bool out_of_memory;
};

const VampOutputDescriptor* aus_vamp_output(AusVampOutput output)
{
    return &outputs[output];
}

static void mark(AusHearing* hearing, AusVampOutput output, double start_s, double end_s,
                 float value, const char* label)
{
    if (!isnan(value) && !aus_marks_add(&hearing->lists[output], start_s, end_s, value, label)) {
        hearing->out_of_memory = true;
    }
}

static void mark_phase(AusHearing* hearing, AusVampOutput output, double start_s, double end_s,
                       AusPhase phase)
{
    if (phase != AUS_NO_PHASE && end_s - start_s >= AUS_SHORTEST_LABEL_S) {
        mark(hearing, output, start_s, end_s, (float)phase, aus_phase_name(phase));
    }
}

static void take_sound(AusHearing* hearing, const AusSound* sound)
{
    const AusSound* previous = hearing->previous.phase != AUS_NO_PHASE ? &hearing->previous : NULL;
    mark_phase(hearing, AUS_VAMP_PHASES, hearing->previous.end_s, sound->start_s,
               aus_phase_between(previous, sound));
    mark_phase(hearing, AUS_VAMP_PHASES, sound->start_s, sound->end_s, sound->phase);
    mark_phase(hearing, AUS_VAMP_SOUNDS, sound->start_s, sound->end_s, sound->phase);
    hearing->previous = *sound;
}

static void keep_split(AusHearing* hearing, const AusSplit* split)
{
    if (hearing->split_count == hearing->split_capacity) {
        const size_t capacity = 2 * hearing->split_capacity + 64;
        AusSplit* splits = reallocarray(hearing->splits, capacity, sizeof(AusSplit));
        if (!splits) {
            hearing->out_of_memory = true;
            return;
        }
        hearing->splits = splits;
        hearing->split_capacity = capacity;
    }
    hearing->splits[hearing->split_count++] = *split;
}

static void take_frame(void* context, const AusFrame* frame, const float* ecg)
{
    (void)ecg;
    AusHearing* hearing = context;
    if (frame->beat) {
        const double start_s = frame->beat->s1_start_s;
        mark(hearing, AUS_VAMP_HEART_RATE, start_s, start_s, frame->heart_rate_bpm, NULL);
    }
    if (frame->sound) {
        take_sound(hearing, frame->sound);
    }
    const AusSplit* split = aus_split_meter_step(hearing->split_meter, frame);
    if (split) {
        keep_split(hearing, split);
    }
    aus_feature_meter_step(hearing->feature_meter, frame);
}

AusHearing* aus_hearing_new(double rate_hz, bool has_ecg)
{
    AusHearing* hearing = calloc(1, sizeof(AusHearing));
    if (!hearing) {
        return NULL;
    }
    hearing->review = aus_review_new(&(AusReviewSettings){
        .rate_hz = rate_hz,
        .detector = AUS_DETECTOR_TRACKER,
        .beats = {.has_ecg = has_ecg, .take_frame = take_frame, .context = hearing}});
    hearing->split_meter = aus_split_meter_new();
    hearing->feature_meter = aus_feature_meter_new();
    if (!hearing->review || !hearing->split_meter || !hearing->feature_meter) {
        aus_hearing_free(hearing);
        return NULL;
    }
    aus_feature_meter_configure_exam(
        hearing->feature_meter,
        (AusExamSettings){.bandwidth_hz = (float)rate_hz / 2.0F, .rest_s = INFINITY});
    return hearing;
}

void aus_hearing_free(AusHearing* hearing)
{
    if (hearing) {
        aus_review_free(hearing->review);
        aus_split_meter_free(hearing->split_meter);
        aus_feature_meter_free(hearing->feature_meter);
        for (size_t k = 0; k < AUS_VAMP_OUTPUT_COUNT; ++k) {
            aus_marks_free(&hearing->lists[k]);
        }
        free(hearing->splits);
        free(hearing);
    }
}

void aus_hearing_feed(AusHearing* hearing, const float* sound, const float* ecg, size_t count)
{
    aus_review_feed(hearing->review, sound, ecg, count);
}

static void mark_finding(AusHearing* hearing, const AusFinding* finding,
                         const AusFindings* findings, double end_s)
{
    const float value = aus_finding_value(finding, findings);
    const AusChoice* choice = aus_finding_choice(finding, findings);
    const char* unit = aus_unit_symbol(finding->unit);
    char label[LABEL_SIZE];
    if (choice) {
        snprintf(label, sizeof(label), "%s: %s", finding->name, choice->label);
    } else if (finding->kind == AUS_FINDING_CHOICE) {
        return;
    } else if (finding->kind == AUS_FINDING_SCORE) {
        snprintf(label, sizeof(label), "%s: %s", finding->name,
                 aus_finding_heard(finding, findings) ? "yes" : "no");
    } else {
        snprintf(label, sizeof(label), unit[0] ? "%s (%s)" : "%s", finding->name, unit);
    }
    mark(hearing, AUS_VAMP_FINDINGS, 0.0, end_s, value, label);
}

static void summarize(AusHearing* hearing)
{
    const double end_s = aus_review_length_s(hearing->review);
    const AusFindings findings = aus_feature_meter_overall(hearing->feature_meter).findings;
    for (size_t i = 0; aus_finding_at(i); ++i) {
        mark_finding(hearing, aus_finding_at(i), &findings, end_s);
    }
    const AusSplitContext context = aus_split_context(&findings);
    const AusSplitSummary split =
        aus_split_summarize(hearing->splits, hearing->split_count, context);
    for (size_t i = 0; i < hearing->split_count; ++i) {
        const double at_s = hearing->splits[i].s2_start_s;
        mark(hearing, AUS_VAMP_SPLIT, at_s, at_s,
             aus_split_heeding(hearing->splits[i], context).split_ms, NULL);
    }
    char sentence[AUS_SENTENCE_SIZE];
    aus_sentence(&findings, &split, sentence, sizeof(sentence));
    mark(hearing, AUS_VAMP_SENTENCE, 0.0, end_s, 0.0F, sentence);
}

bool aus_hearing_finish(AusHearing* hearing, double start_s, VampFeatureList* lists)
{
    aus_review_finish(hearing->review);
    summarize(hearing);
    const double offset_s = start_s + aus_review_skipped_s(hearing->review);
    for (size_t k = 0; k < AUS_VAMP_OUTPUT_COUNT && !hearing->out_of_memory; ++k) {
        lists[k] = aus_marks_publish(&hearing->lists[k], &outputs[k], offset_s);
    }
    return !hearing->out_of_memory;
}
