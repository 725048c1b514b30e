// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The lesson's ports, which its window and `auscult lesson` have to know too.

#pragma once

#include "dsp/heart/cases.h"
#include "plugins/scope.h"

enum {
    AUS_LESSON_FROM_WINDOW = AUS_FIRST_STEREO_PORT,
    AUS_LESSON_TO_WINDOW,
    AUS_LESSON_SPAN,
    AUS_LESSON_THEME,
    AUS_LESSON_SOURCE,
    AUS_LESSON_PATIENT,
    AUS_LESSON_RATE,
    AUS_LESSON_SITE,
    AUS_LESSON_BEDSIDE,
    AUS_LESSON_BAND,
    AUS_LESSON_LISTEN,
    AUS_LESSON_TIMING,
    AUS_LESSON_OUTPUT,
    AUS_LESSON_VOLUME,
    AUS_LESSON_HIDE,
    AUS_LESSON_RESET,
    AUS_LESSON_HEART_RATE,
    AUS_LESSON_QUALITY,
    AUS_LESSON_MURMUR,
    AUS_LESSON_PHASE,
    AUS_LESSON_SIDE,
    AUS_LESSON_INSPIRATION,
    AUS_LESSON_SEAM,
    AUS_LESSON_PORT_COUNT
};

#define AUS_CASE(...) +1 // NOLINT(bugprone-macro-parentheses)
enum {
    AUS_LESSON_PATIENTS = 0
#include "dsp/heart/cases.inc"
};
#undef AUS_CASE

enum { AUS_LESSON_SOURCE_INPUT, AUS_LESSON_SOURCE_PATIENT };
enum { AUS_LESSON_HEADPHONES, AUS_LESSON_SPEAKERS };

#define AUS_LESSON_LEAST_RATE_BPM 20.0F
#define AUS_LESSON_MOST_RATE_BPM 220.0F
#define AUS_LESSON_LEAST_VOLUME_DB (-36.0F)
#define AUS_LESSON_MOST_VOLUME_DB 12.0F

/// The simulated patient that the controls ask for. They are within their ranges.
static inline AusPatientSettings aus_lesson_patient(const float* values)
{
    AusPatientSettings settings =
        aus_case_settings(aus_case_at((size_t)values[AUS_LESSON_PATIENT]));
    if (values[AUS_LESSON_RATE] >= AUS_LESSON_LEAST_RATE_BPM) {
        settings.values[AUS_SET_RATE] = values[AUS_LESSON_RATE];
    }
    settings.values[AUS_SET_SITE] = values[AUS_LESSON_SITE];
    settings.values[AUS_SET_BEDSIDE] = values[AUS_LESSON_BEDSIDE];
    return settings;
}
