// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A signal at another rate, through a windowed sinc: flat to 0.42 of the lower rate, with images
// and aliases 80 dB down from 0.58 of it. At its own rate the samples are left alone. The first and
// the last sample are held beyond the ends, so that an offset makes no thump.

#pragma once

#include <stddef.h>

/// The most that one push takes.
#define AUS_INTERPOLATOR_BLOCK 4096

typedef struct AusInterpolator AusInterpolator;

AusInterpolator* aus_interpolator_new(double from_hz, double to_hz);

/// `interpolator` may be NULL.
void aus_interpolator_free(AusInterpolator* interpolator);

/// Gives it the next input, when a pull has come up short. A `count` of 0 ends the input.
void aus_interpolator_push(AusInterpolator* interpolator, const float* samples, size_t count);

/// Returns fewer than `count` when it needs more input, or at the end.
size_t aus_interpolator_pull(AusInterpolator* interpolator, float* out, size_t count);
