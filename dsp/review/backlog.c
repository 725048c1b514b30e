// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/backlog.h"

#include "dsp/base/stats.h"
#include "dsp/base/vector.h"
#include "dsp/channel/ecg_look.h"
#include "dsp/filter/biquad.h"
#include "dsp/review/decoder.h"
#include "dsp/review/rehearsal.h"

#include <stdlib.h>
#include <string.h>

#define SETTLED_POINTS 1600
#define MOST_FRAMES (AUS_PASSAGE_POINTS + 2 * AUS_LOOKAHEAD_FRAMES + 100) // with the draining ones
#define ECG_KEPT_S (AUS_ECG_LONGEST_S + 14)
enum { ECG_STEP = AUS_ANALYSIS_HZ / AUS_ECG_HZ };
#define SHORTEST_GAP_S 0.04
#define RUMBLE_HZ 35.0
#define LOOKED_FRAMES 500

struct AusBacklog {
    AusBacklogSettings settings;
    AusReplay* replay;
    AusScript script;

    int64_t base; // the number of frames[0], and of points[0], at which that frame begins
    int frame_count;
    int heard_count; // of the frames, those that are not draining
    AusHeldFrame frames[MOST_FRAMES];
    AusEvidence points[MOST_FRAMES + 1];
    AusBiquad highpass;
    AusPhase anchor;
    AusDecoder decoder;
    AusSound sounds[2 * AUS_MOST_MARKS];

    AusHistory* ecg;
    AusQrs* qrs;
    float slow_ecg[AUS_ECG_LONGEST_S * AUS_ECG_HZ];
    AusRWave waves[2 * AUS_ECG_MOST_WAVES];
    double last_wave_s;
    double led_s;
};

AusBacklog* aus_backlog_new(const AusBacklogSettings* settings)
{
    AusBacklog* backlog = calloc(1, sizeof(AusBacklog));
    if (!backlog) {
        return NULL;
    }
    backlog->settings = *settings;
    backlog->script = (AusScript){.sounds = settings->labelled ? settings->labels : backlog->sounds,
                                  .sound_count = settings->label_count,
                                  .waves = backlog->waves};
    backlog->last_wave_s = -INFINITY;
    aus_butterworth_highpass(&backlog->highpass, 1, RUMBLE_HZ, AUS_ANALYSIS_HZ);
    backlog->replay = aus_replay_new();
    if (settings->has_ecg) {
        backlog->ecg = aus_history_new((size_t)ECG_KEPT_S * AUS_ANALYSIS_HZ);
        backlog->qrs = aus_qrs_new();
    }
    if (!backlog->replay || (settings->has_ecg && (!backlog->ecg || !backlog->qrs))) {
        aus_backlog_free(backlog);
        return NULL;
    }
    return backlog;
}

void aus_backlog_free(AusBacklog* backlog)
{
    if (backlog) {
        aus_replay_free(backlog->replay);
        aus_history_free(backlog->ecg);
        aus_qrs_free(backlog->qrs);
        free(backlog);
    }
}

void aus_backlog_shift(AusBacklog* backlog, double shift_s)
{
    backlog->script.shift_s = backlog->settings.labelled ? shift_s : 0.0;
}

void aus_backlog_add_ecg(AusBacklog* backlog, const float* ecg, size_t count)
{
    aus_history_push(backlog->ecg, ecg, count);
}

static void mark_points(AusBacklog* backlog, double from_s, double to_s, AusLead lead)
{
    const int64_t first = llround(from_s / AUS_FRAME_S) - backlog->base;
    const int64_t last = llround(to_s / AUS_FRAME_S) - backlog->base;
    for (int64_t i = first > 0 ? first : 0; i <= last && i <= backlog->frame_count; ++i) {
        backlog->points[i].lead = lead;
        backlog->points[i].after_r_s = (float)((double)(backlog->base + i) * AUS_FRAME_S - from_s);
    }
}

