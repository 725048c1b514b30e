// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The findings in words that a teacher could read out. They name no disease.

#pragma once

#include "dsp/features/findings.h"
#include "dsp/split/tally.h"

#include <stddef.h>

/// Holds the longest sentence and its final zero.
#define AUS_SENTENCE_SIZE 512

/// Writes, for example, "A click just after S1, then a diamond-shaped systolic murmur that ends
/// before S2. S2 is single." It is ASCII, is cut short to fit `size`, and is never empty. Of
/// `split`, which may be NULL, it reads the pattern and the presence. Safe in the audio thread.
void aus_sentence(const AusFindings* findings, const AusSplitSummary* split, char* text,
                  size_t size);

/// Whole sentences that say what is wrong and what to do; "" for none.
const char* aus_trouble_advice(AusTrouble trouble);
