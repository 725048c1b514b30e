// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Finds the label file of a recording, and the length that its times must fit.

#include "host/files/corrected.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <string.h>
#include <sys/stat.h>

// Of files that are as new, the first counts.
static const char* const endings[] = {".txt", ".labels.txt", ".tsv"};

static double changed_s(const char* path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode)
               ? (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec
               : NAN;
}

// The folder may mirror the recordings' subfolders, so "a/b/c.wav" is looked for as "a/b/c", "b/c"
// and "c". The newest file comes first: it is the one that was edited.
static AusPaths find_files(const char* folder, const char* recording)
{
    AusPaths found = {0};
    const char* tail = strcmp(recording, "-") == 0 ? "stdin" : recording;
    for (; tail && found.count == 0; tail = strchr(tail, '/')) {
        tail += strspn(tail, "/");
        for (size_t i = 0; i < AUS_COUNT(endings) && !strstr(tail, "../"); ++i) {
            char* name = aus_path_with_ending(tail, endings[i]);
            char* path = aus_path_join(folder, name);
            if (!isnan(changed_s(path)) && !aus_same_file(path, recording)) {
                aus_paths_add(&found, path);
            }
            free(path);
            free(name);
        }
    }
    for (size_t i = 1; i < found.count; ++i) {
        char* path = found.paths[i];
        if (changed_s(path) > changed_s(found.paths[0])) {
            found.paths[i] = found.paths[0];
            found.paths[0] = path;
        }
    }
    return found;
}

// A header's length will do if the labels fit it. Otherwise the recording is read through.
static bool measure(AusAudioIn* in, const AusLabels* labels, double* duration_s, AusError* error)
{
    const AusAudioInfo* info = aus_audio_in_info(in);
    *duration_s = (double)info->frames / info->rate_hz;
    bool fit = true;
    for (size_t i = 0; i < labels->count; ++i) {
        fit &= labels->rows[i].phase == AUS_NO_PHASE || labels->rows[i].end_s <= *duration_s;
    }
    if (fit) {
        return true;
    }
    float block[4096];
    size_t frames = 0;
    for (size_t count; (count = aus_audio_in_read(in, block, AUS_COUNT(block))) > 0;) {
        frames += count;
    }
    *duration_s = (double)frames / info->rate_hz;
    return aus_audio_in_rewind(in, error);
}

static bool read_file(const char* path, AusAudioIn* in, AusCorrected* corrected, AusError* error)
{
    *corrected = (AusCorrected){0};
    AusLabels labels;
    double duration_s = 0.0;
    const bool done = aus_labels_read(path, &labels, error) &&
                      measure(in, &labels, &duration_s, error) &&
                      aus_corrected_make(aus_path_shown(path), &labels, duration_s,
                                         aus_audio_in_info(in)->file_rate_hz, corrected, error);
    aus_labels_free(&labels);
    return done;
}

static bool agrees(const char* path, AusAudioIn* in, const AusCorrected* chosen)
{
    AusCorrected other;
    AusError error;
    bool same = !read_file(path, in, &other, &error) || other.count == chosen->count;
    for (size_t i = 0; same && i < other.count; ++i) {
        const AusSound* a = &other.sounds[i];
        const AusSound* b = &chosen->sounds[i];
        same = a->phase == b->phase &&
               fabs(a->start_s - b->start_s) + fabs(a->end_s - b->end_s) < 1e-3;
    }
    aus_corrected_free(&other);
    return same;
}

bool aus_corrected_read(const char* where, const char* recording, AusAudioIn* in,
                        AusCorrected* corrected, AusError* error)
{
    if (!aus_is_folder(where)) {
        return read_file(where, in, corrected, error);
    }
    *corrected = (AusCorrected){0};
    AusPaths files = find_files(where, recording);
    if (files.count == 0) {
        char* stem = aus_path_stem(recording);
        aus_error_set(error, "%s: %s has no labels for it, named %s.tsv, %s.labels.txt or %s.txt",
                      aus_path_shown(recording), where, stem, stem, stem);
        free(stem);
        return false;
    }
    const bool done = read_file(files.paths[0], in, corrected, error);
    for (size_t i = 1; done && i < files.count; ++i) {
        if (!agrees(files.paths[i], in, corrected)) {
            aus_error_set(error, "%s: these labels were used, as they are newer than %s",
                          files.paths[0], files.paths[i]);
            aus_paths_add(&corrected->warnings, error->text);
        }
    }
    aus_paths_free(&files);
    return done;
}
