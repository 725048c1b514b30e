// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A typed or exported table, cut into cells.

#pragma once

#include "host/files/text.h"

#include <stdint.h>

/// In the place of an index.
#define AUS_NOWHERE SIZE_MAX

/// What may stand between cells.
#define AUS_SEPARATORS "\t;,|"

typedef struct {
    char* text; ///< as it was typed, less its quotes and the spaces around it
    char* key;  ///< aus_cell_key() of that
} AusCell;

typedef struct {
    size_t number; ///< from 1, as a spreadsheet counts
    AusCell* cells;
    size_t count;
    size_t filled; ///< how many are not empty
} AusCellRow;

/// Without its blank rows.
typedef struct {
    AusCellRow* rows;
    size_t count;
    size_t width;
    size_t unclosed; ///< the number of a row whose quotation mark is never closed, or 0
} AusCells;

/// Reads RFC 4180, and forgives spaces around quotes and a quotation mark inside a plain cell.
AusCells aus_cells_split(const AusText* text, char separator);
void aus_cells_free(AusCells* cells);

/// An empty cell beyond the end of the row.
const AusCell* aus_cell(const AusCellRow* row, size_t column);

/// The column with that heading, whatever its case and punctuation, or AUS_NOWHERE. `row` may be
/// NULL.
size_t aus_cells_heading(const AusCellRow* row, const char* heading);

/// UTF-8 in lower case, with composed accents, single spaces and plain hyphens. The caller frees
/// it.
char* aus_fold(const char* typed);

/// The same, and in ASCII if it can be spelt so. macOS stores an accent in a file's name as a
/// character of its own, which nobody types.
char* aus_fold_accents(const char* text);

/// The number of characters in UTF-8 text.
size_t aus_text_width(const char* text);

/// Folded, and a number in one spelling: equal for all the ways of typing one value.
char* aus_cell_key(const char* text);

/// Whether it is empty, or what spreadsheets and statistics programs write for a missing value.
bool aus_key_missing(const char* key);

/// Whether a key is the whole of `list` or among its comma-separated values.
bool aus_key_listed(const char* key, const char* list);
