// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/roster.h"

#include "dsp/base/units.h"
#include "host/study/groups.h"
#include "host/util/memory.h"

#include <string.h>

// What one row says of its recordings.
typedef struct {
    size_t number;
    const char* value;
    const char* patient;
    bool wanted;
} Facts;

static AusEntry new_entry(AusStanding standing, const char* name, size_t row, const char* value,
                          const char* patient)
{
    return (AusEntry){
        .standing = standing,
        .name = aus_need(strdup(name)),
        .row = row,
        .value = aus_need(strdup(value)),
        .patient = aus_need(strdup(patient)),
        .quality = NAN,
    };
}

static void free_entry(AusEntry* entry)
{
    free(entry->name);
    free(entry->value);
    free(entry->patient);
}

static void add_entry(AusRoster* roster, AusEntry entry)
{
    roster->entries = aus_grow(roster->entries, roster->count, sizeof(AusEntry));
    roster->entries[roster->count++] = entry;
}

static const char* known_key(const AusCellRow* row, size_t column)
{
    const char* key = aus_cell(row, column)->key;
    return aus_key_missing(key) ? "" : key;
}

static bool agrees(const AusEntry* entry, size_t row, const char* what, const char* before,
                   const char* now, AusError* error)
{
    return strcmp(before, now) == 0 ||
           aus_fail(error, "row %zu gives %s the %s '%s', but row %zu gave it '%s'", row,
                    entry->name, what, now, entry->row, before);
}

static bool take_file(AusRoster* roster, const AusNames* names, size_t file, Facts row,
                      AusError* error)
{
    AusEntry* entry = &roster->entries[file];
    if (entry->standing != AUS_NO_ROW && entry->standing != AUS_NOT_WHERE) {
        const bool unnamed = !*row.patient && roster->name_columns > 1;
        return !row.wanted || (agrees(entry, row.number, "group", entry->value, row.value, error) &&
                               (unnamed || agrees(entry, row.number, "patient", entry->patient,
                                                  row.patient, error)));
    }
    const AusStanding standing = !row.wanted  ? AUS_NOT_WHERE
                                 : *row.value ? AUS_INCLUDED
                                              : AUS_NO_GROUP;
    char* patient = *row.patient || roster->name_columns == 1 ? aus_format("%s", row.patient)
                                                              : aus_format("row %zu", row.number);
    free_entry(entry);
    *entry = new_entry(standing, aus_names_shown(names, file), row.number, row.value, patient);
    free(patient);
    return true;
}

static void miss(AusRoster* roster, const char* typed, Facts row)
{
    if (row.wanted) {
        add_entry(roster, new_entry(AUS_NO_RECORDING, typed, row.number, row.value, row.patient));
    }
}

static bool take_name(AusRoster* roster, const AusNames* names, const char* typed, Facts row,
                      AusError* error)
{
    const AusMatch match = aus_names_find(names, typed);
    if (match.file == AUS_NOWHERE) {
        miss(roster, typed, row);
        return true;
    }
    if (row.wanted && match.rival != AUS_NOWHERE) {
        return aus_fail(error, "row %zu: '%s' could be %s or %s; write the one that is meant",
                        row.number, typed, aus_names_shown(names, match.file),
                        aus_names_shown(names, match.rival));
    }
    return take_file(roster, names, match.file, row, error);
}

// A file belongs to the patient who has fewest: p_1_AV to p_1, even if there is a patient p.
static size_t* count_claims(const AusLayout* layout, const AusNames* names)
{
    size_t* fewest = aus_allocate(aus_names_count(names), sizeof(size_t));
    size_t* files = aus_allocate(aus_names_count(names), sizeof(size_t));
    for (size_t i = layout->first_row; i < layout->cells.count; ++i) {
        const AusCell* cell = aus_cell(&layout->cells.rows[i], layout->columns[AUS_NAME_COLUMN]);
        const size_t count = aus_names_of_patient(names, cell->text, files);
        for (size_t k = 0; k < count; ++k) {
            size_t* least = &fewest[files[k]];
            *least = *least == 0 || count < *least ? count : *least;
        }
    }
    free(files);
    return fewest;
}

static bool take_patient(AusRoster* roster, const AusNames* names, const size_t* fewest,
                         const char* typed, Facts row, AusError* error)
{
    size_t* files = aus_allocate(aus_names_count(names), sizeof(size_t));
    const size_t count = aus_names_of_patient(names, typed, files);
    bool any = false;
    bool taken = true;
    for (size_t k = 0; taken && k < count; ++k) {
        any |= fewest[files[k]] == count;
        taken = fewest[files[k]] < count || take_file(roster, names, files[k], row, error);
    }
    if (!any) {
        miss(roster, typed, row);
    }
    free(files);
    return taken;
}

