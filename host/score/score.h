// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How well found labels agree with reference labels. docs/reference/command.md defines it.

#pragma once

#include "host/files/labels.h"

/// Set the first two; the rest start at 0.
typedef struct {
    double tolerance_s;
    double skip_s; ///< sounds before this time in each record do not count

    size_t right;
    size_t wrong;
    size_t missed;
    double edge_error_s; ///< summed over the starts and ends of the right ones
    double* record_f1;   ///< of each record that had anything to count
    size_t records;

    // As Akşahin, Oltu and Karaca count, without telling S1 from S2.
    size_t sounds;
    size_t sounds_detected;
    size_t gaps;
    size_t gaps_clear;
} AusScore;

void aus_score_add(AusScore* score, const AusLabels* reference, const AusLabels* found);

/// One line of JSON.
void aus_score_print(FILE* stream, AusScore* score);

void aus_score_free(AusScore* score);
