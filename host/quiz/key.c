// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/key.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <string.h>

// A title or a note may stand above the headings, in this many rows.
#define MOST_TITLE_ROWS 20

typedef enum { RECORDING, ANSWER, EXPLANATION, TOPIC, ROLES } Role;

static const char* const headings[ROLES][8] = {
    [RECORDING] = {"file", "file name", "recording", "clip", "audio", "sound", "name"},
    [ANSWER] = {"answer", "correct answer", "finding", "diagnosis", "label"},
    [EXPLANATION] = {"explanation", "feedback", "comment", "notes", "note", "description"},
    [TOPIC] = {"topic"},
};

typedef struct {
    const char* name;
    const AusNames* names;
    char separator;
    size_t columns[ROLES];
    const AusCellRow* heading; ///< or NULL
    size_t narrowest;          ///< the fewest cells in a row
    size_t first;              ///< the index of the first row of data
} Layout;

static bool names_a_file(const AusNames* names, const AusCellRow* row)
{
    bool found = false;
    for (size_t i = 0; i < row->count && !found; ++i) {
        found = *row->cells[i].key && aus_names_find(names, row->cells[i].text).file != AUS_NOWHERE;
    }
    return found;
}

// The separator is the one that sets the most files' names apart. With none of them found, it is
// the one that divides the most rows.
static AusCells split(const AusText* text, Layout* layout)
{
    AusCells best = {0};
    size_t best_score = 0;
    for (const char* separator = "\t;,|"; *separator; ++separator) {
        AusCells cells = aus_cells_split(text, *separator);
        size_t score = 1;
        for (size_t i = 0; i < cells.count; ++i) {
            const AusCellRow* row = &cells.rows[i];
            if (row->count >= 2 || row->number == cells.unclosed) {
                score += 1 + text->count * names_a_file(layout->names, row);
            }
        }
        if (score > best_score) {
            aus_cells_free(&best);
            best = cells;
            best_score = score;
            layout->separator = *separator;
        } else {
            aus_cells_free(&cells);
        }
    }
    return best;
}

static size_t find_column(const AusCellRow* row, Role role)
{
    size_t column = AUS_NOWHERE;
    for (const char* const* word = headings[role]; *word && column == AUS_NOWHERE; ++word) {
        column = aus_cells_heading(row, *word);
    }
    return column;
}

static bool is_taken(const Layout* layout, size_t column)
{
    bool taken = false;
    for (Role role = 0; role < ROLES; ++role) {
        taken |= layout->columns[role] == column;
    }
    return taken;
}

// Returns whether the row holds headings. A role that none names keeps its usual column, if free.
static bool take_headings(Layout* layout, const AusCellRow* row)
{
    if (row->filled < 2 ||
        (find_column(row, RECORDING) == AUS_NOWHERE && find_column(row, ANSWER) == AUS_NOWHERE)) {
        return false;
    }
    for (Role role = 0; role < ROLES; ++role) {
        layout->columns[role] = find_column(row, role);
    }
    for (Role role = 0; role <= ANSWER; ++role) {
        for (size_t k = 0; layout->columns[role] == AUS_NOWHERE; ++k) {
            layout->columns[role] = is_taken(layout, k) ? AUS_NOWHERE : k;
        }
    }
    for (size_t k = 0; k < row->count; ++k) {
        if (*row->cells[k].key && !is_taken(layout, k)) {
            aus_warn("%s: the column '%s' is not used; the quiz reads 'file', 'answer', "
                     "'explanation' and 'topic'",
                     layout->name, row->cells[k].text);
        }
    }
    layout->heading = row;
    return true;
}

// Without headings that we know, rows above the first recording are taken for a title or for
// headings in another language, unless they hold what looks like a recording's name.
static void find_layout(Layout* layout, const AusCells* cells)
{
    const size_t reach = aus_min_size(cells->count, MOST_TITLE_ROWS);
    size_t first = 0;
    for (; first < reach && !names_a_file(layout->names, &cells->rows[first]); ++first) {
        if (take_headings(layout, &cells->rows[first])) {
            layout->first = first + 1;
            return;
        }
    }
    size_t margin = first < reach ? AUS_NOWHERE : 0; // of empty columns at the left
    for (size_t k = 0; margin == AUS_NOWHERE; ++k) {
        margin = *cells->rows[first].cells[k].key ? k : margin;
    }
    const size_t columns[ROLES] = {margin, margin + 1, margin + 2, AUS_NOWHERE};
    memcpy(layout->columns, columns, sizeof(columns));
    for (; first < reach && layout->first < first; ++layout->first) {
        const AusCellRow* row = &cells->rows[layout->first];
        if (aus_is_recording_name(aus_cell(row, margin)->text)) {
            break;
        }
        aus_warn("%s: row %zu is taken for a heading, since no recording is named '%s'",
                 layout->name, row->number, aus_cell(row, margin)->text);
    }
}

