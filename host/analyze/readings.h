// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The feature meter's numbers in a summary, as one list: the published features in the order of
// AusFeature, then the meter's own findings. The report explains them and `study` compares them.

#pragma once

#include "dsp/features/catalogue.h"
#include "host/analyze/analysis.h"
#include "plugins/plugin.h"

/// The heart rate and SDNN are among the published features, and the quality is no reading.
#define AUS_IS_READING(symbol, field, key, name, comment, group, kind, ...)                        \
    +((kind) == AUS_FINDING_NUMBER || (kind) == AUS_FINDING_SCORE) // NOLINT(*-macro-parentheses)
enum { AUS_READING_COUNT = AUS_FEATURE_COUNT - 2 AUS_EACH_FINDING(AUS_IS_READING) };

/// The port that shows the reading, which has its symbol, name and unit.
const AusPort* aus_reading_port(size_t index);

/// What it says of a whole recording.
const char* aus_reading_meaning(size_t index);

/// NaN for "don't know".
double aus_reading_value(const AusSummary* summary, size_t index);

/// The index of a column of the beat table, or `column_count` if there is none of that name.
size_t aus_analysis_column(const AusAnalysis* analysis, const char* name);
