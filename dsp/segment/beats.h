// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Turns a detector's settled phases into sounds, beats and a heart rate.

#pragma once

#include "dsp/segment/detection.h"
#include "dsp/segment/pairing.h"

#include <stddef.h>

#define AUS_BEATS_QUEUE 32

typedef struct {
    // The results of the last step.
    bool has_sound;
    bool has_beat;
    AusSound sound;
    AusPairing pairing; ///< has the beat and the heart rate

    AusSound open;                   // the sound under way, if its phase is not AUS_NO_PHASE
    AusSound queue[AUS_BEATS_QUEUE]; // ended, and waiting to be given out
    size_t queued;
    size_t confirmed; // how many of those are surely a heart's
    bool joined;
} AusBeats;

void aus_beats_reset(AusBeats* beats);

/// `start_s` is where the detection's settled frame begins. Nothing reaches past `limit_s`.
void aus_beats_step(AusBeats* beats, const AusDetection* detection, double start_s, double limit_s);
