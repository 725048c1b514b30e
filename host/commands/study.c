// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/findings.h"
#include "host/files/output.h"
#include "host/study/reuse.h"
#include "host/study/sections.h"
#include "host/study/write.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/options.h"
#include "host/util/words.h"

#include <limits.h>
#include <string.h>

#define MOST_DRAWS 1000
#define MOST_FOLDS 1000

typedef struct {
    AusRosterOptions roster;
    const char* where;
    const char* features;
    const char* reuse;
    const char* out;
    int window;
    int detector;
} Request;

static AusExit read_roster(AusStudy* study, const AusRosterOptions* options, AusError* error)
{
    AusText text;
    if (!aus_input_find(&study->input, study->folder, &study->files, error) ||
        !aus_text_read(study->table, &text, error)) {
        return AUS_EXIT_FAILED;
    }
    for (size_t i = 0; i < study->files.count; ++i) {
        aus_output_protect(study->files.paths[i]);
    }
    if (text.legacy) {
        aus_warn("%s: is not Unicode, and was read as Windows-1252", aus_path_shown(study->table));
    }
    const AusExit status =
        aus_roster_make(&text, study->folder, &study->files, options, &study->roster, error);
    if (status != AUS_EXIT_DONE) {
        aus_error_set(error, "%s: %s", aus_path_shown(study->table), error->text);
    }
    aus_text_free(&text);
    return status;
}

static bool reuse_features(AusStudy* study, const char* path, AusError* error)
{
    AusText text;
    if (!aus_text_read(path, &text, error)) {
        return false;
    }
    const bool read = aus_study_reuse(study, &text, error);
    aus_text_free(&text);
    return read || aus_fail(error, "%s: %s", aus_path_shown(path), error->text);
}

static AusExit run_study(AusStudy* study, const Request* request)
{
    AusError error;
    const AusExit status = read_roster(study, &request->roster, &error);
    if (status == AUS_EXIT_USAGE) {
        return aus_wrong_usage("study", "%s", error.text);
    }
    study->values = aus_allocate(study->files.count * study->feature_count, sizeof(double));
    if (status != AUS_EXIT_DONE ||
        (request->reuse && !reuse_features(study, request->reuse, &error)) ||
        (request->out && !aus_make_folder(request->out, &error))) {
        aus_complain("%s", error.text);
        return AUS_EXIT_FAILED;
    }
    aus_study_measure(study);
    if (!aus_study_compute(study, &error)) {
        aus_sections_print(stdout, study, AUS_SECTION_STATISTICS);
        fflush(stdout);
        aus_complain("%s", error.text);
        return AUS_EXIT_FAILED;
    }
    const bool saved = !request->out || aus_study_write(study, request->out);
    aus_sections_print(stdout, study, AUS_SECTION_FEATURES);
    if (!request->out) {
        puts("--out DIR also writes the feature table, all results as CSV, and a page with plots.");
    } else if (saved) {
        fputs("The tables and the page, study.html, are in ", stdout);
        aus_print_plain(stdout, request->out);
        putchar('\n');
    }
    return saved && aus_roster_count(&study->roster, AUS_UNREADABLE) == 0 ? AUS_EXIT_DONE
                                                                          : AUS_EXIT_FAILED;
}

static bool would_replace(const char* features, const char* folder)
{
    char* written = aus_path_join(folder, "features.csv");
    const bool same = aus_same_file(features, written);
    free(written);
    return same;
}

static AusExit start_study(AusStudy* study, Request* request, int count, char** operands)
{
    AusError error;
    const char* equals = request->where ? strchr(request->where, '=') : NULL;
    if (count != 2) {
        return aus_wrong_usage("study", "name a folder of recordings and a table of their groups");
    }
    if (request->where && !equals) {
        return aus_wrong_usage("study", "--where takes COLUMN=VALUE, not '%s'", request->where);
    }
    if (!aus_study_choose_features(study, request->features, &error) ||
        !aus_input_check(&study->input, (AusDetector)request->detector, true, &error)) {
        return aus_wrong_usage("study", "%s", error.text);
    }
    if (request->reuse && request->out && would_replace(request->reuse, request->out)) {
        return aus_wrong_usage("study",
                               "--out would replace the table of --reuse; choose another folder");
    }
    const bool table_first = aus_is_folder(operands[1]) && !aus_is_folder(operands[0]);
    study->folder = operands[table_first];
    study->table = operands[!table_first];
    if (!aus_is_folder(study->folder)) {
        aus_complain("%s: is not a folder", study->folder);
        return AUS_EXIT_FAILED;
    }
    study->window = (AusStudyWindow)request->window;
    study->detector = (AusDetector)request->detector;

    char* column =
        equals ? aus_format("%.*s", (int)(equals - request->where), request->where) : NULL;
    request->roster.columns[AUS_WHERE_COLUMN] = column;
    request->roster.where = equals ? equals + 1 : NULL;
    const AusExit status = run_study(study, request);
    aus_study_free(study);
    free(column);
    return status;
}

