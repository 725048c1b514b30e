// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the targets for whole readers share.

#pragma once

#include "host-test/fuzz/fuzz.h"
#include "host/files/source.h"

/// Reads `source` to its end, which must be the one that it announced, and closes it. Without one,
/// there must be an error.
static inline void aus_fuzz_read(AusSource* source, const AusError* error)
{
    enum { FRAMES = 100 };
    AUS_REQUIRE(source || error->text[0] != '\0');
    if (source) {
        AUS_REQUIRE(source->channels >= 1 && source->channels <= AUS_MAX_CHANNELS);
        float block[FRAMES * AUS_MAX_CHANNELS];
        int64_t frames = 0;
        for (size_t count = 0; (count = source->read(source, block, FRAMES)) > 0;) {
            frames += (int64_t)count;
        }
        AUS_REQUIRE(frames == source->frames);
        aus_source_close(source);
    }
}
