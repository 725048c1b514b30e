// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/cases.h"

#include "dsp/base/units.h"

#include <string.h>

#define SET(name, value) [AUS_SET_##name] = {true, (value)}

// What the lesions sound like, for the patients that have more than one.
#define MITRAL_LEAK                                                                                \
    SET(S1_LEVEL, -4), SET(SYSTOLIC, AUS_FLOW_HOLO), SET(SYSTOLIC_PITCH, 240),                     \
        SET(SYSTOLIC_LEVEL, -7), SET(SYSTOLIC_VALVE, AUS_VALVE_MITRAL)
#define TRICUSPID_LEAK                                                                             \
    SET(SYSTOLIC, AUS_FLOW_HOLO), SET(SYSTOLIC_PITCH, 150), SET(SYSTOLIC_LEVEL, -6),               \
        SET(SYSTOLIC_BREATHING, 8), SET(SYSTOLIC_VALVE, AUS_VALVE_TRICUSPID)
#define BOTH_LEAKS                                                                                 \
    SET(S1_LEVEL, -4), SET(SYSTOLIC, AUS_FLOW_HOLO), SET(SYSTOLIC_PITCH, 190),                     \
        SET(SYSTOLIC_LEVEL, -4), SET(SYSTOLIC_BREATHING, 4),                                       \
        SET(SYSTOLIC_VALVE, AUS_VALVE_MITRAL_TRICUSPID)
#define AORTIC_LEAK                                                                                \
    SET(DIASTOLIC, AUS_FLOW_EARLY), SET(DIASTOLIC_PITCH, 280), SET(DIASTOLIC_LEVEL, -9),           \
        SET(DIASTOLIC_VALVE, AUS_VALVE_AORTIC)

#define AUS_CASE(name, title, group, site, finding, ...)                                           \
    {name, title, finding, group, site, {__VA_ARGS__}},
static const AusCase cases[] = {
#include "dsp/heart/cases.inc"
};

const AusCase* aus_case_at(size_t index)
{
    return index < AUS_COUNT(cases) ? &cases[index] : NULL;
}

const AusCase* aus_case_find(const char* name)
{
    for (size_t i = 0; i < AUS_COUNT(cases); ++i) {
        if (strcmp(cases[i].name, name) == 0) {
            return &cases[i];
        }
    }
    return NULL;
}

AusPatientSettings aus_case_settings(const AusCase* named)
{
    AusPatientSettings settings = aus_patient_defaults();
    for (size_t k = 0; k < AUS_SETTING_COUNT; ++k) {
        if (named->changes[k].given) {
            settings.values[k] = named->changes[k].value;
        }
    }
    return settings;
}
