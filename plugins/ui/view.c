// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/view.h"

#include "dsp/base/stats.h"

#include <string.h>

// The right edge trails the newest frame by this much, which the envelope and the spectrogram need.
#define TRAIL_S 0.08
#define CATCH_UP_S 0.3
#define JUMP_S 1.0
#define STALL_S 1.5

#define RESCALE_S 0.25
#define HEADROOM 1.15F
#define LEAST_FULL_SCALE 1e-5F

// The waveform is scaled to the peaks of the last few stretches, each long enough to hold a beat.
#define STRETCHES 5
#define STRETCH_FRAMES 75
#define KNOCK_RATIO 2.0F

#define PEAK_HOLD_FRAMES 100
#define S2_LEAD_S 0.025
#define S2_SPAN_S 0.16
#define LAST_FRAME (INT64_C(1) << 40) // 700 years

void aus_view_init(AusView* view, AusWindowKind kind)
{
    view->kind = kind;
    view->controls.focused = view->controls.hovered = -1;
    view->span_s = AUS_SCOPE_SPAN_S;
    view->full_scale = LEAST_FULL_SCALE;
    view->focus_s = INFINITY;
    view->hovered = AUS_BUTTON_COUNT;
}

bool aus_view_receive(AusView* view, const void* bytes, size_t size)
{
    AusTapeFrame frame;
    if (size != sizeof(frame)) {
        return false;
    }
    memcpy(&frame, bytes, sizeof(frame));
    if (frame.number < 0 || frame.number > LAST_FRAME) {
        return false;
    }
    aus_tape_put(&view->live, &frame);
    view->unfed_s = 0.0;
    return true;
}

bool aus_view_receive_portrait(AusView* view, const void* bytes, size_t size)
{
    AusPortrait portrait;
    if (size != sizeof(portrait)) {
        return false;
    }
    memcpy(&portrait, bytes, sizeof(portrait));
    const AusTypicalBeat* beat = &portrait.beat;
    bool sound = beat->points <= AUS_MOST_POINTS && beat->event_count <= AUS_MOST_EVENTS;
    for (size_t i = 0; sound && i < beat->event_count; ++i) {
        sound = (unsigned)beat->events[i].kind < AUS_EVENT_KINDS;
    }
    if (sound) {
        aus_tape_put_portrait(&view->live, &portrait);
    }
    return sound;
}

static double tape_end_s(const AusTape* tape)
{
    return (double)tape->end * AUS_FRAME_S;
}

static int64_t edge_number(const AusView* view)
{
    const int64_t number = (int64_t)(view->end_s / AUS_FRAME_S);
    return number < aus_view_tape(view)->end ? number : aus_view_tape(view)->end - 1;
}

// A knock on the chest piece runs off the scale rather than flatten the beats around it.
static float wanted_full_scale(const AusView* view)
{
    float peaks[STRETCHES] = {0};
    float highest = LEAST_FULL_SCALE;
    size_t count = 0;
    int64_t number = aus_view_tape(view)->end - 1;
    number = view->frozen ? edge_number(view) : number;
    for (; count < STRETCHES && aus_tape_at(aus_view_tape(view), number); ++count) {
        for (int i = 0; i < STRETCH_FRAMES; ++i) {
            const AusTapeFrame* frame = aus_tape_at(aus_view_tape(view), number--);
            peaks[count] = frame && frame->peak > peaks[count] ? frame->peak : peaks[count];
        }
        highest = fmaxf(highest, peaks[count]);
    }
    // What has lasted for two stretches is no knock.
    const float usual = fmaxf(fminf(peaks[0], peaks[1]), aus_median(peaks, count));
    return HEADROOM * aus_clamp(KNOCK_RATIO * usual, LEAST_FULL_SCALE, highest);
}

bool aus_view_stalled(const AusView* view)
{
    return view->unfed_s > STALL_S;
}

