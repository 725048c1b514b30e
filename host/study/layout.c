// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/layout.h"

#include "dsp/base/units.h"
#include "host/study/naming.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

static const char* const options[AUS_ROLES] = {"--name", "--patient", "--where", "--group"};

// The headings that give a column its role unasked, the likeliest first.
static const char* const* const usual_headings[AUS_ROLES] = {
    [AUS_NAME_COLUMN] = (const char* const[]){"record", "recording", "file", "file name", NULL},
    [AUS_PATIENT_COLUMN] = (const char* const[]){"patient", "patient id", "subject", "subject id",
                                                 "participant", "participant id", "person", NULL},
    [AUS_WHERE_COLUMN] = (const char* const[]){NULL},
    [AUS_GROUP_COLUMN] = (const char* const[]){"group", "class", "label", "verdict", "diagnosis",
                                               "condition", "murmur", "outcome", "finding", NULL},
};

static bool names_recording(const AusNames* names, const AusCellRow* row, size_t column,
                            bool by_patient)
{
    const char* text = aus_cell(row, column)->text;
    return by_patient ? aus_names_of_patient(names, text, NULL) > 0
                      : aus_names_find(names, text).file != AUS_NOWHERE;
}

static size_t merit(const AusCells* cells, const AusNames* names, size_t column)
{
    return aus_naming_merit(aus_naming_count(cells, names, column));
}

// Keeps the separator and the name column that name most recordings. Returns 0 if none does.
static size_t split(const AusText* text, const AusNames* names, AusLayout* layout)
{
    size_t most = 0;
    for (const char* separator = AUS_SEPARATORS; *separator; ++separator) {
        AusCells cells = aus_cells_split(text, *separator);
        bool better = most == 0 && cells.width > layout->cells.width;
        for (size_t column = 0; column < aus_min_size(cells.width, AUS_MOST_COLUMNS); ++column) {
            const size_t count = merit(&cells, names, column);
            if (count > most) {
                most = count;
                better = true;
                layout->columns[AUS_NAME_COLUMN] = column;
            }
        }
        aus_cells_free(better ? &layout->cells : &cells);
        layout->cells = better ? cells : layout->cells;
    }
    return most;
}

static size_t find_usual_heading(const AusCellRow* row, AusRole role)
{
    size_t found = AUS_NOWHERE;
    for (const char* const* heading = usual_headings[role]; *heading && found == AUS_NOWHERE;
         ++heading) {
        found = aus_cells_heading(row, *heading);
    }
    return found;
}

// A row whose recording is missing still shares a value, such as its group, with one further down.
static bool looks_like_data(const AusLayout* layout, const AusCellRow* row, const AusCellRow* later)
{
    for (const AusCellRow* end = layout->cells.rows + layout->cells.count; later < end; ++later) {
        const size_t name = layout->columns[AUS_NAME_COLUMN];
        const bool repeat = strcmp(aus_cell(row, name)->key, aus_cell(later, name)->key) == 0;
        for (size_t column = 0; !repeat && column < row->count; ++column) {
            const char* key = row->cells[column].key;
            if (*key && strcmp(key, aus_cell(later, column)->key) == 0) {
                return row->filled > 1;
            }
        }
    }
    return false;
}

// The header is the fullest row above the data, and the last if several are as full.
static void find_header(AusLayout* layout, const AusNames* names)
{
    const AusCellRow* rows = layout->cells.rows;
    const AusCellRow* named = rows;
    const size_t name = layout->columns[AUS_NAME_COLUMN];
    const bool by_patient = aus_naming_by_patient(aus_naming_count(&layout->cells, names, name));
    while (named->filled < 2 || !names_recording(names, named, name, by_patient)) {
        ++named;
    }
    const AusCellRow* row = rows;
    for (; row < named; ++row) {
        const bool usual = find_usual_heading(row, AUS_GROUP_COLUMN) != AUS_NOWHERE;
        if (!usual && looks_like_data(layout, row, named)) {
            break;
        }
        if (layout->header ? row->filled >= layout->header->filled
                           : row->filled > 1 || (usual && row->count > 1)) {
            layout->header = row;
        }
    }
    layout->first_row = (size_t)((layout->header ? layout->header + 1 : row) - rows);
}

// Its first value, or NULL if it has none.
static const char* first_value(const AusLayout* layout, size_t column)
{
    for (size_t i = layout->first_row; i < layout->cells.count; ++i) {
        if (*aus_cell(&layout->cells.rows[i], column)->key) {
            return aus_cell(&layout->cells.rows[i], column)->text;
        }
    }
    return NULL;
}

static void append_columns(const AusLayout* layout, AusError* error)
{
    char list[1024] = "";
    for (size_t column = 0; column < aus_min_size(layout->cells.width, AUS_MOST_COLUMNS);
         ++column) {
        const char* heading = layout->header ? aus_cell(layout->header, column)->text : "";
        const char* value = first_value(layout, column);
        if (*heading || value) {
            char* item = *heading ? aus_format("%zu '%s'", column + 1, heading)
                                  : aus_format("%zu (%s...)", column + 1, value);
            aus_list_word(list, sizeof(list), item);
            free(item);
        }
    }
    aus_error_set(error, "%s. Its columns are %s", error->text, list);
}

static size_t find_asked(const AusLayout* layout, const char* asked)
{
    const size_t column = aus_cells_heading(layout->header, asked);
    double number = 0.0;
    if (column == AUS_NOWHERE && aus_parse_number(asked, &number) && number == floor(number) &&
        number >= 1.0 && number <= (double)layout->cells.width) {
        return (size_t)number - 1;
    }
    return column;
}

