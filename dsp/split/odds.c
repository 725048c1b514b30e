// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/split/odds.h"

#include "dsp/base/units.h"

#include <float.h>
#include <stdlib.h>

#define NEGLIGIBLE_LOG_ODDS 9.0F // below the best
#define LEAST_CONFIDENCE 0.6F

// A split this near another is the same answer, and from twice as far a different one.
#define SAME_MS 5.5F
#define CLIMBING_STEPS 4

#define MARK_DOUBT_MS 30.0F
#define PENALTY_A_MS 0.15F
#define LARGEST_PENALTY 4.0F

#define HABIT_RATE 0.15F
#define HABIT_REACH 5  // gaps: about as far as breathing moves a split in a few beats
#define SURPRISE 0.15F // the weight of a split unlike the habit, where a usual one has 1 or more
#define USUAL_SINGLE 0.33F // the share of single sounds that the network was trained on

// Sums over the onsets for each gap; the last two are weighted by the first.
typedef struct {
    float probability[AUS_SPLIT_GAPS];
    float onset_ms[AUS_SPLIT_GAPS];
    float log_ratio[AUS_SPLIT_GAPS];
} Gaps;

void aus_split_odds_mark(AusSplitOdds* odds, float start_ms)
{
    for (size_t onset = 0; onset < AUS_SPLIT_ONSETS; ++onset) {
        const float early_ms = start_ms - MARK_DOUBT_MS - (float)(onset * AUS_SPLIT_STEP_MS);
        odds->first[onset] -= aus_clamp(PENALTY_A_MS * early_ms, 0.0F, LARGEST_PENALTY);
    }
}

static size_t gaps_after(size_t onset, size_t most)
{
    return aus_min_size(most, AUS_SPLIT_ONSETS - onset);
}

static float best_log_odds(const AusSplitOdds* odds, size_t most, float none)
{
    float bests[AUS_SPLIT_GAPS];
    for (size_t gap = 0; gap < AUS_SPLIT_GAPS; ++gap) {
        bests[gap] = none;
    }
    for (size_t onset = 0; onset < AUS_SPLIT_ONSETS; ++onset) {
        bests[0] = aus_clamp(aus_split_log_odds(odds, onset, 0), bests[0], INFINITY);
        for (size_t gap = 1; gap < gaps_after(onset, most); ++gap) {
            bests[gap] = aus_clamp(aus_split_log_odds(odds, onset, gap), bests[gap], INFINITY);
        }
    }
    float best = none;
    for (size_t gap = 0; gap < AUS_SPLIT_GAPS; ++gap) {
        best = aus_clamp(bests[gap], best, INFINITY);
    }
    return best;
}

// Over the first `most` gaps. `none` is the log odds of there being no S2.
static Gaps sum_over_onsets(const AusSplitOdds* odds, size_t most, float none)
{
    const float best = best_log_odds(odds, most, none);
    Gaps gaps = {0};
    float total = expf(none - best);
    for (size_t onset = 0; onset < AUS_SPLIT_ONSETS; ++onset) {
        for (size_t gap = 0; gap < gaps_after(onset, most); ++gap) {
            const float below = best - aus_split_log_odds(odds, onset, gap);
            if (below < NEGLIGIBLE_LOG_ODDS) {
                const float weight = expf(-below);
                total += weight;
                gaps.probability[gap] += weight;
                gaps.onset_ms[gap] += weight * (float)(onset * AUS_SPLIT_STEP_MS);
                gaps.log_ratio[gap] += weight * odds->log_ratio[onset + gap];
            }
        }
    }
    for (size_t gap = 0; gap < AUS_SPLIT_GAPS; ++gap) {
        gaps.probability[gap] /= total;
        gaps.onset_ms[gap] /= total;
        gaps.log_ratio[gap] /= total;
    }
    return gaps;
}

