// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The command line of `auscult lesson`. The command checks it, and then hands it to the program
// auscult-lesson, which is apart so that no other command loads a window or sound library.

#pragma once

#include "host/command.h"

#include <stdbool.h>

typedef struct {
    const char* input;  ///< part of the name of the input to start on, or NULL
    const char* folder; ///< for recordings and reports, or NULL
    char** operands;    ///< clips, folders and settings
    int operand_count;
} AusLessonRequest;

/// As aus_options_parse(). It is defined with the command.
bool aus_lesson_request_parse(AusLessonRequest* request, int argc, char** argv, AusExit* status);

/// A program in the folder of the running one, to free().
char* aus_program_beside(const char* name);
