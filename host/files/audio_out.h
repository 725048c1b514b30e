// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Writes a mono recording that appears whole or not at all (output.h). The extension chooses the
// format. WAV holds floats, so that nothing is rounded or clipped, and so do "-" and a name without
// an extension; it becomes RF64 past 4 GB.

#pragma once

#include "host/util/message.h"

#include <stdint.h>

typedef struct AusAudioOut AusAudioOut;

/// Whether the name's extension is one that can be written, to tell wrong usage early.
bool aus_audio_out_check_name(const char* path, AusError* error);

/// `bits` is 16 or 24 for integers, or 0 or 32 for the format's best. `frames` is the length to be
/// expected, or 0 if that is not known.
AusAudioOut* aus_audio_out_open(const char* path, double rate_hz, int bits, int64_t frames,
                                AusError* error);

bool aus_audio_out_write(AusAudioOut* out, const float* samples, size_t count, AusError* error);

/// Puts the file in place and frees `out`, also when it fails. Warns if samples were clipped.
bool aus_audio_out_commit(AusAudioOut* out, AusError* error);

/// Frees `out`, which may be NULL, and leaves an older file as it was.
void aus_audio_out_discard(AusAudioOut* out);

/// A short sound as the bytes of a WAV, to free(). It has 16 bits, which every program reads, if
/// that changes no sample, and floats otherwise.
char* aus_audio_out_wav(const float* samples, size_t count, double rate_hz, size_t* size);
