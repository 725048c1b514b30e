// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/readings.h"

#include <math.h>
#include <string.h>

// The columns that `study` had first keep their order, which is not that of the ports.
static const size_t leading[] = {
    AUS_FINDING_ID(rmssd),    AUS_FINDING_ID(systole_ms), AUS_FINDING_ID(diastole_ms),
    AUS_FINDING_ID(s1_s2_db), AUS_FINDING_ID(systole_db), AUS_FINDING_ID(diastole_db),
    AUS_FINDING_ID(murmur),   AUS_FINDING_ID(s3),         AUS_FINDING_ID(s4),
};

static const AusFinding* finding_of(size_t index)
{
    size_t left = index - AUS_FEATURE_COUNT;
    if (left < AUS_COUNT(leading)) {
        return aus_finding_at(leading[left]);
    }
    left -= AUS_COUNT(leading);
    for (size_t i = AUS_LEADING_FINDINGS;; ++i) {
        const AusFindingKind kind = aus_finding_at(i)->kind;
        if ((kind == AUS_FINDING_NUMBER || kind == AUS_FINDING_SCORE) && left-- == 0) {
            return aus_finding_at(i);
        }
    }
}

const AusPort* aus_reading_port(size_t index)
{
    const AusPlugin* plugin = &aus_plugin_features;
    const char* symbol =
        index < AUS_FEATURE_COUNT ? aus_feature_name((AusFeature)index) : finding_of(index)->symbol;
    return &plugin->ports[aus_plugin_port(plugin, symbol)];
}

// The comments of these two ports speak of the last few beats.
const char* aus_reading_meaning(size_t index)
{
    switch (index) {
    case AUS_FEATURE_HEART_RATE:
        return "Over the whole recording.";
    case AUS_FEATURE_SDNN:
        return "The standard deviation of the beats' lengths.";
    default:
        return aus_reading_port(index)->comment;
    }
}

double aus_reading_value(const AusSummary* summary, size_t index)
{
    return index < AUS_FEATURE_COUNT
               ? summary->reading.features[index]
               : aus_finding_value(finding_of(index), &summary->reading.findings);
}

size_t aus_analysis_column(const AusAnalysis* analysis, const char* name)
{
    size_t column = 0;
    while (column < analysis->column_count && strcmp(analysis->columns[column], name) != 0) {
        ++column;
    }
    return column;
}
