// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A murmur's pitch and level, measured on the typical beat.

#pragma once

#include "dsp/features/findings.h"
#include "dsp/features/typical.h"

#include <math.h>

#define AUS_NO_MURMUR ((AusMurmur){NAN, AUS_TIMING_NONE, AUS_MURMUR_SHAPE_NONE, NAN, NAN})

/// `event` is one of the beat's, and `background_db` has the level of each band without it.
void aus_murmur_measure(const AusTypicalBeat* beat, const AusEvent* event,
                        const float* background_db, AusMurmur* murmur);
