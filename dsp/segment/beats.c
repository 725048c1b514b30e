// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/beats.h"

#include "dsp/base/units.h"

#include <string.h>

#define LONGEST_HOLD_S 5.0

// A sound that starts this near the end of a recording was foreseen rather than heard.
#define SHORTEST_LAST_SOUND_S 0.05

// Two sounds this close are one, about whose name the detector changed its mind.
#define SHORTEST_GAP_S 0.03

void aus_beats_reset(AusBeats* beats)
{
    *beats = (AusBeats){0};
    aus_pairing_reset(&beats->pairing);
}

static AusSound dequeue(AusBeats* beats)
{
    const AusSound first = beats->queue[0];
    memmove(beats->queue, beats->queue + 1, --beats->queued * sizeof(AusSound));
    beats->confirmed -= beats->confirmed > 0;
    return first;
}

static void drop_oldest(AusBeats* beats)
{
    dequeue(beats);
    if (beats->queued > 0) {
        beats->queue[0].joined = false;
    } else {
        beats->joined = beats->open.joined = false;
    }
}

// The first sound of a run is named with nothing to go by. While it is still held back, the second
// can put that right. Returns whether it has taken the second in.
static bool revise_first(AusBeats* beats, const AusSound* second)
{
    AusSound* first = beats->queued > beats->confirmed ? &beats->queue[beats->queued - 1] : NULL;
    if (!first || first->joined || !second->joined) {
        return false;
    }
    if (second->start_s - first->end_s < SHORTEST_GAP_S) {
        first->end_s = second->end_s;
        return true;
    }
    first->phase = second->phase == AUS_S1 ? AUS_S2 : AUS_S1;
    return false;
}

static void change_phase(AusBeats* beats, AusPhase phase, double time_s)
{
    if (beats->open.phase != AUS_NO_PHASE && time_s > beats->open.start_s) {
        if (beats->queued == AUS_BEATS_QUEUE) {
            drop_oldest(beats);
        }
        beats->open.end_s = time_s;
        if (!revise_first(beats, &beats->open)) {
            beats->queue[beats->queued++] = beats->open;
        }
        beats->joined = true;
    }
    beats->joined &= phase != AUS_NO_PHASE;
    beats->open =
        (AusSound){aus_phase_is_sound(phase) ? phase : AUS_NO_PHASE, time_s, time_s, beats->joined};
}

void aus_beats_step(AusBeats* beats, const AusDetection* detection, double start_s, double limit_s)
{
    const AusStretch* stretch = &detection->settled;
    const double edge_s = fmax(start_s + stretch->edge * AUS_FRAME_S, 0.0);
    if (start_s >= limit_s) {
        change_phase(beats, AUS_NO_PHASE, limit_s);
    } else if (stretch->to != stretch->from &&
               !(aus_phase_is_sound(stretch->to) && edge_s > limit_s - SHORTEST_LAST_SOUND_S)) {
        change_phase(beats, stretch->to, fmin(edge_s, limit_s));
    }

    if (detection->heart) {
        beats->confirmed = beats->queued;
    } else if (beats->confirmed == 0 && beats->queued > 0 &&
               start_s - beats->queue[0].start_s > LONGEST_HOLD_S - 0.3) {
        drop_oldest(beats);
    }

    beats->has_sound = beats->confirmed > 0;
    beats->has_beat = false;
    if (beats->has_sound) {
        beats->sound = dequeue(beats);
        beats->has_beat =
            aus_pairing_add(&beats->pairing, &beats->sound, aus_detection_trust(detection));
    } else if (!beats->joined || !detection->heart) {
        beats->has_beat = aus_pairing_break(&beats->pairing);
        if (!detection->heart) {
            aus_pairing_forget(&beats->pairing);
        }
    }
}
