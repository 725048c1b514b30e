// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Everything that sounds in one simulated beat. It all ends before the next S1.

#pragma once

#include "dsp/heart/jet.h"
#include "dsp/heart/transient.h"

/// Three parts of S1, two of S2, S3, S4, a click and a snap.
#define AUS_MAX_TRANSIENTS 9

typedef struct {
    AusTransient transients[AUS_MAX_TRANSIENTS];
    AusJet jets[2 * AUS_JETS_PER_MURMUR + 1 + AUS_JETS_PER_RUB];
    size_t transient_count;
    size_t jet_count;
} AusVoices;

/// `build` is the same for every beat and gives the patient its timbre; `random` moves on, and
/// makes one beat differ from the next. Writes the events of `beat`.
void aus_voices_plan(AusVoices* voices, const AusPatient* patient, AusTrueBeat* beat,
                     AusRandom build, AusRandom* random);

/// Adds the beat to `count` samples at AUS_HEART_HZ, of which the first is number `first`.
void aus_voices_add(AusVoices* voices, int64_t first, float* out, size_t count);
