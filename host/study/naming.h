// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How a table's columns name recordings: one by one, in several columns, or by their patient.

#pragma once

#include "host/study/names.h"

/// Of the different values in a column.
typedef struct {
    size_t recordings; ///< how many are a recording's name
    size_t patients;   ///< how many have recordings named after them
} AusNaming;

AusNaming aus_naming_count(const AusCells* cells, const AusNames* names, size_t column);

/// Whether clearly more of them name patients than recordings.
bool aus_naming_by_patient(AusNaming naming);

/// Higher for the likelier column of names; 0 if it names nothing.
size_t aus_naming_merit(AusNaming naming);

/// Whether most cells of `column`, from row `first`, name recordings that column `main` does not.
bool aus_naming_adds(const AusCells* cells, size_t first, const AusNames* names, size_t main,
                     size_t column);