// The one column with values and no other role.
static size_t find_only_other(const AusLayout* layout)
{
    size_t found = AUS_NOWHERE;
    for (size_t column = 0; column < aus_min_size(layout->cells.width, AUS_MOST_COLUMNS);
         ++column) {
        bool taken = !first_value(layout, column) || layout->more_names[column] ||
                     column == layout->other_id;
        for (int role = 0; role < AUS_GROUP_COLUMN; ++role) {
            taken = taken || layout->columns[role] == column;
        }
        if (!taken && found != AUS_NOWHERE) {
            return AUS_NOWHERE;
        }
        found = taken ? found : column;
    }
    return found;
}

static size_t find_unasked(const AusLayout* layout, const AusNames* names, AusRole role)
{
    const size_t usual = find_usual_heading(layout->header, role);
    if (role == AUS_NAME_COLUMN) {
        const size_t best = layout->columns[role];
        return usual != AUS_NOWHERE && merit(&layout->cells, names, usual) > 0 ? usual : best;
    }
    return usual == AUS_NOWHERE && role == AUS_GROUP_COLUMN ? find_only_other(layout) : usual;
}

// An ECG that was taken with a recording is not a second recording.
static void find_more_names(AusLayout* layout, const AusNames* names)
{
    const size_t main = layout->columns[AUS_NAME_COLUMN];
    for (size_t column = 0; column < aus_min_size(layout->cells.width, AUS_MOST_COLUMNS);
         ++column) {
        const char* heading = layout->header ? aus_cell(layout->header, column)->key : "";
        layout->more_names[column] =
            column != main && column != layout->columns[AUS_PATIENT_COLUMN] &&
            !strstr(heading, "ecg") &&
            aus_naming_adds(&layout->cells, layout->first_row, names, main, column);
        layout->more_count += layout->more_names[column];
    }
}

// Needs the name and patient columns.
static void find_naming(AusLayout* layout, const AusNames* names, bool one_column)
{
    const size_t name = layout->columns[AUS_NAME_COLUMN];
    size_t* patient = &layout->columns[AUS_PATIENT_COLUMN];
    const AusNaming naming = aus_naming_count(&layout->cells, names, name);
    layout->by_patient =
        aus_naming_by_patient(naming) || (name == *patient && naming.patients >= naming.recordings);
    if (layout->by_patient) {
        *patient = *patient == AUS_NOWHERE ? name : *patient;
    } else if (!one_column) {
        find_more_names(layout, names);
    }
    layout->other_id =
        *patient != AUS_NOWHERE ? aus_cells_heading(layout->header, "additional id") : AUS_NOWHERE;
}

static bool assign_roles(AusLayout* layout, const AusNames* names, const char* const* asked,
                         AusError* error)
{
    for (AusRole role = 0; role < AUS_ROLES; ++role) {
        layout->columns[role] =
            asked[role] ? find_asked(layout, asked[role]) : find_unasked(layout, names, role);
        if (layout->columns[role] == AUS_NOWHERE && asked[role]) {
            return aus_fail(error, "has no column '%s' for %s", asked[role], options[role]);
        }
        if (role == AUS_PATIENT_COLUMN) {
            find_naming(layout, names, asked[AUS_NAME_COLUMN] != NULL);
        }
    }
    if (merit(&layout->cells, names, layout->columns[AUS_NAME_COLUMN]) == 0) {
        return aus_fail(error, "the column given with --name names no recording");
    }
    return layout->columns[AUS_GROUP_COLUMN] != AUS_NOWHERE ||
           aus_fail(error, "say with --group COLUMN which column holds the groups");
}

static void explain_no_match(const AusCells* cells, const AusNames* names, AusError* error)
{
    if (cells->count == 0) {
        aus_error_set(error, "is empty");
        return;
    }
    const AusCellRow* row = &cells->rows[cells->count - 1];
    if (cells->width < 2) {
        aus_error_set(error,
                      "row %zu, '%s', has one cell, like every row; put a comma, a semicolon or a "
                      "tab between a recording's name and its group",
                      row->number, aus_cell(row, 0)->text);
    } else {
        aus_error_set(
            error,
            "no row has both a group and the name of a recording or of its patient: row %zu "
            "starts with '%s', and the folder has names such as '%s'",
            row->number, aus_cell(row, 0)->text, aus_names_shown(names, 0));
    }
}

AusExit aus_layout_find(const AusText* text, const AusNames* names, const char* const* asked,
                        AusLayout* layout, AusError* error)
{
    *layout = (AusLayout){0};
    const size_t recordings = split(text, names, layout);
    if (layout->cells.unclosed) {
        aus_error_set(error, "row %zu: a quotation mark is never closed", layout->cells.unclosed);
        return AUS_EXIT_FAILED;
    }
    if (recordings == 0 || layout->cells.count == 0) {
        explain_no_match(&layout->cells, names, error);
        return AUS_EXIT_FAILED;
    }
    find_header(layout, names);
    if (!assign_roles(layout, names, asked, error)) {
        append_columns(layout, error);
        return AUS_EXIT_USAGE;
    }
    return AUS_EXIT_DONE;
}

char* aus_layout_column_name(const AusLayout* layout, AusRole role)
{
    const size_t column = layout->columns[role];
    const char* heading = layout->header ? aus_cell(layout->header, column)->key : "";
    return *heading ? aus_format("column '%s'", heading) : aus_format("column %zu", column + 1);
}

bool aus_layout_is_data(const AusLayout* layout, const AusCellRow* row)
{
    const size_t name = layout->columns[AUS_NAME_COLUMN];
    return !layout->header ||
           strcmp(aus_cell(row, name)->key, aus_cell(layout->header, name)->key) != 0 ||
           !*aus_cell(row, name)->key;
}
