// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/kinds.h"
#include "host/analyze/results.h"
#include "host/files/audio_in.h"
#include "host/files/output.h"
#include "host/util/jobs.h"
#include "host/util/memory.h"
#include "host/util/options.h"

#include <string.h>

#define KINDS_WITHOUT_WRITE "tsv,labels,beats,json"

// What is printed about a recording when its turn comes.
typedef struct {
    char* summary;
    char* warning;
    char* failure;
} Outcome;

typedef struct {
    AusAnalysisOptions options;
    const char* folder;
    unsigned kinds;
    int threads;
    bool quiet;

    AusPaths recordings;
    char** stems;
    Outcome* outcomes;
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

// One that fails does not keep the others from being written.
static bool save_results(const Batch* batch, size_t index, const AusAnalysis* analysis,
                         AusError* error)
{
    bool saved = true;
    for (size_t i = 0; aus_kind_at(i); ++i) {
        if (batch->kinds & (1U << i)) {
            char* name = aus_format("%s%s", batch->stems[index], aus_kind_at(i)->ending);
            char* path = aus_path_join(batch->folder, name);
            size_t size = 0;
            char* content = render(aus_kind_at(i)->write, analysis, &size);
            saved &= aus_result_save(path, content, size, batch->recordings.paths[index], error);
            free(content);
            free(path);
            free(name);
        }
    }
    return saved;
}

static void analyze_one(void* context, size_t index)
{
    const Batch* batch = context;
    Outcome* outcome = &batch->outcomes[index];
    if (!batch->stems[index]) {
        return;
    }
    AusAnalysis analysis;
    AusError error;
    const bool read =
        aus_analyze_file(batch->recordings.paths[index], &batch->options, &analysis, &error);
    if (!read || !save_results(batch, index, &analysis, &error)) {
        outcome->failure = aus_format("%s", error.text);
    }
    if (read) {
        size_t size = 0;
        outcome->summary = batch->quiet ? NULL : render(aus_summary_print, &analysis, &size);
        outcome->warning =
            analysis.summary.warning ? aus_format("%s", analysis.summary.warning) : NULL;
        aus_analysis_free(&analysis);
    }
}

static void report_one(void* context, size_t index)
{
    Batch* batch = context;
    const Outcome* outcome = &batch->outcomes[index];
    const char* path = batch->recordings.paths[index];
    if (outcome->summary) {
        aus_progress_end();
        fputs(outcome->summary, stdout);
        fflush(stdout);
    }
    if (outcome->warning) {
        aus_warn("%s", outcome->warning);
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
    free(outcome->warning);
    free(outcome->failure);
}

static void analyze_all(Batch* batch)
{
    const size_t count = batch->recordings.count;
    for (size_t i = 0; i < count; ++i) {
        aus_output_protect(batch->recordings.paths[i]);
    }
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

static AusExit run_batch(Batch* batch, int count, char** operands)
{
    unsigned needs = batch->kinds ? 0 : AUS_NEEDS_SPLIT | AUS_NEEDS_FEATURES;
    for (size_t i = 0; aus_kind_at(i); ++i) {
        needs |= batch->kinds & (1U << i) ? aus_kind_at(i)->needs : 0;
    }
    batch->options.split = needs & AUS_NEEDS_SPLIT;
    batch->options.features = needs & AUS_NEEDS_FEATURES;
    batch->options.keep_signal = needs & AUS_NEEDS_SIGNAL;

    AusError error;
    if (batch->kinds && !aus_make_folder(batch->folder, &error)) {
        aus_complain("%s", error.text);
        return AUS_EXIT_FAILED;
    }
    for (int i = 0; i < count; ++i) {
        if (!aus_find_recordings(operands[i], &batch->recordings, &error)) {
            aus_complain("%s", error.text);
            batch->failed = true;
        }
    }
    analyze_all(batch);
    aus_paths_free(&batch->recordings);
    return batch->failed ? AUS_EXIT_FAILED : AUS_EXIT_DONE;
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
        aus_port_option("detector", &aus_plugin_gate, "detector", &detector),
        {"edges", 0, "CHOICE",
         "Where each sound starts and ends: as the detector has it, or by the published boundary "
         "network.",
         .integer = &network_edges, AUS_CHOICES(edges)},
        aus_port_option("split-method", &aus_plugin_split, "method", &batch.options.split_method),
        aus_port_option("split-input", &aus_plugin_split, "input", &cut_out),
        aus_port_option("window", &aus_plugin_features, "window", &beat_window),
        {"channel", 'c', "N", "The channel, from 1. Default: the one with the heart.",
         .integer = &batch.options.channel, .minimum = 1, .maximum = AUS_MAX_CHANNELS},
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
        "auscult analyze --out results --write tsv,json -j 2 recordings",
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
    if (argc < 2) {
        return aus_wrong_usage(argv[0], "name a recording or a folder");
    }
    batch.folder = batch.folder ? batch.folder : ".";
    batch.options.detector = cut_out ? AUS_DETECTOR_NONE : (AusDetector)detector;
    batch.options.network_edges = network_edges;
    batch.options.beat_window = beat_window;
    return run_batch(&batch, argc - 1, argv + 1);
}

const AusCommand aus_command_analyze = {"analyze", "Label and measure recordings", analyze_main};
