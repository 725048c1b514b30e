// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Checks the length in a WAV's header against the file. A recorder writes it last, so after a crash
// it is missing or out of date, and libsndfile would read too little or nothing.

#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// A little-endian length in the header, and what it should be.
typedef struct {
    int64_t offset;
    size_t bytes;
    uint64_t value;
} AusWavField;

typedef struct {
    const char* damage; ///< NULL if the header is right, or the file is not WAV or RF64
    int64_t data_offset;
    bool oversize; ///< it holds more than the header's 32 bits can state
    AusWavField fields[2];
    int64_t joined_at; ///< where another WAV follows this one, as after `cat`; or 0
} AusWavRepair;

/// `size` is the file's.
AusWavRepair aus_wav_examine(int file, int64_t size);

/// Mends what was read from `offset` on. The file itself is never changed.
void aus_wav_mend(const AusWavRepair* repair, int64_t offset, unsigned char* bytes, size_t count);
