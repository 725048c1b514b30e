// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Any bytes as a label file: decoded, parsed, and if accepted scored against themselves and taken
// as the sounds of a recording.

#include "host-test/fuzz/fuzz.h"
#include "host/files/corrected.h"
#include "host/score/score.h"

#include <math.h>
#include <string.h>

#define DURATION_S 10.0

static void check_lines(const AusText* text)
{
    for (size_t i = 0; i < text->count; ++i) {
        char* again = aus_text_to_utf8(text->lines[i]);
        AUS_REQUIRE(strcmp(again, text->lines[i]) == 0 && !strpbrk(again, "\r\n"));
        free(again);
    }
}

static void check_labels(const AusLabels* labels)
{
    for (size_t i = 0; i < labels->count; ++i) {
        const AusLabel* row = &labels->rows[i];
        AUS_REQUIRE(isfinite(row->start_s) && isfinite(row->end_s) && row->phase <= AUS_DIASTOLE);
    }
    AusScore score = {.tolerance_s = 0.06};
    aus_score_add(&score, labels, labels);
    AUS_REQUIRE(score.missed == 0 && score.wrong == 0);
    aus_score_print(stdout, &score);
    aus_score_free(&score);
}

static void check_sounds(const AusLabels* labels)
{
    AusCorrected corrected;
    AusError error;
    if (aus_corrected_make("fuzz", labels, DURATION_S, 2000.0, &corrected, &error)) {
        double last_s = 0.0;
        for (size_t i = 0; i < corrected.count; ++i) {
            const AusSound* sound = &corrected.sounds[i];
            AUS_REQUIRE(last_s <= sound->start_s && sound->start_s < sound->end_s);
            last_s = sound->end_s;
        }
        AUS_REQUIRE(last_s > 0.0 && last_s <= DURATION_S);
        aus_corrected_free(&corrected);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    AusText text;
    AusLabels labels;
    AusError error;
    if (aus_text_decode("fuzz", data, size, &text, &error)) {
        check_lines(&text);
        if (aus_labels_parse("fuzz", &text, &labels, &error)) {
            check_labels(&labels);
            check_sounds(&labels);
            aus_labels_free(&labels);
        }
        aus_text_free(&text);
    }
    return 0;
}