bool aus_view_advance(AusView* view, double elapsed_s)
{
    const bool was_stalled = aus_view_stalled(view);
    view->unfed_s += fmin(elapsed_s, JUMP_S); // a longer wait was the window's own
    if (view->frozen) {
        return false;
    }
    const double before_s = view->end_s;
    const double newest_s = tape_end_s(&view->live);
    const double behind_s = newest_s - TRAIL_S - (view->end_s + elapsed_s);
    const bool jumps = fabs(behind_s) > JUMP_S;
    view->end_s += elapsed_s + behind_s * (jumps ? 1.0 : fmin(elapsed_s / CATCH_UP_S, 1.0));
    view->end_s = fmin(jumps ? view->end_s : fmax(view->end_s, before_s), newest_s);

    const float ratio = wanted_full_scale(view) / view->full_scale;
    const bool rescales = fabsf(ratio - 1.0F) > 0.01F;
    if (rescales) {
        const bool at_once = jumps || ratio > 4.0F;
        view->full_scale *=
            powf(ratio, at_once ? 1.0F : fminf((float)(elapsed_s / RESCALE_S), 1.0F));
    }
    return rescales || view->end_s != before_s || aus_view_stalled(view) != was_stalled;
}

void aus_view_set_span(AusView* view, float span_s)
{
    view->span_s = isnan(span_s) ? AUS_SCOPE_SPAN_S
                                 : aus_clamp(span_s, AUS_SCOPE_LEAST_SPAN_S, AUS_SCOPE_MOST_SPAN_S);
}

void aus_view_freeze(AusView* view, bool frozen)
{
    if (frozen && !view->frozen) {
        view->held = view->live;
        view->frozen_at_s = view->end_s;
    } else if (!frozen && view->frozen) {
        view->end_s = tape_end_s(&view->live) - TRAIL_S;
        view->focus_s = INFINITY;
        view->cursor.state = AUS_CURSOR_NONE;
    }
    view->frozen = frozen;
}

void aus_view_pan(AusView* view, double share)
{
    const double earliest_s = (double)aus_tape_begin(&view->held) * AUS_FRAME_S + view->span_s;
    view->end_s = fmin(fmax(view->end_s + share * view->span_s, earliest_s), view->frozen_at_s);
    view->full_scale = wanted_full_scale(view);
}

const AusTapeFrame* aus_view_frame(const AusView* view)
{
    return aus_tape_at(aus_view_tape(view), edge_number(view));
}

float aus_view_input_peak(const AusView* view)
{
    float peak = 0.0F;
    for (int age = 0; age < PEAK_HOLD_FRAMES; ++age) {
        const AusTapeFrame* frame = aus_tape_at(aus_view_tape(view), edge_number(view) - age);
        peak = frame ? fmaxf(peak, frame->input_peak) : peak;
    }
    return peak;
}

const AusSplit* aus_view_s2(const AusView* view)
{
    const AusTape* tape = aus_view_tape(view);
    const double focus_s = fmin(view->focus_s, view->end_s);
    for (int64_t number = tape->end - 1; number >= aus_tape_begin(tape); --number) {
        const AusTapeFrame* frame = aus_tape_at(tape, number);
        if (frame && frame->split.s2_start_s <= focus_s) {
            return focus_s - frame->split.s2_start_s < AUS_SPLIT_HOLD_S ? &frame->split : NULL;
        }
    }
    return NULL;
}

AusTimeline aus_view_timeline(const AusView* view, AusBox box)
{
    const double pixel_s = (double)view->span_s / box.width;
    return (AusTimeline){box, (floor(view->end_s / pixel_s) - box.width) * pixel_s, view->span_s};
}

double aus_s2_onset_s(const AusSplit* split)
{
    return isnan(split->a2_s) ? split->s2_start_s : fmin(split->a2_s, split->p2_s);
}

AusTimeline aus_s2_timeline(const AusSplit* split, AusBox box)
{
    return (AusTimeline){box, aus_s2_onset_s(split) - S2_LEAD_S, S2_SPAN_S};
}
