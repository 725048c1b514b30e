// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/results.h"

#include "host/files/labels.h"
#include "host/files/output.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define BEATS_ENDING ".beats.csv" // `synth` writes its true beats under that name

// A result carries, in an extended attribute, hashes of its content and of its recording's path.
#define STAMP_NAME "user.auscult.origin"
#define FNV_START 0xCBF29CE484222325ULL
#define FNV_PRIME 0x100000001B3ULL

typedef struct {
    uint64_t content;
    uint64_t recording;
} Stamp;

typedef struct {
    const char* stem;
    size_t recording;
} Claim;

static int compare_claims(const void* a, const void* b)
{
    return strcasecmp(((const Claim*)a)->stem, ((const Claim*)b)->stem);
}

// Returns the recording that has the stem: this one, unless it was taken.
static size_t claim(void** claims, Claim* wanted)
{
    return (*(Claim**)aus_need(tsearch(wanted, claims, compare_claims)))->recording;
}

static void keep_claim(void* unowned)
{
    (void)unowned;
}

// Every recording's own stem is claimed first, so that "a-2" never goes to a second "a" while there
// is an a-2.wav.
char** aus_result_stems(const AusPaths* recordings)
{
    char* const* paths = recordings->paths;
    char** stems = aus_allocate(recordings->count, sizeof(char*));
    Claim* wanted = aus_allocate(recordings->count, sizeof(Claim));
    void* claims = NULL;
    for (size_t i = 0; i < recordings->count; ++i) {
        stems[i] = strcmp(paths[i], "-") == 0 ? aus_format("stdin") : aus_path_stem(paths[i]);
        wanted[i] = (Claim){stems[i], i};
        claim(&claims, &wanted[i]);
    }
    for (size_t i = 0; i < recordings->count; ++i) {
        char* own = stems[i];
        size_t holder = 0;
        for (size_t serial = 2; stems[i] && (holder = claim(&claims, &wanted[i])) != i; ++serial) {
            const bool again =
                strcmp(paths[holder], paths[i]) == 0 || aus_same_file(paths[holder], paths[i]);
            free(stems[i] == own ? NULL : stems[i]);
            wanted[i].stem = stems[i] = again ? NULL : aus_format("%s-%zu", own, serial);
        }
        free(stems[i] == own ? NULL : own);
    }
    tdestroy(claims, keep_claim);
    free(wanted);
    return stems;
}

static uint64_t hash_more(uint64_t hash, const char* bytes, size_t size)
{
    for (size_t i = 0; i < size; ++i) {
        hash = (hash ^ (unsigned char)bytes[i]) * FNV_PRIME;
    }
    return hash;
}

static uint64_t hash_file(const char* path)
{
    uint64_t hash = FNV_START;
    FILE* stream = fopen(path, "rbe");
    if (!stream) {
        return 0;
    }
    char block[BUFSIZ];
    for (size_t count = 0; (count = fread(block, 1, sizeof(block), stream)) > 0;) {
        hash = hash_more(hash, block, count);
    }
    fclose(stream);
    return hash;
}

static Stamp make_stamp(const char* content, size_t size, const char* recording)
{
    char whole[PATH_MAX];
    const char* name = realpath(recording, whole) ? whole : recording;
    return (Stamp){hash_more(FNV_START, content, size), hash_more(FNV_START, name, strlen(name))};
}

static bool labels_a_recording(const char* path, const char* recording)
{
    const char* name = aus_path_name(path);
    char* stem = aus_ends_with(name, BEATS_ENDING)
                     ? aus_format("%.*s", (int)(strlen(name) - strlen(BEATS_ENDING)), name)
                     : aus_labels_stem(path);
    char* folder = aus_path_folder(path);
    DIR* entries = stem ? opendir(folder) : NULL;
    bool beside = false;
    for (const struct dirent* entry; entries && !beside && (entry = readdir(entries));) {
        if (strncmp(entry->d_name, stem, strlen(stem)) == 0) {
            char* other_stem = aus_path_stem(entry->d_name);
            char* other = aus_path_join(folder, entry->d_name);
            beside = strcmp(other_stem, stem) == 0 &&
                     (aus_is_recording_name(other) || aus_same_file(other, recording));
            free(other);
            free(other_stem);
        }
    }
    if (entries) {
        closedir(entries);
    }
    free(folder);
    free(stem);
    return beside;
}

static bool set_aside(const char* path, AusError* error)
{
    for (unsigned serial = 1;; ++serial) {
        char* kept = aus_format("%s.~%u~", path, serial);
        struct stat status;
        const bool vacant = lstat(kept, &status) != 0;
        const bool moved = vacant && rename(path, kept) == 0;
        if (moved) {
            aus_warn("%s was edited or came from elsewhere, and is kept as %s", path, kept);
        } else if (vacant) {
            aus_error_set(error, "%s: cannot keep the file that is there: %s", path,
                          strerror(errno));
        }
        free(kept);
        if (vacant) {
            return moved;
        }
    }
}

static bool make_way(const char* path, uint64_t content, Stamp fresh, const char* recording,
                     AusError* error)
{
    Stamp old = {0};
    const ssize_t size = getxattr(path, STAMP_NAME, &old, sizeof(old));
    const bool cannot_tell = size < 0 && errno == ENOTSUP;
    const bool untouched = size == sizeof(old) && old.content == content;
    if (untouched && old.recording == fresh.recording) {
        return true;
    }
    if (!untouched && labels_a_recording(path, recording)) {
        return aus_fail(
            error,
            "%s: will not overwrite labels that lie beside their recording, as they may "
            "be its reference; choose another folder with --out",
            path);
    }
    return cannot_tell || set_aside(path, error);
}

bool aus_result_save(const char* path, const char* content, size_t size, const char* recording,
                     AusError* error)
{
    const Stamp stamp = make_stamp(content, size, recording);
    struct stat status;
    if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        !aus_output_is_input(path)) {
        const uint64_t old_content = hash_file(path);
        if (old_content == stamp.content) {
            utimensat(AT_FDCWD, path, NULL, 0); // up to date, to make as well
            return true;
        }
        if (!make_way(path, old_content, stamp, recording, error)) {
            return false;
        }
    }
    AusOutput* output = aus_output_open(path, error);
    if (!output) {
        return false;
    }
    fwrite(content, 1, size, aus_output_stream(output));
    fsetxattr(fileno(aus_output_stream(output)), STAMP_NAME, &stamp, sizeof(stamp), 0);
    return aus_output_commit(output, error);
}

bool aus_result_withdraw(const char* path, const char* recording, AusError* error)
{
    if (aus_output_is_input(path)) {
        return true;
    }
    Stamp old = {0};
    const bool ours = getxattr(path, STAMP_NAME, &old, sizeof(old)) == sizeof(old) &&
                      old.content == hash_file(path) &&
                      old.recording == make_stamp("", 0, recording).recording;
    return ours ? unlink(path) == 0 ||
                      aus_fail(error, "%s: cannot remove it: %s", path, strerror(errno))
                : set_aside(path, error);
}
