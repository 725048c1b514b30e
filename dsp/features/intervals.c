// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/intervals.h"

#include "dsp/base/units.h"

#define FEWEST_FOR_VARIABILITY 3
#define FEWEST_CHANGES 4
#define MOST_JITTER_SHARE 0.93

// Breathing changes an interval by less than a fifth from beat to beat; an early or dropped beat
// and fibrillation change it by more.
#define JUMP 0.2F
#define IRREGULAR_SHARE 0.12F
#define FEWEST_JUMPS 2

// Beside the mean of the last few. Early beats, their pauses and fibrillation stay within these.
#define USUAL_INTERVALS 8
#define SHORTEST_SHARE 0.5F
#define LONGEST_SHARE 1.75F

void aus_intervals_reset(AusIntervals* intervals)
{
    *intervals = (AusIntervals){.last.length_ms = NAN, .by_s2_ms = NAN};
}

void aus_intervals_restart(AusIntervals* intervals)
{
    intervals->count = 0;
    intervals->last.length_ms = intervals->by_s2_ms = NAN;
}

// A stray interval would swamp the variability, but many of them are an irregular rhythm.
static void add_to_sums(AusIntervalSums* sums, AusInterval interval)
{
    const double length = interval.length_ms;
    const double change = interval.change_ms;
    aus_mean_add(&sums->length, length, !interval.stray);
    aus_mean_add(&sums->length_squared, length * length, !interval.stray);
    if (!isnan(change)) {
        aus_mean_add(&sums->change_squared, change * change,
                     !interval.stray && !interval.after_stray);
        aus_mean_add(&sums->jumps, fabs(change) > JUMP * (length - 0.5 * change), 1.0);
    }
}

static void add_jitter(AusIntervalSums* sums, AusInterval interval)
{
    aus_mean_add(&sums->jitter, interval.jitter, !interval.stray && !interval.after_stray);
}

static bool is_stray(const AusIntervals* intervals, float interval_ms)
{
    AusMean usual = {0};
    for (size_t age = 1; age <= aus_min_size(intervals->count, USUAL_INTERVALS); ++age) {
        aus_mean_add(&usual,
                     intervals->recent[(intervals->count - age) % AUS_RECENT_INTERVALS].length_ms,
                     1.0);
    }
    const float share = interval_ms / aus_mean_value(&usual);
    return usual.weight >= FEWEST_FOR_VARIABILITY &&
           (share < SHORTEST_SHARE || share > LONGEST_SHARE);
}

void aus_intervals_add(AusIntervals* intervals, float interval_ms, bool exact)
{
    const AusInterval last = intervals->last;
    AusInterval interval = {.length_ms = interval_ms,
                            .change_ms = interval_ms - last.length_ms,
                            .jitter = NAN,
                            .stray = !exact && is_stray(intervals, interval_ms),
                            .after_stray = last.stray,
                            .exact = exact};
    intervals->last = interval;
    if (!isnan(interval_ms)) {
        intervals->recent[intervals->count++ % AUS_RECENT_INTERVALS] = interval;
        add_to_sums(&intervals->overall, interval);
    }
    if (exact) {
        interval.change_ms = last.exact ? interval.change_ms : NAN;
        add_to_sums(&intervals->exact, interval);
    }
}

// A true change shows in S1 and in S2, and an error in placing one of them does not. So the mean
// product of the two changes is the mean square without those errors.
void aus_intervals_confirm(AusIntervals* intervals, float by_s2_ms)
{
    const float change_ms = intervals->last.change_ms;
    const float jitter = change_ms * (change_ms - (by_s2_ms - intervals->by_s2_ms));
    intervals->by_s2_ms = by_s2_ms;
    if (!isnan(jitter) && !intervals->last.exact) {
        AusInterval* interval = &intervals->recent[(intervals->count - 1) % AUS_RECENT_INTERVALS];
        interval->jitter = jitter;
        add_jitter(&intervals->overall, *interval);
    }
}

static AusRegularity regularity(const AusMean* jumps)
{
    if (jumps->weight < FEWEST_CHANGES) {
        return AUS_REGULARITY_UNKNOWN;
    }
    const bool irregular = jumps->sum >= FEWEST_JUMPS && aus_mean_value(jumps) >= IRREGULAR_SHARE;
    return irregular ? AUS_IRREGULAR : AUS_REGULAR;
}

static void describe(const AusIntervalSums* sums, AusFindings* findings)
{
    const double count = sums->length.weight;
    findings->sdnn_ms = findings->rmssd_ms = NAN;
    if (count >= FEWEST_FOR_VARIABILITY) {
        const double squares =
            sums->length_squared.sum - sums->length.sum * sums->length.sum / count;
        const double changes = aus_mean_value(&sums->change_squared);
        const double jitter =
            fmin(fmax(aus_mean_value(&sums->jitter), 0.0), MOST_JITTER_SHARE * changes);
        const double variance = fmax(squares, 0.0) / (count - 1.0);
        // An error in one time adds twice its square to a length's, and six times to a change's.
        findings->sdnn_ms =
            (float)sqrt(fmax(variance - jitter / 3.0, (1.0 - MOST_JITTER_SHARE) * variance));
        findings->rmssd_ms = (float)sqrt(changes - jitter);
    }
    findings->regularity = regularity(&sums->jumps);
}

void aus_intervals_now(const AusIntervals* intervals, AusFindings* findings)
{
    AusIntervalSums sums = {0};
    for (size_t i = 0; i < aus_min_size(intervals->count, AUS_RECENT_INTERVALS); ++i) {
        add_to_sums(&sums, intervals->recent[i]);
        add_jitter(&sums, intervals->recent[i]);
    }
    describe(&sums, findings);
}

void aus_intervals_overall(const AusIntervals* intervals, AusFindings* findings)
{
    const bool by_ecg = 2.0 * intervals->exact.length.weight > intervals->overall.length.weight;
    describe(by_ecg ? &intervals->exact : &intervals->overall, findings);
}
