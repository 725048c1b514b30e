// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What is known of one recording as a whole. The terminal, JSON, the report and `study` read it.

#pragma once

#include "dsp/features/meter.h"
#include "dsp/features/sentence.h"
#include "dsp/review/dehum.h"
#include "dsp/split/tally.h"
#include "host/files/path.h"

typedef struct {
    int channel;      ///< from 1, or 0 if no ECG was read
    double share;     ///< of the recording in which its R waves could be followed
    float r_to_s1_ms; ///< the median from an R wave's peak to the start of S1
    float r_to_s2_ms;
} AusEcgSummary;

/// NaN is "don't know", also for what was not measured.
typedef struct {
    char* file; ///< as the user named it
    char* format;
    double sample_rate_hz; ///< the file's own
    int channels;
    int channel; ///< from 1
    double duration_s;
    double clipped_share;
    AusHumFound hum;
    AusPaths warnings; ///< each as "FILE: cause", for the caller to pass to aus_warn()
    char* warning;     ///< all of them in one line, or NULL

    AusDetector detector; ///< AUS_DETECTOR_NONE for a cut-out S2
    bool network_edges;
    size_t beats;
    char* labels; ///< the file that the beats were taken from, or NULL
    AusEcgSummary ecg;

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
