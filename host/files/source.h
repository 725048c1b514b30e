// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What every reader of recordings gives: all channels interleaved, at the file's own rate. A reader
// puts this struct first in its own. Use audio_in.h.

#pragma once

#include "host/files/audio_in.h"

#define AUS_SOURCE_WARNINGS 4
#define AUS_LONGEST_SIGNAL_NAME 80

/// The warning of a reader that stopped early, with the seconds that it read.
#define AUS_CUT_SHORT "it is cut short or damaged; the first %.1f s were read"

typedef struct AusSource AusSource;

struct AusSource {
    /// Returns the number of frames read, 0 at the end. Full scale is 1.
    size_t (*read)(AusSource* source, float* interleaved, size_t frames);

    /// NULL where opening the file again is as quick.
    void (*rewind)(AusSource* source);
    void (*close)(AusSource* source);

    const char* format;
    double rate_hz;
    int channels;
    int64_t frames; ///< as far as is known before reading, or 0
    bool unbounded; ///< it holds floats, which may lie anywhere beyond full scale
    bool lossy;     ///< a codec has blurred the samples
    char names[AUS_MAX_CHANNELS][AUS_LONGEST_SIGNAL_NAME + 1]; ///< empty where there are none

    /// What was wrong with the file, without its name. Complete after the last read.
    AusError warnings[AUS_SOURCE_WARNINGS];
    size_t warning_count;
};

/// Opens a file, or copies a pipe to one, since headers are mended and channels compared before the
/// reading proper. Returns its descriptor, or -1.
int aus_open_seekable(const char* path, AusError* error);

/// Chooses the reader by the content of `file`, which is seekable and stays open; only a WFDB
/// header is known by its `path`. The error gives the cause without the file's name.
AusSource* aus_source_open(const char* path, int file, double text_rate_hz, AusError* error);

/// `source` may be NULL.
void aus_source_close(AusSource* source);

/// Adds a warning, unless it is there already or the list is full.
AUS_PRINTF(2, 3) void aus_source_warn(AusSource* source, const char* format, ...);

/// Where a file's content starts, after any ID3v2 tags.
int64_t aus_skip_tags(int file, int64_t offset);
