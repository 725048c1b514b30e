// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/split/meter.h"

#include "dsp/base/units.h"
#include "dsp/split/finder.h"
#include "dsp/split/network.h"
#include "dsp/split/valley.h"

#include <stdlib.h>
#include <string.h>

#define WAITING 32     // more S2s than a detector holds back while it locks on
#define REMEMBERED 128 // more than AUS_SPLIT_MEMORY_S holds at 240 bpm
#define HISTORY_SAMPLES ((size_t)AUS_HISTORY_S * AUS_ANALYSIS_HZ)

#define KNOCK_RATIO 8.0F // a sound this many times as loud as the last S2 is none

typedef enum { IDLE, SCORING, DECIDING, TRANSFORMING, TRACING, FINISHING } Stage;

typedef struct {
    AusSound sound;
    double beat_s;
    bool afresh;
} Waiting;

struct AusSplitMeter {
    AusSplitSettings settings;
    AusTfr* tfr;
    AusFinder finder;
    double s1_centre_s;
    double heard_until_s; // the end of the input, which draining frames do not move
    float last_rms;
    Waiting waiting[WAITING]; // the first is being measured, unless the stage is IDLE
    size_t waiting_count;

    Stage stage;
    AusClip clip;
    AusSplitNetwork network;
    AusSplitOdds odds;
    AusSplitHabit habit;
    AusSplitEstimate estimate;
    AusSplitEstimate narrower;
    AusSplitCurve tracing;

    AusSplitContext context;
    AusSplit latest;
    double latest_at_s;
    AusSplitCurve curve;
    AusSplit remembered[REMEMBERED];
    size_t remembered_count;
    AusSplitSummary summary;
};

AusSplitMeter* aus_split_meter_new(void)
{
    AusSplitMeter* meter = calloc(1, sizeof(AusSplitMeter));
    if (!meter) {
        return NULL;
    }
    meter->tfr = aus_tfr_new();
    if (!meter->tfr) {
        aus_split_meter_free(meter);
        return NULL;
    }
    aus_split_meter_reset(meter);
    return meter;
}

void aus_split_meter_free(AusSplitMeter* meter)
{
    if (meter) {
        aus_tfr_free(meter->tfr);
        free(meter);
    }
}

static void summarize(AusSplitMeter* meter)
{
    meter->summary =
        aus_split_summarize(meter->remembered, meter->remembered_count, meter->context);
}

void aus_split_meter_reset(AusSplitMeter* meter)
{
    aus_finder_reset(&meter->finder);
    meter->s1_centre_s = NAN;
    meter->heard_until_s = 0.0;
    meter->last_rms = INFINITY;
    meter->habit = (AusSplitHabit){0};
    meter->waiting_count = 0;
    meter->stage = IDLE;
    meter->latest = AUS_NO_SPLIT;
    meter->latest_at_s = 0.0;
    meter->context = (AusSplitContext){0};
    meter->remembered_count = 0;
    summarize(meter);
}

void aus_split_meter_configure(AusSplitMeter* meter, const AusSplitSettings* settings)
{
    const AusSplitSettings* old = &meter->settings;
    if (settings->method != old->method || settings->input != old->input ||
        settings->curve != old->curve) {
        meter->settings = *settings;
        aus_split_meter_reset(meter);
    }
}

// A neighbour is kept in mind through a moment of poor quality, in which nothing is named.
void aus_split_meter_heed(AusSplitMeter* meter, AusSplitContext context)
{
    const AusSplitContext old = meter->context;
    context.neighbour_ms = context.poor ? old.neighbour_ms : context.neighbour_ms;
    if (context.neighbour_ms != old.neighbour_ms || context.poor != old.poor ||
        context.absent != old.absent) {
        meter->context = context;
        meter->latest = aus_split_heeding(meter->latest, context);
        summarize(meter);
    }
}

static bool traces(const AusSplitMeter* meter)
{
    return meter->settings.curve || meter->settings.method != AUS_SPLIT_BEST;
}

static double centre_s(const AusFrame* frame, const AusSound* sound)
{
    return aus_sound_centre_s(aus_history_last(frame->history, HISTORY_SAMPLES), HISTORY_SAMPLES,
                              frame->time_s - AUS_HISTORY_S, sound->start_s, sound->end_s);
}

static void enqueue(AusSplitMeter* meter, Waiting s2)
{
    if (meter->waiting_count < WAITING) {
        meter->waiting[meter->waiting_count++] = s2;
    }
}

static void take_sound(AusSplitMeter* meter, const AusFrame* frame)
{
    if (meter->settings.input == AUS_SPLIT_INPUT_S2) {
        AusSound sound;
        if (aus_finder_step(&meter->finder, frame, &sound)) {
            enqueue(meter, (Waiting){sound, NAN, meter->finder.gate_closed});
        }
    } else if (frame->sound && frame->sound->phase == AUS_S1) {
        meter->s1_centre_s = centre_s(frame, frame->sound);
    } else if (frame->sound) {
        enqueue(meter,
                (Waiting){*frame->sound, frame->sound->joined ? meter->s1_centre_s : NAN, false});
        meter->s1_centre_s = NAN;
    }
}

static void begin(AusSplitMeter* meter, const AusFrame* frame)
{
    const AusSound* sound = &meter->waiting[0].sound;
    const bool audible =
        aus_clip_cut(&meter->clip, aus_history_last(frame->history, HISTORY_SAMPLES),
                     HISTORY_SAMPLES, frame->time_s - AUS_HISTORY_S, sound->start_s, sound->end_s);
    meter->estimate = meter->narrower = aus_split_unmeasured(0.0F);
    if (audible && meter->settings.method == AUS_SPLIT_BEST) {
        aus_split_network_begin(&meter->network, &meter->clip);
        meter->stage = SCORING;
    } else {
        meter->stage = TRANSFORMING;
    }
}

