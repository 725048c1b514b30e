// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/sample.h"

#include "host/util/memory.h"

#include <gsl/gsl_statistics_double.h>

typedef struct {
    size_t id;
    size_t rows[AUS_GROUPS];
    uint64_t lot;
    size_t fold;
} Patient;

void aus_sample_add(AusSample* sample, AusRow row)
{
    sample->rows = aus_grow(sample->rows, sample->count, sizeof(AusRow));
    sample->rows[sample->count++] = row;
}

void aus_sample_free(AusSample* sample)
{
    free(sample->rows);
    *sample = (AusSample){0};
}

size_t aus_sample_size(const AusSample* sample, bool positive)
{
    size_t size = 0;
    for (size_t i = 0; i < sample->count; ++i) {
        size += sample->rows[i].positive == positive;
    }
    return size;
}

size_t aus_sample_values(const AusSample* sample, size_t feature, bool positive, double* values)
{
    size_t count = 0;
    for (const AusRow* row = sample->rows; row < sample->rows + sample->count; ++row) {
        if (row->positive == positive && !isnan(row->values[feature])) {
            values[count++] = row->values[feature];
        }
    }
    return count;
}

double* aus_sample_fillers(const AusSample* sample)
{
    const size_t sizes[] = {aus_sample_size(sample, false), aus_sample_size(sample, true)};
    double* fillers = aus_allocate(sample->features, sizeof(double));
    double* values = aus_allocate(sample->count, sizeof(double));
    for (size_t feature = 0; feature < sample->features; ++feature) {
        size_t count = 0;
        bool usable = true;
        for (int group = 0; group < AUS_GROUPS; ++group) {
            const size_t known = aus_sample_values(sample, feature, group, values + count);
            usable = usable && known >= 2 && 2 * known >= sizes[group];
            count += known;
        }
        fillers[feature] = usable ? gsl_stats_median(values, 1, count) : NAN;
    }
    free(values);
    return fillers;
}

// The patients in both groups go, by lot, where they even the groups out.
static AusSample part_pairs(const AusSample* sample, AusRandom* random)
{
    size_t pairs = 0;
    for (size_t i = 0; i < sample->count; ++i) {
        pairs += aus_sample_pair_at(sample, i);
    }
    const double negatives = (double)(aus_sample_size(sample, false) - pairs);
    double wanted = round((double)(sample->count - pairs) / 2.0) - negatives;
    AusSample parted = {.features = sample->features};
    for (size_t i = 0; i < sample->count; ++i) {
        const bool pair = aus_sample_pair_at(sample, i);
        const bool second = pair && aus_random_uniform(random, 0.0, (double)pairs--) >= wanted;
        wanted -= pair && !second;
        aus_sample_add(&parted, sample->rows[i + second]);
        i += pair;
    }
    return parted;
}

// Knuth's selection sampling: a row is taken with the chance of those wanted over those left.
static AusSample balance(const AusSample* sample, AusRandom* random)
{
    size_t left[] = {aus_sample_size(sample, false), aus_sample_size(sample, true)};
    const size_t each = aus_min_size(left[0], left[1]);
    size_t wanted[] = {each, each};
    AusSample draw = {.features = sample->features};
    for (const AusRow* row = sample->rows; row < sample->rows + sample->count; ++row) {
        if (aus_random_uniform(random, 0.0, (double)left[row->positive]--) <
            (double)wanted[row->positive]) {
            --wanted[row->positive];
            aus_sample_add(&draw, *row);
        }
    }
    return draw;
}

AusSample aus_sample_draw(const AusSample* sample, AusRandom* random)
{
    AusSample parted = part_pairs(sample, random);
    const AusSample draw = balance(&parted, random);
    aus_sample_free(&parted);
    return draw;
}

static Patient* find_patient(Patient* patients, size_t count, size_t id)
{
    Patient* patient = patients;
    while (patient < patients + count && patient->id != id) {
        ++patient;
    }
    return patient;
}

