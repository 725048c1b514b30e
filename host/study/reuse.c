// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/reuse.h"

#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

enum { RECORDING, WINDOW, QUALITY, FIRST_FEATURE };

static bool find_columns(const AusStudy* study, const AusCellRow* header, size_t* columns,
                         AusError* error)
{
    static const char* const headings[FIRST_FEATURE] = {"recording", "window", "quality"};
    for (size_t i = 0; i < FIRST_FEATURE + study->feature_count; ++i) {
        const char* heading =
            i < FIRST_FEATURE ? headings[i] : aus_study_port(study, i - FIRST_FEATURE)->symbol;
        columns[i] = aus_cells_heading(header, heading);
        if (columns[i] == AUS_NOWHERE) {
            return aus_fail(error,
                            "has no column '%s'; --reuse takes the features.csv of a study that "
                            "had these features",
                            heading);
        }
    }
    return true;
}

static bool read_number(const AusCellRow* row, size_t column, double* value, AusError* error)
{
    const char* text = aus_cell(row, column)->text;
    *value = NAN;
    return aus_key_missing(aus_cell(row, column)->key) || aus_parse_number(text, value) ||
           aus_fail(error, "row %zu: '%s' is not a number", row->number, text);
}

static bool take_row(AusStudy* study, const AusCellRow* row, const size_t* columns, size_t file,
                     AusError* error)
{
    const char* window = aus_cell(row, columns[WINDOW])->key;
    if (strcmp(window, aus_study_windows[study->window].symbol) != 0) {
        return aus_fail(error, "row %zu: its features are of --window %s, not %s", row->number,
                        window, aus_study_windows[study->window].symbol);
    }
    double* values = study->values + file * study->feature_count;
    bool read = read_number(row, columns[QUALITY], &study->roster.entries[file].quality, error);
    for (size_t i = 0; read && i < study->feature_count; ++i) {
        read = read_number(row, columns[FIRST_FEATURE + i], &values[i], error);
    }
    return read;
}

// A spreadsheet saves with the separator of its country, and may add a line above the header.
static const AusCellRow* split(const AusText* text, AusCells* cells)
{
    for (const char* separator = AUS_SEPARATORS; *separator; ++separator) {
        aus_cells_free(cells);
        *cells = aus_cells_split(text, *separator);
        for (const AusCellRow* row = cells->rows; row < cells->rows + cells->count; ++row) {
            if (row->filled > 1 && aus_cells_heading(row, "recording") != AUS_NOWHERE) {
                return row;
            }
        }
    }
    return NULL;
}

// Only the very file counts, not a namesake in another format or folder.
static size_t find_file(const AusNames* names, const char* typed)
{
    typed += typed[0] == '\'' && typed[1] && strchr("=+-@", typed[1]); // as aus_csv_text() wrote it
    const AusMatch match = aus_names_find(names, typed);
    if (match.file == AUS_NOWHERE || match.rival != AUS_NOWHERE) {
        return AUS_NOWHERE;
    }
    char* written = aus_fold(typed);
    char* own = aus_fold(aus_names_shown(names, match.file));
    const bool same = strcmp(written, own) == 0;
    free(own);
    free(written);
    return same ? match.file : AUS_NOWHERE;
}

static size_t filled_width(const AusCellRow* row)
{
    size_t width = row->count;
    while (width > 0 && !*row->cells[width - 1].key) {
        --width;
    }
    return width;
}

bool aus_study_reuse(AusStudy* study, const AusText* text, AusError* error)
{
    size_t columns[FIRST_FEATURE + AUS_READING_COUNT] = {0};
    AusCells cells = {0};
    const AusCellRow* header = split(text, &cells);
    AusNames* names = aus_names_new(study->folder, &study->files);
    bool read = find_columns(study, header, columns, error) && header;
    const size_t width = read ? filled_width(header) : 0;
    for (size_t i = read ? (size_t)(header - cells.rows) + 1 : 0; read && i < cells.count; ++i) {
        const AusCellRow* row = &cells.rows[i];
        const size_t file = find_file(names, aus_cell(row, columns[RECORDING])->text);
        if (file != AUS_NOWHERE && study->roster.entries[file].standing == AUS_INCLUDED) {
            read = ((row->count >= width && filled_width(row) <= header->count) ||
                    aus_fail(error, "row %zu: has not as many cells as the header", row->number)) &&
                   take_row(study, row, columns, file, error);
        }
    }
    aus_names_free(names);
    aus_cells_free(&cells);
    return read;
}
