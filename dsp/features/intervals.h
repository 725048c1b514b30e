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
    bool stray;      // so far from those before it that a sound was probably missed or doubled
    bool after_stray;
} AusInterval;

typedef struct {
    AusMean length;
    AusMean length_squared;
    AusMean change_squared;
    AusMean jumps;
} AusIntervalSums;

typedef struct {
    AusInterval recent[AUS_RECENT_INTERVALS];
    size_t count;
    AusInterval last;
    AusIntervalSums overall;
} AusIntervals;

void aus_intervals_reset(AusIntervals* intervals);

/// Forgets the recent intervals, but not the overall reading.
void aus_intervals_restart(AusIntervals* intervals);

/// Takes the next interval, or NaN where one is missing.
void aus_intervals_add(AusIntervals* intervals, float interval_ms);

/// Each writes SDNN, RMSSD and regularity.
void aus_intervals_now(const AusIntervals* intervals, AusFindings* findings);
void aus_intervals_overall(const AusIntervals* intervals, AusFindings* findings);
