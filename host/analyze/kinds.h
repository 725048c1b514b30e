// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The kinds of file that `analyze` writes, and the summary that it prints.

#pragma once

#include "host/analyze/analysis.h"

enum {
    AUS_NEEDS_SPLIT = 1U << 0,
    AUS_NEEDS_FEATURES = 1U << 1,
    AUS_NEEDS_SIGNAL = 1U << 2,
    AUS_NEEDS_FILE = 1U << 3,
};

typedef struct {
    const char* name;
    const char* ending;
    const char* help;
    unsigned needs;
    void (*write)(FILE* stream, const AusAnalysis* analysis);

    /// In place of `write`, for a kind that is a folder. Such a kind is not among "all".
    bool (*save)(const char* path, const AusAnalysis* analysis, AusError* error);
} AusKind;

/// NULL past the last.
const AusKind* aus_kind_at(size_t index);

/// A comma-separated list, or "all", as a bit for each index.
bool aus_kinds_parse(const char* list, unsigned* kinds, AusError* error);

/// For people: as much as was computed.
void aus_summary_print(FILE* stream, const AusAnalysis* analysis);
