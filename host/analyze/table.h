// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The table of `analyze --table`: a row a recording, and a column for each key of the JSON summary,
// named with a dot after each object.

#pragma once

#include "host/analyze/json.h"

typedef struct AusResultTable AusResultTable;

/// Fails now if `path` cannot be written. "-" is standard output.
AusResultTable* aus_result_table_open(const char* path, AusError* error);

/// `summary` is from aus_summary_json() or aus_failure_json().
void aus_result_table_add(AusResultTable* table, const json_t* summary);

/// Puts the file in place and frees `table`. An older file that is no untouched table of ours is
/// kept as PATH.~1~.
bool aus_result_table_commit(AusResultTable* table, AusError* error);
