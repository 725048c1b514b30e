// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Finds the R waves in a stretch of ECG, of either polarity and at any level, and says where it
// can be read. After Pan and Tompkins: the QRS complexes are the peaks of the energy from 8 to
// 30 Hz that stand high among their neighbours.

#pragma once

#include <stdbool.h>
#include <stddef.h>

#define AUS_ECG_HZ 500
#define AUS_ECG_LONGEST_S 42
#define AUS_ECG_MOST_WAVES (5 * AUS_ECG_LONGEST_S)

typedef struct {
    double time_s;
    bool joined; ///< the ECG is clean from the last R wave to this one, so no beat lies between
} AusRWave;

typedef struct AusQrs AusQrs;

/// Returns NULL when out of memory.
AusQrs* aus_qrs_new(void);
void aus_qrs_free(AusQrs* qrs);

/// Takes up to AUS_ECG_LONGEST_S at AUS_ECG_HZ, writes up to AUS_ECG_MOST_WAVES in order of time,
/// and returns their number. A flat or noisy stretch has none.
size_t aus_qrs_find(AusQrs* qrs, const float* ecg, size_t count, AusRWave* waves);
