// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How WFDB's signal files pack their samples, as signal(5) of the WFDB Applications Guide defines.

#pragma once

#include <stddef.h>
#include <stdint.h>

#define AUS_WFDB_FORMATS "8, 16, 24, 32, 61, 80, 160, 212, 310 and 311"

/// This format holds the differences between samples.
#define AUS_WFDB_DIFFERENCES 8

/// A pack is the fewest whole bytes that hold whole samples.
typedef struct {
    int number;
    int bits;
    int pack_bytes;
    int pack_samples;
} AusWfdbFormat;

/// NULL for one that cannot be read.
const AusWfdbFormat* aus_wfdb_format(int number);

/// How many whole samples that many bytes hold.
int64_t aus_wfdb_samples_in(const AusWfdbFormat* format, int64_t bytes);

/// Sample `index` of the packs that start at `bytes`. It reads the whole of that sample's pack.
int32_t aus_wfdb_sample(const AusWfdbFormat* format, const unsigned char* bytes, size_t index);
