// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/murmur.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"

#include <stdbool.h>

#define MURMUR_POINTS 10
#define SOUND_POINTS 4
#define GUARD_MS 10.0F // around another event, which the bands' filters draw out

// A band that rises less above its background than this factor holds none of the murmur.
#define LEAST_RISE 2.0F

static bool covers(const AusEvent* event, int point, float guard_ms)
{
    const float ms = (float)(point * AUS_POINT_MS);
    return ms >= event->start_ms - guard_ms && ms < event->end_ms + guard_ms;
}

// Those that no other event shares, or else all of them.
static size_t own_points(const AusTypicalBeat* beat, const AusEvent* event, int* points)
{
    size_t count = 0;
    for (int pass = 0; pass < 2 && count == 0; ++pass) {
        for (int point = 0; point < (int)beat->points; ++point) {
            bool own = covers(event, point, 0.0F);
            for (size_t i = 0; own && pass == 0 && i < beat->event_count; ++i) {
                own = &beat->events[i] == event || !covers(&beat->events[i], point, GUARD_MS);
            }
            points[count] = point;
            count += own;
        }
    }
    return count;
}

static float loudest_mean(const float* powers, size_t count, size_t length)
{
    length = aus_min_size(length, count);
    float loudest = 0.0F;
    for (size_t first = 0; first + length <= count; ++first) {
        loudest = aus_clamp(aus_mean(powers + first, length), loudest, INFINITY);
    }
    return loudest;
}

static float sounds_power(const AusTypicalBeat* beat)
{
    float loudest = 0.0F;
    for (const AusEvent* event = beat->events; event < beat->events + beat->event_count; ++event) {
        if (event->kind <= AUS_EVENT_SPLIT_S1 || event->kind == AUS_EVENT_S2) {
            float powers[AUS_MOST_POINTS];
            size_t count = 0;
            for (int point = (int)event->start_ms / AUS_POINT_MS; covers(event, point, 0);
                 ++point) {
                powers[count++] = aus_typical_power(beat, point, 0, AUS_BANDS);
            }
            loudest = fmaxf(loudest, loudest_mean(powers, count, SOUND_POINTS));
        }
    }
    return loudest;
}

void aus_murmur_measure(const AusTypicalBeat* beat, const AusEvent* event,
                        const float* background_db, AusMurmur* murmur)
{
    static const float edges_hz[] = {AUS_BAND_EDGES_HZ};
    int points[AUS_MOST_POINTS + 1];
    const size_t count = own_points(beat, event, points);
    float powers[AUS_MOST_POINTS] = {0};
    float total = 0.0F;
    float log_hz = 0.0F;
    for (size_t band = 0; band < AUS_BANDS; ++band) {
        const float background = powf(10.0F, background_db[band] / 10.0F);
        float excess[AUS_MOST_POINTS];
        for (size_t i = 0; i < count; ++i) {
            const float power = aus_typical_power(beat, points[i], band, 1);
            excess[i] = aus_clamp(power - LEAST_RISE * background, 1e-10F, INFINITY);
            powers[i] += excess[i];
        }
        const float usual = aus_median(excess, count);
        total += usual;
        log_hz += usual * 0.5F * logf(edges_hz[band] * edges_hz[band + 1]);
    }
    murmur->pitch_hz = expf(log_hz / total);
    murmur->level_db =
        aus_clamp(10.0F * log10f(loudest_mean(powers, count, MURMUR_POINTS) / sounds_power(beat)),
                  -AUS_TYPICAL_DEPTH_DB, 40.0F);
}