static Patient* list_patients(const AusSample* sample, size_t* count)
{
    Patient* patients = aus_allocate(sample->count, sizeof(Patient));
    *count = 0;
    for (const AusRow* row = sample->rows; row < sample->rows + sample->count; ++row) {
        Patient* patient = find_patient(patients, *count, row->patient);
        *count += patient == patients + *count;
        patient->id = row->patient;
        ++patient->rows[row->positive];
    }
    return patients;
}

AusSample aus_sample_pool(const AusSample* sample, double** values)
{
    const size_t features = sample->features;
    size_t count = 0;
    Patient* patients = list_patients(sample, &count);
    double* sums = *values = aus_allocate(AUS_GROUPS * count * features, sizeof(double));
    double* known = aus_allocate(AUS_GROUPS * count * features, sizeof(double));
    for (const AusRow* row = sample->rows; row < sample->rows + sample->count; ++row) {
        const size_t patient = (size_t)(find_patient(patients, count, row->patient) - patients);
        const size_t first = (AUS_GROUPS * patient + row->positive) * features;
        for (size_t i = 0; i < features; ++i) {
            sums[first + i] += isnan(row->values[i]) ? 0.0 : row->values[i];
            known[first + i] += !isnan(row->values[i]);
        }
    }
    for (size_t i = 0; i < AUS_GROUPS * count * features; ++i) {
        sums[i] = known[i] > 0.0 ? sums[i] / known[i] : NAN;
    }
    AusSample pooled = {.features = features};
    for (size_t i = 0; i < AUS_GROUPS * count; ++i) {
        const Patient* patient = &patients[i / AUS_GROUPS];
        if (patient->rows[i % AUS_GROUPS] > 0) {
            aus_sample_add(&pooled, (AusRow){sums + i * features, i % AUS_GROUPS, patient->id});
        }
    }
    free(known);
    free(patients);
    return pooled;
}

size_t aus_sample_patients(const AusSample* sample, bool positive)
{
    size_t count = 0;
    size_t in_group = 0;
    Patient* patients = list_patients(sample, &count);
    for (size_t i = 0; i < count; ++i) {
        in_group += patients[i].rows[positive] > 0;
    }
    free(patients);
    return in_group;
}

// Those with most rows go first, so that the others can even the folds out.
static int compare_turns(const void* first, const void* second)
{
    const Patient* a = first;
    const Patient* b = second;
    const size_t a_rows = a->rows[0] + a->rows[1];
    const size_t b_rows = b->rows[0] + b->rows[1];
    return a_rows != b_rows ? (a_rows < b_rows) - (a_rows > b_rows)
                            : (a->lot > b->lot) - (a->lot < b->lot);
}

size_t* aus_sample_folds(const AusSample* sample, size_t count, AusRandom* random)
{
    size_t patient_count = 0;
    Patient* patients = list_patients(sample, &patient_count);
    for (size_t i = 0; i < patient_count; ++i) {
        patients[i].lot = aus_random_bits(random);
    }
    qsort(patients, patient_count, sizeof(Patient), compare_turns);

    // A patient goes where there are fewest of the rarer group that he or she has rows in.
    const bool rarer = aus_sample_size(sample, true) < aus_sample_size(sample, false);
    size_t* filled = aus_allocate(count * AUS_GROUPS, sizeof(size_t));
    for (Patient* patient = patients; patient < patients + patient_count; ++patient) {
        const size_t* loads = filled + count * (patient->rows[rarer] > 0 ? rarer : !rarer);
        for (size_t fold = 1; fold < count; ++fold) {
            patient->fold = loads[fold] < loads[patient->fold] ? fold : patient->fold;
        }
        filled[patient->fold] += patient->rows[0];
        filled[count + patient->fold] += patient->rows[1];
    }

    size_t* folds = aus_allocate(sample->count, sizeof(size_t));
    for (size_t i = 0; i < sample->count; ++i) {
        folds[i] = find_patient(patients, patient_count, sample->rows[i].patient)->fold;
    }
    free(filled);
    free(patients);
    return folds;
}
