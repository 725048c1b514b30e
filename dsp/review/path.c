// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A path's score is the sum of its phases' scores over all points, and of its gaps' log priors.
// With running sums, all that a sound adds lies in one number, its gain, whatever the gaps around
// it; the scores in `best` are kept less the running sum of the gap that follows.

#include "dsp/review/path.h"

#include "dsp/base/vector.h"

#include <math.h>

// A point's score is a share of its log probability, since neighbours repeat each other's evidence.
#define WEIGHT 0.27F
#define FLOOR 0.02F
#define SOUND_BONUS 0.5F // makes up for a usual gap's prior
#define SHORTEST_SOUND 3
#define LONGEST_SOUND 9

// The heart is left where its probability stays under the neutral one for long enough to pay for
// leaving and returning.
#define NEUTRAL_HEART 0.3F
#define LOST_WEIGHT 0.3F
#define SWITCH 5.0F

// The network names the first sounds that it hears with no rhythm to go by, so there it is taken
// to mistake S1 for S2 more often than it thinks.
#define SWAP 0.33F
#define SWAP_POINTS 50.0F

// An R wave outweighs anything that the sound can say, and no heart is lost while they come. The
// sound may still move an S1 from its usual place after the R wave.
#define LED 30.0F
#define USUAL_AFTER_R_S 0.07F
#define SPREAD_AFTER_R_S 0.03F

#define NEVER (-1e9F)
#define MARGIN (AUS_SHORTEST_GAP / 2) // between a centre and where the heart is lost or found

enum { FIRST, SECOND, LOST };
enum { FROM_START = -1, FROM_LOST = -2, FROM_GAP = -3 };

static AusPhase sound_of(int kind)
{
    return kind == FIRST ? AUS_S1 : AUS_S2;
}

static AusPhase gap_after(int kind)
{
    return kind == FIRST ? AUS_SYSTOLE : AUS_DIASTOLE;
}

static const AusLengths* lengths_after(const AusDurations* durations, int kind)
{
    return kind == FIRST ? &durations->systole : &durations->diastole;
}

static void sum_scores(AusPath* path, const AusPassage* passage)
{
    for (size_t phase = 0; phase < 5; ++phase) {
        path->sums[phase][0] = 0.0F;
    }
    float doubt = passage->anchor == AUS_NO_PHASE ? SWAP : 0.0F;
    for (int i = 0; i < passage->count; ++i) {
        const AusEvidence* point = &passage->points[i];
        float expected = 0.0F;
        for (size_t p = 0; p < 4; ++p) {
            const float chance = point->phase[p] + doubt * (point->phase[p ^ 2U] - point->phase[p]);
            const float score = WEIGHT * logf(chance + FLOOR);
            path->sums[AUS_S1 + p][i + 1] = path->sums[AUS_S1 + p][i] + score;
            expected += chance * score;
        }
        const float heart = fmaxf(point->heart, point->rehearsed_heart);
        const float lost = expected + LOST_WEIGHT * (NEUTRAL_HEART - heart);
        path->sums[AUS_NO_PHASE][i + 1] = path->sums[AUS_NO_PHASE][i] + lost;
        doubt = point->heart == 0.0F ? SWAP : fmaxf(doubt - SWAP / SWAP_POINTS, 0.0F);
    }
}

// Of the sound's best length. An end of the passage may cut it.
static float gain_at(const AusPath* path, int count, int kind, int centre)
{
    const float* before = path->sums[gap_after(1 - kind)];
    const float* sound = path->sums[sound_of(kind)];
    const float* after = path->sums[gap_after(kind)];
    float best = NEVER;
    for (int length = SHORTEST_SOUND; length <= LONGEST_SOUND; ++length) {
        const int start = centre - (length - 1) / 2;
        const int first = start > 0 ? start : 0;
        const int end = start + length < count ? start + length : count;
        const float gain = (before[first] - sound[first]) + (sound[end] - after[end]);
        best = gain > best ? gain : best;
    }
    return best + SOUND_BONUS;
}

static float lead_gain(const AusEvidence* point)
{
    if (point->lead != AUS_LEAD_S1) {
        return point->lead == AUS_LEAD_NONE ? 0.0F : -LED;
    }
    const float off = (point->after_r_s - USUAL_AFTER_R_S) / SPREAD_AFTER_R_S;
    return LED - 0.5F * off * off;
}

void aus_path_prepare(AusPath* path, const AusPassage* passage)
{
    sum_scores(path, passage);
    for (int i = 0; i < passage->count; ++i) {
        path->gain[FIRST][i] =
            gain_at(path, passage->count, FIRST, i) + lead_gain(&passage->points[i]);
        path->gain[SECOND][i] = gain_at(path, passage->count, SECOND, i);
    }
}

static void offer(AusPath* path, int kind, int at, float score, int from)
{
    if (score > path->best[kind][at]) {
        path->best[kind][at] = score;
        path->from[kind][at] = from;
    }
}

