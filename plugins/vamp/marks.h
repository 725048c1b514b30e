// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The results of one Vamp output: collected as marks, and handed to the host as features.

#pragma once

#include <vamp/vamp.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double start_s;
    double end_s; ///< for an output with durations
    float value;  ///< for an output with values
    char* label;  ///< the list's own copy, or NULL
} AusMark;

/// Starts as `{0}`.
typedef struct {
    AusMark* marks;
    size_t count;
    size_t capacity;
    VampFeatureUnion* features;
} AusMarks;

/// Copies `label`, which may be NULL. Returns false when out of memory.
bool aus_marks_add(AusMarks* list, double start_s, double end_s, float value, const char* label);

void aus_marks_free(AusMarks* list);

/// The marks as features of `output`, later by `offset_s`. They are valid until `list` is freed,
/// and nothing more may be added to it. When out of memory there are none.
VampFeatureList aus_marks_publish(AusMarks* list, const VampOutputDescriptor* output,
                                  double offset_s);
