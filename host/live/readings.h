// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A running chain's main meters and switches, in words.

#pragma once

#include "host/live/remote.h"

#define AUS_READINGS_MAX 8

/// The format of a row's title.
#define AUS_READING_TITLE "%-12s"

typedef struct {
    const char* title;
    char text[80];
} AusReading;

typedef struct {
    AusReading rows[AUS_READINGS_MAX];
    size_t count;
} AusReadings;

/// A row for each that the chain has a stage for.
AusReadings aus_readings(const AusRemote* remote);

/// The same, on standard output.
void aus_readings_print(const AusRemote* remote);

/// The label of a choice port's value, or "" if there is no such port.
const char* aus_choice_label(const AusRemote* remote, AusAddress address);
