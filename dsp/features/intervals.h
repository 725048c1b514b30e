// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The heart rate's variability, and whether the rhythm is regular, from the intervals between S1s.

#pragma once

#include "dsp/features/findings.h"
#include "dsp/features/mean.h"

#include <stdbool.h>
#include <stddef.h>

/// How many intervals the present reading covers.
#define AUS_RECENT_INTERVALS 30

typedef struct {
    float length_ms;
    float change_ms; // from the interval just before it, or NaN
    float jitter;    // the part of its square that the S2s do not bear out, or NaN
    bool stray;      // so far from those before it that a sound was probably missed or doubled
    bool after_stray;
    bool exact;
} AusInterval;

typedef struct {
    AusMean length;
    AusMean length_squared;
    AusMean change_squared;
    AusMean jitter;
    AusMean jumps;
} AusIntervalSums;

typedef struct {
    AusInterval recent[AUS_RECENT_INTERVALS];
    size_t count;
    AusInterval last;
    float by_s2_ms;
    AusIntervalSums overall;
    AusIntervalSums exact;
} AusIntervals;

void aus_intervals_reset(AusIntervals* intervals);

/// Forgets the recent intervals, but not the overall reading.
void aus_intervals_restart(AusIntervals* intervals);

/// Takes the next interval, or NaN where one is missing. An `exact` one is an ECG's: it is never
/// left out, and where most are exact the overall reading rests on those alone.
void aus_intervals_add(AusIntervals* intervals, float interval_ms, bool exact);

/// Takes the last interval again, as the S2s of its two beats give it, or NaN.
void aus_intervals_confirm(AusIntervals* intervals, float by_s2_ms);

/// Each writes SDNN, RMSSD and regularity.
void aus_intervals_now(const AusIntervals* intervals, AusFindings* findings);
void aus_intervals_overall(const AusIntervals* intervals, AusFindings* findings);
