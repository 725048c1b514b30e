// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/rate.h"

#include "dsp/base/units.h"

#define SHORTEST_PERIOD_S 0.15
#define LONGEST_PERIOD_S 3.0
#define FEWEST_RECENT 2

// How far beyond the quartiles a period may lie, as a ratio.
#define FENCE 1.15

static double length_s(const AusPeriods* periods)
{
    return periods->weighted_s / periods->trust;
}

// The length of the period of that rank, from 0.
static double ranked_s(const AusPeriods* sorted, double rank)
{
    for (; rank >= sorted->count; ++sorted) {
        rank -= sorted->count;
    }
    return length_s(sorted);
}

// `sorted` is in order of length, and some of it may be empty.
static float estimate_bpm(const AusPeriods* sorted, size_t size)
{
    double count = 0.0;
    for (size_t i = 0; i < size; ++i) {
        count += sorted[i].count;
    }
    if (count == 0.0) {
        return NAN;
    }
    const double quarter = floor(count / 4.0);
    const double shortest_s = ranked_s(sorted, quarter) / FENCE;
    const double longest_s = ranked_s(sorted, count - 1.0 - quarter) * FENCE;
    AusPeriods near = {0};
    for (const AusPeriods* each = sorted; each < sorted + size; ++each) {
        if (each->count > 0.0 && length_s(each) >= shortest_s && length_s(each) <= longest_s) {
            near.trust += each->trust;
            near.weighted_s += each->weighted_s;
        }
    }
    return (float)(60.0 / length_s(&near));
}

void aus_rate_add(AusRate* rate, const AusBeat* beat, float trust)
{
    const double period_s = beat->end_s - beat->s1_start_s;
    if (!(period_s >= SHORTEST_PERIOD_S && period_s < LONGEST_PERIOD_S)) {
        return;
    }
    rate->recent[rate->count++ % AUS_RATE_RECENT] = (AusPeriods){1.0, trust, trust * period_s};
    const double place =
        log(period_s / SHORTEST_PERIOD_S) / log(LONGEST_PERIOD_S / SHORTEST_PERIOD_S);
    AusPeriods* class = &rate->classes[(size_t)(place * (AUS_RATE_CLASSES - 1))];
    class->count += 1.0;
    class->trust += trust;
    class->weighted_s += trust * period_s;
}

void aus_rate_restart(AusRate* rate)
{
    rate->count = 0;
}

float aus_rate_recent_bpm(const AusRate* rate)
{
    const size_t count = aus_min_size(rate->count, AUS_RATE_RECENT);
    AusPeriods sorted[AUS_RATE_RECENT];
    for (size_t i = 0; i < count; ++i) {
        size_t place = i;
        for (; place > 0 && length_s(&sorted[place - 1]) > length_s(&rate->recent[i]); --place) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = rate->recent[i];
    }
    return count >= FEWEST_RECENT ? estimate_bpm(sorted, count) : NAN;
}

float aus_rate_overall_bpm(const AusRate* rate)
{
    return estimate_bpm(rate->classes, AUS_RATE_CLASSES);
}
