// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Who is in a study: the recordings of a folder, joined to the rows of the group table.

#pragma once

#include "host/study/layout.h"
#include "host/study/sample.h"

typedef enum {
    AUS_INCLUDED,
    AUS_POOR,
    AUS_NO_FEATURES,
    AUS_UNREADABLE,
    AUS_NO_ROW,
    AUS_NO_RECORDING,
    AUS_NO_GROUP,
    AUS_OTHER_GROUP,
    AUS_NOT_WHERE,
    AUS_STANDINGS
} AusStanding;

/// A recording, or a row without one. Its strings are never NULL.
typedef struct {
    AusStanding standing;
    char* name;
    size_t row;    ///< its number in the table, or 0
    char* value;   ///< the key of its group cell
    char* patient; ///< the key of its patient cell; if that is empty it is a patient of its own
    bool positive;
    double quality; ///< NaN until it has been analysed
} AusEntry;

typedef struct {
    AusEntry* entries; ///< one for each file, in their order; then the rows without a recording
    size_t count;
    char* groups[AUS_GROUPS]; ///< their names
    char* group_column;       ///< as aus_layout_column_name() gives it
    char* patient_column;     ///< likewise, or NULL
    size_t name_columns;      ///< more than 1 if a row names several recordings
    bool by_patient;          ///< the recordings are named after the rows' patients
    size_t rejoined;          ///< how many patients were found to be another under a second number
} AusRoster;

/// Each is NULL unless the user has given it.
typedef struct {
    const char* columns[AUS_ROLES];
    const char* where;              ///< the values that the where column must have
    const char* groups[AUS_GROUPS]; ///< the values of each group
} AusRosterOptions;

/// `files`, of which there is at least one, are those found in `folder`. The error does not name
/// the table. A failure is AUS_EXIT_USAGE if an option would mend it. Free the roster in any case.
AusExit aus_roster_make(const AusText* table, const char* folder, const AusPaths* files,
                        const AusRosterOptions* options, AusRoster* roster, AusError* error);

void aus_roster_free(AusRoster* roster);

size_t aus_roster_count(const AusRoster* roster, AusStanding standing);
