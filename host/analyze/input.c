// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/input.h"

#include "host/util/words.h"

#include <unistd.h>

static bool check_channel(const char* option, const char* words, AusError* error)
{
    double number = 1.0;
    const bool wrong =
        words && (!*words || aus_parse_number(words, &number)) &&
        (!*words || number < 1.0 || number > AUS_MAX_CHANNELS || number != floor(number));
    return !wrong || aus_fail(error, "--%s takes a whole number from 1 to %d or a name, not '%s'",
                              option, AUS_MAX_CHANNELS, words);
}

bool aus_input_check(const AusInputOptions* input, AusDetector detector, bool many, AusError* error)
{
    const char* labels = input->labels;
    const bool led = input->audio.ecg && !aus_same_name(input->audio.ecg, "none");
    if ((led || labels) && detector != AUS_DETECTOR_TRACKER) {
        return aus_fail(error, "%s says where the beats are, so it does not go with %s",
                        labels ? "--labels" : "--ecg",
                        detector == AUS_DETECTOR_NONE ? "--split-input s2" : "--detector teager");
    }
    if (labels && many && !aus_is_folder(labels)) {
        return aus_fail(error, "--labels needs a folder for more than one recording, and %s %s",
                        labels, access(labels, F_OK) == 0 ? "is a file" : "does not exist");
    }
    return check_channel("channel", input->audio.channel_name, error) &&
           check_channel("ecg", input->audio.ecg, error);
}

bool aus_input_find(const AusInputOptions* input, const char* path, AusPaths* found,
                    AusError* error)
{
    return aus_find_recordings_with(path, input->audio.text_rate_hz > 0.0, found, error);
}
