// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Takes a host's channels, and hears the one with the heart. A Vamp host plays a recording only
// once, so every channel is heard until the judge has chosen, and the others are then let go.

#pragma once

#include "plugins/vamp/hearing.h"

#define AUS_VAMP_MOST_CHANNELS 16

typedef struct AusAudition AusAudition;

/// `heart` and `ecg` count from 0, and are less than `count`. With a `heart` of -1 the judge
/// chooses, and with an `ecg` of -1 there is none. Returns NULL when out of memory.
AusAudition* aus_audition_new(double rate_hz, int count, int heart, int ecg);
void aus_audition_free(AusAudition* audition);

/// Takes the samples from `first` up to `end` of each buffer. Any values will do.
void aus_audition_feed(AusAudition* audition, const float* const* buffers, size_t first,
                       size_t end);

/// Chooses now if that is still open. The result belongs to `audition`.
AusHearing* aus_audition_chosen(AusAudition* audition);
