// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What a run of beats says together: the split's mean, spread and range, and its pattern. It takes
// the same room for half a minute as for a night.

#pragma once

#include "dsp/split/split.h"

#include <stddef.h>
#include <stdint.h>

/// A single S2 counts as a split of 0. What is not known is NaN.
typedef struct {
    size_t beats;
    size_t measured;
    float mean_ms;
    float sd_ms;
    float min_ms;
    float max_ms;
    float single_share; ///< of the measured beats
    float ratio;        ///< P2 over A2: the geometric mean of the split beats
    float confidence;   ///< the mean of the measured beats
    float breathing;    ///< the correlation of split and heart rate: above 0 it widens breathing in
    AusPattern pattern;
    AusPresence presence;
} AusSplitSummary;

/// Sums over pairs (x, y), for their correlation.
typedef struct {
    double count, x, y, xx, yy, xy;
} AusPairSums;

/// Starts as all zeros.
typedef struct {
    size_t beats;
    size_t measured;
    uint32_t histogram[AUS_SPLIT_MAX_MS + 1];
    float min_ms;
    float max_ms;
    double sum_ms;
    double sum_squares;
    double sum_confidence;
    double sum_log_ratio; // of the second component to the first
    AusPairSums breathing;
    AusSplit last;
    double usual_period_s;
    size_t odd_periods; // in a row
} AusSplitTally;

/// Takes every S2, measured or not, in order of time.
void aus_split_tally_add(AusSplitTally* tally, const AusSplit* split);
AusSplitSummary aus_split_tally_summary(const AusSplitTally* tally);

/// "unknown", "single" and so on.
const char* aus_pattern_name(AusPattern pattern);

/// "unknown", "never", "sometimes" or "always".
const char* aus_presence_name(AusPresence presence);

/// The summary of `count` S2s in order of time, each heeding the context.
AusSplitSummary aus_split_summarize(const AusSplit* splits, size_t count, AusSplitContext context);
