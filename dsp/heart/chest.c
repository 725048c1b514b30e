// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/chest.h"

#include "dsp/base/units.h"

// Decibels at the aortic, pulmonary, tricuspid and mitral sites. Their order is the textbooks';
// their sizes are a choice that makes that order plain to the ear.
typedef struct {
    float db[AUS_SITE_COUNT - 1];
} Spread;

// A click or snap here is the mitral valve's.
static const Spread parts[AUS_PART_COUNT] = {
    [AUS_PART_S1] = {{-7, -6, -1, 2}},
    [AUS_PART_T1] = {{-18, -14, 1, -8}},
    [AUS_PART_A2] = {{2, 0, -3, -4}},
    [AUS_PART_P2] = {{-15, 1, -11, -24}},
    [AUS_PART_S3] = {{-22, -20, -9, 0}},
    [AUS_PART_S4] = {{-22, -20, -9, 0}},
    [AUS_PART_CLICK] = {{-14, -12, -4, 0}},
    [AUS_PART_SNAP] = {{-9, -6, -1, 0}},
    [AUS_PART_CONTINUOUS] = {{-8, 0, -10, -15}},
    [AUS_PART_RUB] = {{-9, -5, 0, -5}},
};

static const Spread systolic_murmurs[] = {
    [AUS_VALVE_AORTIC] = {{1, -5, -11, -10}}, // comes up again at the apex
    [AUS_VALVE_PULMONARY] = {{-7, 1, -9, -15}}, [AUS_VALVE_TRICUSPID] = {{-15, -11, 0, -8}},
    [AUS_VALVE_MITRAL] = {{-14, -13, -6, 1}},   [AUS_VALVE_MITRAL_TRICUSPID] = {{-14, -11, 0, 0}},
    [AUS_VALVE_SEPTUM] = {{-9, -5, 1, -5}}, // heard all over the chest
};

static const Spread diastolic_murmurs[] = {
    [AUS_VALVE_AORTIC] = {{-1, -3, 0, -7}}, // runs down the left edge of the sternum
    [AUS_VALVE_PULMONARY] = {{-10, 0, -5, -15}},
    [AUS_VALVE_TRICUSPID] = {{-20, -16, 0, -10}},
    [AUS_VALVE_MITRAL] = {{-24, -22, -12, 0}}, // hardly leaves the apex
    [AUS_VALVE_MITRAL_TRICUSPID] = {{-20, -16, 0, 0}},
    [AUS_VALVE_SEPTUM] = {{-9, -5, 1, -5}},
};

// Unlike its murmur, the aortic valve's click is heard at least as well at the apex.
static const Spread aortic_click = {{-1, -5, -4, 0}};

static const Spread* spread(const AusPatient* patient, AusPart part)
{
    const AusFlow* systolic = &patient->systolic;
    const AusFlow* diastolic = &patient->diastolic;
    if (part == AUS_PART_SYSTOLIC) {
        const AusValve typical =
            systolic->time == AUS_FLOW_MID ? AUS_VALVE_AORTIC : AUS_VALVE_MITRAL;
        return &systolic_murmurs[systolic->valve == AUS_VALVE_TYPICAL ? typical : systolic->valve];
    }
    if (part == AUS_PART_DIASTOLIC) {
        const bool from_s2 = diastolic->time == AUS_FLOW_EARLY || diastolic->time == AUS_FLOW_HOLO;
        const AusValve typical = from_s2 ? AUS_VALVE_AORTIC : AUS_VALVE_MITRAL;
        return &diastolic_murmurs[diastolic->valve == AUS_VALVE_TYPICAL ? typical
                                                                        : diastolic->valve];
    }
    if (part == AUS_PART_CLICK && patient->click == AUS_CLICK_EJECTION) {
        return systolic->valve == AUS_VALVE_PULMONARY ? &systolic_murmurs[AUS_VALVE_PULMONARY]
                                                      : &aortic_click;
    }
    if ((part == AUS_PART_CLICK && systolic->valve == AUS_VALVE_TRICUSPID) ||
        (part == AUS_PART_SNAP && diastolic->valve == AUS_VALVE_TRICUSPID)) {
        return &systolic_murmurs[AUS_VALVE_TRICUSPID];
    }
    return &parts[part];
}

double aus_chest_gain(const AusPatient* patient, AusPart part)
{
    if (patient->site == AUS_SITE_BEST) {
        return 1.0;
    }
    return aus_db_to_gain(spread(patient, part)->db[patient->site - AUS_SITE_AORTIC]);
}
