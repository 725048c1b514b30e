// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// File names, and finding the files in folders. Strings that are not const are the caller's to
// free.

#pragma once

#include "host/util/message.h"

/// What follows the last slash.
const char* aus_path_name(const char* path);

/// The name without its extension: "data/a.b.wav" gives "a.b".
char* aus_path_stem(const char* path);

/// The path with another ending: "data/a.wav" and ".tsv" give "data/a.tsv".
char* aus_path_with_ending(const char* path, const char* ending);

/// The folder that holds it: "a.wav" gives ".".
char* aus_path_folder(const char* path);

char* aus_path_join(const char* folder, const char* name);

/// For messages: the path, or "standard input" for "-".
const char* aus_path_shown(const char* path);

bool aus_is_folder(const char* path);

/// Whether both exist and are one file, by whatever names or links.
bool aus_same_file(const char* a, const char* b);

/// Like `mkdir -p`.
bool aus_make_folder(const char* path, AusError* error);

/// Starts as `{0}`.
typedef struct {
    char** paths;
    size_t count;
} AusPaths;

void aus_paths_add(AusPaths* paths, const char* path);
void aus_paths_free(AusPaths* paths);

/// Of the folder in which `analyze` saves a recording's beats.
#define AUS_CUTS_ENDING ".cuts"

/// Adds the files in a folder and its subfolders whose name is `wanted`, in order of name. Skips
/// hidden files and subfolders of cuts, and does not follow links to folders. If a folder cannot be
/// read it goes on with the others, and returns false.
bool aus_find_files(const char* folder, bool (*wanted)(const char* name), AusPaths* found,
                    AusError* error);

/// Whether the name has the extension of an audio format or a WFDB header, in any case.
bool aus_is_recording_name(const char* name);

/// Adds the recordings in a folder, of which there must be one; or else the path itself. A WFDB
/// header and its WAV count once. Text columns of samples count if there is nothing else.
bool aus_find_recordings(const char* path, AusPaths* found, AusError* error);

/// The same; with `texts`, as when the user gave their rate, text columns of samples always count.
bool aus_find_recordings_with(const char* path, bool texts, AusPaths* found, AusError* error);
