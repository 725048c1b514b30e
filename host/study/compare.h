// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How the two groups of a pooled sample differ in one feature. Missing values are left out, and a
// figure that cannot be had from the rest is NaN.

#pragma once

#include "host/study/sample.h"

typedef struct {
    size_t feature;
    size_t count[AUS_GROUPS];
    double mean[AUS_GROUPS];
    double deviation[AUS_GROUPS]; ///< divides by `count - 1`
    double t;                     ///< Welch's, of the positive mean less the negative
    double freedom;               ///< by Satterthwaite's formula
    double p;                     ///< two-sided
    double fisher;                ///< |m1 - m2| / (2 (s1 + s2)), as Lejkowski et al. define it
} AusComparison;

AusComparison aus_compare(const AusSample* sample, size_t feature);

/// One for every feature, from the largest Fisher coefficient down. The caller frees the array.
AusComparison* aus_compare_all(const AusSample* sample);