// `fewest` is from count_claims(), for a table that names patients.
static bool take_row(AusRoster* roster, const AusLayout* layout, const AusNames* names,
                     const size_t* fewest, const AusCellRow* row, const char* where,
                     AusError* error)
{
    const size_t* columns = layout->columns;
    const Facts facts = {
        .number = row->number,
        .value = known_key(row, columns[AUS_GROUP_COLUMN]),
        .patient = known_key(row, columns[AUS_PATIENT_COLUMN]),
        .wanted = !where || aus_key_listed(aus_cell(row, columns[AUS_WHERE_COLUMN])->key, where),
    };
    const char* typed = aus_cell(row, columns[AUS_NAME_COLUMN])->text;
    if (layout->more_count == 0) {
        return fewest ? take_patient(roster, names, fewest, typed, facts, error)
                      : take_name(roster, names, typed, facts, error);
    }
    bool any = false;
    bool taken = true;
    for (size_t column = 0; taken && column < aus_min_size(row->count, AUS_MOST_COLUMNS);
         ++column) {
        if ((column == columns[AUS_NAME_COLUMN] || layout->more_names[column]) &&
            *known_key(row, column)) {
            any = true;
            taken = take_name(roster, names, row->cells[column].text, facts, error);
        }
    }
    if (!any) {
        miss(roster, "", facts);
    }
    return taken;
}

// CirCor numbered some children anew in its second campaign, and gives the other number too.
static void rejoin_patients(AusRoster* roster, const AusLayout* layout)
{
    char** first_keys = aus_allocate(roster->count, sizeof(char*));
    for (size_t i = 0; i < roster->count; ++i) {
        first_keys[i] = aus_format("%s", roster->entries[i].patient);
    }
    for (size_t r = layout->first_row; r < layout->cells.count; ++r) {
        const AusCellRow* row = &layout->cells.rows[r];
        const char* keys[] = {known_key(row, layout->columns[AUS_PATIENT_COLUMN]),
                              known_key(row, layout->other_id)};
        char* now[2] = {NULL, NULL};
        for (size_t i = 0; *keys[0] && *keys[1] && i < 2 * roster->count; ++i) {
            if (!now[i % 2] && strcmp(first_keys[i / 2], keys[i % 2]) == 0) {
                now[i % 2] = aus_format("%s", roster->entries[i / 2].patient);
            }
        }
        const int order = now[0] && now[1] ? strverscmp(now[0], now[1]) : 0;
        roster->rejoined += order != 0;
        for (size_t i = 0; order != 0 && i < roster->count; ++i) {
            if (strcmp(roster->entries[i].patient, now[order < 0]) == 0) {
                free(roster->entries[i].patient);
                roster->entries[i].patient = aus_format("%s", now[order > 0]);
            }
        }
        free(now[0]);
        free(now[1]);
    }
    for (size_t i = 0; i < roster->count; ++i) {
        free(first_keys[i]);
    }
    free(first_keys);
}

static AusExit take_rows(AusRoster* roster, const AusLayout* layout, const AusNames* names,
                         const AusRosterOptions* options, AusError* error)
{
    roster->group_column = aus_layout_column_name(layout, AUS_GROUP_COLUMN);
    if (layout->columns[AUS_PATIENT_COLUMN] != AUS_NOWHERE) {
        roster->patient_column = aus_layout_column_name(layout, AUS_PATIENT_COLUMN);
    } else if (layout->more_count > 0) {
        roster->patient_column = aus_format("the rows");
    }
    roster->name_columns = 1 + layout->more_count;
    roster->by_patient = layout->by_patient;
    size_t* fewest = layout->by_patient ? count_claims(layout, names) : NULL;
    bool taken = true;
    for (size_t i = layout->first_row; taken && i < layout->cells.count; ++i) {
        const AusCellRow* row = &layout->cells.rows[i];
        taken = !aus_layout_is_data(layout, row) ||
                take_row(roster, layout, names, fewest, row, options->where, error);
    }
    free(fewest);
    if (!taken) {
        return AUS_EXIT_FAILED;
    }
    if (layout->other_id != AUS_NOWHERE) {
        rejoin_patients(roster, layout);
    }
    if (options->where && aus_roster_count(roster, AUS_INCLUDED) == 0) {
        aus_error_set(error, "no recording's row has %s=%s, which --where asks for",
                      options->columns[AUS_WHERE_COLUMN], options->where);
        return AUS_EXIT_USAGE;
    }
    return aus_groups_choose(roster, options->groups, error);
}

AusExit aus_roster_make(const AusText* table, const char* folder, const AusPaths* files,
                        const AusRosterOptions* options, AusRoster* roster, AusError* error)
{
    *roster = (AusRoster){0};
    AusNames* names = aus_names_new(folder, files);
    for (size_t i = 0; i < files->count; ++i) {
        add_entry(roster, new_entry(AUS_NO_ROW, aus_names_shown(names, i), 0, "", ""));
    }
    AusLayout layout;
    AusExit status = aus_layout_find(table, names, options->columns, &layout, error);
    if (status == AUS_EXIT_DONE) {
        status = take_rows(roster, &layout, names, options, error);
    }
    aus_cells_free(&layout.cells);
    aus_names_free(names);
    return status;
}

void aus_roster_free(AusRoster* roster)
{
    for (size_t i = 0; i < roster->count; ++i) {
        free_entry(&roster->entries[i]);
    }
    free(roster->entries);
    free(roster->groups[AUS_NEGATIVE]);
    free(roster->groups[AUS_POSITIVE]);
    free(roster->group_column);
    free(roster->patient_column);
    *roster = (AusRoster){0};
}

size_t aus_roster_count(const AusRoster* roster, AusStanding standing)
{
    size_t count = 0;
    for (size_t i = 0; i < roster->count; ++i) {
        count += roster->entries[i].standing == standing;
    }
    return count;
}
