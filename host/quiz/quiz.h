// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The quiz: one page, needing no network, that drills and tests the ear. Its HTML, style and
// scripts are the files in page/, and page/syllabus.js describes the JSON that they read.

#pragma once

#include "host/util/message.h"

#include <jansson.h>
#include <stdint.h>

/// With this many whole cases in its test, a simulated quiz is still under AUS_QUIZ_LARGEST_MB.
#define AUS_QUIZ_MOST_COUNT 100
#define AUS_QUIZ_LARGEST_MB 15

typedef struct {
    const char* topics; ///< a comma-separated list, or NULL for all
    size_t count;       ///< of cases in the test
    uint32_t seed;
} AusQuizChoice;

/// Adds the simulator's topics to an array. Fails only with AUS_EXIT_USAGE, for an unknown topic.
AusExit aus_quiz_simulate(const AusQuizChoice* choice, json_t* topics, AusError* error);

/// Adds topics made of the recordings in `folder` that the table names. Each row that is at fault
/// is complained of, and `error` then says how many there were.
AusExit aus_quiz_gather(const char* folder, const char* table_path, const AusQuizChoice* choice,
                        json_t* topics, AusError* error);

/// The title, and all text in `topics`, stay text. The caller checks the stream.
void aus_quiz_write(FILE* file, const char* title, uint32_t seed, json_t* topics);
