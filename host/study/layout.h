// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Works out how a group table is laid out: its separator, its title and header, and which column
// holds what. The recordings' names are the clue, since a table is right when it names them.

#pragma once

#include "host/study/cells.h"
#include "host/study/names.h"

#define AUS_MOST_COLUMNS 1000

typedef enum {
    AUS_NAME_COLUMN,
    AUS_PATIENT_COLUMN,
    AUS_WHERE_COLUMN,
    AUS_GROUP_COLUMN,
    AUS_ROLES
} AusRole;

typedef struct {
    AusCells cells;
    const AusCellRow* header;  ///< or NULL
    size_t first_row;          ///< of the data
    size_t columns[AUS_ROLES]; ///< AUS_NOWHERE for a patient or where column that there is not

    bool by_patient;                   ///< the recordings are named after the name column's cells
    bool more_names[AUS_MOST_COLUMNS]; ///< further columns that name a recording of the same row
    size_t more_count;
    size_t other_id; ///< the column with a patient's second number, or AUS_NOWHERE
} AusLayout;

/// `asked` has for each role a heading, a number from 1, or NULL. A failure is AUS_EXIT_USAGE if an
/// option would mend it. Free `cells` whatever the result.
AusExit aus_layout_find(const AusText* text, const AusNames* names, const char* const* asked,
                        AusLayout* layout, AusError* error);

/// "column 'verdict'" or "column 2". The caller frees it.
char* aus_layout_column_name(const AusLayout* layout, AusRole role);

/// False for a header that comes again where two tables were joined.
bool aus_layout_is_data(const AusLayout* layout, const AusCellRow* row);