// Finds the passage's R waves, from a second before it, and marks its points by them.
static size_t read_ecg(AusBacklog* backlog, int point_count, AusRWave* waves)
{
    const int64_t before = backlog->base > 0 ? AUS_ANALYSIS_HZ : 0;
    const int64_t first = backlog->base * AUS_FRAME_SAMPLES - before;
    const size_t count = (size_t)(before + (point_count - 1) * AUS_FRAME_SAMPLES) / ECG_STEP;
    const float* ecg = aus_history_view(backlog->ecg, first, count * ECG_STEP);
    for (size_t i = 0; ecg && i < count; ++i) {
        backlog->slow_ecg[i] = aus_mean(ecg + i * ECG_STEP, ECG_STEP);
    }
    const size_t found = ecg ? aus_qrs_find(backlog->qrs, backlog->slow_ecg, count, waves) : 0;
    for (int i = 0; i <= backlog->frame_count; ++i) {
        backlog->points[i].lead = AUS_LEAD_NONE;
    }
    for (size_t i = found; i-- > 0;) {
        waves[i].time_s += ((double)first + 0.5 * (ECG_STEP - 1)) / AUS_ANALYSIS_HZ;
        if (i + 1 < found && waves[i + 1].joined) {
            mark_points(backlog, waves[i].time_s, waves[i + 1].time_s, AUS_LEAD_NOT_S1);
        }
        mark_points(backlog, waves[i].time_s, waves[i].time_s + AUS_R_TO_S1_S, AUS_LEAD_S1);
    }
    return found;
}

static void script_waves(AusBacklog* backlog, const AusRWave* waves, size_t count, double until_s)
{
    AusScript* script = &backlog->script;
    const size_t kept = aus_min_size(script->wave_count, AUS_ECG_MOST_WAVES);
    memmove(backlog->waves, script->waves + script->wave_count - kept, kept * sizeof(AusRWave));
    script->waves = backlog->waves;
    script->wave_count = kept;
    for (size_t i = 0; i < count && waves[i].time_s < until_s; ++i) {
        if (waves[i].time_s > backlog->last_wave_s + AUS_R_TO_S1_S) {
            backlog->led_s += i > 0 && waves[i].joined ? waves[i].time_s - waves[i - 1].time_s : 0;
            backlog->last_wave_s = waves[i].time_s;
            backlog->waves[script->wave_count++] = waves[i];
        }
    }
}

// The anchor is in the script already.
static void script_sounds(AusBacklog* backlog, size_t count, double end_s)
{
    AusScript* script = &backlog->script;
    memmove(backlog->sounds, script->sounds, script->sound_count * sizeof(AusSound));
    script->sounds = backlog->sounds;
    const double base_s = (double)backlog->base * AUS_FRAME_S;
    for (size_t i = backlog->anchor != AUS_NO_PHASE; i < count; ++i) {
        AusSound sound = backlog->decoder.sounds[i];
        const size_t queued = script->sound_count;
        const double earliest_s = queued ? backlog->sounds[queued - 1].end_s + SHORTEST_GAP_S : 0.0;
        sound.end_s = fmin(sound.end_s + base_s, end_s);
        sound.start_s = fmin(fmax(sound.start_s + base_s, earliest_s), sound.end_s - AUS_FRAME_S);
        backlog->sounds[script->sound_count++] = sound;
    }
}

static bool looks_like_ecg(const AusBacklog* backlog)
{
    AusEcgLook look;
    aus_ecg_look_reset(&look);
    for (int i = 0; i < backlog->heard_count && i < LOOKED_FRAMES; ++i) {
        aus_ecg_look_step(&look, backlog->frames[i].samples);
    }
    return aus_ecg_look_odds(&look) > AUS_LIKE_ECG_ODDS;
}

// Decodes a passage, and returns how many of its frames are settled by that.
static int decode(AusBacklog* backlog, const AusPassage* passage, double end_s)
{
    AusDecoder* decoder = &backlog->decoder;
    if (backlog->base == 0) {
        aus_rehearse(backlog->frames, backlog->heard_count, backlog->points);
    }
    aus_decoder_run(decoder, passage);
    // A muffled heart can look like an ECG too, so a clear one is not asked.
    const bool ecg = decoder->count > 0 && decoder->wavering && looks_like_ecg(backlog);
    size_t count = ecg ? 0 : decoder->count;
    while (!passage->last && count > 0 && decoder->marks[count - 1].centre > SETTLED_POINTS) {
        --count;
    }
    script_sounds(backlog, count, end_s);
    const bool anchored =
        count > 0 && decoder->marks[count - 1].centre > SETTLED_POINTS - AUS_LONGEST_DIASTOLE;
    backlog->anchor = anchored ? decoder->marks[count - 1].phase : AUS_NO_PHASE;
    return anchored ? decoder->marks[count - 1].centre : SETTLED_POINTS;
}

