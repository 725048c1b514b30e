// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/kinds.h"
#include "host/analyze/results.h"
#include "host/analyze/table.h"
#include "host/files/labels.h"
#include "host/files/output.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/options.h"

#include <string.h>

#define KINDS_WITHOUT_WRITE "tsv,labels,beats,json"

// What is printed about a recording when its turn comes.
typedef struct {
    char* summary;
    json_t* json;
    AusPaths warnings;
    char* failure;
} Outcome;

typedef struct {
    AusAnalysisOptions options;
    const char* folder;
    unsigned kinds;
    int threads;
    bool quiet;
    bool json;
    const char* table_path;

    AusPaths recordings;
    char** stems;
    Outcome* outcomes;
    AusResultTable* table;
    bool failed;
} Batch;

static char* render(void (*write)(FILE*, const AusAnalysis*), const AusAnalysis* analysis,
                    size_t* size)
{
    char* content = NULL;
    FILE* stream = aus_need(open_memstream(&content, size));
    write(stream, analysis);
    const bool whole = !ferror(stream);
    return aus_need(fclose(stream) == 0 && whole ? content : NULL);
}

// Corrected labels are usually saved among the results, and the report is then made again there.
static bool holds_the_labels(const char* path, const AusSummary* summary, Outcome* outcome)
{
    char* stem = summary->labels ? aus_labels_stem(path) : NULL;
    const bool read = stem && aus_output_is_input(path);
    if (read && !aus_same_file(path, summary->labels)) {
        char* warning = aus_format("%s: is among the labels, and was left as it is", path);
        aus_paths_add(&outcome->warnings, warning);
        free(warning);
    }
    free(stem);
    return read;
}

static bool save_result(const AusKind* kind, const char* path, const AusAnalysis* analysis,
                        AusError* error)
{
    if (kind->save) {
        return kind->save(path, analysis, error);
    }
    size_t size = 0;
    char* content = render(kind->write, analysis, &size);
    const bool saved = aus_result_save(path, content, size, analysis->summary.file, error);
    free(content);
    return saved;
}

// One that fails does not keep the others from being written.
static bool save_results(const Batch* batch, size_t index, const AusAnalysis* analysis,
                         AusError* error)
{
    bool saved = true;
    for (size_t i = 0; aus_kind_at(i); ++i) {
        if (batch->kinds & (1U << i)) {
            char* name = aus_format("%s%s", batch->stems[index], aus_kind_at(i)->ending);
            char* path = aus_path_join(batch->folder, name);
            saved &= holds_the_labels(path, &analysis->summary, &batch->outcomes[index]) ||
                     save_result(aus_kind_at(i), path, analysis, error);
            free(path);
            free(name);
        }
    }
    return saved;
}

static void analyze_one(void* context, size_t index)
{
    const Batch* batch = context;
    const char* path = batch->recordings.paths[index];
    Outcome* outcome = &batch->outcomes[index];
    if (!batch->stems[index]) {
        return;
    }
    AusAnalysis analysis;
    AusError error;
    if (!aus_analyze_file(path, &batch->options, &analysis, &error)) {
        outcome->failure = aus_format("%s", error.text);
        outcome->json = aus_failure_json(path, error.text);
        return;
    }
    for (size_t i = 0; i < analysis.summary.warnings.count; ++i) {
        aus_paths_add(&outcome->warnings, analysis.summary.warnings.paths[i]);
    }
    if (!save_results(batch, index, &analysis, &error)) {
        outcome->failure = aus_format("%s", error.text);
    }
    size_t size = 0;
    outcome->summary = batch->quiet ? NULL : render(aus_summary_print, &analysis, &size);
    outcome->json = batch->json || batch->table ? aus_summary_json(&analysis.summary) : NULL;
    aus_analysis_free(&analysis);
}

// Takes over `summary`.
static void add_row(const Batch* batch, json_t* summary)
{
    if (summary && batch->json) {
        aus_progress_end();
        aus_json_write(stdout, summary, true);
        fflush(stdout);
    }
    if (summary && batch->table) {
        aus_result_table_add(batch->table, summary);
    }
    json_decref(summary);
}

