// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A simulated murmur in one beat: the noise of a jet of blood, under an envelope. A rub is made of
// the same stuff, in jerks.

#pragma once

#include "dsp/heart/turbulence.h"

typedef struct {
    AusTurbulence noise;
    AusBiquad chest; ///< the chest wall's own loss of high frequencies
    AusContour contour;
    double
        summit; ///< above 0, the share of its length at which it is loudest, whatever its contour
    double start_s;
    double length_s;
    double rms; ///< where the envelope is highest
    bool scratchy;
    double jerk; ///< of a scratch: what is left of its last slip
} AusJet;

/// At most this many jets make one murmur.
#define AUS_JETS_PER_MURMUR 2
#define AUS_JETS_PER_RUB 3

/// Lays `flow` out in the systole or the diastole of `beat`. Returns the count of jets written.
size_t aus_jet_plan(AusJet* jets, const AusFlow* flow, AusPhase phase, const AusTrueBeat* beat,
                    AusRandom* random);

/// A murmur that swells from S1 to S2 and fades until the next S1.
void aus_jet_plan_continuous(AusJet* jet, double pitch_hz, double loudness, const AusTrueBeat* beat,
                             AusRandom* random);

/// The scratches of a pericardial rub: as the ventricles contract, as they fill, and as the atria
/// contract. Returns the count of jets written.
size_t aus_jet_plan_rub(AusJet* jets, double loudness, const AusTrueBeat* beat, AusRandom* random);

/// The loudness of its usual peaks, where it is loudest.
double aus_jet_loudness(const AusJet* jet);

/// Noise of RMS 1 comes out of this factor in jerks, as when two surfaces stick and slip, with much
/// the same RMS. `jerk` is its state, which starts at 0.
double aus_jet_jerk(double* jerk, AusRandom* random);

/// Adds the jet to `count` samples at AUS_HEART_HZ, of which the first is number `first`.
void aus_jet_add(AusJet* jet, int64_t first, float* out, size_t count);
