// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The options by which `analyze` and `study` say what to take from a recording's file.

#pragma once

#include "dsp/segment/listener.h"
#include "host/files/audio_in.h"
#include "host/files/path.h"

typedef struct {
    AusAudioOptions audio;
    const char* labels; ///< a label file, or a folder of them, to take the beats from; or NULL
} AusInputOptions;

// clang-format off
/// Rows for a command's table of options (host/util/options.h).
#define AUS_INPUT_OPTIONS(input)                                                                   \
    {"channel", 'c', "N",                                                                          \
     "The sound's channel: a number from 1, or a signal's name. Default: the one with the heart.", \
     .text = &(input)->audio.channel_name},                                                        \
    {"ecg", 0, "CHANNEL",                                                                          \
     "Take the beats from the R waves in this channel, or none. Default: a signal named ECG.",     \
     .text = &(input)->audio.ecg},                                                                 \
    {"labels", 0, "FILE|DIR",                                                                      \
     "Take the beats from CirCor's or Audacity's labels. In a folder they are named after their "  \
     "recordings.",                                                                                \
     .text = &(input)->labels},                                                                    \
    {"sample-rate", 0, "HZ",                                                                       \
     "Of a text column of samples. Without it the rate is read from a time column.",               \
     .number = &(input)->audio.text_rate_hz,                                                       \
     .minimum = AUS_LOWEST_FILE_RATE_HZ, .maximum = AUS_HIGHEST_FILE_RATE_HZ}
// clang-format on

/// False for wrong usage. `many` says that there is more than one recording.
bool aus_input_check(const AusInputOptions* input, AusDetector detector, bool many,
                     AusError* error);

/// As aus_find_recordings_with(), which takes text columns of samples if their rate was given.
bool aus_input_find(const AusInputOptions* input, const char* path, AusPaths* found,
                    AusError* error);
