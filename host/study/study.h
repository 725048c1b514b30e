// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A study from its roster to its results: which features tell two groups of recordings apart.

#pragma once

#include "dsp/segment/listener.h"
#include "host/analyze/readings.h"
#include "host/study/classify.h"
#include "host/study/compare.h"
#include "host/study/roster.h"

/// With fewer, a fold's training rows could not give a group a deviation.
#define AUS_FEWEST_PATIENTS 3

/// What a recording's features are taken over.
typedef enum {
    AUS_STUDY_LONG,
    AUS_STUDY_BEATS,
    AUS_STUDY_ONE_BEAT,
    AUS_STUDY_WINDOWS
} AusStudyWindow;

/// The labels continue the words "features taken".
extern const AusChoice aus_study_windows[AUS_STUDY_WINDOWS];

typedef struct {
    // What was asked for.
    const char* folder;
    const char* table;
    size_t readings[AUS_READING_COUNT]; ///< which reading each feature of the sample is
    size_t feature_count;
    AusStudyWindow window;
    AusDetector detector;
    AusInputOptions input;
    int threads;
    double least_quality;
    AusMethod method;

    AusPaths files;
    AusRoster roster;
    double* values; ///< the features of each file

    // From aus_study_measure().
    AusSample sample;
    const AusEntry** entries; ///< of the sample's rows

    // From aus_study_compute().
    AusComparison* ranked;
    AusModel model; ///< fitted to all rows
    AusValidation validation;
} AusStudy;

/// Sets the features from a comma-separated list of their symbols and the names of sets.
bool aus_study_choose_features(AusStudy* study, const char* list, AusError* error);

/// Analyses the roster's recordings whose quality is not yet known. Leaves out the poor ones and,
/// with a complaint, those that cannot be read.
void aus_study_measure(AusStudy* study);

/// Fails if a group is too small.
bool aus_study_compute(AusStudy* study, AusError* error);

void aus_study_free(AusStudy* study);

static inline const AusPort* aus_study_port(const AusStudy* study, size_t feature)
{
    return aus_reading_port(study->readings[feature]);
}
