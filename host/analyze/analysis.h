// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One recording through the same core objects as the plugins: what `analyze` writes, the report
// shows and `study` compares.

#pragma once

#include "host/analyze/input.h"
#include "host/analyze/summary.h"
#include "host/util/message.h"

/// Less than this cannot hold a beat. A cut-out S2, for AUS_DETECTOR_NONE, may be of any length.
#define AUS_SHORTEST_RECORDING_S 0.3

typedef struct {
    AusInputOptions input;
    AusDetector detector;
    bool split;         ///< run the split meter
    int split_method;   ///< a value of the split plugin's `method`
    bool features;      ///< run the feature meter
    bool beat_window;   ///< its `window=beat`
    bool keep_signal;   ///< memory then grows with the recording
    bool keep_open;     ///< leave the recording open, to be read again
    bool progress;      ///< show how far it is in the file
    bool network_edges; ///< starts and ends by the boundary network
} AusAnalysisOptions;

typedef struct {
    double duration_s;
    AusSound* sounds;
    size_t sound_count;
    AusBeat* beats;
    size_t beat_count;

    /// The beat table, a row of `column_count` values a beat, with NaN for "don't know".
    const char** columns;
    size_t column_count;
    double* table;

    AusSummary summary;

    float* signal; ///< the listener's 2 kHz signal, with `keep_signal`
    size_t signal_count;
    float* ecg; ///< in step with `signal` and as long, if there is an ECG; or NULL

    AusAudioIn* in; ///< with `keep_open`
} AusAnalysis;

/// The beat table's first columns; the measures' follow.
enum {
    AUS_S1_START,
    AUS_S1_END,
    AUS_S2_START,
    AUS_S2_END,
};

/// A column whose name ends in "_start", "_end" or "_peak" holds seconds from the recording's
/// start.
bool aus_column_is_time(const char* name);

/// "-" is standard input. Finding no heart is no failure. On failure there is nothing to free.
/// Prints nothing but progress, and may run on several threads at once.
bool aus_analyze_file(const char* path, const AusAnalysisOptions* options, AusAnalysis* analysis,
                      AusError* error);

void aus_analysis_free(AusAnalysis* analysis);