// The mean of the splits near `split_ms`, with their total probability.
static AusSplitEstimate mean_near(const Gaps* gaps, float split_ms)
{
    AusSplitEstimate sum = {0};
    for (size_t gap = 1; gap < AUS_SPLIT_GAPS; ++gap) {
        const float gap_ms = (float)(gap * AUS_SPLIT_STEP_MS);
        const float nearness = aus_clamp(2.0F - fabsf(gap_ms - split_ms) / SAME_MS, 0.0F, 1.0F);
        sum.confidence += nearness * gaps->probability[gap];
        sum.split_ms += nearness * gaps->probability[gap] * gap_ms;
        sum.onset_ms += nearness * gaps->onset_ms[gap];
        sum.ratio += nearness * gaps->log_ratio[gap];
    }
    return (AusSplitEstimate){sum.onset_ms / sum.confidence,
                              aus_clamp(sum.split_ms / sum.confidence, 0.0F, AUS_SPLIT_MAX_MS),
                              expf(sum.ratio / sum.confidence), fminf(sum.confidence, 1.0F)};
}

static AusSplitEstimate likeliest_split(const Gaps* gaps)
{
    const float* p = gaps->probability;
    size_t peak = 2;
    for (size_t gap = 3; gap + 1 < AUS_SPLIT_GAPS; ++gap) {
        if (p[gap - 1] + p[gap] + p[gap + 1] > p[peak - 1] + p[peak] + p[peak + 1]) {
            peak = gap;
        }
    }
    AusSplitEstimate estimate = mean_near(gaps, (float)(peak * AUS_SPLIT_STEP_MS));
    for (size_t i = 0; i < CLIMBING_STEPS && estimate.confidence > 0.0F; ++i) {
        estimate = mean_near(gaps, estimate.split_ms);
    }
    return estimate;
}

// How much likelier the habit makes a gap than it was in training.
static float habit_weight(const AusSplitHabit* habit, int gap)
{
    float near = 0.0F;
    for (int other = 1; other < AUS_SPLIT_GAPS; ++other) {
        const float nearness = 1.0F - (float)abs(other - gap) / HABIT_REACH;
        near += aus_clamp(nearness, 0.0F, 1.0F) * habit->probability[other] / HABIT_REACH;
    }
    return SURPRISE + (gap == 0 ? habit->probability[0] / USUAL_SINGLE
                                : near * (AUS_SPLIT_GAPS - 1) / (1.0F - USUAL_SINGLE));
}

// The probability of "no S2" stays as it is, so the habit makes no value out of noise.
static void lean(Gaps* gaps, AusSplitHabit* habit)
{
    float weights[AUS_SPLIT_GAPS];
    float before = 0.0F;
    float after = FLT_MIN;
    for (int gap = 0; gap < AUS_SPLIT_GAPS; ++gap) {
        weights[gap] = habit_weight(habit, gap);
        before += gaps->probability[gap];
        after += gaps->probability[gap] * weights[gap];
    }
    for (size_t gap = 0; gap < AUS_SPLIT_GAPS; ++gap) {
        habit->probability[gap] += HABIT_RATE * (gaps->probability[gap] - habit->probability[gap]);
        const float weight = weights[gap] * before / after;
        gaps->probability[gap] *= weight;
        gaps->onset_ms[gap] *= weight;
        gaps->log_ratio[gap] *= weight;
    }
}

static AusSplitEstimate likeliest(const Gaps* gaps)
{
    const float single = gaps->probability[0];
    AusSplitEstimate estimate = likeliest_split(gaps);
    if (single > estimate.confidence) {
        estimate = (AusSplitEstimate){gaps->onset_ms[0] / single, 0.0F, NAN, single};
    }
    return estimate.confidence >= LEAST_CONFIDENCE ? estimate
                                                   : aus_split_unmeasured(estimate.confidence);
}

AusSplitEstimate aus_split_odds_estimate(const AusSplitOdds* odds, AusSplitHabit* habit)
{
    Gaps gaps = sum_over_onsets(odds, AUS_SPLIT_GAPS, 0.0F);
    lean(&gaps, habit);
    return likeliest(&gaps);
}

AusSplitEstimate aus_split_odds_narrower(const AusSplitOdds* odds, float limit_ms)
{
    const size_t most = (size_t)aus_clamp(limit_ms / AUS_SPLIT_STEP_MS, 1.0F, AUS_SPLIT_GAPS);
    const Gaps gaps = sum_over_onsets(odds, most, -INFINITY);
    return likeliest(&gaps);
}
