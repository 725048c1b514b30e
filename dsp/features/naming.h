// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// From the reader's logits to findings, each with its place in the typical beat.

#pragma once

#include "dsp/features/findings.h"
#include "dsp/features/reader.h"

/// Writes the findings that are read off the typical beat. Gives `beat`, which the reader has
/// finished, its events, and turns it to begin with S1. Returns the log odds that a gate has cut
/// it.
float aus_name_sounds(const AusReader* reader, AusTypicalBeat* beat, AusFindings* findings);

/// Makes those findings unknown, and leaves the beat only S1 and S2. Returns whether it had more.
bool aus_withhold_names(AusTypicalBeat* beat, AusFindings* findings);

/// Makes unknown what a signal that ends at this frequency cannot carry.
void aus_limit_names(AusTypicalBeat* beat, AusFindings* findings, float bandwidth_hz);
