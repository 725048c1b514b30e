// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A patient as its user sets it: the controls of the heart plugin, in their order and units.

#pragma once

#include "dsp/heart/patient.h"

/// Each setting with its default. A choice's values are those of its enum in patient.h.
#define AUS_EACH_SETTING(X)                                                                        \
    X(RATE, 70)                                                                                    \
    X(RHYTHM, 0)                                                                                   \
    X(EXTRA_BEATS, 0)                                                                              \
    X(VARIABILITY, 5)                                                                              \
    X(BREATH_RATE, 15)                                                                             \
    X(SYSTOLE, 100)                                                                                \
    X(SPLIT_PATTERN, 0)                                                                            \
    X(SPLIT, 40)                                                                                   \
    X(P2_LEVEL, -5)                                                                                \
    X(S1_SPLIT, 0)                                                                                 \
    X(S3, 0)                                                                                       \
    X(S4, 0)                                                                                       \
    X(SNAP, 0)                                                                                     \
    X(CLICK, 0)                                                                                    \
    X(CLICK_LEVEL, -3)                                                                             \
    X(SYSTOLIC, 0)                                                                                 \
    X(SYSTOLIC_SHAPE, 0)                                                                           \
    X(SYSTOLIC_PITCH, 150)                                                                         \
    X(SYSTOLIC_LEVEL, -6)                                                                          \
    X(SYSTOLIC_BREATHING, 0)                                                                       \
    X(DIASTOLIC, 0)                                                                                \
    X(DIASTOLIC_SHAPE, 0)                                                                          \
    X(DIASTOLIC_PITCH, 150)                                                                        \
    X(DIASTOLIC_LEVEL, -6)                                                                         \
    X(DIASTOLIC_BREATHING, 0)                                                                      \
    X(SHAPE, 0)                                                                                    \
    X(S1_LEVEL, 0)                                                                                 \
    X(S1_PITCH, 60)                                                                                \
    X(S1_LENGTH, 100)                                                                              \
    X(S2_PITCH, 100)                                                                               \
    X(S2_LENGTH, 60)                                                                               \
    X(VARIETY, 10)                                                                                 \
    X(SEED, 1)                                                                                     \
    X(NOISE, 1)                                                                                    \
    X(NOISE_KIND, 0)                                                                               \
    X(LUNGS, 0)                                                                                    \
    X(HUM, 0)                                                                                      \
    X(MAINS, 0)                                                                                    \
    X(LEVEL, -12)                                                                                  \
    X(SITE, 0)                                                                                     \
    X(SYSTOLIC_VALVE, 0)                                                                           \
    X(DIASTOLIC_VALVE, 0)                                                                          \
    X(BEDSIDE, 0)                                                                                  \
    X(CONTINUOUS, 0)                                                                               \
    X(CONTINUOUS_PITCH, 150)                                                                       \
    X(RUB, 0)

/// AUS_SET_RATE is the place of the setting `rate`, and AUS_DEFAULT_RATE its default.
#define AUS_SETTING_PLACE(name, initial) AUS_SET_##name,
#define AUS_SETTING_DEFAULT(name, initial) AUS_DEFAULT_##name = (initial),
typedef enum { AUS_EACH_SETTING(AUS_SETTING_PLACE) AUS_SETTING_COUNT } AusSetting;
enum { AUS_EACH_SETTING(AUS_SETTING_DEFAULT) };

typedef struct {
    float values[AUS_SETTING_COUNT];
} AusPatientSettings;

AusPatientSettings aus_patient_defaults(void);

/// Each setting must lie within the range of its port.
AusPatient aus_patient_from(const AusPatientSettings* settings);
