// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The summary as JSON.

#pragma once

#include "host/analyze/summary.h"

#include <jansson.h>

/// Release it with json_decref().
json_t* aus_summary_json(const AusSummary* summary);

/// What stands for a recording that could not be analysed: its `file` and the `error`.
json_t* aus_failure_json(const char* file, const char* cause);

/// Indented, or with `one_line` on one line. Either way a line feed follows.
void aus_json_write(FILE* stream, const json_t* root, bool one_line);
