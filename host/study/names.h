// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Finds a recording by the name that someone typed for it: in any case, and with or without its
// accents, its extension and folders in front.

#pragma once

#include "host/files/path.h"
#include "host/study/cells.h"

typedef struct AusNames AusNames;

/// `files` are those found in `folder`.
AusNames* aus_names_new(const char* folder, const AusPaths* files);
void aus_names_free(AusNames* names);

/// The file's path from the folder, in UTF-8.
const char* aus_names_shown(const AusNames* names, size_t file);

typedef struct {
    size_t file;  ///< an index into the files, or AUS_NOWHERE
    size_t rival; ///< another that fits as well, or AUS_NOWHERE
} AusMatch;

/// Among files of the same name, the folder decides, then the extension, then the exact spelling.
AusMatch aus_names_find(const AusNames* names, const char* typed);

/// The files of a patient: those named after him or her, as "101_AV.wav" and "101.wav" are after
/// 101, or in a folder of that name. A number may have lost its leading zeros in a spreadsheet.
/// Writes their indices to `files` unless that is NULL, and returns how many.
size_t aus_names_of_patient(const AusNames* names, const char* typed, size_t* files);

size_t aus_names_count(const AusNames* names);
