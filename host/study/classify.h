// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The two classifiers of a study, and their cross-validation.

#pragma once

#include "host/study/roc.h"
#include "host/study/stepwise.h"

typedef enum { AUS_THRESHOLD, AUS_DISCRIMINANT, AUS_CLASSIFIERS } AusClassifier;

typedef struct {
    int draws;
    int folds;
    int seed;
    double p_to_enter;
} AusMethod;

/// Everything that is learnt from rows, so that none of it can come from a row under test.
typedef struct {
    size_t features;
    double* fillers;

    /// The threshold, on the feature with the largest Fisher coefficient. `slope` is 1 over its
    /// deviation, negative if low values are the positive ones, and 0 if no feature varies.
    size_t feature;
    double threshold;
    double slope;

    /// The discriminant is the mean of those of the balanced draws.
    AusStepwise* draws;
    size_t draw_count;
    size_t draw_size; ///< patients a group
} AusModel;

AusModel aus_model_fit(const AusSample* sample, const AusMethod* method);
void aus_model_free(AusModel* model);

/// Above 0 for a positive call.
double aus_model_score(const AusModel* model, AusClassifier classifier, const AusRow* row);

/// In how many of the draws a feature was kept.
size_t aus_model_times_kept(const AusModel* model, size_t feature);

/// The draw with the median final lambda.
const AusStepwise* aus_model_median_draw(const AusModel* model);

typedef struct {
    size_t fold_count;  ///< fewer than asked for if a group has fewer patients
    size_t* folds;      ///< each row's
    size_t* thresholds; ///< for each feature, the number of folds whose threshold was on it

    /// Each row's, from the model that was fitted without its fold.
    double* scores[AUS_CLASSIFIERS];
    AusRoc roc[AUS_CLASSIFIERS];
    AusConfusion confusion[AUS_CLASSIFIERS];
} AusValidation;

/// Each group must have two patients or more.
AusValidation aus_validate(const AusSample* sample, const AusMethod* method);
void aus_validation_free(AusValidation* validation);
