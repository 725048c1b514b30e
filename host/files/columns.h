// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Columns of numbers in a text, as a microcontroller prints them or a spreadsheet saves them.

#pragma once

#include "host/files/audio_in.h"
#include "host/files/text.h"

#define AUS_LONGEST_HEADING 80

typedef struct {
    int count;
    size_t rows;
    double* values;  ///< row after row, with NaN for an empty cell
    uint32_t* lines; ///< of each row, from 1

    /// With any unit that stands on a line of its own under it. Empty without a header.
    char headings[AUS_MAX_CHANNELS][AUS_LONGEST_HEADING + 1];
    bool clock[AUS_MAX_CHANNELS]; ///< it holds times of day, which have become seconds
} AusColumns;

/// Passes over titles, comments, blank lines, columns of words and closing remarks. Cuts up `text`.
/// The error names the line, but not the file. On failure there is nothing to free.
bool aus_columns_parse(AusText* text, AusColumns* columns, AusError* error);

void aus_columns_free(AusColumns* columns);
