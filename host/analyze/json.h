// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The summary as JSON.

#pragma once

#include "host/analyze/summary.h"

#include <stdio.h>

/// Indented, or with `one_line` on one line. Either way a line feed follows.
void aus_summary_write_json(FILE* stream, const AusSummary* summary, bool one_line);
