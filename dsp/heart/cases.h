// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The named patients: the presets of `heart`, the patients of `lesson`, and the quiz's cases.
//
//     AusPatientSettings settings = aus_case_settings(aus_case_find("aortic-stenosis"));
//     settings.values[AUS_SET_SITE] = AUS_SITE_MITRAL;
//     const AusPatient patient = aus_patient_from(&settings);
//
// Nothing here allocates. A table that needs the names at compile time includes cases.inc.

#pragma once

#include "dsp/heart/settings.h"

typedef enum {
    AUS_GROUP_RHYTHMS, ///< with the normal hearts
    AUS_GROUP_SPLITS,
    AUS_GROUP_EXTRA_SOUNDS,
    AUS_GROUP_SYSTOLIC,  ///< murmurs
    AUS_GROUP_DIASTOLIC, ///< murmurs, with or without a systolic one
    AUS_GROUP_COUNT
} AusCaseGroup;

typedef struct {
    const char* name;    ///< as scripts write it; a released name is kept
    const char* title;   ///< as people read it
    const char* finding; ///< what a listener should find, in a sentence
    AusCaseGroup group;
    AusSite site; ///< the one of the four where that is heard best
    struct {
        bool given;
        float value;
    } changes[AUS_SETTING_COUNT]; ///< from the defaults
} AusCase;

/// NULL past the last.
const AusCase* aus_case_at(size_t index);

/// NULL if none has that name.
const AusCase* aus_case_find(const char* name);

AusPatientSettings aus_case_settings(const AusCase* named);
