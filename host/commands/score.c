// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/score/score.h"

#include "host/files/path.h"
#include "host/util/memory.h"
#include "host/util/options.h"
#include "host/util/words.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_TOLERANCE_S 0.06

typedef struct {
    char* stem;
    const char* path;
} Record;

// A folder's label files, one a stem, in order of stem.
typedef struct {
    AusPaths files;
    Record* records;
    size_t count;
} Folder;

typedef struct {
    AusScore score;
    size_t references;
    size_t not_found;
    size_t without_gaps;
    bool failed;
} Tally;

static bool is_label_name(const char* name)
{
    return aus_ends_with(name, ".tsv") || aus_ends_with(name, ".txt");
}

// Any other text file may have that ending too: CirCor describes each patient in one.
static bool is_plain_text(const char* path)
{
    return aus_ends_with(path, ".txt") && !aus_ends_with(path, ".labels.txt");
}

static int preference(const char* path)
{
    return aus_ends_with(path, ".tsv") ? 0 : 1 + is_plain_text(path);
}

static int compare_stems(const void* a, const void* b)
{
    return strcmp(((const Record*)a)->stem, ((const Record*)b)->stem);
}

static int compare_records(const void* a, const void* b)
{
    const int order = compare_stems(a, b);
    return order ? order
                 : preference(((const Record*)a)->path) - preference(((const Record*)b)->path);
}

static bool lies_in(const char* path, const char* folder)
{
    const char* below = path + strlen(folder);
    return !strchr(below + strspn(below, "/"), '/');
}

static bool keep_one_a_stem(Folder* folder, AusError* error)
{
    qsort(folder->records, folder->count, sizeof(Record), compare_records);
    bool distinct = true;
    size_t kept = 0;
    for (size_t i = 0; i < folder->count; ++i) {
        const Record record = folder->records[i];
        const Record* last = kept > 0 ? &folder->records[kept - 1] : NULL;
        if (!last || compare_stems(last, &record) != 0) {
            folder->records[kept++] = record;
            continue;
        }
        if (compare_records(last, &record) == 0 && !is_plain_text(record.path)) {
            distinct =
                aus_fail(error, "%s and %s are labels of the same name; score one folder at a time",
                         last->path, record.path);
        }
        free(record.stem);
    }
    folder->count = kept;
    return distinct;
}

// Subfolders count only if the folder itself has no labels: results are often kept in one.
static bool read_folder(const char* path, Folder* folder, AusError* error)
{
    if (!aus_is_folder(path)) {
        return aus_fail(error, "%s: %s", path, strerror(access(path, F_OK) == 0 ? ENOTDIR : errno));
    }
    if (!aus_find_files(path, is_label_name, &folder->files, error)) {
        return false;
    }
    char* const* paths = folder->files.paths;
    bool flat = false;
    for (size_t i = 0; i < folder->files.count; ++i) {
        flat |= lies_in(paths[i], path) && !is_plain_text(paths[i]);
    }
    folder->records = aus_allocate(folder->files.count, sizeof(Record));
    for (size_t i = 0; i < folder->files.count; ++i) {
        if (!flat || lies_in(paths[i], path)) {
            folder->records[folder->count++] = (Record){aus_labels_stem(paths[i]), paths[i]};
        }
    }
    return keep_one_a_stem(folder, error);
}

static void free_folder(Folder* folder)
{
    for (size_t i = 0; i < folder->count; ++i) {
        free(folder->records[i].stem);
    }
    free(folder->records);
    aus_paths_free(&folder->files);
}

static bool lacks_gaps(const AusLabels* labels)
{
    size_t sounds = 0;
    for (size_t i = 0; i < labels->count; ++i) {
        if (labels->rows[i].phase == AUS_SYSTOLE || labels->rows[i].phase == AUS_DIASTOLE) {
            return false;
        }
        sounds += aus_phase_is_sound(labels->rows[i].phase);
    }
    return sounds > 1;
}

static void warn_of_other_labels(const char* path, const AusLabels* labels)
{
    AusError warning;
    if (aus_labels_note_others(path, labels, &warning)) {
        aus_warn("%s", warning.text);
    }
}

