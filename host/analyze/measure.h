// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A meter of the core as `analyze` runs it: fed the frames of one recording, then asked for its
// part of the summary and its columns of the beat table.

#pragma once

#include "host/analyze/analysis.h"

typedef struct {
    const char* const* columns; ///< what it adds to the beat table, up to a NULL

    void* (*create)(const AusAnalysisOptions* options); ///< NULL when out of memory
    void (*destroy)(void* self);

    /// Called for every frame, the draining ones too. False when out of memory.
    bool (*step)(void* self, const AusFrame* frame);

    /// Fills in its part of the summary.
    void (*summarize)(void* self, AusSummary* summary);

    /// Writes a value for each of its columns, NaN for "don't know".
    void (*describe_beat)(const void* self, const AusBeat* beat, double* values);
} AusMeasure;

extern const AusMeasure aus_measure_split;
extern const AusMeasure aus_measure_features;
extern const AusMeasure aus_measure_beat_features; ///< in its place with `beat_window`
