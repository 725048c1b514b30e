// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The vocabulary of the heart cycle. Times are seconds from the first input sample.

#pragma once

#include <stdbool.h>

/// The values are those of the label files and of the gate's `phase` port.
typedef enum { AUS_NO_PHASE, AUS_S1, AUS_SYSTOLE, AUS_S2, AUS_DIASTOLE } AusPhase;

static inline bool aus_phase_is_sound(AusPhase phase)
{
    return phase == AUS_S1 || phase == AUS_S2;
}

/// The phase that follows in the cycle.
static inline AusPhase aus_phase_next(AusPhase phase)
{
    return phase == AUS_DIASTOLE ? AUS_S1 : (AusPhase)(phase + 1);
}

/// As in Audacity's labels: "S1", "systole", "S2", "diastole".
static inline const char* aus_phase_name(AusPhase phase)
{
    static const char* const names[] = {"unlabelled", "S1", "systole", "S2", "diastole"};
    return names[phase];
}

/// An S1 or an S2.
typedef struct {
    AusPhase phase;
    double start_s;
    double end_s;
    bool joined; ///< the heart was followed from the last sound to this: the gap is a real phase
} AusSound;

/// The phase of the gap before `sound`. `previous` is NULL before the first.
static inline AusPhase aus_phase_between(const AusSound* previous, const AusSound* sound)
{
    const bool followed = previous && sound->joined && sound->phase != previous->phase;
    return followed ? aus_phase_next(previous->phase) : AUS_NO_PHASE;
}

/// What is shorter than this, in seconds, gets no label.
#define AUS_SHORTEST_LABEL_S 1e-6

/// An S1, the S2 after it, and the diastole up to the next S1.
typedef struct {
    double s1_start_s;
    double s1_end_s;
    double s2_start_s;
    double s2_end_s;
    double end_s; ///< the next S1's start; NaN if the heart was lost or the recording ended first
} AusBeat;
