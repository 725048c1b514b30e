// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/labels.h"

#include "dsp/base/units.h"
#include "host/files/csv.h"
#include "host/files/path.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

void aus_labels_add(AusLabels* labels, AusLabel label)
{
    labels->rows = aus_grow(labels->rows, labels->count, sizeof(AusLabel));
    labels->rows[labels->count++] = label;
}

void aus_labels_free(AusLabels* labels)
{
    free(labels->rows);
    free(labels->lines);
    *labels = (AusLabels){0};
}

AusLabel aus_label_between(const AusSound* previous, const AusSound* sound)
{
    return (AusLabel){previous ? previous->end_s : 0.0, sound->start_s,
                      aus_phase_between(previous, sound)};
}

static void add_if_lasting(AusLabels* labels, AusLabel label)
{
    if (label.end_s - label.start_s >= AUS_SHORTEST_LABEL_S) {
        aus_labels_add(labels, label);
    }
}

AusLabels aus_labels_from_sounds(const AusSound* sounds, size_t count, double duration_s)
{
    AusLabels labels = {0};
    for (size_t i = 0; i < count; ++i) {
        add_if_lasting(&labels, aus_label_between(i > 0 ? &sounds[i - 1] : NULL, &sounds[i]));
        add_if_lasting(&labels, (AusLabel){sounds[i].start_s, sounds[i].end_s, sounds[i].phase});
    }
    const double last_s = count > 0 ? sounds[count - 1].end_s : 0.0;
    add_if_lasting(&labels, (AusLabel){last_s, duration_s, AUS_NO_PHASE});
    return labels;
}

void aus_label_write(FILE* stream, AusLabel label, AusLabelFormat format)
{
    if (label.end_s - label.start_s < AUS_SHORTEST_LABEL_S) {
        return;
    }
    if (format == AUS_LABELS_TSV) {
        aus_print_numbers(stream, "%.6f\t%.6f\t%d\n", label.start_s, label.end_s, label.phase);
    } else if (label.phase != AUS_NO_PHASE) {
        aus_print_numbers(stream, "%.6f\t%.6f\t%s\n", label.start_s, label.end_s,
                          aus_phase_name(label.phase));
    }
}

void aus_labels_write(FILE* stream, const AusLabels* labels, AusLabelFormat format)
{
    for (size_t i = 0; i < labels->count; ++i) {
        aus_label_write(stream, labels->rows[i], format);
    }
}

char* aus_labels_stem(const char* path)
{
    static const char* const endings[] = {".tsv", ".labels.txt", ".txt"};
    const char* name = aus_path_name(path);
    for (size_t i = 0; i < AUS_COUNT(endings); ++i) {
        if (aus_ends_with(name, endings[i])) {
            return aus_format("%.*s", (int)(strlen(name) - strlen(endings[i])), name);
        }
    }
    return NULL;
}

bool aus_labels_read(const char* path, AusLabels* labels, AusError* error)
{
    *labels = (AusLabels){0};
    AusText text;
    const bool done = aus_text_read(path, &text, error) &&
                      aus_labels_parse(aus_path_shown(path), &text, labels, error);
    aus_text_free(&text);
    return done;
}
