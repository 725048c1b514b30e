// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads the sound of a recording, and an ECG in step with it, a block at a time, in any format of
// docs/research/files.md.

#pragma once

#include "host/util/message.h"

#include <stdint.h>

#define AUS_MAX_CHANNELS 64
#define AUS_LOWEST_FILE_RATE_HZ 250.0
#define AUS_HIGHEST_FILE_RATE_HZ 384000.0

/// `{0}` reads the channel with the heart. Channels count from 1. A channel in words is a number, a
/// signal's name in any case, "left" or "right".
typedef struct {
    int channel;              ///< the sound's; 0 chooses the one with the heart
    const char* channel_name; ///< the same in words, which goes first; or NULL
    const char* ecg;          ///< the ECG's, in words, or "none"; NULL takes a signal named ECG
    double text_rate_hz;      ///< of a text column of samples; 0 takes it from a time column
} AusAudioOptions;

typedef struct {
    /// Of the samples that are read: a whole number, 1 to 384 kHz. It is the file's own, unless
    /// that is lower or has a fraction.
    double rate_hz;
    int channels;
    int channel;        ///< the sound's
    int64_t frames;     ///< as far as is known before reading, or 0; for showing progress
    const char* format; ///< such as "FLAC"

    double file_rate_hz;  ///< the recording holds nothing above half of this
    int ecg_channel;      ///< the reference that is read with the sound, or 0
    int ecg_like_channel; ///< one that looked like an ECG while the sound's was chosen, or 0
} AusAudioInfo;

typedef struct AusAudioIn AusAudioIn;

/// "-" is standard input. Choosing the channel takes a first pass over some of the file.
AusAudioIn* aus_audio_in_open_with(const char* path, const AusAudioOptions* options,
                                   AusError* error);

/// The same with only a `channel`.
AusAudioIn* aus_audio_in_open(const char* path, int channel, AusError* error);

/// `in` may be NULL.
void aus_audio_in_close(AusAudioIn* in);

const AusAudioInfo* aus_audio_in_info(const AusAudioIn* in);

/// What a header calls the channel, in UTF-8, or NULL.
const char* aus_audio_in_channel_name(const AusAudioIn* in, int channel);

/// Returns fewer than `count` only at the end. Samples are finite, and full scale is 1.
size_t aus_audio_in_read(AusAudioIn* in, float* out, size_t count);

/// The same, with as many samples of the ECG, at the same rate. They are 0 if there is none.
size_t aus_audio_in_read_with_ecg(AusAudioIn* in, float* sound, float* ecg, size_t count);

/// Goes back to the start.
bool aus_audio_in_rewind(AusAudioIn* in, AusError* error);

/// Goes back to the start, and from then on reads the file's own samples, whatever their rate.
bool aus_audio_in_rewind_to_file_rate(AusAudioIn* in, AusError* error);

/// After the last read: each thing that was wrong with the file, such as being cut short, as
/// "NAME: cause". NULL past the last.
const char* aus_audio_in_warning_at(const AusAudioIn* in, size_t index);

/// All of those in one line, or NULL.
const char* aus_audio_in_warning(const AusAudioIn* in);

/// The share, 0 to 1, of the sound's samples so far that an overload cut off.
double aus_audio_in_clipped_share(const AusAudioIn* in);
