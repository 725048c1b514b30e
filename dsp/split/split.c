// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/split/split.h"

void aus_split_take(AusSplit* split, AusSplitEstimate estimate, double zero_s)
{
    const bool two = estimate.split_ms > 0.0F;
    split->split_ms = estimate.split_ms;
    split->confidence = estimate.confidence;
    split->a2_s = estimate.split_ms >= 0.0F ? fmax(zero_s + estimate.onset_ms / 1000.0, 0.0) : NAN;
    split->p2_s = two ? split->a2_s + estimate.split_ms / 1000.0 : NAN;
    split->ratio = two ? estimate.ratio : NAN;
    split->reversed = false;
}

AusSplit aus_split_heeding(AusSplit split, AusSplitContext context)
{
    const float widest_ms =
        fmaxf(context.neighbour_ms - AUS_SPLIT_CLEARANCE_MS, AUS_SPLIT_DOUBTED_MS);
    if (context.absent) {
        aus_split_take(&split, aus_split_unmeasured(0.0F), 0.0);
    } else if (context.neighbour_ms > 0.0F && split.split_ms >= widest_ms) {
        const bool clear = split.narrower.split_ms < widest_ms;
        aus_split_take(&split, clear ? split.narrower : aus_split_unmeasured(0.0F),
                       fmin(split.a2_s, split.p2_s));
    }
    return split;
}
