// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How likely each length of systole and diastole is, from the centre of one sound to that of the
// next, in points.

#pragma once

#include "dsp/review/evidence.h"

#define AUS_SHORTEST_GAP 6 ///< half a beat at 250 bpm
#define AUS_LONGEST_SYSTOLE 28
#define AUS_LONGEST_DIASTOLE 136

/// Each array holds logarithms, with about 0 for the likeliest length.
typedef struct {
    int longest;
    float exactly[AUS_LONGEST_DIASTOLE + 1];
    float backwards[AUS_LONGEST_DIASTOLE + 1]; ///< the same, from the longest down
    float at_least[AUS_LONGEST_DIASTOLE + 1];  ///< for a gap that an end of the passage cuts
} AusLengths;

typedef struct {
    AusLengths systole;
    AusLengths diastole;
} AusDurations;

/// Those that any heart allows, drawn towards those of the marks as their number grows. Every
/// length that the marks show is kept, so fibrillation and extra beats stay likely; a length that
/// they do not show is only made to need more evidence.
void aus_durations_learn(AusDurations* durations, const AusMark* marks, size_t count);
