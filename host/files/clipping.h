// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Counts the samples that an overload cut off: those at full scale, and those that pile up at a
// lower ceiling, as when a clipped recording was turned down or came from a narrower converter.

#pragma once

#include <stdbool.h>
#include <stddef.h>

/// The top of the signal, or the top of its negative.
typedef struct {
    float peak;
    size_t at;   ///< samples at the peak
    size_t near; ///< samples just under it, since the peak was first reached
} AusCeiling;

/// Starts as `{.lossy = ...}`.
typedef struct {
    bool lossy; ///< a codec has rippled the flat tops, so all that is near full scale counts
    AusCeiling sides[2];
    size_t rippled;
    size_t count;
} AusClipping;

/// The samples are finite, and full scale is 1.
void aus_clipping_feed(AusClipping* clipping, const float* samples, size_t count);

/// 0 to 1.
double aus_clipping_share(const AusClipping* clipping);
