// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One case of the quiz from a teacher's recording. The tracker finds where to loop it and marks S1
// and S2 in its picture; it has no say in the answer.

#pragma once

#include "host/util/message.h"

#include <jansson.h>

typedef struct {
    json_t* made;        ///< as page/syllabus.js describes a case; NULL on failure
    double from_s, to_s; ///< the stretch that it plays
    bool shortened;      ///< beats were left out for want of room
    char* warning;       ///< what was wrong with the file, or NULL; the caller frees it
    AusError error;
} AusQuizRecording;

/// Keeps at most `longest_s` of the recording. May run on several threads at once.
void aus_quiz_recording(const char* path, double longest_s, AusQuizRecording* recording);
