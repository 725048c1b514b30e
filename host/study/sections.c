// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/sections.h"

#include "host/util/memory.h"

#include <string.h>

#define TEXT_WIDTH 80

// More names than this are a count, unless they point to a fault in the table or the folder.
#define MOST_NAMES 20

static const struct {
    const char* words;
    bool always_listed;
} omissions[AUS_STANDINGS] = {
    [AUS_POOR] = {"Poor recordings, dropped", false},
    [AUS_NO_FEATURES] = {"Recordings with no feature known", false},
    [AUS_UNREADABLE] = {"Recordings that could not be read", true},
    [AUS_NO_ROW] = {"Recordings without a row", true},
    [AUS_NO_RECORDING] = {"Rows without a recording", true},
    [AUS_NO_GROUP] = {"Rows without a group", true},
    [AUS_OTHER_GROUP] = {"Recordings in neither group", false},
    [AUS_NOT_WHERE] = {"Recordings that --where leaves out", false},
};

static void list_omitted(FILE* file, const AusRoster* roster, AusStanding standing)
{
    const size_t count = aus_roster_count(roster, standing);
    if (count == 0 && standing != AUS_POOR) {
        return;
    }
    fprintf(file, "%s: %zu.", omissions[standing].words, count);
    const char* separator = " ";
    for (const AusEntry* entry = roster->entries; entry < roster->entries + roster->count;
         ++entry) {
        if (entry->standing == standing &&
            (omissions[standing].always_listed || count <= MOST_NAMES)) {
            fputs(separator, file);
            aus_print_plain(file, *entry->name ? entry->name : "no name");
            if (standing == AUS_NO_RECORDING || standing == AUS_NO_GROUP) {
                fprintf(file, " (row %zu)", entry->row);
            }
            separator = ", ";
        }
    }
    fputc('\n', file);
}

static void explain_recordings(FILE* file, const AusStudy* study)
{
    const AusRoster* roster = &study->roster;
    fprintf(file, "%zu of the folder's %zu recordings are studied. The groups are from %s",
            study->sample.count, study->files.count, roster->group_column);
    if (roster->patient_column) {
        fprintf(file, ", the patients from %s.", roster->patient_column);
    } else {
        fputs(". With no --patient column, each recording counts as a patient.", file);
    }
    if (roster->by_patient) {
        fputs(" A row stands for all the recordings that are named after its patient.", file);
    } else if (roster->name_columns > 1) {
        fprintf(file, " %zu columns name a row's recordings.", roster->name_columns);
    }
    if (roster->rejoined > 0) {
        fprintf(file, " Patients who came again under an additional ID, and count once: %zu.",
                roster->rejoined);
    }
    fprintf(file, " A recording is poor below a quality of %g.\n", study->least_quality);
    for (AusStanding standing = AUS_POOR; standing < AUS_STANDINGS; ++standing) {
        list_omitted(file, roster, standing);
    }
}

static bool patients_recur(const AusSample* sample)
{
    return aus_sample_patients(sample, false) + aus_sample_patients(sample, true) < sample->count;
}

static void explain_statistics(FILE* file, const AusStudy* study)
{
    size_t differing = 0;
    for (size_t i = 0; i < study->feature_count; ++i) {
        differing += study->ranked[i].p < study->method.p_to_enter;
    }
    fprintf(file,
            "The groups differ in %zu of %zu features at p < %g by Welch's t-test, with no "
            "correction for the number of tests. Features are taken %s, and ranked by Fisher's "
            "coefficient, |m1 - m2| / (2 (s1 + s2)).\n",
            differing, study->feature_count, study->method.p_to_enter,
            aus_study_windows[study->window].label);
    if (patients_recur(&study->sample)) {
        fputs("The t-tests and F-tests take each patient once, with the mean of his or her "
              "recordings. For patients in both groups the t-test is paired.\n",
              file);
    }
}

