// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Any bytes as a teacher's table of answers.

#include "dsp/base/units.h"
#include "host-test/fuzz/fuzz.h"
#include "host/quiz/key.h"

static char* paths[] = {"d/a1.wav", "d/a2.wav", "d/A2.flac", "d/b1.wav", "d/x/b1.wav", "d/1.wav"};
static const AusPaths files = {paths, AUS_COUNT(paths)};

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    AusText text;
    AusError error;
    if (!aus_text_decode("fuzz", data, size, &text, &error)) {
        return 0;
    }
    AusNames* names = aus_names_new("d", &files);
    AusKey key = aus_key_read(&text, "fuzz", names, size % 4 ? NULL : "one,two");
    AUS_REQUIRE(key.count + key.faults <= text.count);
    for (const AusKeyRow* row = key.rows; row != NULL && row < key.rows + key.count; ++row) {
        AUS_REQUIRE(row->file < files.count && *row->answer->text && row->explanation);
    }
    aus_key_free(&key);
    aus_names_free(names);
    aus_text_free(&text);
    return 0;
}
