// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/compare.h"

#include "host/util/memory.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

// With fewer, their correlation is 1, -1 or unknown.
#define FEWEST_PAIRS 3

// Of the patients who have a value in both groups. Returns how many they are.
static size_t correlate_pairs(const AusSample* sample, size_t feature, double* correlation)
{
    double* pairs = aus_allocate(sample->count, sizeof(double));
    size_t count = 0;
    for (size_t i = 0; i < sample->count; ++i) {
        const AusRow* row = &sample->rows[i];
        if (aus_sample_pair_at(sample, i) &&
            !isnan(row[0].values[feature] + row[1].values[feature])) {
            pairs[2 * count] = row[0].values[feature];
            pairs[2 * count++ + 1] = row[1].values[feature];
        }
    }
    *correlation =
        count >= FEWEST_PAIRS ? gsl_stats_correlation(pairs, 2, pairs + 1, 2, count) : NAN;
    free(pairs);
    return count;
}

AusComparison aus_compare(const AusSample* sample, size_t feature)
{
    AusComparison c = {.feature = feature};
    double* values = aus_allocate(sample->count, sizeof(double));
    double variance = 0.0; // of the difference of the means
    double spread = 0.0;   // Satterthwaite's denominator
    for (int group = 0; group < AUS_GROUPS; ++group) {
        const size_t count = c.count[group] = aus_sample_values(sample, feature, group, values);
        c.mean[group] = count > 0 ? gsl_stats_mean(values, 1, count) : NAN;
        c.deviation[group] = count > 1 ? gsl_stats_sd_m(values, 1, count, c.mean[group]) : NAN;
        const double part = c.deviation[group] * c.deviation[group] / (double)count;
        variance += part;
        spread += part * part / ((double)count - 1.0);
    }
    free(values);

    const double difference = c.mean[AUS_POSITIVE] - c.mean[AUS_NEGATIVE];
    c.fisher = fabs(difference) / (2.0 * (c.deviation[0] + c.deviation[1]));
    c.freedom = variance * variance / spread;

    // This runs from Welch's test, where no patient is in both groups, to the paired test.
    double correlation = NAN;
    const double pairs = (double)correlate_pairs(sample, feature, &correlation);
    if (isfinite(correlation)) {
        const double counts[] = {(double)c.count[0], (double)c.count[1]};
        const double unpaired = 1.0 - 2.0 * pairs / (counts[0] + counts[1]);
        variance -=
            2.0 * correlation * c.deviation[0] * c.deviation[1] * pairs / (counts[0] * counts[1]);
        c.freedom = pairs - 1.0 + unpaired * (c.freedom - pairs + 1.0);
    }
    c.t = difference / sqrt(variance);
    c.p = isfinite(c.t) && isfinite(c.freedom) ? 2.0 * gsl_cdf_tdist_Q(fabs(c.t), c.freedom) : NAN;
    return c;
}

static int compare_ranks(const void* first, const void* second)
{
    const AusComparison* a = first;
    const AusComparison* b = second;
    const double a_fisher = fmax(a->fisher, -1.0); // NaN goes last
    const double b_fisher = fmax(b->fisher, -1.0);
    return a_fisher != b_fisher ? (a_fisher < b_fisher) - (a_fisher > b_fisher)
                                : (a->feature > b->feature) - (a->feature < b->feature);
}

AusComparison* aus_compare_all(const AusSample* sample)
{
    AusComparison* ranked = aus_allocate(sample->features, sizeof(AusComparison));
    for (size_t feature = 0; feature < sample->features; ++feature) {
        ranked[feature] = aus_compare(sample, feature);
    }
    qsort(ranked, sample->features, sizeof(AusComparison), compare_ranks);
    return ranked;
}
