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

/// The time from the frame's beat to the next, or NaN. It is an ECG's if there is one. Otherwise
/// the two S1s' envelopes are aligned, since the jitter of a detector's marks would pass for
/// variability.
float aus_beat_interval_ms(const AusBands* bands, const AusFrame* frame);
