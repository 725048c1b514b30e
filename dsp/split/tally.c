// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/split/tally.h"

#include "dsp/base/units.h"

// A pattern needs this many measured beats, and this share of all.
#define LEAST_BEATS 6
#define LEAST_MEASURED_SHARE 0.4

// Narrow splits are the first to go unmeasured, so "never closes" needs more of the beats.
#define STAYS_OPEN_SHARE 0.7

// The split when narrow and when wide: quantiles, so that a few wrong beats decide nothing.
#define NARROW_QUANTILE 0.15
#define WIDE_QUANTILE 0.85

#define SINGLE_BELOW_MS 16.0F
#define OPEN_FROM_MS 20.0F
#define WIDE_FROM_MS 28.0F

// A swing between the two up to the first is fixed, and up to the second too unless it follows the
// breath.
#define STILL_SWING_MS 5.0F
#define NOISY_SWING_MS 8.0F

// Student's t of the correlation between split and heart rate: enough alone, and enough when the
// order of the components agrees.
#define SURE_T 3.0
#define LIKELY_T 2.0

// A period that is off the usual one by more than this is an extra or a missed beat, not breathing.
#define LARGEST_SWING 0.22
#define NEW_RATE_PERIODS 3
#define LONGEST_PERIOD_S 2.5
#define PERIOD_MEMORY_BEATS 8.0

static void add_pair(AusPairSums* sums, double x, double y)
{
    sums->count += 1.0;
    sums->x += x;
    sums->y += y;
    sums->xx += x * x;
    sums->yy += y * y;
    sums->xy += x * y;
}

// The heart speeds up on breathing in, so the shortness of the period in which the last S2 lay
// stands for the breath at that S2.
static void add_period(AusSplitTally* tally, double period_s)
{
    if (!(period_s > 0.0 && period_s < LONGEST_PERIOD_S)) {
        return;
    }
    if (tally->usual_period_s == 0.0 || tally->odd_periods >= NEW_RATE_PERIODS) {
        tally->usual_period_s = period_s;
        tally->odd_periods = 0;
        return;
    }
    const double swing = 1.0 - period_s / tally->usual_period_s;
    if (fabs(swing) > LARGEST_SWING) {
        ++tally->odd_periods;
        return;
    }
    // The period after an odd one may be the pause that follows an extra beat.
    if (tally->odd_periods == 0 && !isnan(tally->last.split_ms)) {
        add_pair(&tally->breathing, swing, tally->last.split_ms);
    }
    tally->odd_periods = 0;
    tally->usual_period_s *= 1.0 - swing / fmin((double)tally->beats, PERIOD_MEMORY_BEATS);
}

void aus_split_tally_add(AusSplitTally* tally, const AusSplit* split)
{
    if (split->afresh) {
        *tally = (AusSplitTally){0};
    }
    if (tally->beats > 0) {
        add_period(tally, split->beat_s - tally->last.beat_s);
    }
    tally->last = *split;
    ++tally->beats;

    const float ms = split->split_ms;
    if (isnan(ms)) {
        return;
    }
    tally->min_ms = tally->measured == 0 || ms < tally->min_ms ? ms : tally->min_ms;
    tally->max_ms = ms > tally->max_ms ? ms : tally->max_ms;
    ++tally->measured;
    ++tally->histogram[(size_t)ceilf(aus_clamp(ms, 0.0F, AUS_SPLIT_MAX_MS))];
    tally->sum_ms += ms;
    tally->sum_squares += (double)ms * ms;
    tally->sum_confidence += split->confidence;
    if (ms > 0.0F) {
        tally->sum_log_ratio += split->reversed ? -logf(split->ratio) : logf(split->ratio);
    }
}

static float quantile_ms(const AusSplitTally* tally, double share)
{
    size_t ms = 0;
    for (size_t below = tally->histogram[0]; (double)below < share * (double)tally->measured;) {
        below += tally->histogram[++ms];
    }
    return (float)ms;
}

static double correlation(const AusPairSums* s)
{
    const double xx = s->count * s->xx - s->x * s->x;
    const double yy = s->count * s->yy - s->y * s->y;
    const bool varied = s->count >= LEAST_BEATS && xx > 1e-9 && yy > 1e-3;
    return varied ? (s->count * s->xy - s->x * s->y) / sqrt(xx * yy) : NAN;
}

static AusPattern if_shown(bool shown, AusPattern pattern)
{
    return shown ? pattern : AUS_PATTERN_UNKNOWN;
}