static void report_one(void* context, size_t index)
{
    Batch* batch = context;
    Outcome* outcome = &batch->outcomes[index];
    const char* path = batch->recordings.paths[index];
    if (outcome->summary) {
        aus_progress_end();
        fputs(outcome->summary, stdout);
        fflush(stdout);
    }
    add_row(batch, outcome->json);
    for (size_t i = 0; i < outcome->warnings.count; ++i) {
        aus_warn("%s", outcome->warnings.paths[i]);
    }
    char* own_stem = aus_path_stem(path);
    if (outcome->failure) {
        aus_complain("%s", outcome->failure);
        batch->failed = true;
    } else if (batch->kinds && batch->stems[index] && strcmp(path, "-") != 0 &&
               strcmp(own_stem, batch->stems[index]) != 0) {
        aus_warn("%s: another recording has the same name, so its results are named %s", path,
                 batch->stems[index]);
    }
    free(own_stem);
    free(outcome->summary);
    aus_paths_free(&outcome->warnings);
    free(outcome->failure);
}

static void analyze_all(Batch* batch)
{
    const size_t count = batch->recordings.count;
    batch->stems = aus_result_stems(&batch->recordings);
    batch->outcomes = aus_allocate(count, sizeof(Outcome));
    batch->options.progress = count == 1;
    aus_jobs_run(&(AusJobs){count, batch->threads, count > 1 ? "of the recordings" : NULL, batch,
                            analyze_one, report_one});
    for (size_t i = 0; i < count; ++i) {
        free(batch->stems[i]);
    }
    free(batch->stems);
    free(batch->outcomes);
}

static void choose_measures(Batch* batch)
{
    const bool summarized = !batch->kinds || batch->json || batch->table_path;
    unsigned needs = summarized ? AUS_NEEDS_SPLIT | AUS_NEEDS_FEATURES : 0;
    for (size_t i = 0; aus_kind_at(i); ++i) {
        needs |= batch->kinds & (1U << i) ? aus_kind_at(i)->needs : 0;
    }
    batch->options.split = needs & AUS_NEEDS_SPLIT;
    batch->options.features = needs & AUS_NEEDS_FEATURES;
    batch->options.keep_signal = needs & AUS_NEEDS_SIGNAL;
    batch->options.keep_open = needs & AUS_NEEDS_FILE;
}

static void find_recordings(Batch* batch, int count, char** operands)
{
    for (int i = 0; i < count; ++i) {
        AusError error;
        if (!aus_input_find(&batch->options.input, operands[i], &batch->recordings, &error)) {
            aus_complain("%s", error.text);
            batch->failed = true;
        }
    }
    for (size_t i = 0; i < batch->recordings.count; ++i) {
        aus_output_protect(batch->recordings.paths[i]);
    }
}

static bool prepare_outputs(Batch* batch, AusError* error)
{
    if (batch->kinds && !aus_make_folder(batch->folder, error)) {
        return false;
    }
    batch->table = batch->table_path ? aus_result_table_open(batch->table_path, error) : NULL;
    return batch->table || !batch->table_path;
}

static AusExit run_batch(Batch* batch)
{
    AusError error;
    const AusAnalysisOptions* options = &batch->options;
    if (!aus_input_check(&options->input, options->detector, batch->recordings.count > 1, &error)) {
        return aus_wrong_usage("analyze", "%s", error.text);
    }
    choose_measures(batch);
    const bool prepared = prepare_outputs(batch, &error);
    if (prepared) {
        analyze_all(batch);
    }
    if (!prepared || (batch->table && !aus_result_table_commit(batch->table, &error))) {
        aus_complain("%s", error.text);
        return AUS_EXIT_FAILED;
    }
    return batch->failed ? AUS_EXIT_FAILED : AUS_EXIT_DONE;
}

// Standard output carries one thing.
static bool check_table(Batch* batch, AusError* error)
{
    const char* path = batch->table_path ? batch->table_path : "";
    const bool piped = strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
    batch->quiet |= piped || batch->json;
    if (aus_is_recording_name(path)) {
        return aus_fail(error, "--table takes the name of a CSV file to write, not '%s'", path);
    }
    return !(piped && batch->json) ||
           aus_fail(error, "--json and --table - cannot both have standard output");
}

