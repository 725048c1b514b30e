// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The heart rate, of the last few beats or of a whole recording. Both are 60 over the mean of the
// periods that lie near the quartiles: a missed or doubled sound does not move that, and an
// irregular rhythm still counts all its beats.

#pragma once

#include "dsp/segment/phase.h"

#include <stddef.h>

#define AUS_RATE_RECENT 9
#define AUS_RATE_CLASSES 128

/// Some periods of nearly one length.
typedef struct {
    double count;
    double trust;      ///< their summed weights
    double weighted_s; ///< their summed lengths, each times its weight
} AusPeriods;

/// Starts as all zeros, and takes the same room for a minute as for a night.
typedef struct {
    AusPeriods recent[AUS_RATE_RECENT]; // one each
    size_t count;
    AusPeriods classes[AUS_RATE_CLASSES]; // all so far, by length
} AusRate;

/// `trust` is the beat's aus_detection_trust(). A beat without an end is left out.
void aus_rate_add(AusRate* rate, const AusBeat* beat, float trust);

/// Forgets the recent beats, but not the overall rate.
void aus_rate_restart(AusRate* rate);

/// NaN for fewer than two periods.
float aus_rate_recent_bpm(const AusRate* rate);

/// NaN without a period.
float aus_rate_overall_bpm(const AusRate* rate);
