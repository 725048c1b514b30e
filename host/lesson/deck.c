// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/deck.h"

#include "dsp/base/denormal.h"
#include "dsp/base/ramp.h"
#include "dsp/base/units.h"
#include "dsp/lesson/sides.h"
#include "host/util/memory.h"
#include "plugins/lesson.h"

#include <stdatomic.h>
#include <string.h>

#define BLOCK AUS_SLOWER_BLOCK
#define FADE (AUS_DECK_RATE_HZ / 100)
#define QUEUE (4 * AUS_DECK_RATE_HZ)
#define LONGEST_DELAY (4 * AUS_DECK_PERIOD)

struct AusDeck {
    AusStage* lesson;
    AusRemote* remote;
    AusCue cue;
    AusRing* input;
    AusSides sides;
    AusRamp gain;
    bool afresh;
    size_t tail; // samples since the clip ended
    atomic_bool hears_heart;
    atomic_bool ended;
    _Atomic int64_t played;
    _Atomic int64_t captured;
};

AusDeck* aus_deck_new(AusStage* lesson, AusRemote* remote)
{
    AusDeck* deck = aus_allocate(1, sizeof(AusDeck));
    deck->lesson = lesson;
    deck->remote = remote;
    deck->input = aus_ring_new(QUEUE * sizeof(float));
    aus_sides_reset(&deck->sides, AUS_DECK_RATE_HZ);
    return deck;
}

void aus_deck_free(AusDeck* deck)
{
    if (deck) {
        aus_ring_free(deck->input);
        free(deck);
    }
}

void aus_deck_cue(AusDeck* deck, const AusCue* cue)
{
    if (cue->serial != deck->cue.serial) {
        for (float stale[BLOCK]; aus_ring_read(deck->input, stale, BLOCK) > 0;) {
        }
        aus_sides_reset(&deck->sides, AUS_DECK_RATE_HZ);
        deck->afresh = true;
        deck->played = deck->captured = 0;
    }
    if (cue->serial != deck->cue.serial || cue->laps != deck->cue.laps) {
        deck->tail = 0;
        deck->ended = false;
    }
    deck->cue = *cue;
}

// The recording is fed from here, so it does not depend on the output.
void aus_deck_capture(AusDeck* deck, const float* frames, size_t count)
{
    const uint64_t mode = aus_denormal_flush();
    while (count > 0) {
        float left[BLOCK];
        float right[BLOCK];
        float chosen[BLOCK];
        const size_t offered = aus_min_size(count, BLOCK);
        for (size_t i = 0; i < offered; ++i) {
            left[i] = isfinite(frames[2 * i]) ? frames[2 * i] : 0.0F;
            right[i] = isfinite(frames[2 * i + 1]) ? frames[2 * i + 1] : 0.0F;
        }
        const size_t part =
            aus_sides_process(&deck->sides, left, right, deck->hears_heart, chosen, offered);
        if (deck->cue.recorder) {
            aus_recorder_push(deck->cue.recorder, chosen, part);
        }
        aus_ring_write(deck->input, chosen, part);
        deck->captured += (int64_t)part;
        frames += part * AUS_DECK_CHANNELS;
        count -= part;
    }
    aus_denormal_restore(mode);
}

// After the last lap there is silence, until the plugin has played all that it holds back.
// Returns whether a new lap has begun.
static bool take_clip(AusDeck* deck, float* signal, size_t count)
{
    const AusCue* cue = &deck->cue;
    const int64_t lap = aus_player_lap(cue->player);
    const int64_t end = lap * cue->laps;
    const int64_t left = end > 0 ? end - deck->played : INT64_MAX;
    const size_t wanted = left > 0 ? aus_min_size(count, (size_t)left) : 0;
    const size_t taken = aus_player_read(cue->player, signal, wanted);
    deck->played += (int64_t)taken;
    if (wanted < count || aus_player_ended(cue->player)) {
        deck->tail += count - taken;
        deck->ended = deck->tail > aus_remote_latency(deck->remote) + 2 * BLOCK;
    }
    return lap > 0 && deck->played % lap < (int64_t)taken;
}

static void run_plugin(AusDeck* deck, float* signal, size_t count)
{
    bool seam = false;
    memset(signal, 0, count * sizeof(float));
    if (deck->cue.source == AUS_SOURCE_STETHOSCOPE) {
        aus_ring_read(deck->input, signal, count);
    } else if (deck->cue.source == AUS_SOURCE_CLIPS && deck->cue.player) {
        seam = take_clip(deck, signal, count);
    }
    deck->lesson->values[AUS_LESSON_RESET] = deck->afresh ? 1.0F : 0.0F;
    deck->lesson->values[AUS_LESSON_SEAM] = seam ? 1.0F : 0.0F;
    deck->afresh = false;
    aus_remote_process(deck->remote, signal, count);
    deck->hears_heart = !isnan(aus_stage_reading(deck->lesson, AUS_LESSON_HEART_RATE));
}

// The input and the output each have their own clock. The meters hear every sample and no gap; it
// is the ear that gets a skip when the input is ahead, and a wait when it is behind.
static bool keep_pace_with_input(AusDeck* deck, float* scratch, size_t count)
{
    if (aus_ring_waiting(deck->input) > LONGEST_DELAY) {
        while (aus_ring_waiting(deck->input) > LONGEST_DELAY / 2) {
            run_plugin(deck, scratch, BLOCK);
        }
    }
    return aus_ring_waiting(deck->input) >= count;
}

// False if there is nothing to play.
static bool make_block(AusDeck* deck, float* signal, size_t count)
{
    const AusCue* cue = &deck->cue;
    const bool stopped = cue->paused || deck->ended;
    aus_ramp_set(&deck->gain, stopped || cue->muted ? 0.0F : 1.0F, FADE);
    if ((stopped && !aus_ramp_moving(&deck->gain)) ||
        (cue->source == AUS_SOURCE_STETHOSCOPE && !keep_pace_with_input(deck, signal, count))) {
        aus_ramp_set(&deck->gain, 0.0F, 0);
        return false;
    }
    if (!cue->slower) {
        run_plugin(deck, signal, count);
        return true;
    }
    for (size_t wanted = 0; (wanted = aus_slower_wanted(cue->slower, count)) > 0;) {
        run_plugin(deck, signal, wanted);
        aus_slower_write(cue->slower, signal, wanted);
    }
    aus_slower_read(cue->slower, signal, count);
    return true;
}

void aus_deck_play(AusDeck* deck, float* frames, size_t count)
{
    const uint64_t mode = aus_denormal_flush();
    for (size_t done = 0; done < count; done += BLOCK) {
        float signal[BLOCK];
        const size_t part = aus_min_size(count - done, BLOCK);
        const bool made = make_block(deck, signal, part);
        for (size_t i = 0; i < part; ++i) {
            float* frame = frames + (done + i) * AUS_DECK_CHANNELS;
            frame[0] = frame[1] = made ? signal[i] * aus_ramp_next(&deck->gain) : 0.0F;
        }
    }
    aus_denormal_restore(mode);
}

AusDeckStatus aus_deck_status(const AusDeck* deck)
{
    return (AusDeckStatus){deck->played, deck->captured, deck->ended};
}
