// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Pairs sounds into beats, and keeps their heart rate.

#pragma once

#include "dsp/segment/rate.h"

typedef struct {
    AusBeat building;
    AusBeat beat; ///< the last that was finished
    AusRate rate;
    float heart_rate_bpm; ///< over the last few beats, or NaN
} AusPairing;

void aus_pairing_reset(AusPairing* pairing);

/// Takes the next sound. Returns true if that finishes a beat, which `trust` weighs in the rate.
bool aus_pairing_add(AusPairing* pairing, const AusSound* sound, float trust);

/// No sound follows the last one. Returns true if that finishes a beat, which then has no end.
bool aus_pairing_break(AusPairing* pairing);

/// The heart is gone, and its rate with it.
void aus_pairing_forget(AusPairing* pairing);
