// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/study.h"

#include "host/analyze/analysis.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

const AusChoice aus_study_windows[AUS_STUDY_WINDOWS] = {
    [AUS_STUDY_LONG] = {"long", "over windows of 6 s"},
    [AUS_STUDY_BEATS] = {"beat", "over 0.4 s of every beat, averaged"},
    [AUS_STUDY_ONE_BEAT] = {"one-beat", "over 0.4 s of the middle beat"},
};

typedef struct {
    const char* name;
    size_t from;
    size_t to;
} FeatureSet;

static const FeatureSet sets[] = {
    {"published", 0, AUS_FEATURE_COUNT},
    {"voice", 0, AUS_FEATURE_C1},
    {"spectral", AUS_FEATURE_C1, AUS_FEATURE_COUNT},
    {"findings", AUS_FEATURE_COUNT, AUS_READING_COUNT},
    {"all", 0, AUS_READING_COUNT},
};

typedef struct {
    AusStudy* study;
    size_t* files; // those to analyse
    char** messages;
} Batch;

static FeatureSet find_set(const char* name)
{
    for (size_t i = 0; i < AUS_COUNT(sets); ++i) {
        if (aus_same_name(name, sets[i].name)) {
            return sets[i];
        }
    }
    for (size_t i = 0; i < AUS_READING_COUNT; ++i) {
        if (aus_same_name(name, aus_reading_port(i)->symbol)) {
            return (FeatureSet){name, i, i + 1};
        }
    }
    return (FeatureSet){0};
}

bool aus_study_choose_features(AusStudy* study, const char* list, AusError* error)
{
    bool chosen[AUS_READING_COUNT] = {false};
    bool known = true;
    char* copy = aus_need(strdup(list));
    for (char* rest = copy; rest && known;) {
        const char* name = strsep(&rest, ",");
        const FeatureSet set = find_set(name);
        known = set.name || aus_fail(error, "--features: there is no feature or set '%s'", name);
        for (size_t i = set.from; i < set.to; ++i) {
            chosen[i] = true;
        }
    }
    free(copy);
    study->feature_count = 0;
    for (size_t i = 0; i < AUS_READING_COUNT; ++i) {
        if (chosen[i]) {
            study->readings[study->feature_count++] = i;
        }
    }
    return known;
}

// The row of the beat table that is nearest the middle among those with a spectrum, or NULL.
static const double* middle_beat(const AusAnalysis* analysis)
{
    const size_t c1 = aus_analysis_column(analysis, aus_feature_name(AUS_FEATURE_C1));
    const double* best = NULL;
    for (size_t i = 0; i < analysis->beat_count; ++i) {
        const double* row = analysis->table + i * analysis->column_count;
        const double middle_s = analysis->duration_s / 2.0;
        if (!isnan(row[c1]) &&
            (!best || fabs(row[AUS_S1_START] - middle_s) < fabs(best[AUS_S1_START] - middle_s))) {
            best = row;
        }
    }
    return best;
}

static void take_features(const AusStudy* study, const AusAnalysis* analysis, double* values)
{
    const double* beat = study->window == AUS_STUDY_ONE_BEAT ? middle_beat(analysis) : NULL;
    for (size_t i = 0; i < study->feature_count; ++i) {
        if (study->window == AUS_STUDY_ONE_BEAT) {
            const size_t column = aus_analysis_column(analysis, aus_study_port(study, i)->symbol);
            values[i] = beat && column < analysis->column_count ? beat[column] : NAN;
        } else {
            values[i] = aus_reading_value(&analysis->summary, study->readings[i]);
        }
    }
}

static void measure_one(void* context, size_t index)
{
    const Batch* batch = context;
    const AusStudy* study = batch->study;
    const size_t file = batch->files[index];
    AusEntry* entry = &study->roster.entries[file];
    const AusAnalysisOptions options = {
        .detector = study->detector,
        .features = true,
        .beat_window = study->window != AUS_STUDY_LONG,
        .input = study->input,
    };
    AusAnalysis analysis;
    AusError error;
    if (!aus_analyze_file(study->files.paths[file], &options, &analysis, &error)) {
        entry->standing = AUS_UNREADABLE;
        batch->messages[index] = aus_format("%s", error.text);
        return;
    }
    take_features(study, &analysis, study->values + file * study->feature_count);
    entry->quality = analysis.summary.reading.findings.quality;
    batch->messages[index] =
        analysis.summary.warning ? aus_format("%s", analysis.summary.warning) : NULL;
    aus_analysis_free(&analysis);
}

