// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The sounds of a recording by labels that a person made or corrected, for `--labels`.

#pragma once

#include "dsp/segment/phase.h"
#include "host/files/audio_in.h"
#include "host/files/labels.h"
#include "host/files/path.h"

typedef struct {
    AusSound* sounds; ///< at least one; in order, apart from one another, and within the recording
    size_t count;
    char* path;        ///< of the file that they came from
    AusPaths warnings; ///< each names the file and the line
} AusCorrected;

/// `where` is a label file, or a folder with one named after `recording`. `in` is that recording,
/// not yet read; it is left at its start. On failure there is nothing to free.
bool aus_corrected_read(const char* where, const char* recording, AusAudioIn* in,
                        AusCorrected* corrected, AusError* error);

/// The same for labels that were read from `name`. `rate_hz` is the file's, for the message.
bool aus_corrected_make(const char* name, const AusLabels* labels, double duration_s,
                        double rate_hz, AusCorrected* corrected, AusError* error);

void aus_corrected_free(AusCorrected* corrected);
