// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What is known of one recording as a whole. The terminal, JSON, the report and `study` read it.

#pragma once

#include "dsp/features/meter.h"
#include "dsp/features/sentence.h"
#include "dsp/split/tally.h"

/// NaN is "don't know", also for what was not measured.
typedef struct {
    char* file; ///< as the user named it
    char* format;
    double sample_rate_hz;
    int channels;
    int channel; ///< from 1
    double duration_s;
    char* warning; ///< what was wrong with the file, for the caller to pass to aus_warn(); or NULL

    AusDetector detector; ///< AUS_DETECTOR_NONE for a cut-out S2
    bool network_edges;
    size_t beats;

    bool has_split;
    AusSplitSummary split;

    bool has_features; ///< without them the heart rate is the only finding
    bool beat_window;
    AusFeatureReading reading;
} AusSummary;

/// Needs `has_features`.
static inline void aus_summary_sentence(const AusSummary* summary, char text[AUS_SENTENCE_SIZE])
{
    aus_sentence(&summary->reading.findings, summary->has_split ? &summary->split : NULL, text,
                 AUS_SENTENCE_SIZE);
}