static void report_one(void* context, size_t index)
{
    const Batch* batch = context;
    if (batch->study->roster.entries[batch->files[index]].standing == AUS_UNREADABLE) {
        aus_complain("%s", batch->messages[index]);
    } else if (batch->messages[index]) {
        aus_warn("%s", batch->messages[index]);
    }
    free(batch->messages[index]);
}

// A patient is known by the first row that he or she has.
static size_t patient_of(const AusStudy* study, const AusEntry* entry)
{
    size_t row = *entry->patient ? 0 : study->sample.count;
    while (row < study->sample.count && strcmp(study->entries[row]->patient, entry->patient) != 0) {
        ++row;
    }
    return row;
}

static void analyze_unknown(AusStudy* study)
{
    const size_t files = study->files.count;
    Batch batch = {study, aus_allocate(files, sizeof(size_t)), aus_allocate(files, sizeof(char*))};
    size_t count = 0;
    for (size_t file = 0; file < files; ++file) {
        const AusEntry* entry = &study->roster.entries[file];
        if (entry->standing == AUS_INCLUDED && isnan(entry->quality)) {
            batch.files[count++] = file;
        }
    }
    aus_jobs_run(
        &(AusJobs){count, study->threads, "of the recordings", &batch, measure_one, report_one});
    aus_progress_end();
    free(batch.files);
    free(batch.messages);
}

static AusStanding judge(const AusStudy* study, const AusEntry* entry, const double* values)
{
    if (entry->standing != AUS_INCLUDED) {
        return entry->standing;
    }
    size_t known = 0;
    for (size_t i = 0; i < study->feature_count; ++i) {
        known += !isnan(values[i]);
    }
    return entry->quality < study->least_quality ? AUS_POOR
           : known                               ? AUS_INCLUDED
                                                 : AUS_NO_FEATURES;
}

void aus_study_measure(AusStudy* study)
{
    analyze_unknown(study);
    study->sample = (AusSample){.features = study->feature_count};
    study->entries = aus_allocate(study->files.count, sizeof(const AusEntry*));
    for (size_t file = 0; file < study->files.count; ++file) {
        AusEntry* entry = &study->roster.entries[file];
        const double* values = study->values + file * study->feature_count;
        entry->standing = judge(study, entry, values);
        if (entry->standing == AUS_INCLUDED) {
            study->entries[study->sample.count] = entry;
            aus_sample_add(&study->sample,
                           (AusRow){values, entry->positive, patient_of(study, entry)});
        }
    }
}

bool aus_study_compute(AusStudy* study, AusError* error)
{
    for (int group = 0; group < AUS_GROUPS; ++group) {
        const size_t patients = aus_sample_patients(&study->sample, group);
        if (patients < AUS_FEWEST_PATIENTS) {
            return aus_fail(error,
                            "the group '%s' is left with %zu patient%s, and a study needs %d%s",
                            study->roster.groups[group], patients, patients == 1 ? "" : "s",
                            AUS_FEWEST_PATIENTS,
                            aus_roster_count(&study->roster, AUS_POOR) > 0
                                ? "; --min-quality 0 keeps the poor recordings"
                                : "");
        }
    }
    double* means = NULL;
    AusSample patients = aus_sample_pool(&study->sample, &means);
    study->ranked = aus_compare_all(&patients);
    aus_sample_free(&patients);
    free(means);
    study->model = aus_model_fit(&study->sample, &study->method);
    study->validation = aus_validate(&study->sample, &study->method);
    return true;
}

void aus_study_free(AusStudy* study)
{
    aus_validation_free(&study->validation);
    aus_model_free(&study->model);
    free(study->ranked);
    free(study->values);
    free(study->entries);
    aus_sample_free(&study->sample);
    aus_roster_free(&study->roster);
    aus_paths_free(&study->files);
}