// The best of `earlier[at - n] + gap->exactly[n]` over the lengths of a gap.
static float best_of(const float* earlier, const AusLengths* gap, int at)
{
    const int longest = gap->longest < at ? gap->longest : at;
    const float* prior = gap->backwards + AUS_LONGEST_DIASTOLE - longest;
    float scores[AUS_LONGEST_DIASTOLE];
    const int count = longest - AUS_SHORTEST_GAP + 1;
    for (int i = 0; i < count; ++i) {
        scores[i] = earlier[at - longest + i] + prior[i];
    }
    return count > 0 ? aus_largest(scores, (size_t)count) : NEVER;
}

// Which sound gave that best is looked up only along the path that is taken.
static int centre_before(const AusPath* path, const AusLengths* gap, int kind, int at)
{
    const float* here = path->best[1 - kind] + at;
    int length = AUS_SHORTEST_GAP;
    for (int n = length + 1; n <= gap->longest && n <= at; ++n) {
        length = here[-n] + gap->exactly[n] > here[-length] + gap->exactly[length] ? n : length;
    }
    return at - length;
}

static void reach_sound(AusPath* path, const AusPassage* passage, const AusLengths* gap, int kind,
                        int at)
{
    path->best[kind][at] = best_of(path->best[1 - kind], gap, at);
    path->from[kind][at] = FROM_GAP;
    if (passage->anchor == AUS_NO_PHASE && at <= gap->longest) {
        offer(path, kind, at, gap->at_least[at], FROM_START);
    }
    if (at >= MARGIN) {
        const int found = at - MARGIN;
        const float lost = path->best[LOST][found] + path->sums[AUS_NO_PHASE][found];
        offer(path, kind, at, lost - path->sums[gap_after(1 - kind)][found] - SWITCH, FROM_LOST);
    }
    path->best[kind][at] += path->gain[kind][at];
}

// `from` is the kind of the sound that lies MARGIN points back, or LOST.
static void reach_lost(AusPath* path, int at)
{
    path->best[LOST][at] = path->best[LOST][at - 1];
    path->from[LOST][at] = LOST;
    for (int kind = FIRST; at >= MARGIN && kind <= SECOND; ++kind) {
        const float score = path->best[kind][at - MARGIN] + path->sums[gap_after(kind)][at];
        offer(path, LOST, at, score - path->sums[AUS_NO_PHASE][at] - SWITCH, kind);
    }
}

static void start(AusPath* path, const AusPassage* passage)
{
    for (int kind = FIRST; kind <= SECOND; ++kind) {
        path->best[kind][0] = passage->anchor == sound_of(kind) ? 0.0F : NEVER;
        path->from[kind][0] = FROM_START;
    }
    path->best[LOST][0] = passage->anchor == AUS_NO_PHASE ? 0.0F : NEVER;
    path->from[LOST][0] = LOST;
}

static size_t trace(const AusPath* path, const AusDurations* durations, int kind, int at,
                    AusMark* marks)
{
    size_t count = 0;
    while (at >= 0) {
        int from = path->from[kind][at];
        if (kind == LOST) {
            at -= from == LOST ? 1 : MARGIN;
            kind = from;
        } else {
            if (from == FROM_GAP) {
                from = centre_before(path, lengths_after(durations, 1 - kind), kind, at);
            }
            marks[count++] = (AusMark){sound_of(kind), at, from >= 0};
            kind = from == FROM_LOST ? LOST : 1 - kind;
            at = from == FROM_LOST ? at - MARGIN : from;
        }
    }
    for (size_t i = 0; i < count / 2; ++i) {
        const AusMark later = marks[i];
        marks[i] = marks[count - 1 - i];
        marks[count - 1 - i] = later;
    }
    return count;
}

size_t aus_path_find(AusPath* path, const AusPassage* passage, const AusDurations* durations,
                     AusMark* marks)
{
    const int count = passage->count;
    start(path, passage);
    for (int at = 1; at < count; ++at) {
        reach_lost(path, at);
        if (passage->points[at].lead != AUS_LEAD_NONE) {
            path->best[LOST][at] = NEVER;
        }
        reach_sound(path, passage, &durations->diastole, FIRST, at);
        reach_sound(path, passage, &durations->systole, SECOND, at);
    }
    float best = path->best[LOST][count - 1] + path->sums[AUS_NO_PHASE][count];
    int last_kind = LOST;
    int last = count - 1;
    for (int kind = FIRST; kind <= SECOND; ++kind) {
        const AusLengths* gap = lengths_after(durations, kind);
        for (int n = 1; n <= gap->longest && n <= count; ++n) {
            const float score =
                path->best[kind][count - n] + path->sums[gap_after(kind)][count] + gap->at_least[n];
            if (score > best) {
                best = score;
                last_kind = kind;
                last = count - n;
            }
        }
    }
    return trace(path, durations, last_kind, last, marks);
}
