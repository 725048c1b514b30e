// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The lengths and levels of one beat.

#pragma once

#include "dsp/features/bands.h"

/// As in AusFindings.
typedef enum {
    AUS_BEAT_SYSTOLE_MS,
    AUS_BEAT_DIASTOLE_MS,
    AUS_BEAT_S1_S2_DB,
    AUS_BEAT_SYSTOLE_DB,
    AUS_BEAT_DIASTOLE_DB,
    AUS_BEAT_MEASURES
} AusBeatMeasure;

/// The level of a gap that is digitally silent.
#define AUS_QUIETEST_GAP_DB (-80.0F)

/// Writes AUS_BEAT_MEASURES values, NaN where the beat has no end or its signal is gone.
void aus_beat_measure(const AusBands* bands, const AusBeat* beat, float* values);

/// The time between two like sounds that start at about these times, or NaN if one is NaN. Their
/// envelopes are aligned, since the jitter of a detector's marks would pass for variability.
float aus_sounds_apart_ms(const AusBands* bands, double start_s, double next_s);

/// From the frame's beat to the next: by an ECG if there is one, and otherwise by the S1s.
float aus_beat_interval_ms(const AusBands* bands, const AusFrame* frame);
