// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Any bytes as a WFDB header. The signal files that it may name are the seeds beside it.

#include "host/files/wfdb.h"
#include "host-test/fuzz/reading.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    AusText text;
    AusError error = {""};
    if (aus_text_decode("fuzz", data, size, &text, &error)) {
        aus_fuzz_read(aus_wfdb_open("host-test/fuzz/seeds/wfdb/fuzz.hea", &text, &error), &error);
        aus_text_free(&text);
    }
    return 0;
}
