// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/vamp/marks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NANOSECONDS 1000000000LL

bool aus_marks_add(AusMarks* list, double start_s, double end_s, float value, const char* label)
{
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 64;
        AusMark* marks = reallocarray(list->marks, capacity, sizeof(AusMark));
        if (!marks) {
            return false;
        }
        list->marks = marks;
        list->capacity = capacity;
    }
    char* copy = label ? strdup(label) : NULL;
    list->marks[list->count++] = (AusMark){start_s, end_s, value, copy};
    return copy || !label;
}

void aus_marks_free(AusMarks* list)
{
    for (size_t i = 0; i < list->count; ++i) {
        free(list->marks[i].label);
    }
    free(list->marks);
    free(list->features);
    *list = (AusMarks){0};
}

VampFeatureList aus_marks_publish(AusMarks* list, const VampOutputDescriptor* output,
                                  double offset_s)
{
    // The API wants the features first, and then the duration of each.
    const size_t count = list->count;
    free(list->features);
    list->features = count > 0 ? calloc(2 * count, sizeof(VampFeatureUnion)) : NULL;
    if (!list->features) {
        return (VampFeatureList){0};
    }
    for (size_t i = 0; i < count; ++i) {
        AusMark* mark = &list->marks[i];
        const lldiv_t start = lldiv(llround((mark->start_s + offset_s) * NANOSECONDS), NANOSECONDS);
        const lldiv_t length =
            lldiv(llround((mark->end_s - mark->start_s) * NANOSECONDS), NANOSECONDS);
        list->features[i].v1 = (VampFeature){.hasTimestamp = 1,
                                             .sec = (int)start.quot,
                                             .nsec = (int)start.rem,
                                             .valueCount = output->binCount,
                                             .values = &mark->value,
                                             .label = mark->label};
        list->features[count + i].v2 =
            (VampFeatureV2){output->hasDuration, (int)length.quot, (int)length.rem};
    }
    return (VampFeatureList){(unsigned)count, list->features};
}
