// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How a value is named to people: its unit, or the words for each of its choices.

#pragma once

typedef enum {
    AUS_UNIT_NONE,
    AUS_UNIT_DB,
    AUS_UNIT_HZ,
    AUS_UNIT_MS,
    AUS_UNIT_S,
    AUS_UNIT_BPM,
    AUS_UNIT_PERCENT,
    AUS_UNIT_FRAMES,
} AusUnit;

typedef struct {
    const char* symbol; ///< as scripts write it
    const char* label;  ///< as a host shows it
} AusChoice;

/// "dB", "Hz" and so on; "" for none.
static inline const char* aus_unit_symbol(AusUnit unit)
{
    static const char* const symbols[] = {"", "dB", "Hz", "ms", "s", "bpm", "%", "frames"};
    return symbols[unit];
}