// In a typed table, an explanation in the last column may have commas and no quotation marks. A
// spreadsheet gives every row the same number of cells.
static char* read_explanation(const Layout* layout, const AusCellRow* row)
{
    const size_t column = layout->columns[EXPLANATION];
    const bool last =
        column != AUS_NOWHERE &&
        (layout->heading ? column + 1 == layout->heading->count : row->count > layout->narrowest);
    char* text = NULL;
    size_t size = 0;
    FILE* stream = aus_need(open_memstream(&text, &size));
    fputs(aus_cell(row, column)->text, stream);
    for (size_t k = column + 1; last && k < row->count; ++k) {
        if (*row->cells[k].key) {
            fprintf(stream, "%s %s", layout->separator == ';' ? ";" : ",", row->cells[k].text);
        }
    }
    fclose(stream);
    return aus_need(text);
}

// Returns whether the row repeats an earlier one. That is a fault if the answer differs.
static bool repeats(AusKey* key, const Layout* layout, const AusKeyRow* row)
{
    for (size_t i = 0; i < key->count; ++i) {
        const AusKeyRow* other = &key->rows[i];
        if (other->file != row->file || strcmp(other->topic->key, row->topic->key) != 0) {
            continue;
        }
        if (strcmp(other->answer->key, row->answer->key) == 0) {
            aus_warn("%s: row %zu repeats row %zu, and is left out", layout->name, row->number,
                     other->number);
        } else {
            aus_complain("%s: row %zu gives %s the answer '%s', but row %zu gave it '%s'",
                         layout->name, row->number, aus_names_shown(layout->names, row->file),
                         row->answer->text, other->number, other->answer->text);
            ++key->faults;
        }
        return true;
    }
    return false;
}

static bool check_file(const Layout* layout, size_t number, const char* typed, AusMatch match)
{
    if (!*typed) {
        aus_complain("%s: row %zu names no file", layout->name, number);
    } else if (match.file == AUS_NOWHERE) {
        aus_complain("%s: row %zu: there is no recording '%s' in the folder", layout->name, number,
                     typed);
    } else if (match.rival != AUS_NOWHERE) {
        aus_complain("%s: row %zu: '%s' could be %s or %s; write the one that is meant",
                     layout->name, number, typed, aus_names_shown(layout->names, match.file),
                     aus_names_shown(layout->names, match.rival));
    }
    return *typed && match.file != AUS_NOWHERE && match.rival == AUS_NOWHERE;
}

static void take_row(AusKey* key, const Layout* layout, const AusCellRow* cells)
{
    const char* typed = aus_cell(cells, layout->columns[RECORDING])->text;
    const AusMatch match = aus_names_find(layout->names, typed);
    AusKeyRow row = {cells->number, match.file, aus_cell(cells, layout->columns[TOPIC]),
                     aus_cell(cells, layout->columns[ANSWER]), NULL};
    const bool found = check_file(layout, row.number, typed, match);
    if (!*row.answer->key) {
        aus_complain("%s: row %zu has no answer", layout->name, row.number);
    }
    if (!found || !*row.answer->key) {
        ++key->faults;
    } else if (!repeats(key, layout, &row)) {
        row.explanation = read_explanation(layout, cells);
        key->rows = aus_grow(key->rows, key->count, sizeof(AusKeyRow));
        key->rows[key->count++] = row;
    }
}

// Tables that are joined end to end repeat their headings.
static bool is_heading_again(const Layout* layout, const AusCellRow* row)
{
    bool same = layout->heading != NULL;
    for (Role role = 0; same && role <= ANSWER; ++role) {
        same = strcmp(aus_cell(row, layout->columns[role])->key,
                      aus_cell(layout->heading, layout->columns[role])->key) == 0;
    }
    return same;
}

AusKey aus_key_read(const AusText* text, const char* name, const AusNames* names,
                    const char* topics)
{
    Layout layout = {.name = name, .names = names};
    AusKey key = {.cells = split(text, &layout)};
    if (key.cells.unclosed) {
        aus_complain("%s: row %zu opens a quotation mark and never closes it", name,
                     key.cells.unclosed);
        key.faults = 1;
        return key;
    }
    find_layout(&layout, &key.cells);
    layout.narrowest = key.cells.width;
    for (size_t i = layout.first; i < key.cells.count; ++i) {
        layout.narrowest = aus_min_size(layout.narrowest, key.cells.rows[i].count);
    }
    for (size_t i = layout.first; i < key.cells.count; ++i) {
        const AusCellRow* row = &key.cells.rows[i];
        if (!is_heading_again(&layout, row) &&
            (!topics || aus_key_listed(aus_cell(row, layout.columns[TOPIC])->key, topics))) {
            take_row(&key, &layout, row);
        }
    }
    return key;
}

void aus_key_free(AusKey* key)
{
    for (size_t i = 0; i < key->count; ++i) {
        free(key->rows[i].explanation);
    }
    free(key->rows);
    aus_cells_free(&key->cells);
    *key = (AusKey){0};
}
