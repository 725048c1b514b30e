// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Label files: rows of start (s), end (s) and phase, in CirCor's form or Audacity's.

#pragma once

#include "dsp/segment/phase.h"
#include "host/files/text.h"

typedef struct {
    double start_s;
    double end_s;
    AusPhase phase;
} AusLabel;

/// Starts as `{0}`.
typedef struct {
    AusLabel* rows;
    size_t count;
    size_t other_line; ///< the first line read that labels something else, such as "cough"; or 0
    size_t* lines;     ///< of each row, from 1, if they were read from a file
} AusLabels;

typedef enum {
    AUS_LABELS_TSV,      ///< the phase as 0 to 4, with a row for unlabelled time too
    AUS_LABELS_AUDACITY, ///< "S1", "systole", "S2", "diastole"
} AusLabelFormat;

void aus_labels_add(AusLabels* labels, AusLabel label);
void aus_labels_free(AusLabels* labels);

/// Rows that cover 0 to `duration_s` without a gap: the sounds, systole or diastole between those
/// that are joined, and AUS_NO_PHASE elsewhere.
AusLabels aus_labels_from_sounds(const AusSound* sounds, size_t count, double duration_s);

/// The row for the time from `previous` (NULL before the first) to `sound`, for a writer that
/// cannot wait for the end.
AusLabel aus_label_between(const AusSound* previous, const AusSound* sound);

/// Writes nothing for a row that has no length.
void aus_label_write(FILE* stream, AusLabel label, AusLabelFormat format);
void aus_labels_write(FILE* stream, const AusLabels* labels, AusLabelFormat format);

/// The name of the recording that a label file belongs to, to free(): "data/a.labels.txt" gives
/// "a". NULL unless it ends in .tsv or .txt.
char* aus_labels_stem(const char* path);

/// Either form, as docs/research/files.md describes. On failure there is nothing to free.
bool aus_labels_read(const char* path, AusLabels* labels, AusError* error);

/// False, with the line, if most sounds are so long that the times cannot be seconds.
bool aus_labels_check_seconds(const char* name, const AusLabels* labels, AusError* error);

/// True, with a warning, if labels of other things were passed over.
bool aus_labels_note_others(const char* name, const AusLabels* labels, AusError* warning);

/// The same as aus_labels_read() for a decoded text, which it cuts up; `name` is for the message.
bool aus_labels_parse(const char* name, AusText* text, AusLabels* labels, AusError* error);