static void explain_stepwise(FILE* file, const AusStudy* study)
{
    const AusModel* model = &study->model;
    const AusStepwise* median = aus_model_median_draw(model);
    double least = 1.0;
    double most = 0.0;
    for (size_t i = 0; i < model->draw_count; ++i) {
        least = fmin(least, model->draws[i].lambda);
        most = fmax(most, model->draws[i].lambda);
    }
    fprintf(
        file,
        "Balanced draws: %zu, of %zu patients a group, from seed %d. A feature enters at p < "
        "%g and leaves at p > %g. Wilks' lambda, the share of the scatter that the groups do not "
        "explain, ends between %.3f and %.3f. %s\n",
        model->draw_count, model->draw_size, study->method.seed, study->method.p_to_enter,
        AUS_STEPWISE_SLACK * study->method.p_to_enter, least, most,
        median->step_count > 0 ? "The table has the steps of the median draw."
                               : "In the median draw no feature entered.");
}

static void explain_classifiers(FILE* file, const AusStudy* study)
{
    const AusModel* model = &study->model;
    const AusValidation* validation = &study->validation;
    fprintf(file,
            "Cross-validated in %zu folds%s. Features, threshold and weights are chosen afresh "
            "inside each fold. PPV, NPV and accuracy hold for these group sizes only.\n",
            validation->fold_count,
            study->roster.patient_column ? " that keep a patient's recordings together" : "");
    if (model->slope != 0.0) {
        const AusPort* port = aus_study_port(study, model->feature);
        fprintf(file,
                "Fitted to all recordings, the threshold calls '%s' when %s is %s %.4g%s%s; %zu of "
                "the folds chose that feature too. ",
                study->roster.groups[AUS_POSITIVE], port->symbol,
                model->slope > 0.0 ? "above" : "below", model->threshold, port->unit ? " " : "",
                aus_unit_symbol(port->unit), validation->thresholds[model->feature]);
    }
    fputs("The discriminant is the mean of the draws' discriminants.\n", file);
}

static void explain_features(FILE* file, const AusStudy* study)
{
    fprintf(file, "A row a recording, with its features %s. A dash is a value that is not known.\n",
            aus_study_windows[study->window].label);
}

const AusSection aus_sections[AUS_SECTIONS] = {
    {"Recordings", explain_recordings, aus_study_groups},
    {"Each feature alone", explain_statistics, aus_study_statistics},
    {"Stepwise discriminant analysis", explain_stepwise, aus_study_median_steps},
    {"Classifiers", explain_classifiers, aus_study_classifiers},
    {"Feature table", explain_features, aus_study_features},
};

void aus_section_paragraphs(FILE* file, const AusStudy* study, AusSectionId id,
                            void (*write)(FILE* file, const char* paragraph))
{
    char* text = NULL;
    size_t size = 0;
    FILE* stream = aus_need(open_memstream(&text, &size));
    aus_sections[id].explain(stream, study);
    for (char* rest = aus_need(fclose(stream) == 0 ? text : NULL); rest && *rest;) {
        write(file, strsep(&rest, "\n"));
    }
    free(text);
}

static void print_paragraph(FILE* file, const char* paragraph)
{
    char* copy = aus_need(strdup(paragraph));
    size_t column = 0;
    for (char* rest = copy; rest;) {
        const char* word = strsep(&rest, " ");
        const size_t width = aus_text_width(word);
        if (column > 0) {
            const bool fits = column + 1 + width <= TEXT_WIDTH;
            fputc(fits ? ' ' : '\n', file);
            column = fits ? column + 1 : 0;
        }
        aus_print_plain(file, word);
        column += width;
    }
    fputs("\n\n", file);
    free(copy);
}

void aus_sections_print(FILE* file, const AusStudy* study, AusSectionId end)
{
    static const char rule[] = "----------------------------------------";
    for (AusSectionId id = 0; id < end; ++id) {
        const char* title = aus_sections[id].title;
        fprintf(file, "%s\n%.*s\n", title, (int)strlen(title), rule);
        aus_section_paragraphs(file, study, id, print_paragraph);
        AusTable table = aus_sections[id].table(study);
        if (table.value_count > 0) {
            aus_table_print(file, &table);
            fputc('\n', file);
        }
        aus_table_free(&table);
    }
}
