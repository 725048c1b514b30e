// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/decoder.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"

#include <string.h>

#define ROUNDS 3

// As in the live tracker, a heart is sure when its probability has been above the neutral one for
// long enough. A clip too short for that is judged on its second hearing.
#define NEUTRAL 0.85F
#define SURE_S 0.8F
#define CLIP_POINTS 150
#define CLIP_HEART 0.9F

// Everyday sounds pass for a heart for a second or so. A true one is sure for longer than that
// somewhere in a passage, or for a share of a short one.
#define SUREST_S 2.2F
#define SUREST_SHARE 0.42F

// A clear heart is sure for this share of any passage that is not short.
#define CLEAR_SHARE 0.8F
#define SHORT_S 8.0F

// A first or last sound with under this share of the power of its kind was expected, not heard.
#define FAINT_SHARE 0.02F
#define FAINT_SHARE_AT_END 0.2F // if an end of the recording is so near
#define NEAR_END 3
#define COMPARED_SOUNDS 9

// A sound lasts while its probability is above a share of its peak, as in the live tracker.
#define CLEAR_PEAK 0.35F
#define EDGE_SHARE 0.5F
#define LONGEST_HALF 7 // points from a sound's centre to its edge
#define USUAL_HALF 2.4
#define SHORTEST_HALF 1.0
#define HALF_GAP 1.0 // so that no gap is under 40 ms

// Of the marks from `first` to before `end`, which are joined: for how long they are surely a
// heart's.
static float sure_s(const AusPassage* passage, const AusMark* first, const AusMark* end)
{
    if (first->centre == 0 && passage->anchor != AUS_NO_PHASE) {
        return INFINITY;
    }
    float evidence_s = 0.0F;
    float most_s = 0.0F;
    float rehearsed = 0.0F;
    for (int i = first->centre; i <= end[-1].centre; ++i) {
        const float heart = passage->points[i].heart;
        const float weight = (heart - NEUTRAL) / (heart > NEUTRAL ? 1 - NEUTRAL : NEUTRAL);
        evidence_s = fmaxf(evidence_s + weight * (float)AUS_FRAME_S, 0.0F);
        most_s = passage->points[i].lead == AUS_LEAD_NONE ? fmaxf(most_s, evidence_s) : INFINITY;
        rehearsed += passage->points[i].rehearsed_heart;
    }
    const float points = (float)(end[-1].centre - first->centre + 1);
    const bool clip = passage->count <= CLIP_POINTS && end - first >= 2;
    return clip && rehearsed > CLIP_HEART * points ? INFINITY : most_s;
}

static void keep_hearts(AusDecoder* decoder, const AusPassage* passage)
{
    AusMark* marks = decoder->marks;
    size_t kept = 0;
    float surest_s = 0.0F;
    for (size_t first = 0, end = 0; first < decoder->count; first = end) {
        for (++end; end < decoder->count && marks[end].joined;) {
            ++end;
        }
        const float run_s = sure_s(passage, marks + first, marks + end);
        surest_s = fmaxf(surest_s, run_s);
        if (run_s > SURE_S) {
            memmove(marks + kept, marks + first, (end - first) * sizeof(AusMark));
            kept += end - first;
        }
    }
    float heard_s = 0.0F;
    for (int i = 0; i < passage->count; ++i) {
        heard_s += passage->points[i].heart > 0.0F ? (float)AUS_FRAME_S : 0.0F;
    }
    decoder->count = surest_s > fminf(SUREST_SHARE * heard_s, SUREST_S) ? kept : 0;
    decoder->wavering = heard_s > SHORT_S && surest_s < CLEAR_SHARE * heard_s;
}

static float loudest(const AusPassage* passage, const AusMark* mark)
{
    float power = 0.0F;
    for (int i = mark->centre - 1; i <= mark->centre + 3; ++i) {
        power = i >= 0 && i < passage->count ? fmaxf(power, passage->points[i].power) : power;
    }
    return power;
}

// Beside the sounds of its kind that lie one way from it.
static bool is_faint(const AusDecoder* decoder, const AusPassage* passage, int index, int way)
{
    const AusMark* mark = &decoder->marks[index];
    float others[COMPARED_SOUNDS];
    size_t count = 0;
    for (int i = index + way; i >= 0 && i < (int)decoder->count && count < COMPARED_SOUNDS;
         i += way) {
        if (decoder->marks[i].phase == mark->phase) {
            others[count++] = loudest(passage, &decoder->marks[i]);
        }
    }
    const bool at_end = mark->centre >= passage->count - NEAR_END;
    return loudest(passage, mark) <
           (at_end ? FAINT_SHARE_AT_END : FAINT_SHARE) * aus_median(others, count);
}

static void trim_ends(AusDecoder* decoder, const AusPassage* passage)
{
    while (passage->last && decoder->count > 1 &&
           is_faint(decoder, passage, (int)decoder->count - 1, -1)) {
        --decoder->count;
    }
    while (passage->anchor == AUS_NO_PHASE && decoder->count > 1 &&
           is_faint(decoder, passage, 0, 1)) {
        memmove(decoder->marks, decoder->marks + 1, --decoder->count * sizeof(AusMark));
        decoder->marks[0].joined = false;
    }
}

static float chance(const AusPassage* passage, AusPhase phase, int at)
{
    return at >= 0 && at < passage->count ? passage->points[at].phase[phase - AUS_S1] : 0.0F;
}

// In points: where the sound's probability falls through `level`, going one way from its centre.
static double edge(const AusPassage* passage, const AusMark* mark, float level, int way)
{
    float inside = chance(passage, mark->phase, mark->centre);
    for (int n = 1; inside >= level && n <= LONGEST_HALF; ++n) {
        const float outside = chance(passage, mark->phase, mark->centre + way * n);
        if (outside < level) {
            return fmax(n - 1 + (inside - level) / (inside - outside), SHORTEST_HALF);
        }
        inside = outside;
    }
    return USUAL_HALF;
}

// A sound that only the rhythm speaks for gets the usual length.
static AusSound place(const AusDecoder* decoder, const AusPassage* passage, size_t index)
{
    const AusMark* mark = &decoder->marks[index];
    float peak = 0.0F;
    for (int n = -2; n <= 2; ++n) {
        peak = fmaxf(peak, chance(passage, mark->phase, mark->centre + n));
    }
    const float level = peak > CLEAR_PEAK ? EDGE_SHARE * peak : 1.0F;
    double start = mark->centre - edge(passage, mark, level, -1);
    double end = mark->centre + edge(passage, mark, level, 1);
    if (index > 0) {
        start = fmax(start, 0.5 * (mark[-1].centre + mark->centre) + HALF_GAP);
    }
    if (index + 1 < decoder->count) {
        end = fmin(end, 0.5 * (mark->centre + mark[1].centre) - HALF_GAP);
    }
    return (AusSound){mark->phase, start * AUS_FRAME_S, end * AUS_FRAME_S, mark->joined};
}

void aus_decoder_run(AusDecoder* decoder, const AusPassage* passage)
{
    decoder->count = 0;
    aus_path_prepare(&decoder->path, passage);
    for (int round = 0; round < ROUNDS; ++round) {
        aus_durations_learn(&decoder->durations, decoder->marks, decoder->count);
        decoder->count =
            aus_path_find(&decoder->path, passage, &decoder->durations, decoder->marks);
    }
    keep_hearts(decoder, passage);
    trim_ends(decoder, passage);
    for (size_t i = 0; i < decoder->count; ++i) {
        decoder->sounds[i] = place(decoder, passage, i);
    }
}
