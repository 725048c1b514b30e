// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The published features: ten of rhythm and voice (Nourian-Zavareh et al.) and twenty-seven of the
// spectrum (Lejkowski et al.). docs/how/published.md defines each.

#pragma once

#define AUS_SUB_BANDS 10

typedef enum {
    AUS_FEATURE_HEART_RATE,
    AUS_FEATURE_SDNN,
    AUS_FEATURE_FUNDAMENTAL,
    AUS_FEATURE_SHIMMER_ABSOLUTE,
    AUS_FEATURE_SHIMMER_RELATIVE,
    AUS_FEATURE_JITTER_ABSOLUTE,
    AUS_FEATURE_JITTER_RELATIVE,
    AUS_FEATURE_TIME_CENTROID,
    AUS_FEATURE_FREQUENCY_CENTROID,
    AUS_FEATURE_BANDWIDTH,
    AUS_FEATURE_C1, ///< c2 to c27 follow
    AUS_FEATURE_COUNT = AUS_FEATURE_C1 + 27
} AusFeature;

/// The index of the paper's c1 to c27.
#define AUS_FEATURE_C(number) (AUS_FEATURE_C1 - 1 + (number))

/// The names from AUS_FEATURE_FUNDAMENTAL on, which are those that one span or beat has.
// clang-format off
#define AUS_SPAN_FEATURE_NAMES                                                                     \
    "fundamental", "shimmer_absolute", "shimmer_relative", "jitter_absolute", "jitter_relative",   \
    "time_centroid", "frequency_centroid", "bandwidth", "c1", "c2", "c3", "c4", "c5", "c6", "c7",  \
    "c8", "c9", "c10", "c11", "c12", "c13", "c14", "c15", "c16", "c17", "c18", "c19", "c20",       \
    "c21", "c22", "c23", "c24", "c25", "c26", "c27"
// clang-format on

/// The symbol of the feature's port, which is also its key in JSON.
const char* aus_feature_name(AusFeature feature);
