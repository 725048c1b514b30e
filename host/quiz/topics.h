// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the simulated quiz teaches, from the easiest topic to the hardest.

#pragma once

#include "dsp/heart/settings.h"

#include <stdbool.h>

#define AUS_MOST_FINDINGS 14
#define AUS_MOST_FORMS 3
#define AUS_MOST_RANGES 6

/// Each patient draws the setting from between the two values.
typedef struct {
    bool given;
    AusSetting setting;
    float low, high;
} AusRange;

/// One answer. It is either a named patient, or has the other members.
typedef struct {
    const char* named; ///< in dsp/heart/cases.inc
    const char* title;
    const char* explanation;
    AusRange forms[AUS_MOST_FORMS][AUS_MOST_RANGES]; ///< the patients take these in turn
    unsigned
        alone; ///< AUS_PART_BIT of the parts that are the finding; 0 for all that is not normal
} AusQuizFinding;

typedef struct {
    const char* name; ///< for --topics; a released name is kept
    const char* title;
    const char* question;
    const char* advice;
    bool
        normal_is_asked; ///< the first finding is the normal heart, which may be only for comparing
    bool breathing;      ///< breaths are heard and shown
    bool four_sites;
    AusQuizFinding findings[AUS_MOST_FINDINGS];
} AusQuizTopic;

/// NULL past the last.
const AusQuizTopic* aus_quiz_topic(size_t index);

size_t aus_quiz_finding_count(const AusQuizTopic* topic);
