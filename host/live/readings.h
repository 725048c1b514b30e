// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A running chain's main meters and switches, in words.

#pragma once

#include "dsp/features/sentence.h"
#include "host/live/remote.h"

#define AUS_READINGS_MAX 8

/// The format of a row's title.
#define AUS_READING_TITLE "%-12s"
#define AUS_SENTENCE_TITLE "Heard"

typedef struct {
    const char* title;
    char text[80];
} AusReading;

typedef struct {
    AusReading rows[AUS_READINGS_MAX];
    size_t count;
    char sentence[AUS_SENTENCE_SIZE]; ///< "" if the chain has no feature meter
} AusReadings;

/// A row for each that the chain has a stage for.
AusReadings aus_readings(const AusRemote* remote);

/// The same, on standard output.
void aus_readings_print(const AusRemote* remote);

/// Prints the sentence in rows that fit the terminal, each followed by `ending`. Returns how many.
int aus_readings_print_sentence(const AusReadings* readings, const char* ending);

/// The label of a choice port's value, or "" if there is no such port.
const char* aus_choice_label(const AusRemote* remote, AusAddress address);
