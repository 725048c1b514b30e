// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Deals numbers at random but evenly, for choosing the cases of a test.

#pragma once

#include "dsp/base/random.h"

#include <stddef.h>

/// The numbers below `count` in a random order. The caller frees them.
size_t* aus_shuffled(size_t count, AusRandom* random);

/// Shares `total` among `count` takers as evenly as their `room` allows, and chance decides who
/// gets what is left over. `room` may be NULL for no limit. The caller frees the shares.
size_t* aus_deal(size_t total, const size_t* room, size_t count, AusRandom* random);
