// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The numbers of a study, a row a recording, and the ways of choosing among its rows.

#pragma once

#include "dsp/base/random.h"

#include <stdbool.h>

/// What is indexed by group takes a `bool positive` too.
enum { AUS_NEGATIVE, AUS_POSITIVE, AUS_GROUPS };

typedef struct {
    const double* values; ///< one a feature, with NaN for "don't know"
    bool positive;
    size_t patient; ///< any number that the rows of one patient share
} AusRow;

/// A sample owns its array of rows, but not their values.
typedef struct {
    AusRow* rows;
    size_t count;
    size_t features;
} AusSample;

void aus_sample_add(AusSample* sample, AusRow row);
void aus_sample_free(AusSample* sample);

size_t aus_sample_size(const AusSample* sample, bool positive);

/// How many patients have a row in that group.
size_t aus_sample_patients(const AusSample* sample, bool positive);

/// Writes one group's known values of a feature, and returns how many.
size_t aus_sample_values(const AusSample* sample, size_t feature, bool positive, double* values);

/// For each feature, what stands in for a missing value: the median of both groups together. NaN
/// marks a feature that is known in less than half of a group, and so is no use to a classifier.
/// The caller frees the array.
double* aus_sample_fillers(const AusSample* sample);

static inline double aus_row_value(const AusRow* row, size_t feature, const double* fillers)
{
    return isnan(row->values[feature]) ? fillers[feature] : row->values[feature];
}

/// A row a patient, with the means of his or her known values, since a test must not take one
/// patient's recordings as independent. A patient in both groups has two rows, the negative and
/// then the positive. The rows' values lie in `*values`, for the caller to free after the sample.
AusSample aus_sample_pool(const AusSample* sample, double** values);

/// Whether row `index` of a pooled sample and the next are one patient's.
static inline bool aus_sample_pair_at(const AusSample* sample, size_t index)
{
    const AusRow* row = &sample->rows[index];
    return index + 1 < sample->count && row[0].patient == row[1].patient && !row[0].positive &&
           row[1].positive;
}

/// Of a pooled sample: all of the smaller group, and as many of the larger drawn without
/// replacement. A patient in both groups is first dealt to one of them.
AusSample aus_sample_draw(const AusSample* sample, AusRandom* random);

/// Deals the patients into `count` folds so that each group is spread evenly. Returns each row's
/// fold, for the caller to free.
size_t* aus_sample_folds(const AusSample* sample, size_t count, AusRandom* random);
