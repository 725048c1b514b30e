// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The recent signal as the findings need it: in the heart band, and as power in eight bands.

#pragma once

#include "dsp/features/typical.h"
#include "dsp/segment/listener.h"

/// The bands' power is kept for every tick of 5 ms.
enum { AUS_TICK_HZ = 1000 / AUS_POINT_MS };

typedef struct AusBands AusBands;

/// Returns NULL when out of memory.
AusBands* aus_bands_new(void);
void aus_bands_free(AusBands* bands);
void aus_bands_reset(AusBands* bands);
void aus_bands_step(AusBands* bands, const AusFrame* frame);

/// The same for a frame's AUS_FRAME_SAMPLES samples.
void aus_bands_push(AusBands* bands, const float* samples);

/// The signal through fourth-order Butterworth edges at 25 and 400 Hz.
const AusHistory* aus_bands_signal(const AusBands* bands);

/// The number of ticks so far. Each band is moved back by its filter's delay, so they end 30 ms
/// before the signal does.
int64_t aus_bands_end(const AusBands* bands);

/// AUS_BANDS mean squares for each of `count` ticks from `first`; NULL as aus_history_view() gives.
const float* aus_bands_view(const AusBands* bands, int64_t first, size_t count);
