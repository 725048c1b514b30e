// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Which files of a folder are its recordings.

#include "dsp/base/units.h"
#include "host/files/path.h"
#include "host/files/wfdb.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Fewer lines than this cannot hold a beat, even at the lowest rate.
#define FEWEST_SAMPLES 200

static bool has_ending(const char* name, const char* const* endings)
{
    while (*endings && !aus_ends_with(name, *endings)) {
        ++endings;
    }
    return *endings != NULL;
}

bool aus_is_recording_name(const char* name)
{
    static const char* const endings[] = {
        ".wav", ".wave", ".bwf",  ".rf64", ".w64",  ".aif", ".aiff",         ".aifc", ".au",
        ".caf", ".flac", ".ogg",  ".oga",  ".opus", ".mp3", ".m4a",          ".mp4",  ".aac",
        ".3gp", ".amr",  ".webm", ".wma",  ".wv",   ".mka", AUS_WFDB_ENDING, NULL};
    return has_ending(name, endings);
}

static bool is_text_name(const char* name)
{
    static const char* const texts[] = {".csv", ".txt", ".tsv", ".log", NULL};
    static const char* const results[] = {".beats.csv", ".labels.txt", "features.csv", NULL};
    return has_ending(name, texts) && !has_ending(name, results);
}

static bool is_recording_or_text_name(const char* name)
{
    return aus_is_recording_name(name) || is_text_name(name);
}

// A pipe would never answer. Looking at a file does not make it an input, which nothing may
// replace.
static bool read_plain_file(const char* path, AusText* text)
{
    struct stat status;
    AusError error;
    const bool plain = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    const int file = plain ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    const bool read = file >= 0 && aus_text_read_open(file, text, &error);
    if (file >= 0) {
        close(file);
    }
    return read;
}

// Tables have words in their rows, and label files a row that starts where the last one ended.
static bool holds_samples(const char* path)
{
    AusText text;
    if (!read_plain_file(path, &text)) {
        return false;
    }
    size_t numeric = 0;
    size_t chained = 0;
    for (size_t i = 1; i < text.count; ++i) {
        const char* line = text.lines[i];
        const char* end = text.lines[i - 1] + strcspn(text.lines[i - 1], "\t;");
        const size_t length = strcspn(line, "\t;");
        numeric += *line && (!line[strspn(line, "0123456789+-.,;:eE>\"' \t")] || strchr(line, ':'));
        chained += *end && line[length] && strncmp(line, end + 1, length + 1) == 0;
    }
    const bool our_table = text.count > 0 && strncmp(text.lines[0], "file,error,", 11) == 0;
    const bool samples = !our_table && numeric >= FEWEST_SAMPLES && 2 * numeric > text.count &&
                         2 * chained < numeric;
    aus_text_free(&text);
    return samples;
}

// A header counts in place of the audio files that it names, unless it adds nothing to them or
// cannot be read. Adds those that do not count to `doubles`.
static void find_doubles(const char* path, const AusPaths* files, AusPaths* doubles)
{
    AusText text = {0};
    AusWfdbHeader header;
    AusError error;
    AusPaths audio = {0};
    bool adds = false;
    bool whole = read_plain_file(path, &text) && aus_wfdb_header_parse(&text, &header, &error);
    for (int i = 0; whole && i < header.count; ++i) {
        char* file = aus_wfdb_signal_path(path, &header.signals[i]);
        whole = access(file, F_OK) == 0;
        adds |= i > 0 || !aus_is_recording_name(file);
        aus_paths_add(&audio, file);
        free(file);
    }
    const size_t stem = strlen(path) - strlen(AUS_WFDB_ENDING);
    bool beside_audio = whole;
    for (size_t i = 0; !whole && i < files->count; ++i) {
        const char* other = files->paths[i];
        beside_audio |= other != path && strncmp(other, path, stem) == 0 && other[stem] == '.' &&
                        aus_is_recording_name(other);
    }
    for (size_t i = 0; whole && adds && i < audio.count; ++i) {
        aus_paths_add(doubles, audio.paths[i]);
    }
    if (beside_audio && !(whole && adds)) {
        aus_paths_add(doubles, path);
    }
    aus_paths_free(&audio);
    aus_text_free(&text);
}

static int by_text(const void* a, const void* b)
{
    return strcmp(*(char* const*)a, *(char* const*)b);
}

static bool find_in_folder(const char* folder, bool texts, AusPaths* found, AusError* error)
{
    AusPaths files = {0};
    AusPaths doubles = {0};
    const bool complete = aus_find_files(folder, is_recording_or_text_name, &files, error);
    bool any_audio = false;
    aus_paths_add(&doubles, "");
    for (size_t i = 0; i < files.count; ++i) {
        any_audio |= aus_is_recording_name(files.paths[i]);
        if (aus_ends_with(files.paths[i], AUS_WFDB_ENDING)) {
            find_doubles(files.paths[i], &files, &doubles);
        }
    }
    qsort(doubles.paths, doubles.count, sizeof(char*), by_text);
    for (size_t i = 0; i < files.count; ++i) {
        const char* path = files.paths[i];
        if (is_text_name(path)
                ? (texts || !any_audio) && holds_samples(path)
                : !bsearch(&path, doubles.paths, doubles.count, sizeof(char*), by_text)) {
            aus_paths_add(found, path);
        }
    }
    aus_paths_free(&files);
    aus_paths_free(&doubles);
    return complete;
}

bool aus_find_recordings_with(const char* path, bool texts, AusPaths* found, AusError* error)
{
    if (strcmp(path, "-") == 0 || !aus_is_folder(path)) {
        aus_paths_add(found, path);
        return true;
    }
    const size_t before = found->count;
    return find_in_folder(path, texts, found, error) &&
           (found->count > before || aus_fail(error, "%s: no recordings in this folder", path));
}

bool aus_find_recordings(const char* path, AusPaths* found, AusError* error)
{
    return aus_find_recordings_with(path, false, found, error);
}
