// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/scope/scope.h"

#include "dsp/features/exam.h"
#include "dsp/scope/level.h"
#include "dsp/split/context.h"

#include <stdlib.h>
#include <string.h>

struct AusScope {
    AusListener* listener;
    AusEnvelope* envelope;
    AusSplitMeter* split;
    AusExam* exam;
    float input_peak; // of the frame so far
    AusTape tape;
};

AusScope* aus_scope_new(double rate_hz)
{
    AusScope* scope = malloc(sizeof(AusScope));
    if (!scope) {
        return NULL;
    }
    // Written now, so that the audio thread is not the first to touch the tape's pages.
    explicit_bzero(scope, sizeof(AusScope));
    scope->listener = aus_listener_new(rate_hz);
    scope->envelope = aus_envelope_new(AUS_ENVELOPE_SMOOTH);
    scope->split = aus_split_meter_new();
    scope->exam = aus_exam_new();
    if (!scope->listener || !scope->envelope || !scope->split || !scope->exam) {
        aus_scope_free(scope);
        return NULL;
    }
    aus_scope_reset(scope);
    return scope;
}

void aus_scope_free(AusScope* scope)
{
    if (scope) {
        aus_listener_free(scope->listener);
        aus_envelope_free(scope->envelope);
        aus_split_meter_free(scope->split);
        aus_exam_free(scope->exam);
        free(scope);
    }
}

void aus_scope_reset(AusScope* scope)
{
    aus_listener_reset(scope->listener);
    aus_envelope_reset(scope->envelope);
    aus_split_meter_reset(scope->split);
    aus_exam_reset(scope->exam);
    scope->input_peak = 0.0F;
    aus_tape_start(&scope->tape, scope->tape.take + 1);
}

void aus_scope_set_detector(AusScope* scope, AusDetector detector)
{
    aus_listener_set_detector(scope->listener, detector);
}

void aus_scope_mark_seam(AusScope* scope)
{
    aus_exam_mark_seam(scope->exam);
}

static void write_envelope(const AusEnvelope* envelope, AusTapeFrame* record)
{
    const double start_s = (double)record->number * AUS_FRAME_S - AUS_TAPE_ENVELOPE_LAG_S;
    for (int i = 0; i < AUS_FRAME_SAMPLES; ++i) {
        const double place = fmax(start_s + (double)i / AUS_ANALYSIS_HZ, 0.0) * AUS_ENVELOPE_HZ;
        const int64_t index = (int64_t)place;
        const float from = aus_envelope_value(envelope, index);
        const float to = aus_envelope_value(envelope, index + 1);
        const float share = (float)(place - (double)index);
        record->tracks[AUS_TRACK_ENVELOPE][i] = sqrtf((1.0F - share) * from + share * to);
    }
    record->threshold = sqrtf(AUS_ENVELOPE_THRESHOLD * aus_envelope_maximum(envelope));
}

static void take_frame(AusScope* scope, const AusFrame* frame)
{
    aus_envelope_step(scope->envelope, frame->history);
    aus_exam_step(scope->exam, frame);
    AusPortrait* portrait = &scope->tape.portrait;
    if (portrait->serial != aus_exam_serial(scope->exam)) {
        portrait->serial = aus_exam_serial(scope->exam);
        portrait->beat = *aus_exam_typical(scope->exam);
    }
    const AusFindings findings = aus_exam_now(scope->exam);
    aus_split_meter_heed(scope->split, aus_split_context(&findings));
    const AusSplit* split = aus_split_meter_step(scope->split, frame);
    const AusSplitSummary* summary = aus_split_meter_summary(scope->split);
    const float* signal = aus_history_last(frame->history, AUS_FRAME_SAMPLES);

    AusTapeFrame record = {
        .number = scope->tape.end,
        .take = scope->tape.take,
        .peak = aus_level_peak(signal, AUS_FRAME_SAMPLES),
        .input_peak = scope->input_peak,
        .detection = frame->detection,
        .sound = frame->sound ? *frame->sound : (AusSound){0},
        .split = split ? *split : AUS_NO_SPLIT,
        .split_mean_ms = summary->mean_ms,
        .pattern = summary->pattern,
        .presence = summary->presence,
        .findings = findings,
    };
    memcpy(record.tracks[AUS_TRACK_SIGNAL], signal, sizeof(record.tracks[0]));
    write_envelope(scope->envelope, &record);
    aus_tape_put(&scope->tape, &record);
    scope->input_peak = 0.0F;
}

size_t aus_scope_feed(AusScope* scope, const float* in, size_t count, const AusFrame** frame)
{
    const size_t taken = aus_listener_feed(scope->listener, in, count, frame);
    scope->input_peak = fmaxf(scope->input_peak, aus_level_peak(in, taken));
    if (*frame) {
        take_frame(scope, *frame);
    }
    return taken;
}

void aus_scope_process(AusScope* scope, const float* in, size_t count)
{
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        done += aus_scope_feed(scope, in + done, count - done, &frame);
    }
}

const AusTape* aus_scope_tape(const AusScope* scope)
{
    return &scope->tape;
}
