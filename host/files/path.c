// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/path.h"

#include "host/util/memory.h"
#include "host/util/words.h"

#include <errno.h>
#include <fts.h>
#include <string.h>
#include <sys/stat.h>

const char* aus_path_name(const char* path)
{
    const char* slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char* aus_path_with_ending(const char* path, const char* ending)
{
    const char* name = aus_path_name(path);
    const char* dot = strrchr(name, '.');
    const size_t length = dot && dot > name ? (size_t)(dot - path) : strlen(path);
    return aus_format("%.*s%s", (int)length, path, ending);
}

char* aus_path_stem(const char* path)
{
    return aus_path_with_ending(aus_path_name(path), "");
}

char* aus_path_folder(const char* path)
{
    const int length = (int)(aus_path_name(path) - path);
    return length == 0 ? aus_format(".") : aus_format("%.*s", length > 1 ? length - 1 : 1, path);
}

char* aus_path_join(const char* folder, const char* name)
{
    return aus_format("%s%s%s", folder, aus_ends_with(folder, "/") ? "" : "/", name);
}

const char* aus_path_shown(const char* path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool aus_is_folder(const char* path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool aus_same_file(const char* a, const char* b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool aus_make_folder(const char* path, AusError* error)
{
    if (aus_is_folder(path)) {
        return true;
    }
    char* parent = aus_path_folder(path);
    const bool have_parent = strcmp(parent, path) == 0 || aus_make_folder(parent, error);
    free(parent);
    if (have_parent && mkdir(path, 0777) != 0) {
        const int cause = errno;
        return aus_is_folder(path) ||
               aus_fail(error, "%s: cannot make this folder: %s", path, strerror(cause));
    }
    return have_parent;
}

void aus_paths_add(AusPaths* paths, const char* path)
{
    paths->paths = aus_grow(paths->paths, paths->count, sizeof(char*));
    paths->paths[paths->count++] = aus_format("%s", path);
}

void aus_paths_free(AusPaths* paths)
{
    for (size_t i = 0; i < paths->count; ++i) {
        free(paths->paths[i]);
    }
    free(paths->paths);
    *paths = (AusPaths){0};
}

static int by_name(const FTSENT** a, const FTSENT** b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

bool aus_find_files(const char* folder, bool (*wanted)(const char* name), AusPaths* found,
                    AusError* error)
{
    FTS* tree = fts_open((char*[]){(char*)folder, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR,
                         by_name);
    if (!tree) {
        return aus_fail(error, "%s: %s", folder, strerror(errno));
    }
    bool complete = true;
    for (FTSENT* entry = fts_read(tree); entry; entry = fts_read(tree)) {
        const bool cuts =
            entry->fts_info == FTS_D && aus_ends_with(entry->fts_name, AUS_CUTS_ENDING);
        if (entry->fts_level > 0 && (entry->fts_name[0] == '.' || cuts)) {
            fts_set(tree, entry, FTS_SKIP);
        } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS) {
            complete = aus_fail(error, "%s: %s", entry->fts_path, strerror(entry->fts_errno));
        } else if ((entry->fts_info == FTS_F || entry->fts_info == FTS_SL) &&
                   wanted(entry->fts_name)) {
            aus_paths_add(found, entry->fts_path);
        }
    }
    fts_close(tree);
    return complete;
}