static void list_kinds(int count, char** operands)
{
    (void)count;
    (void)operands;
    puts("\nKinds:");
    for (size_t i = 0; aus_kind_at(i); ++i) {
        char* text = aus_format("DIR/STEM%s: %s.", aus_kind_at(i)->ending, aus_kind_at(i)->help);
        aus_help_entry(aus_kind_at(i)->name, text);
        free(text);
    }
}

static AusExit analyze_main(int argc, char** argv)
{
    static const AusChoice edges[] = {{"tracker", ""}, {"network", ""}};
    Batch batch = {.threads = 1};
    const char* kinds = NULL;
    int detector = AUS_DETECTOR_TRACKER;
    int network_edges = 0;
    int cut_out = 0;
    int beat_window = 0;
    const AusOption options[] = {
        {"out", 'o', "DIR", "The folder for the results, made if need be. Default: this one.",
         .text = &batch.folder},
        {"write", 'w', "KINDS",
         "Which results to write, with commas between, or all. Only what they need is computed. "
         "Default: none, or with --out " KINDS_WITHOUT_WRITE ".",
         .text = &kinds},
        {"table", 0, "CSV", "Write a row a recording, with every finding and feature.",
         .text = &batch.table_path},
        {"json", 0, NULL, "Print each summary as a line of JSON.", .flag = &batch.json},
        aus_port_option("detector", &aus_plugin_gate, "detector", &detector),
        {"edges", 0, "CHOICE",
         "Where each sound starts and ends: as the detector has it, or by the published boundary "
         "network.",
         .integer = &network_edges, AUS_CHOICES(edges)},
        aus_port_option("split-method", &aus_plugin_split, "method", &batch.options.split_method),
        aus_port_option("split-input", &aus_plugin_split, "input", &cut_out),
        aus_port_option("window", &aus_plugin_features, "window", &beat_window),
        AUS_INPUT_OPTIONS(&batch.options.input),
        {"jobs", 'j', "N", "Analyse N recordings at once; 0 for one a processor. Default: 1.",
         .integer = &batch.threads, .maximum = AUS_MAX_THREADS},
        {"quiet", 'q', NULL, "Print no summaries.", .flag = &batch.quiet},
        {0},
    };
    const AusUsage usage = {
        "[OPTION...] FILE|DIR...",
        "Finds S1 and S2 in each recording, measures heart rate, S2 split, murmur and quality, and "
        "prints a summary. A folder stands for the recordings in it and below it, and - for "
        "standard input.",
        "auscult analyze recording.wav\n"
        "auscult analyze --out results --write tsv,json -j 2 recordings\n"
        "auscult analyze --table results.csv recordings\n"
        "auscult analyze --labels corrected.txt --write html recording.wav",
        options, list_kinds};
    AusExit status;
    if (!aus_options_parse(&usage, &argc, argv, &status)) {
        return status;
    }
    AusError error;
    if ((kinds || batch.folder) &&
        !aus_kinds_parse(kinds ? kinds : KINDS_WITHOUT_WRITE, &batch.kinds, &error)) {
        return aus_wrong_usage(argv[0], "%s", error.text);
    }
    if (!check_table(&batch, &error)) {
        return aus_wrong_usage(argv[0], "%s", error.text);
    }
    if (argc < 2) {
        return aus_wrong_usage(argv[0], "name a recording or a folder");
    }
    batch.folder = batch.folder ? batch.folder : ".";
    batch.options.detector = cut_out ? AUS_DETECTOR_NONE : (AusDetector)detector;
    batch.options.network_edges = network_edges;
    batch.options.beat_window = beat_window;
    find_recordings(&batch, argc - 1, argv + 1);
    status = run_batch(&batch);
    aus_paths_free(&batch.recordings);
    return status;
}

const AusCommand aus_command_analyze = {"analyze", "Label and measure recordings", analyze_main};
