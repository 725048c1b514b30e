// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The network that reads the typical beat. For each 10 ms it gives the log odds of each event, so
// whatever it hears has a place. It is the same all round the cycle, so what it learns from
// systolic murmurs serves for the rare diastolic ones. train/features/network.py is its twin.

#pragma once

#include "dsp/features/typical.h"

#include <stdbool.h>

#define AUS_PLACE_POINTS 2
#define AUS_PLACE_MS (AUS_PLACE_POINTS * AUS_POINT_MS)
#define AUS_MOST_PLACES (AUS_MOST_POINTS / AUS_PLACE_POINTS)
#define AUS_READER_UNITS 48

/// The logits of a place. The first are those of the AusEventKinds.
enum {
    AUS_LOGIT_S2_ABSENT = AUS_EVENT_KINDS,
    AUS_LOGIT_CONTINUOUS,
    AUS_LOGIT_GATED,
    AUS_LOGIT_TIMING,                       ///< of a murmur here: early, mid, late, throughout
    AUS_LOGIT_SHAPE = AUS_LOGIT_TIMING + 4, ///< from AUS_MURMUR_PLATEAU on
    AUS_LOGITS = AUS_LOGIT_SHAPE + 4
};

typedef struct {
    float logits[AUS_MOST_PLACES][AUS_LOGITS];
    float quietest_db[AUS_BANDS]; ///< each band's quietest 40 ms
    bool done;                    ///< the logits are ready

    float loudest_db[AUS_BANDS];
    float units[2][AUS_MOST_PLACES][AUS_READER_UNITS];
    size_t stage;
    int place;
} AusReader;

void aus_reader_begin(AusReader* reader, const AusTypicalBeat* beat);

/// Does a frame's share of the work on the same beat.
void aus_reader_step(AusReader* reader, const AusTypicalBeat* beat);
