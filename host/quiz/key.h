// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A teacher's table of recordings and their answers, as any spreadsheet saves it. Its columns are
// the file, the answer and the explanation, in that order or under those headings. A column headed
// "topic" divides the quiz.

#pragma once

#include "host/study/names.h"

typedef struct {
    size_t number; ///< from 1, as a spreadsheet counts
    size_t file;   ///< an index into the files that were searched
    const AusCell* topic;
    const AusCell* answer;
    char* explanation;
} AusKeyRow;

typedef struct {
    AusKeyRow* rows; ///< those with no fault
    size_t count;
    size_t faults;
    AusCells cells;
} AusKey;

/// Reads the rows whose topic is in the comma-separated list, or all if that is NULL. Complains of
/// each fault, with `name` and the row.
AusKey aus_key_read(const AusText* text, const char* name, const AusNames* names,
                    const char* topics);

void aus_key_free(AusKey* key);
