// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/rehearsal.h"

#include "dsp/base/stats.h"
#include "dsp/base/vector.h"

// All in frames.
#define SHORTEST_RUN_UP 60
#define LONGEST_RUN_UP 130
#define COMPARED 75
#define FEWEST_COMPARED 25
#define REHEARD 110
#define SHORTEST_LOOP 40 // a clip of one beat may lack its diastole

static float correlation(const float* a, const float* b, size_t count)
{
    const float n = (float)count;
    const float mean_a = aus_mean(a, count);
    const float mean_b = aus_mean(b, count);
    return (aus_dot(a, b, count) - n * mean_a * mean_b) /
           sqrtf((aus_dot(a, a, count) - n * mean_a * mean_a) *
                 (aus_dot(b, b, count) - n * mean_b * mean_b));
}

// The lag at which the recording best repeats its beginning. A clip too short for one is looped.
static int loop_length(const AusEvidence* points, int count)
{
    float envelope[LONGEST_RUN_UP + COMPARED];
    const int known = count < (int)AUS_COUNT(envelope) ? count : (int)AUS_COUNT(envelope);
    for (int i = 0; i < known; ++i) {
        envelope[i] = sqrtf(sqrtf(points[i + 1].power));
    }
    const int shortest = known < 2 * SHORTEST_RUN_UP ? known / 3 : SHORTEST_RUN_UP;
    int length = count > SHORTEST_LOOP ? count : SHORTEST_LOOP;
    float best = known < 2 * SHORTEST_RUN_UP ? 0.6F : -1.0F;
    for (int lag = shortest; lag <= LONGEST_RUN_UP && lag + FEWEST_COMPARED <= known; ++lag) {
        const size_t compared = aus_min_size(COMPARED, (size_t)(known - lag));
        const float likeness = correlation(envelope, envelope + lag, compared);
        length = likeness > best ? lag : length;
        best = likeness > best ? likeness : best;
    }
    return length < LONGEST_RUN_UP ? length : LONGEST_RUN_UP;
}

typedef struct {
    AusCues cues;
    AusNetwork network;
    AusBelief belief;
} Ear;

static bool hear(Ear* ear, const AusHeldFrame* frames, int count, int index)
{
    static const float silence[AUS_FRAME_SAMPLES];
    float cues[AUS_CUES];
    if (!aus_cues_step(&ear->cues, index < count ? frames[index].samples : silence, cues)) {
        return false;
    }
    aus_network_step(&ear->network, cues, &ear->belief);
    return true;
}

void aus_rehearse(const AusHeldFrame* frames, int count, AusEvidence* points)
{
    Ear ear = {0};
    aus_cues_reset(&ear.cues);
    const int loop = loop_length(points, count);
    for (int heard = 0; heard < SHORTEST_RUN_UP; heard += loop) {
        for (int i = 0; i < loop; ++i) {
            hear(&ear, frames, count, i);
        }
    }
    for (int at = -AUS_POINT_LAG; at <= count && at < REHEARD; ++at) {
        if (hear(&ear, frames, count, at + AUS_POINT_LAG) && at >= 0) {
            for (size_t p = 0; p < 4; ++p) {
                points[at].phase[p] = 0.5F * (points[at].phase[p] + ear.belief.phase[p][0]);
            }
            points[at].rehearsed_heart = ear.belief.heart;
        }
    }
}
