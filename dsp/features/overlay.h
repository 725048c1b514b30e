// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Lays beats over one another. What comes with every beat stays in the picture; a breath, a knock
// or a word does not.

#pragma once

#include "dsp/features/trace.h"

#define AUS_MOST_OVERLAID 48

/// Writes the picture of 1 to AUS_MOST_OVERLAID beats, starting at the mark of S1 and without
/// events.
void aus_overlay(const AusTrace* const* traces, size_t count, AusTypicalBeat* typical);
