// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// An ECG's part of an analysis: each beat's R wave, and the times from it to the sounds.

#pragma once

#include "host/analyze/analysis.h"

/// What it adds to the beat table, up to a NULL.
extern const char* const aus_r_wave_columns[];

typedef struct {
    double peak_s;
    double interval_s;
} AusBeatWave;

/// Starts as `{0}`.
typedef struct {
    AusBeatWave* waves; ///< one a beat
    size_t count;
} AusRWaves;

/// For every frame that has a beat.
void aus_r_waves_add(AusRWaves* waves, const AusFrame* frame);

/// Once the beats have their final times: fills in the table's last columns and the summary's
/// `ecg`, and frees what `waves` holds.
void aus_r_waves_finish(AusRWaves* waves, AusAnalysis* analysis);
