// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/durations.h"

#include <math.h>

// Any heart's lengths count for as much as this many of the marks', and never for less than a
// share.
#define PRIOR_GAPS 2.0F
#define LEAST_ANY 0.03F

// The lengths of any heart are log-normal. This heart's scatter by a least width and a share.
typedef struct {
    AusPhase ends_with;
    int longest;
    float usual;
    float log_spread;
    float width;
    float share;
} Gap;

static float bell(float distance, float width)
{
    return expf(-0.5F * distance * distance / (width * width)) / width;
}

static void learn(AusLengths* lengths, Gap gap, const AusMark* marks, size_t count)
{
    float shown[AUS_LONGEST_DIASTOLE + 1] = {0};
    float total = 0.0F;
    for (size_t i = 1; i < count; ++i) {
        if (marks[i].joined && marks[i].phase == gap.ends_with) {
            shown[marks[i].centre - marks[i - 1].centre] += 1.0F;
            total += 1.0F;
        }
    }
    const float any_share = fmaxf(PRIOR_GAPS / (PRIOR_GAPS + total), LEAST_ANY);
    float density[AUS_LONGEST_DIASTOLE + 1] = {0};
    for (int n = AUS_SHORTEST_GAP; n <= gap.longest; ++n) {
        density[n] += any_share * bell(logf((float)n / gap.usual), gap.log_spread) / (float)n;
        for (int m = AUS_SHORTEST_GAP; shown[n] > 0.0F && m <= gap.longest; ++m) {
            density[m] += (1.0F - any_share) * shown[n] / total *
                          bell((float)(m - n), gap.width + gap.share * (float)n);
        }
    }
    float peak = 0.0F;
    for (int n = 0; n <= gap.longest; ++n) {
        peak = fmaxf(peak, density[n]);
    }
    float longer = 0.0F;
    for (int n = gap.longest; n >= 0; --n) {
        longer = fmaxf(longer, density[n]);
        lengths->exactly[n] = logf(density[n] / peak);
        lengths->backwards[AUS_LONGEST_DIASTOLE - n] = lengths->exactly[n];
        lengths->at_least[n] = logf(longer / peak);
    }
    lengths->longest = gap.longest;
}

void aus_durations_learn(AusDurations* durations, const AusMark* marks, size_t count)
{
    const Gap systole = {AUS_S2, AUS_LONGEST_SYSTOLE, 14.0F, 0.25F, 1.2F, 0.0F};
    const Gap diastole = {AUS_S1, AUS_LONGEST_DIASTOLE, 24.0F, 0.55F, 1.0F, 0.06F};
    learn(&durations->systole, systole, marks, count);
    learn(&durations->diastole, diastole, marks, count);
}
