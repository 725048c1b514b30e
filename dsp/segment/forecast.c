// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/forecast.h"

#define NEXT (AUS_MOMENT_NOW + 1)

// Probabilities at which a sound starts (the one that is due, or the other) and ends.
#define DUE_START 0.65F
#define UNDUE_START 0.7F
#define END 0.35F
#define OTHER_GAP 0.8F
#define IMMINENT 0.25F

#define SHORTEST_FRAMES 2
#define SHORTEST_REPEAT_FRAMES 3

// A sound that was announced too early is waited for this long.
#define PATIENCE_FRAMES 6

static float ahead(const AusBelief* belief, AusPhase phase)
{
    const float* p = aus_belief_in(belief, phase);
    return 0.5F * (p[NEXT] + p[NEXT + 1]);
}

static AusPhase from_sound(const AusForecast* forecast, const AusBelief* belief)
{
    const AusPhase sound = forecast->phase;
    const AusPhase after = aus_phase_next(sound);
    const bool early =
        ahead(belief, sound == AUS_S1 ? AUS_DIASTOLE : AUS_SYSTOLE) > ahead(belief, after);
    const int shortest = early ? PATIENCE_FRAMES : SHORTEST_FRAMES;
    return forecast->frames >= shortest && ahead(belief, sound) < END ? after : sound;
}

static AusPhase from_gap(const AusForecast* forecast, const AusBelief* belief)
{
    const AusPhase gap = forecast->phase;
    for (AusPhase sound = AUS_S1; sound <= AUS_S2; sound += 2) {
        const bool due = gap == AUS_NO_PHASE || sound == aus_phase_next(gap);
        const float p = aus_belief_peak(belief, sound, AUS_MOMENT_NOW - 1, NEXT);
        if (due ? p > DUE_START : p > UNDUE_START && forecast->frames >= SHORTEST_REPEAT_FRAMES) {
            return sound;
        }
    }
    for (AusPhase other = AUS_SYSTOLE; other <= AUS_DIASTOLE; other += 2) {
        const float* p = aus_belief_in(belief, other);
        if (p[AUS_MOMENT_NOW] > OTHER_GAP && p[NEXT] > OTHER_GAP) {
            return other;
        }
    }
    return gap;
}

AusStretch aus_forecast_step(AusForecast* forecast, const AusBelief* belief, bool following)
{
    AusStretch stretch = {forecast->phase, AUS_NO_PHASE, 0.0F};
    if (forecast->phase == AUS_SYSTOLE && forecast->frames < SHORTEST_FRAMES) {
        stretch.to = AUS_SYSTOLE;
    } else if (aus_phase_is_sound(forecast->phase)) {
        stretch.to = from_sound(forecast, belief);
    } else if (following) {
        stretch.to = from_gap(forecast, belief);
    }
    forecast->frames =
        stretch.to != stretch.from ? 1 : forecast->frames + (forecast->frames < PATIENCE_FRAMES);
    forecast->phase = stretch.to;
    return stretch;
}

AusPhase aus_forecast_imminent(const AusBelief* belief)
{
    const float s1 = aus_belief_peak(belief, AUS_S1, NEXT, NEXT + 1);
    const float s2 = aus_belief_peak(belief, AUS_S2, NEXT, NEXT + 1);
    if (s1 < IMMINENT && s2 < IMMINENT) {
        return AUS_NO_PHASE;
    }
    return s1 > s2 ? AUS_S1 : AUS_S2;
}
