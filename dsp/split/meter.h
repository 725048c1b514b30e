// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The S2-split meter. It takes a listener's frames, measures each S2 over the frames that follow
// it, and keeps the last half minute's statistics.

#pragma once

#include "dsp/segment/listener.h"
#include "dsp/split/tally.h"
#include "dsp/split/tfr.h"

/// The summary covers this long.
#define AUS_SPLIT_MEMORY_S 30.0

/// The latest beat is forgotten when no other has come for this long.
#define AUS_SPLIT_HOLD_S 5.0

/// All zeros are the defaults.
typedef struct {
    AusSplitMethod method;
    AusSplitInput input;
    bool curve; ///< trace each S2's instantaneous frequency even if the method does not need it
} AusSplitSettings;

typedef struct AusSplitMeter AusSplitMeter;

/// Returns NULL when out of memory.
AusSplitMeter* aus_split_meter_new(void);
void aus_split_meter_free(AusSplitMeter* meter);

/// Forgets all beats and keeps the settings. The listener may run on, or be reset too.
void aus_split_meter_reset(AusSplitMeter* meter);

/// A change of settings resets the meter.
void aus_split_meter_configure(AusSplitMeter* meter, const AusSplitSettings* settings);

/// Takes what the typical beat says now. The latest S2 and the summary heed it from here on.
void aus_split_meter_heed(AusSplitMeter* meter, AusSplitContext context);

/// Returns the S2 that this step has finished, measured or not, or NULL. Each comes once, in order
/// of time, about 0.2 s after the frame that brought it.
const AusSplit* aus_split_meter_step(AusSplitMeter* meter, const AusFrame* frame);

/// The latest S2; with none, its values are NaN and its confidence is 0.
const AusSplit* aus_split_meter_latest(const AusSplitMeter* meter);

/// The curve of the latest S2, or NULL if there is none or it was not traced.
const AusSplitCurve* aus_split_meter_curve(const AusSplitMeter* meter);

const AusSplitSummary* aus_split_meter_summary(const AusSplitMeter* meter);