static void give_out(AusBacklog* backlog, int count)
{
    for (int i = 0; i < count; ++i) {
        const AusFrame* frame =
            aus_replay_step(backlog->replay, &backlog->frames[i], &backlog->script);
        const int64_t first = (backlog->base + i) * AUS_FRAME_SAMPLES;
        backlog->settings.take_frame(
            backlog->settings.context, frame,
            backlog->ecg ? aus_history_view(backlog->ecg, first, AUS_FRAME_SAMPLES) : NULL);
    }
    const size_t left = (size_t)(backlog->frame_count - count);
    memmove(backlog->frames, backlog->frames + count, left * sizeof(AusHeldFrame));
    memmove(backlog->points, backlog->points + count, (left + 1) * sizeof(AusEvidence));
    backlog->base += count;
    backlog->frame_count -= count;
    backlog->heard_count -= count;
}

static void settle(AusBacklog* backlog, int point_count, bool last, double end_s)
{
    AusRWave waves[AUS_ECG_MOST_WAVES];
    const size_t wave_count = backlog->ecg ? read_ecg(backlog, point_count, waves) : 0;
    const AusPassage passage = {backlog->points, point_count, backlog->anchor, last};
    int count = backlog->settings.labelled ? SETTLED_POINTS : decode(backlog, &passage, end_s);
    count = last ? backlog->frame_count : count;
    script_waves(backlog, waves, wave_count, (double)(backlog->base + count + 3) * AUS_FRAME_S);
    give_out(backlog, count);
}

// Each belief overwrites the later moments of the one before, so a point keeps the one that has
// heard most. Padding is not listened to: it would pass for a sudden quiet.
static void take_belief(AusBacklog* backlog, const AusBelief* belief)
{
    static const AusEvidence silence = {.phase = {0.0F, 0.0F, 0.0F, 1.0F}};
    const int first = backlog->frame_count - AUS_POINT_LAG;
    for (int m = first < 0 ? -first : 0; m <= AUS_MOMENT_NOW; ++m) {
        AusEvidence* point = &backlog->points[first + m];
        for (size_t p = 0; p < 4; ++p) {
            point->phase[p] = belief ? belief->phase[p][m] : silence.phase[p];
        }
        point->heart = belief ? belief->heart : 0.0F;
        point->rehearsed_heart = 0.0F;
    }
}

void aus_backlog_add(AusBacklog* backlog, const AusFrame* frame)
{
    AusHeldFrame* held = &backlog->frames[backlog->frame_count];
    memcpy(held->samples, aus_history_last(frame->history, AUS_FRAME_SAMPLES),
           sizeof(held->samples));
    held->confidence = backlog->settings.labelled ? 1.0F : frame->detection.confidence;
    held->draining = frame->draining;
    if (!frame->draining) {
        take_belief(backlog, frame->belief);
        float band[AUS_FRAME_SAMPLES];
        aus_biquad_process(&backlog->highpass, 1, held->samples, band, AUS_FRAME_SAMPLES);
        backlog->points[++backlog->heard_count].power = aus_dot(band, band, AUS_FRAME_SAMPLES);
    }
    ++backlog->frame_count;
    if (backlog->heard_count == AUS_PASSAGE_POINTS - 1 && !frame->draining) {
        settle(backlog, AUS_PASSAGE_POINTS, false, INFINITY);
    }
}

void aus_backlog_finish(AusBacklog* backlog, double end_s)
{
    settle(backlog, backlog->heard_count + 1, true, end_s);
}

double aus_backlog_led_s(const AusBacklog* backlog)
{
    return backlog->led_s;
}