static bool read_labels(const char* path, AusLabels* labels, AusError* error)
{
    return aus_labels_read(path, labels, error) && aus_labels_check_seconds(path, labels, error);
}

static void score_record(Tally* tally, const char* reference_path, const char* found_path)
{
    AusLabels reference = {0};
    AusLabels found = {0};
    AusError error;
    const bool read = read_labels(reference_path, &reference, &error);
    if (reference.count == 0 && !found_path && is_plain_text(reference_path)) {
        return;
    }
    if (read && (!found_path || read_labels(found_path, &found, &error))) {
        aus_score_add(&tally->score, &reference, &found);
        warn_of_other_labels(reference_path, &reference);
        warn_of_other_labels(found_path, &found);
        if (reference.count == 0) {
            aus_warn("%s: this reference is empty", reference_path);
        }
        ++tally->references;
        tally->not_found += !found_path;
        tally->without_gaps += lacks_gaps(&reference);
    } else {
        aus_complain("%s", error.text);
        tally->failed = true;
    }
    aus_labels_free(&found);
    aus_labels_free(&reference);
}

static void score_folders(Tally* tally, const char* reference_path, const char* found_path)
{
    Folder reference = {0};
    Folder found = {0};
    AusError error;
    if (!read_folder(reference_path, &reference, &error) ||
        !read_folder(found_path, &found, &error)) {
        aus_complain("%s", error.text);
        tally->failed = true;
    } else {
        for (size_t i = 0; i < reference.count; ++i) {
            const Record* match = bsearch(&reference.records[i], found.records, found.count,
                                          sizeof(Record), compare_stems);
            score_record(tally, reference.records[i].path, match ? match->path : NULL);
            aus_progress("of the records", (double)i / (double)reference.count);
        }
    }
    free_folder(&found);
    free_folder(&reference);
}

static AusExit report(Tally* tally, const char* reference_path, const char* found_path)
{
    if (tally->references == 0) {
        if (!tally->failed) {
            aus_complain("%s: no label files (.tsv, or Audacity's .txt) in this folder",
                         reference_path);
        }
        return AUS_EXIT_FAILED;
    }
    if (tally->not_found > 0) {
        aus_warn("%zu of %zu records have no labels in %s; their sounds count as missed",
                 tally->not_found, tally->references, found_path);
    }
    if (tally->without_gaps > 0) {
        aus_warn("%zu of %zu references label no systole or diastole, so extra sounds there are "
                 "not counted",
                 tally->without_gaps, tally->references);
    }
    aus_progress_end();
    aus_score_print(stdout, &tally->score);
    aus_score_free(&tally->score);
    return tally->failed ? AUS_EXIT_FAILED : AUS_EXIT_DONE;
}

static AusExit score_main(int argc, char** argv)
{
    Tally tally = {.score = {.tolerance_s = DEFAULT_TOLERANCE_S}};
    const AusOption options[] = {
        {"tolerance", 0, "SECONDS",
         "How far apart the centres of matching sounds may be. Default: 0.06.",
         .number = &tally.score.tolerance_s, .maximum = 10},
        {"skip", 0, "SECONDS", "Leave out the start of each record. Default: 0.",
         .number = &tally.score.skip_s, .maximum = 1e6},
        {0},
    };
    const AusUsage usage = {
        "[OPTION...] REFERENCE_DIR FOUND_DIR",
        "Compares the S1 and S2 labels in two folders, or two files, and prints their agreement as "
        "JSON. Files are paired by name, and may be CirCor's (.tsv) or Audacity's (.txt).",
        "auscult analyze --out found --write tsv recordings\nauscult score recordings found",
        options, NULL};
    AusExit status;
    if (!aus_options_parse(&usage, &argc, argv, &status)) {
        return status;
    }
    if (argc != 3) {
        return aus_wrong_usage(argv[0],
                               "name two folders: the reference labels', then the found ones'");
    }
    if (aus_is_folder(argv[1]) || aus_is_folder(argv[2])) {
        score_folders(&tally, argv[1], argv[2]);
    } else {
        score_record(&tally, argv[1], argv[2]);
    }
    return report(&tally, argv[1], argv[2]);
}

const AusCommand aus_command_score = {"score", "Compare S1 and S2 labels with reference labels",
                                      score_main};
