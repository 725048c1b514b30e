// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How clearly a heart is heard: a small network on signal quality indices of the last 6 s,
// after Springer et al., and on the detector's confidence. Rumble apart, none of them describes
// timbre, which would tell stethoscopes apart and not good recordings from poor ones.

#pragma once

#include "dsp/features/bands.h"
#include "dsp/features/findings.h"

#define AUS_QUALITY_FRAMES 300

typedef enum {
    AUS_SQI_PERIODICITY,      ///< the highest autocorrelation of the envelope below 125 Hz
    AUS_SQI_HIGH_PERIODICITY, ///< the same above it, where a murmur may be clearer than S1 and S2
    AUS_SQI_CONTRAST,         ///< log10 of the power of the loud frames over that of the quiet ones
    AUS_SQI_KURTOSIS,         ///< log10 of the mean squared power over the squared mean power
    AUS_SQI_OUTLIERS,         ///< log10 of the loudest frame's power over that of the loud frames
    AUS_SQI_CONFIDENCE,       ///< the detector's mean
    AUS_SQI_DOUBT,            ///< log10 of what the detector's median confidence lacks of 1
    AUS_SQI_RUMBLE,           ///< log10 of the whole signal's power over that of the heart band
    AUS_SQI_LIKENESS,         ///< of one beat to the next
    AUS_SQI_SHORTNESS,        ///< 0 once there are 6 s of signal
    AUS_SQI_COUNT
} AusSqi;

typedef struct {
    float low[AUS_QUALITY_FRAMES]; // each a ring with a value a frame
    float high[AUS_QUALITY_FRAMES];
    float power[AUS_QUALITY_FRAMES];
    float whole[AUS_QUALITY_FRAMES];
    float heart_band[AUS_QUALITY_FRAMES];
    float confidence[AUS_QUALITY_FRAMES];
    float likeness[AUS_QUALITY_FRAMES];
    bool overloaded[AUS_QUALITY_FRAMES];
    size_t frames;
} AusQuality;

void aus_quality_reset(AusQuality* quality);

/// Takes a frame that `bands` has taken, with the likeness of the last two beats or NaN.
void aus_quality_add(AusQuality* quality, const AusBands* bands, const AusFrame* frame,
                     float likeness);

/// Writes AUS_SQI_COUNT indices. Needs at least one frame.
void aus_quality_indices(const AusQuality* quality, float* indices);

/// From 0 to 1.
float aus_quality_judge(const float* indices);

/// What is most likely wrong, if the quality is poor.
AusTrouble aus_quality_cause(const AusQuality* quality, const float* indices);

/// How much of a recording each cause has spoiled. Starts as all zeros.
typedef struct {
    double weights[AUS_TROUBLE_RUBBING + 1];
} AusCauses;

AusTrouble aus_quality_usual_cause(const AusCauses* causes);
