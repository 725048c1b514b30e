// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The feature meter: the findings for a listener (exam.h) and the published features (feature.h),
// driven by a listener's frames.

#pragma once

#include "dsp/features/exam.h"
#include "dsp/features/feature.h"

/// What the published features are taken over. The findings do not depend on it.
typedef enum {
    AUS_FEATURE_WINDOW_LONG, ///< 6 s, about every second; a shorter recording is taken whole
    AUS_FEATURE_WINDOW_BEAT, ///< 0.4 s around each beat's S1 and S2
} AusFeatureWindow;

typedef struct {
    AusFindings findings;
    float features[AUS_FEATURE_COUNT];
    AusTypicalBeat typical;
} AusFeatureReading;

typedef struct {
    double s1_start_s;                 ///< of the beat that they describe; NaN with the long window
    float features[AUS_FEATURE_COUNT]; ///< from AUS_FEATURE_FUNDAMENTAL on
} AusSpanFeatures;

typedef struct AusFeatureMeter AusFeatureMeter;

/// Starts with the long window. Returns NULL when out of memory.
AusFeatureMeter* aus_feature_meter_new(void);
void aus_feature_meter_free(AusFeatureMeter* meter);
void aus_feature_meter_reset(AusFeatureMeter* meter);

/// With a new window the published features start afresh.
void aus_feature_meter_configure(AusFeatureMeter* meter, AusFeatureWindow window);

void aus_feature_meter_configure_exam(AusFeatureMeter* meter, AusExamSettings settings);

/// Takes every frame of a listener since its reset. Returns the features of a span in the step that
/// finishes them, valid until the next step, and otherwise NULL.
const AusSpanFeatures* aus_feature_meter_step(AusFeatureMeter* meter, const AusFrame* frame);

/// The last few seconds, for a meter.
const AusFeatureReading* aus_feature_meter_now(const AusFeatureMeter* meter);

/// Everything since the reset, for a recording whose listener has been drained.
AusFeatureReading aus_feature_meter_overall(const AusFeatureMeter* meter);

const AusExam* aus_feature_meter_exam(const AusFeatureMeter* meter);
