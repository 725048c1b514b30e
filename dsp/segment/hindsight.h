// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// From the network's probabilities to the settled phase, with edges between frames. It prefers
// the cycle's order but may leave it, so a wrong start costs one sound and no more.

#pragma once

#include "dsp/segment/network.h"

/// Starts from all zeros.
typedef struct {
    AusPhase phase;
    float frames; // in that phase
    float peak;   // of the probability of a sound, while in one
    float last;   // that probability at the end of the last frame
} AusHindsight;

/// Decides the frame that ends at moment 0. Unless `following`, no sound begins.
AusStretch aus_hindsight_step(AusHindsight* hindsight, const AusBelief* belief, bool following);
