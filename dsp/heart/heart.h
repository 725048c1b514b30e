// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A simulated patient. The same settings and seed give the same patient at any rate and block size.
// The signal begins late in a diastole.

#pragma once

#include "dsp/heart/patient.h"

#include <stddef.h>

typedef struct AusHeart AusHeart;

/// Is told of each beat just before its S1 sounds.
typedef void AusHeartObserver(void* context, const AusTrueBeat* beat);

typedef struct {
    float inspiration; ///< now
    float split_ms;    ///< of the present beat
} AusHeartReading;

AusHeart* aus_heart_new(double rate_hz);
void aus_heart_free(AusHeart* heart);

/// Must be followed by `aus_heart_configure` with `at_once`.
void aus_heart_reset(AusHeart* heart);

/// The gain, the background and the chest wall fade to their new values; the rest holds from the
/// next beat. With `at_once` the patient starts afresh.
void aus_heart_configure(AusHeart* heart, const AusPatient* patient, bool at_once);

/// `observer` is called from `aus_heart_process`. NULL for none.
void aus_heart_observe(AusHeart* heart, AusHeartObserver* observer, void* context);

/// `out` is `in` plus the patient. They may be the same buffer.
void aus_heart_process(AusHeart* heart, const float* in, float* out, size_t count);

AusHeartReading aus_heart_reading(const AusHeart* heart);
