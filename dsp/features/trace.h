// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One beat as it is kept for laying over others: the level of each band in each tick.

#pragma once

#include "dsp/features/bands.h"

/// A beat's S1, its S2 and the next S1, as the detector marked their starts.
enum { AUS_MARK_S1, AUS_MARK_S2, AUS_MARK_END, AUS_MARKS };

/// The ticks kept before the first mark and after the last, so that the marks can be moved.
#define AUS_TRACE_LEAD 24
#define AUS_TRACE_TAIL 36
#define AUS_TRACE_TICKS (AUS_TRACE_LEAD + AUS_MOST_POINTS + AUS_TRACE_TAIL)

typedef struct {
    double start_s;
    int marks[AUS_MARKS]; ///< in ticks of this trace
    float envelope[AUS_TRACE_TICKS];
    /// The power in steps of 0.01 dB above `silence`, at most 20,000. That lies a fixed depth under
    /// the beat's own peak, so the levels are rounded alike at any gain.
    int16_t levels[AUS_TRACE_TICKS][AUS_BANDS];
    float silence;
} AusTrace;

/// In a beat without an end, its own S1 stands in for the next.
/// `heard_s` is where the input ends. Returns false if the beat's signal is gone or silent, or if
/// its lengths are no heart's.
bool aus_trace_take(AusTrace* trace, const AusBands* bands, const AusBeat* beat, double heard_s);

/// The correlation of two beats' levels, coarsely, each band about its own mean.
float aus_trace_likeness(const AusTrace* a, const AusTrace* b);
