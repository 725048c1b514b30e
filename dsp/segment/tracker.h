// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The default detector: cues (cues.h) into a recurrent network (network.h), whose probabilities
// are decoded twice (forecast.h, hindsight.h). docs/how/tracker.md describes it.

#pragma once

#include "dsp/segment/forecast.h"
#include "dsp/segment/hindsight.h"

typedef struct {
    AusCues cues;
    AusNetwork network;
    AusBelief belief;
    bool hearing; // the belief is of this frame
    AusForecast live;
    AusHindsight settled;
    float evidence; // seconds' worth, that this is a heart
    float sureness; // the phases' probability, averaged over the last second or so
    bool following; // phases are given
    bool heart;     // the evidence has sufficed
} AusTracker;

void aus_tracker_reset(AusTracker* tracker);

/// Takes a frame's samples.
AusDetection aus_tracker_step(AusTracker* tracker, const float* samples);
