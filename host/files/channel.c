// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/channel.h"

#include "host/util/words.h"

#include <math.h>
#include <string.h>

static bool names_ecg(const char* name)
{
    return strcasestr(name, "ecg") || strcasestr(name, "ekg");
}

static bool names_sound(const char* name)
{
    return strcasestr(name, "pcg") || strcasestr(name, "phono");
}

static bool fail_to_find(const AusSource* source, const char* words, AusError* error)
{
    char names[512] = "";
    for (int i = 0; i < source->channels && source->names[i][0]; ++i) {
        aus_list_word(names, sizeof(names), source->names[i]);
    }
    return aus_fail(error, "there is no channel %s; it has %d%s%s", words, source->channels,
                    names[0] ? ": " : "", names);
}

static bool find(const AusSource* source, const char* words, int* channel, AusError* error)
{
    double number = aus_same_name(words, "left") ? 1.0 : aus_same_name(words, "right") ? 2.0 : 0.0;
    if (!aus_parse_number(words, &number)) {
        for (int i = source->channels; i > 0; --i) {
            number = *words && aus_same_name(words, source->names[i - 1]) ? i : number;
        }
    }
    if (number < 1.0 || number > source->channels || number != floor(number)) {
        return fail_to_find(source, words, error);
    }
    *channel = (int)number;
    return true;
}

// Of the channels beside the reference: those named as sounds, or else those not named as ECGs.
static void list_sounds(const AusSource* source, AusChannels* channels)
{
    enum { NAMED_SOUND, NOT_NAMED_ECG, ANY };
    for (int need = NAMED_SOUND; need <= ANY && channels->sound_count == 0; ++need) {
        for (int i = 1; i <= source->channels; ++i) {
            const char* name = source->names[i - 1];
            const bool fits = need == NAMED_SOUND ? names_sound(name) : !names_ecg(name);
            if (i != channels->ecg && (fits || need == ANY)) {
                channels->sounds[channels->sound_count++] = i;
            }
        }
    }
}

bool aus_channels_settle(const AusSource* source, const AusAudioOptions* options,
                         AusChannels* channels, AusError* error)
{
    *channels = (AusChannels){0};
    char number[16];
    snprintf(number, sizeof(number), "%d", options->channel);
    const char* words = options->channel_name ? options->channel_name : number;
    int sound = 0;
    if ((options->channel_name || options->channel > 0) && !find(source, words, &sound, error)) {
        return false;
    }
    int spare_ecg = 0;
    bool other_signals = false;
    for (int i = source->channels; i > 0; --i) {
        const bool ecg = names_ecg(source->names[i - 1]) && !names_sound(source->names[i - 1]);
        channels->named_ecg = ecg ? i : channels->named_ecg;
        spare_ecg = ecg && i != sound ? i : spare_ecg;
        other_signals |= !ecg;
    }
    if (!options->ecg) {
        channels->ecg = other_signals ? spare_ecg : 0;
    } else if (!aus_same_name(options->ecg, "none") &&
               !find(source, options->ecg, &channels->ecg, error)) {
        return false;
    }
    if (channels->ecg > 0 && (channels->ecg == sound || source->channels == 1)) {
        return aus_fail(error, "channel %d cannot be both the sound and the ECG%s", channels->ecg,
                        source->channels == 1 ? ", and there is no other" : "");
    }
    if (sound > 0) {
        channels->sounds[channels->sound_count++] = sound;
    } else {
        list_sounds(source, channels);
    }
    return true;
}
