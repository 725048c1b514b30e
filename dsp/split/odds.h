// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// From the network's scores to a split, or to the decision that this beat cannot be measured.

#pragma once

#include "dsp/split/split.h"

#include <stddef.h>

/// Onset `i` lies `i * AUS_SPLIT_STEP_MS` into the clip. Gap 0 is a single sound.
#define AUS_SPLIT_STEP_MS 4
#define AUS_SPLIT_ONSETS 64
#define AUS_SPLIT_GAPS 27

typedef struct {
    float first[AUS_SPLIT_ONSETS];
    float second[AUS_SPLIT_ONSETS];
    float gaps[AUS_SPLIT_ONSETS / 2][AUS_SPLIT_GAPS];
    float log_ratio[AUS_SPLIT_ONSETS]; ///< of the second component, if it starts here, to the first
} AusSplitOdds;

/// The log odds, against there being no S2, of a first onset and a second one `gap` steps later.
static inline float aus_split_log_odds(const AusSplitOdds* odds, size_t onset, size_t gap)
{
    return odds->first[onset] + odds->gaps[onset / 2][gap] +
           (gap > 0 ? odds->second[onset + gap] : 0.0F);
}

/// Lowers the odds of onsets well before the detector's start of S2: a click is likelier there.
void aus_split_odds_mark(AusSplitOdds* odds, float start_ms);

/// How probable each gap was in the last few beats, each judged alone. Starts as all zeros.
typedef struct {
    float probability[AUS_SPLIT_GAPS];
} AusSplitHabit;

/// Where the beat leaves a doubt, leans towards the habit; then adds the beat to it. The confidence
/// is the probability that the split is within about 8 ms of the answer.
AusSplitEstimate aus_split_odds_estimate(const AusSplitOdds* odds, AusSplitHabit* habit);

/// The likeliest answer among a single sound and the splits under `limit_ms`, given that S2 is one
/// of those.
AusSplitEstimate aus_split_odds_narrower(const AusSplitOdds* odds, float limit_ms);
