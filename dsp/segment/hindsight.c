// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/hindsight.h"

#include "dsp/base/units.h"

// A sound is one where the probability of S1 and S2 together peaks above this: for the sound that
// is due, or the other.
#define DUE_PEAK 0.35F
#define UNDUE_PEAK 0.6F
#define PEAK_MOMENTS 5

// It lasts while that probability is above this share of its peak.
#define EDGE_SHARE 0.5F

// The sound that is due is taken, unless the other is this many times as likely.
#define DUE_ODDS 1.5F

// A gap this likely is taken up though the sound before it was never found.
#define OTHER_GAP 0.8F

// No phase is shorter than this, as no heart's systole is under 30 ms.
#define SHORTEST_FRAMES 1.6F
#define SHORTEST_REPEAT_FRAMES 5.5F
#define LONGEST_SOUND_FRAMES 9.0F

static float any_sound(const AusBelief* belief, int moment)
{
    return aus_belief_in(belief, AUS_S1)[moment] + aus_belief_in(belief, AUS_S2)[moment];
}

// Where in the frame the probability of a sound crosses the level of its edges.
static float crossing(const AusHindsight* h, const AusBelief* belief, bool starting)
{
    const float change = any_sound(belief, 0) - h->last;
    return (change > 0.0F) == starting
               ? aus_clamp((EDGE_SHARE * h->peak - h->last) / change, 0.0F, 1.0F)
               : 0.0F;
}

static AusStretch from_sound(AusHindsight* h, const AusBelief* belief)
{
    const AusPhase sound = h->phase;
    const float p = any_sound(belief, 0);
    h->peak = p > h->peak ? p : h->peak;
    const bool run_on =
        h->frames > LONGEST_SOUND_FRAMES && aus_belief_in(belief, sound)[0] < 0.5F * p;
    if (p >= EDGE_SHARE * h->peak && !run_on) {
        return (AusStretch){sound, sound, 0.0F};
    }
    return (AusStretch){sound, aus_phase_next(sound), crossing(h, belief, false)};
}

// A sound is named once, by all of it that has been heard, so that it cannot change its name
// midway.
static AusPhase name_sound(const AusBelief* belief, AusPhase gap, float peak)
{
    float s1 = 0.0F;
    float s2 = 0.0F;
    for (int m = 0; m <= PEAK_MOMENTS && any_sound(belief, m) > EDGE_SHARE * peak; ++m) {
        s1 += aus_belief_in(belief, AUS_S1)[m];
        s2 += aus_belief_in(belief, AUS_S2)[m];
    }
    s1 *= gap == AUS_DIASTOLE ? DUE_ODDS : 1.0F;
    s2 *= gap == AUS_SYSTOLE ? DUE_ODDS : 1.0F;
    return s1 > s2 ? AUS_S1 : AUS_S2;
}

static AusStretch from_gap(AusHindsight* h, const AusBelief* belief)
{
    const AusPhase gap = h->phase;
    float peak = 0.0F;
    for (int m = 0; m < PEAK_MOMENTS; ++m) {
        peak = fmaxf(peak, any_sound(belief, m));
    }
    if (peak > DUE_PEAK && any_sound(belief, 0) > EDGE_SHARE * peak) {
        const AusPhase sound = name_sound(belief, gap, peak);
        const bool due = gap == AUS_NO_PHASE || sound == aus_phase_next(gap);
        if (due || (peak > UNDUE_PEAK && h->frames >= SHORTEST_REPEAT_FRAMES)) {
            h->peak = peak;
            return (AusStretch){gap, sound, crossing(h, belief, true)};
        }
    }
    for (AusPhase other = AUS_SYSTOLE; other <= AUS_DIASTOLE; other += 2) {
        if (aus_belief_in(belief, other)[0] > OTHER_GAP) {
            return (AusStretch){gap, other, 0.0F};
        }
    }
    return (AusStretch){gap, gap, 0.0F};
}

AusStretch aus_hindsight_step(AusHindsight* hindsight, const AusBelief* belief, bool following)
{
    AusHindsight* h = hindsight;
    const float earliest = h->phase == AUS_NO_PHASE ? 0.0F : SHORTEST_FRAMES - h->frames;
    AusStretch stretch = {h->phase, AUS_NO_PHASE, 0.0F};
    if (earliest >= 1.0F) {
        stretch.to = h->phase;
    } else if (aus_phase_is_sound(h->phase)) {
        stretch = from_sound(h, belief);
    } else if (following) {
        stretch = from_gap(h, belief);
    }
    if (stretch.to != h->phase) {
        stretch.edge = fmaxf(stretch.edge, earliest);
        h->frames = -stretch.edge;
    }
    h->frames += 1.0F;
    h->phase = stretch.to;
    h->last = any_sound(belief, 0);
    return stretch;
}