static void list_features(int count, char** operands)
{
    (void)count;
    (void)operands;
    puts("\nFeatures:");
    aus_help_entry("voice", "The ten of Nourian-Zavareh et al.: heart_rate, sdnn, fundamental, "
                            "shimmer_absolute, shimmer_relative, jitter_absolute, jitter_relative, "
                            "time_centroid, frequency_centroid, bandwidth.");
    aus_help_entry("spectral", "The twenty-seven of Lejkowski et al.: c1 to c27.");
    aus_help_entry("published", "Both of those.");
    char own[1024] = "";
    for (size_t i = AUS_FEATURE_COUNT; i < AUS_READING_COUNT; ++i) {
        aus_list_word(own, sizeof(own), aus_reading_port(i)->symbol);
    }
    char* text = aus_format("The feature meter's own: %s.", own);
    aus_help_entry("findings", text);
    free(text);
    aus_help_entry("all", "All three.");
}

static AusExit study_main(int argc, char** argv)
{
    Request request = {.features = "published"};
    AusStudy study = {
        .threads = 1,
        .least_quality = AUS_GOOD_QUALITY,
        .method = {.draws = 20, .folds = 10, .seed = 1, .p_to_enter = 0.01},
    };
    const char** columns = request.roster.columns;
    const AusOption options[] = {
        {"out", 'o', "DIR", "Write text, CSV tables and a page with plots into this folder.",
         .text = &request.out},
        {"name", 0, "COLUMN", "The recordings' names. Default: the column that has them.",
         .text = &columns[AUS_NAME_COLUMN]},
        {"group", 'g', "COLUMN",
         "The groups. Default: a column headed group, class, verdict or the like, or the only "
         "other one.",
         .text = &columns[AUS_GROUP_COLUMN]},
        {"patient", 0, "COLUMN",
         "Whose recording it is. Default: a column headed patient, subject or the like.",
         .text = &columns[AUS_PATIENT_COLUMN]},
        {"positive", 0, "VALUES", "The group to detect; several values with commas between.",
         .text = &request.roster.groups[AUS_POSITIVE]},
        {"negative", 0, "VALUES", "The other group. Either alone is set against all the rest.",
         .text = &request.roster.groups[AUS_NEGATIVE]},
        {"where", 0, "COLUMN=VALUES", "Take only these rows.", .text = &request.where},
        {"features", 'f', "LIST", "Features and sets, with commas between. Default: published.",
         .text = &request.features},
        {"window", 0, "WINDOW",
         "Features over 6 s (the default), averaged over every beat, or of the middle beat alone.",
         .integer = &request.window, AUS_CHOICES(aus_study_windows)},
        {"reuse", 0, "FILE",
         "The features.csv of an earlier study: analyse only the recordings that it lacks.",
         .text = &request.reuse},
        {"min-quality", 0, "Q", "Drop recordings of a lower quality, 0 to 1. Default: 0.5.",
         .number = &study.least_quality, .maximum = 1},
        {"p-value", 0, "P", "At which a feature enters the discriminant. Default: 0.01.",
         .number = &study.method.p_to_enter, .minimum = 1e-12, .maximum = 0.45},
        {"draws", 0, "N", "Balanced draws. Default: 20.", .integer = &study.method.draws,
         .minimum = 1, .maximum = MOST_DRAWS},
        {"folds", 0, "N", "Folds of the cross-validation. Default: 10.",
         .integer = &study.method.folds, .minimum = 2, .maximum = MOST_FOLDS},
        {"seed", 0, "N", "For the draws and the folds. Default: 1.", .integer = &study.method.seed,
         .maximum = INT_MAX},
        aus_port_option("detector", &aus_plugin_gate, "detector", &request.detector),
        AUS_INPUT_OPTIONS(&study.input),
        {"jobs", 'j', "N", "Analyse N recordings at once; 0 for one a processor. Default: 1.",
         .integer = &study.threads, .maximum = AUS_MAX_THREADS},
        {0},
    };
    const AusUsage usage = {
        "[OPTION...] DIR TABLE",
        "Finds which features tell two groups of recordings apart: t-tests, Fisher's coefficient, "
        "stepwise discriminant analysis and two cross-validated classifiers. TABLE is CSV or the "
        "like, with a row a recording, or a row a patient. A COLUMN is a heading, or a number from "
        "1.",
        "auscult study --out results training-a training-a/REFERENCE.csv\n"
        "auscult study --group site --positive MV --negative AV,PV clinic notes.csv",
        options, list_features};
    AusExit status;
    return aus_options_parse(&usage, &argc, argv, &status)
               ? start_study(&study, &request, argc - 1, argv + 1)
               : status;
}

const AusCommand aus_command_study = {"study", "Find which features tell two groups apart",
                                      study_main};
