// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/replay.h"

#include "dsp/segment/pairing.h"

#include <stdlib.h>

#define SOUND_LAG_S ((AUS_LOOKAHEAD_FRAMES - 1) * AUS_FRAME_S)
#define HEART_LINGERS_S 1.5
#define LEEWAY_S 0.05

struct AusReplay {
    AusHistory* history;
    AusPairing pairing;
    AusSound sound;
    AusFrame frame;
    double r_wave_s; // of the last S1, or 0
};

AusReplay* aus_replay_new(void)
{
    AusReplay* replay = calloc(1, sizeof(AusReplay));
    AusHistory* history = aus_history_new(AUS_HISTORY_S * AUS_ANALYSIS_HZ);
    if (!replay || !history) {
        aus_history_free(history);
        free(replay);
        return NULL;
    }
    replay->history = history;
    replay->sound.end_s = -INFINITY;
    aus_pairing_reset(&replay->pairing);
    return replay;
}

void aus_replay_free(AusReplay* replay)
{
    if (replay) {
        aus_history_free(replay->history);
        free(replay);
    }
}

// Finds the R wave of the S1 that is being given, which ends the last beat's interval.
static void match_wave(AusReplay* replay, AusScript* script)
{
    const double centre_s = 0.5 * (replay->sound.start_s + replay->sound.end_s);
    const AusRWave* wave = NULL;
    size_t passed = 0;
    for (; script->wave_count > 0 && script->waves->time_s < centre_s + LEEWAY_S; ++passed) {
        wave = script->waves++;
        --script->wave_count;
    }
    const bool led = wave && centre_s - wave->time_s < AUS_R_TO_S1_S + LEEWAY_S;
    if (led && passed == 1 && wave->joined && replay->r_wave_s > 0.0) {
        replay->frame.r_interval_s = wave->time_s - replay->r_wave_s;
    }
    replay->r_wave_s = led ? wave->time_s : 0.0;
}

const AusFrame* aus_replay_step(AusReplay* replay, const AusHeldFrame* held, AusScript* script)
{
    aus_history_push(replay->history, held->samples, AUS_FRAME_SAMPLES);
    const double time_s = (double)aus_history_end(replay->history) / AUS_ANALYSIS_HZ;
    const AusSound* next = script->sound_count > 0 ? script->sounds : NULL;
    const bool followed = next && (next->joined || next->start_s - script->shift_s < time_s);
    AusFrame* frame = &replay->frame;
    *frame = (AusFrame){
        .history = replay->history,
        .time_s = time_s,
        .draining = held->draining,
        .detection = {.confidence = held->confidence,
                      .heart = followed || time_s < replay->sound.end_s + HEART_LINGERS_S},
        .r_wave_s = replay->r_wave_s,
    };

    bool has_beat = false;
    if (next && time_s > next->end_s - script->shift_s + SOUND_LAG_S) {
        replay->sound = (AusSound){next->phase, next->start_s - script->shift_s,
                                   next->end_s - script->shift_s, next->joined};
        ++script->sounds;
        --script->sound_count;
        frame->sound = &replay->sound;
        has_beat =
            aus_pairing_add(&replay->pairing, frame->sound, aus_detection_trust(&frame->detection));
        if (replay->sound.phase == AUS_S1) {
            match_wave(replay, script);
        }
    } else if (!next || !next->joined) {
        has_beat = aus_pairing_break(&replay->pairing);
    }
    if (!frame->detection.heart) {
        aus_pairing_forget(&replay->pairing);
    }
    frame->beat = has_beat ? &replay->pairing.beat : NULL;
    frame->heart_rate_bpm = replay->pairing.heart_rate_bpm;
    return frame;
}
