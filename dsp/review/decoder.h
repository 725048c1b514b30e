// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The sounds of a passage, with hindsight: first by the durations that any heart allows, then by
// those that this heart has shown.

#pragma once

#include "dsp/review/path.h"

typedef struct {
    AusPath path;
    AusDurations durations;
    size_t count;
    bool wavering; ///< the network had time to become sure of a heart, but was not throughout
    AusMark marks[AUS_MOST_MARKS];
    AusSound sounds[AUS_MOST_MARKS]; ///< one a mark, in seconds from point 0
} AusDecoder;

/// Sets `count`, `wavering`, `marks` and `sounds`. The anchor, if there is one, comes first.
void aus_decoder_run(AusDecoder* decoder, const AusPassage* passage);