static AusPattern decide_pattern(const AusSplitTally* tally)
{
    const double share = (double)tally->measured / (double)tally->beats;
    if (tally->measured < LEAST_BEATS || share < LEAST_MEASURED_SHARE) {
        return AUS_PATTERN_UNKNOWN;
    }
    const float narrow_ms = quantile_ms(tally, NARROW_QUANTILE);
    const float wide_ms = quantile_ms(tally, WIDE_QUANTILE);
    if (wide_ms < SINGLE_BELOW_MS) {
        return AUS_PATTERN_SINGLE;
    }
    const double r = correlation(&tally->breathing);
    const double t =
        isnan(r) ? 0.0 : r * sqrt((tally->breathing.count - 2.0) / fmax(1.0 - r * r, 1e-6));
    if (wide_ms - narrow_ms <= (fabs(t) >= SURE_T ? STILL_SWING_MS : NOISY_SWING_MS)) {
        return if_shown(narrow_ms >= OPEN_FROM_MS && share >= STAYS_OPEN_SHARE, AUS_PATTERN_FIXED);
    }
    const bool softer_first = tally->sum_log_ratio > 0.0;
    if (t <= -LIKELY_T && softer_first) {
        return AUS_PATTERN_PARADOXICAL;
    }
    if (narrow_ms >= WIDE_FROM_MS) {
        return if_shown(t > -SURE_T && share >= STAYS_OPEN_SHARE, AUS_PATTERN_WIDE);
    }
    return if_shown(t >= (softer_first ? SURE_T : LIKELY_T), AUS_PATTERN_PHYSIOLOGICAL);
}

// Unlike a pattern, this needs no breathing, so a clip of a beat or two has it.
static AusPresence decide_presence(const AusSplitTally* tally, AusPattern pattern)
{
    const double share = (double)tally->measured / (double)tally->beats;
    if (tally->measured == 0 || share < LEAST_MEASURED_SHARE) {
        return AUS_PRESENCE_UNKNOWN;
    }
    if (quantile_ms(tally, NARROW_QUANTILE) >= OPEN_FROM_MS) {
        return share >= STAYS_OPEN_SHARE ? AUS_PRESENCE_ALWAYS : AUS_PRESENCE_SOMETIMES;
    }
    const bool moves = pattern == AUS_PATTERN_PHYSIOLOGICAL || pattern == AUS_PATTERN_PARADOXICAL;
    return moves || quantile_ms(tally, WIDE_QUANTILE) >= OPEN_FROM_MS ? AUS_PRESENCE_SOMETIMES
                                                                      : AUS_PRESENCE_NEVER;
}

AusSplitSummary aus_split_tally_summary(const AusSplitTally* tally)
{
    const double count = tally->measured > 0 ? (double)tally->measured : NAN;
    const double split_count = count - tally->histogram[0];
    const double scatter = fmax(tally->sum_squares - tally->sum_ms * tally->sum_ms / count, 0.0);
    const AusPattern pattern = decide_pattern(tally);
    const double order = pattern == AUS_PATTERN_PARADOXICAL ? -1.0 : 1.0;
    return (AusSplitSummary){
        .beats = tally->beats,
        .measured = tally->measured,
        .mean_ms = (float)(tally->sum_ms / count),
        .sd_ms = count > 1.0 ? (float)sqrt(scatter / (count - 1.0)) : NAN,
        .min_ms = count > 0.0 ? tally->min_ms : NAN,
        .max_ms = count > 0.0 ? tally->max_ms : NAN,
        .single_share = (float)(tally->histogram[0] / count),
        .ratio = split_count > 0.0 ? (float)exp(order * tally->sum_log_ratio / split_count) : NAN,
        .confidence = (float)(tally->sum_confidence / count),
        .breathing = (float)correlation(&tally->breathing),
        .pattern = pattern,
        .presence = decide_presence(tally, pattern),
    };
}

AusSplitSummary aus_split_summarize(const AusSplit* splits, size_t count, AusSplitContext context)
{
    AusSplitTally tally = {0};
    for (size_t i = 0; i < count; ++i) {
        const AusSplit split = aus_split_heeding(splits[i], context);
        aus_split_tally_add(&tally, &split);
    }
    AusSplitSummary summary = aus_split_tally_summary(&tally);
    if (context.poor) {
        summary.pattern = AUS_PATTERN_UNKNOWN;
        summary.presence = AUS_PRESENCE_UNKNOWN;
    }
    return summary;
}

const char* aus_presence_name(AusPresence presence)
{
    static const char* const names[] = {"unknown", "never", "sometimes", "always"};
    return names[presence];
}

const char* aus_pattern_name(AusPattern pattern)
{
    static const char* const names[] = {"unknown", "single", "physiological",
                                        "wide",    "fixed",  "paradoxical"};
    return names[pattern];
}
