// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Sound for a page, in at most a byte a sample. script/recording.js decodes it.
//
// A sample is foreseen as the straight line through the two before it, and a byte holds the step
// from there: a sign in the top bit, and a size n that stands for (9 + n % 9) * 2^(n / 9) - 9. The
// error is thus small where the sound is low or quiet. The byte 128 is followed by a count of
// samples with no step, which makes silence almost free.

#pragma once

#include <stddef.h>

/// The largest sample in a page.
#define AUS_PAGE_FULL_SCALE 32767

/// The samples times `gain`, coded and in base 64. The caller frees it.
char* aus_page_samples(const float* samples, size_t count, float gain);

/// Below this lies chest movement, which cannot be heard and would fill a picture.
#define AUS_RUMBLE_HZ 20.0

/// A high-pass filter that delays nothing. The signal is at the analysis rate; `in` and `out` may
/// be the same buffer.
void aus_remove_below(double edge_hz, const float* in, float* out, size_t count);

/// The gain that takes the largest sample to full scale.
float aus_page_gain(const float* samples, size_t count);
