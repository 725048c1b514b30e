// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One simulated case of the quiz: a body, given a finding and recorded.

#pragma once

#include "dsp/base/random.h"
#include "host/quiz/topics.h"

#include <jansson.h>

/// All of a patient that says nothing of the answer.
typedef struct {
    double rate_bpm;
    double bedside; ///< from 0 to 1
    size_t form;    ///< which of a finding's forms it takes, modulo their number
    uint32_t seed;  ///< the simulator's
    AusRandom random;
} AusBody;

/// A seed with which the stethoscope does not scrape during the loop. A scrape would come back at
/// the same point of a beat every time, and hide a finding or pass for one.
uint32_t aus_quiz_steady_seed(AusRandom* random);

/// The case, as page/syllabus.js describes it. Two findings in one body differ in nothing else.
json_t* aus_quiz_patient(const AusQuizTopic* topic, const AusQuizFinding* finding, AusBody body);
