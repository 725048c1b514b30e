// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/typical.h"

#include <math.h>

static const struct {
    const char* name;
    const char* title;
} words[AUS_EVENT_KINDS] = {
    [AUS_EVENT_S1] = {"s1", "S1"},
    [AUS_EVENT_SPLIT_S1] = {"s1_split", "Split S1"},
    [AUS_EVENT_CLICK] = {"click", "Click"},
    [AUS_EVENT_SYSTOLIC_MURMUR] = {"systolic_murmur", "Systolic murmur"},
    [AUS_EVENT_S2] = {"s2", "S2"},
    [AUS_EVENT_SNAP] = {"snap", "Opening snap"},
    [AUS_EVENT_S3] = {"s3", "S3"},
    [AUS_EVENT_DIASTOLIC_MURMUR] = {"diastolic_murmur", "Diastolic murmur"},
    [AUS_EVENT_S4] = {"s4", "S4"},
};

float aus_typical_power(const AusTypicalBeat* beat, int point, size_t first, size_t count)
{
    const int16_t* levels = aus_typical_at(beat, point);
    float power = 0.0F;
    for (size_t band = first; band < first + count; ++band) {
        power += expf((float)levels[band] * (float)(M_LN10 / (10 * AUS_STEPS_A_DB)));
    }
    return power;
}

const AusEvent* aus_typical_event(const AusTypicalBeat* beat, AusEventKind kind)
{
    for (size_t i = 0; i < beat->event_count; ++i) {
        if (beat->events[i].kind == kind) {
            return &beat->events[i];
        }
    }
    return NULL;
}

const char* aus_event_name(AusEventKind kind)
{
    return words[kind].name;
}

const char* aus_event_title(AusEventKind kind)
{
    return words[kind].title;
}
