// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Half speed at the same pitch, by Rubber Band. Each sound is stretched. Repeating pieces of the
// waveform, as players do for speech, would make a single S2 sound split.

#pragma once

#include <stddef.h>

#define AUS_SLOWER_BLOCK 512

typedef struct AusSlower AusSlower;

AusSlower* aus_slower_new(double rate_hz);
void aus_slower_free(AusSlower* slower);

/// The calls below are real-time safe. Counts are at most AUS_SLOWER_BLOCK.

/// How many samples to write next, before `count` can be read; 0 when they can.
size_t aus_slower_wanted(const AusSlower* slower, size_t count);
void aus_slower_write(AusSlower* slower, const float* samples, size_t count);

/// No peak is higher than the highest that was written lately.
void aus_slower_read(AusSlower* slower, float* out, size_t count);
