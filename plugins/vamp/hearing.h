// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One channel of a recording through the core, as `auscult analyze` takes it, to a list of marks
// for each Vamp output.

#pragma once

#include "plugins/vamp/marks.h"

/// A released output keeps its place and its identifier.
typedef enum {
    AUS_VAMP_SOUNDS,
    AUS_VAMP_PHASES,
    AUS_VAMP_HEART_RATE,
    AUS_VAMP_SPLIT,
    AUS_VAMP_FINDINGS,
    AUS_VAMP_SENTENCE,
    AUS_VAMP_OUTPUT_COUNT
} AusVampOutput;

const VampOutputDescriptor* aus_vamp_output(AusVampOutput output);

typedef struct AusHearing AusHearing;

/// Returns NULL when out of memory.
AusHearing* aus_hearing_new(double rate_hz, bool has_ecg);
void aus_hearing_free(AusHearing* hearing);

/// The samples are finite. `ecg` is NULL without `has_ecg`.
void aus_hearing_feed(AusHearing* hearing, const float* sound, const float* ecg, size_t count);

/// Ends a recording that started at `start_s`, and writes a list for each output, valid until
/// `hearing` is freed. Returns false, and writes none, if memory ran out on the way.
bool aus_hearing_finish(AusHearing* hearing, double start_s, VampFeatureList* lists);
