// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Any bytes as a text column of samples, with and without a rate from the user.

#include "host-test/fuzz/reading.h"
#include "host/files/dump.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    AusText text;
    AusError error = {""};
    if (aus_text_decode("fuzz", data, size, &text, &error)) {
        aus_fuzz_read(aus_dump_open(&text, size % 2 ? 1000.0 : 0.0, &error), &error);
        aus_text_free(&text);
    }
    return 0;
}
