// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The likeliest sounds of a passage, by Viterbi's method. The path goes from the centre of each
// sound to that of the next, S1 and S2 in turn, or leaves the heart for a while.

#pragma once

#include "dsp/review/durations.h"

/// Losing the heart and finding it again takes no less time than a gap.
#define AUS_MOST_MARKS (AUS_PASSAGE_POINTS / 3)

/// For each kind of sound, or for having lost the heart, and each point.
typedef struct {
    float gain[2][AUS_PASSAGE_POINTS];     // for a sound's centre being there
    float sums[5][AUS_PASSAGE_POINTS + 1]; // of each AusPhase's score over the points before it
    float best[3][AUS_PASSAGE_POINTS];     // of the paths that end there
    int from[3][AUS_PASSAGE_POINTS];
} AusPath;

/// Weighs the evidence. `passage` then stays as it is until the last aus_path_find().
void aus_path_prepare(AusPath* path, const AusPassage* passage);

/// Writes up to AUS_MOST_MARKS marks, the anchor's included, and returns their number.
size_t aus_path_find(AusPath* path, const AusPassage* passage, const AusDurations* durations,
                     AusMark* marks);
