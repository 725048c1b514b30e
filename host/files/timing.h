// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the time column of a text dump says about its sample rate.

#pragma once

#include "host/files/columns.h"

typedef struct {
    bool counts[AUS_MAX_CHANNELS]; ///< the columns that hold times or row numbers, not samples
    int column;                    ///< the one that gives the rate, or -1
    double unit_s;                 ///< of that column
    double rate_hz;                ///< or 0 if no column tells
    bool uneven;                   ///< the samples stray from that rate, as when lines were lost
    size_t longest_step;           ///< the row after the longest step in time
} AusTiming;

/// The error names the line where time goes backwards.
bool aus_timing_find(const AusColumns* columns, AusTiming* timing, AusError* error);

/// From the first row.
double aus_timing_seconds(const AusTiming* timing, const AusColumns* columns, size_t row);