static void decide(AusSplitMeter* meter)
{
    // The finder marks a sound's loudest part, which says nothing of where it starts.
    if (meter->settings.input == AUS_SPLIT_INPUT_HEART) {
        const double mark_s = meter->waiting[0].sound.start_s - meter->clip.start_s;
        aus_split_odds_mark(&meter->odds, (float)(1000.0 * mark_s));
    }
    meter->estimate = aus_split_odds_estimate(&meter->odds, &meter->habit);
    if (meter->estimate.split_ms >= AUS_SPLIT_DOUBTED_MS) {
        meter->narrower = aus_split_odds_narrower(&meter->odds, meter->estimate.split_ms -
                                                                    AUS_SPLIT_CLEARANCE_MS);
        meter->narrower.onset_ms -= meter->estimate.onset_ms;
    }
}

// Among whole beats, a knock on the chest piece is no S2, and an S2 is not known to be single if
// the recording ends before its P2 could have come.
static bool is_doubtful(const AusSplitMeter* meter)
{
    const AusSplitEstimate* estimate = &meter->estimate;
    const double last_p2_s = meter->clip.start_s + (estimate->onset_ms + AUS_SPLIT_MAX_MS) / 1000.0;
    return meter->settings.input == AUS_SPLIT_INPUT_HEART &&
           (meter->clip.rms > KNOCK_RATIO * meter->last_rms ||
            (estimate->split_ms == 0.0F && last_p2_s > meter->heard_until_s));
}

static AusSplit describe(const AusSplitMeter* meter)
{
    AusSplit split = AUS_NO_SPLIT;
    split.s2_start_s = meter->waiting[0].sound.start_s;
    split.afresh = meter->waiting[0].afresh;
    split.narrower = meter->narrower;
    aus_split_take(&split, meter->estimate, meter->clip.start_s);
    const bool has_s1 = meter->settings.input == AUS_SPLIT_INPUT_HEART;
    split.beat_s = has_s1 ? meter->waiting[0].beat_s : split.a2_s;
    return split;
}

static void forget_oldest(AusSplitMeter* meter)
{
    memmove(meter->remembered, meter->remembered + 1, --meter->remembered_count * sizeof(AusSplit));
}

static void finish(AusSplitMeter* meter, const AusFrame* frame)
{
    if (meter->settings.method != AUS_SPLIT_BEST) {
        meter->estimate = aus_valley_estimate(&meter->tracing);
    }
    if (is_doubtful(meter)) {
        meter->estimate = aus_split_unmeasured(0.0F);
    }
    meter->last_rms = meter->clip.rms;
    const AusSplit split = describe(meter);
    if (meter->remembered_count == REMEMBERED) {
        forget_oldest(meter);
    }
    meter->remembered[meter->remembered_count++] = split;
    summarize(meter);
    meter->latest =
        aus_split_ordered(aus_split_heeding(split, meter->context), meter->summary.pattern);
    meter->latest_at_s = frame->time_s;
    meter->curve = meter->tracing;
    memmove(meter->waiting, meter->waiting + 1, --meter->waiting_count * sizeof(Waiting));
    meter->stage = IDLE;
}

// Does one frame's share of the first waiting S2, and returns whether that has finished it.
static bool work(AusSplitMeter* meter, const AusFrame* frame)
{
    switch (meter->stage) {
    case IDLE:
        begin(meter, frame);
        return false;
    case SCORING:
        meter->stage = aus_split_network_step(&meter->network, &meter->odds) ? DECIDING : SCORING;
        return false;
    case DECIDING:
        decide(meter);
        meter->stage = traces(meter) ? TRANSFORMING : FINISHING;
        return false;
    case TRANSFORMING:
        aus_tfr_begin(meter->tfr, meter->settings.method, &meter->clip);
        meter->stage = TRACING;
        return false;
    case TRACING:
        meter->stage = aus_tfr_step(meter->tfr, &meter->tracing) ? FINISHING : TRACING;
        return false;
    default:
        finish(meter, frame);
        return true;
    }
}

static void forget_the_old(AusSplitMeter* meter, double time_s)
{
    if (time_s > meter->latest_at_s + AUS_SPLIT_HOLD_S) {
        meter->latest = AUS_NO_SPLIT;
        meter->habit = (AusSplitHabit){0};
    }
    if (meter->remembered_count > 0 &&
        time_s > meter->remembered[0].s2_start_s + AUS_SPLIT_MEMORY_S) {
        forget_oldest(meter);
        summarize(meter);
    }
}

const AusSplit* aus_split_meter_step(AusSplitMeter* meter, const AusFrame* frame)
{
    meter->heard_until_s = frame->draining ? meter->heard_until_s : frame->time_s;
    take_sound(meter, frame);
    if (meter->waiting_count == 0) {
        forget_the_old(meter, frame->time_s);
        return NULL;
    }
    // After a recording's end there is no deadline to keep, and few frames are left.
    bool finished = work(meter, frame);
    while (frame->draining && !finished) {
        finished = work(meter, frame);
    }
    return finished ? &meter->latest : NULL;
}

const AusSplit* aus_split_meter_latest(const AusSplitMeter* meter)
{
    return &meter->latest;
}

const AusSplitCurve* aus_split_meter_curve(const AusSplitMeter* meter)
{
    return traces(meter) && !isnan(meter->latest.s2_start_s) ? &meter->curve : NULL;
}

const AusSplitSummary* aus_split_meter_summary(const AusSplitMeter* meter)
{
    return &meter->summary;
}
