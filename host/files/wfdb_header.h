// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The header of a record in PhysioNet's WFDB format, as header(5) of the WFDB Applications Guide
// defines it.

#pragma once

#include "host/files/audio_in.h"
#include "host/files/text.h"

#define AUS_WFDB_ENDING ".hea"
#define AUS_WFDB_MOST_SAMPLES_A_FRAME 1024

/// The strings lie in the header's text.
typedef struct {
    const char* file; ///< in the header's folder or below it
    const char* name; ///< may be empty
    int format;
    int samples_a_frame;
    int64_t skew;   ///< frames that come before the record's start
    int64_t offset; ///< bytes before the file's samples
    int zero;       ///< the middle of the converter's range
    int initial;    ///< what format 8's differences start from
    int checksum;   ///< 0 where none is given

    /// A frame of the file holds the samples of all its signals.
    int frame_size;
    int place_in_frame;
} AusWfdbSignal;

typedef struct {
    double frame_rate_hz;
    int64_t frames; ///< or 0 if not stated
    int count;
    AusWfdbSignal signals[AUS_MAX_CHANNELS];
} AusWfdbHeader;

/// Cuts up `text`. The error names the line, but not the file.
bool aus_wfdb_header_parse(AusText* text, AusWfdbHeader* header, AusError* error);
