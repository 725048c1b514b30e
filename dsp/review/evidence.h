// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What hindsight has to go by: a record for each point, and the points lie a frame apart.

#pragma once

#include "dsp/segment/network.h"

#include <stddef.h>

/// The most points that are decoded at once: 40 s.
#define AUS_PASSAGE_POINTS 2000

/// The network's moment 0 in frame `k` is point `k - AUS_POINT_LAG`.
#define AUS_POINT_LAG (AUS_MOMENT_NOW - 1)

/// What an ECG says of a point.
typedef enum {
    AUS_LEAD_NONE,   ///< there is no ECG, or it cannot be read here
    AUS_LEAD_S1,     ///< an R wave has just passed, and the centre of its S1 is at such a point
    AUS_LEAD_NOT_S1, ///< any other point of a readable ECG
} AusLead;

typedef struct {
    float phase[4]; ///< the probabilities of S1, systole, S2 and diastole, if this is a heart
    float heart;    ///< the probability that it is one
    float rehearsed_heart; ///< the same on a second hearing (rehearsal.h), or 0
    float power;           ///< of the heart band, in the frame that ends here
    AusLead lead;
    float after_r_s; ///< with AUS_LEAD_S1
} AusEvidence;

/// A sound, by the number of the point at its centre.
typedef struct {
    AusPhase phase;
    int centre;
    bool joined; ///< as in AusSound
} AusMark;

/// Points in a row, and what is known of their two ends.
typedef struct {
    const AusEvidence* points;
    int count;
    AusPhase anchor; ///< the sound whose centre is point 0, if that was decided before
    bool last;       ///< the recording ends with the last point
} AusPassage;
