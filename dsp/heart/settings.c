// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/settings.h"

#include "dsp/base/units.h"

#define DEFAULT(name, initial) (initial),

AusPatientSettings aus_patient_defaults(void)
{
    return (AusPatientSettings){{AUS_EACH_SETTING(DEFAULT)}};
}

static AusFlow murmur(const float* values, float valve)
{
    enum { TIME, CONTOUR, PITCH, LOUDNESS, BREATHING }; // a murmur's settings, from its first
    return (AusFlow){.time = (AusFlowTime)values[TIME],
                     .contour = (AusContour)values[CONTOUR],
                     .pitch_hz = values[PITCH],
                     .loudness = aus_db_to_gain(values[LOUDNESS]),
                     .inspiration_db = values[BREATHING],
                     .valve = (AusValve)valve};
}

AusPatient aus_patient_from(const AusPatientSettings* settings)
{
    const float* values = settings->values;
    return (AusPatient){
        .rate_bpm = values[AUS_SET_RATE],
        .variability = values[AUS_SET_VARIABILITY] / 100.0,
        .breaths_per_minute = values[AUS_SET_BREATH_RATE],
        .systole = values[AUS_SET_SYSTOLE] / 100.0,
        .fibrillation = values[AUS_SET_RHYTHM] > 0,
        .extra_beats = values[AUS_SET_EXTRA_BEATS] / 100.0,
        .s2_kind = (AusS2Kind)values[AUS_SET_SPLIT_PATTERN],
        .split_s = values[AUS_SET_SPLIT] / 1000.0,
        .s1_split_s = values[AUS_SET_S1_SPLIT] / 1000.0,
        .shape = (AusSoundShape)values[AUS_SET_SHAPE],
        .s1_loudness = aus_db_to_gain(values[AUS_SET_S1_LEVEL]),
        .s1_pitch_hz = values[AUS_SET_S1_PITCH],
        .s1_length_s = values[AUS_SET_S1_LENGTH] / 1000.0,
        .p2_loudness = aus_db_to_gain(values[AUS_SET_P2_LEVEL]),
        .s2_pitch_hz = values[AUS_SET_S2_PITCH],
        .s2_length_s = values[AUS_SET_S2_LENGTH] / 1000.0,
        .variety = values[AUS_SET_VARIETY] / 100.0,
        .s3_loudness = values[AUS_SET_S3] / 100.0,
        .s4_loudness = values[AUS_SET_S4] / 100.0,
        .snap_loudness = values[AUS_SET_SNAP] / 100.0,
        .click_loudness = aus_db_to_gain(values[AUS_SET_CLICK_LEVEL]),
        .click = (AusClickTime)values[AUS_SET_CLICK],
        .systolic = murmur(values + AUS_SET_SYSTOLIC, values[AUS_SET_SYSTOLIC_VALVE]),
        .diastolic = murmur(values + AUS_SET_DIASTOLIC, values[AUS_SET_DIASTOLIC_VALVE]),
        .continuous_loudness = values[AUS_SET_CONTINUOUS] / 100.0,
        .continuous_pitch_hz = values[AUS_SET_CONTINUOUS_PITCH],
        .rub_loudness = values[AUS_SET_RUB] / 100.0,
        .site = (AusSite)values[AUS_SET_SITE],
        .bedside = values[AUS_SET_BEDSIDE] / 100.0,
        .background = {.noise = values[AUS_SET_NOISE] / 100.0F,
                       .white = values[AUS_SET_NOISE_KIND] > 0,
                       .lungs = values[AUS_SET_LUNGS] / 100.0F,
                       .hum = values[AUS_SET_HUM] / 100.0F,
                       .mains_hz = values[AUS_SET_MAINS] > 0 ? 60.0 : 50.0},
        .gain = aus_db_to_gain(values[AUS_SET_LEVEL]),
        .seed = (uint32_t)values[AUS_SET_SEED],
    };
}
