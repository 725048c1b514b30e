// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/player.h"

#include "dsp/base/units.h"
#include "host/live/resampler.h"
#include "host/live/ring.h"
#include "host/util/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#define AHEAD_S 4.0
#define PAUSE_MS 50
#define BLOCK 4096

struct AusPlayer {
    AusResampler* resampler;
    AusRing* ring;
    pthread_t thread;
    _Atomic int64_t lap;
    atomic_bool all_read;
    atomic_bool quit;
};

static void fill(AusPlayer* player)
{
    while (!player->all_read && !player->quit && aus_ring_room(player->ring) >= BLOCK) {
        float block[BLOCK];
        const size_t count = aus_resampler_read(player->resampler, block, BLOCK);
        player->lap = aus_resampler_lap(player->resampler);
        aus_ring_write(player->ring, block, count);
        player->all_read = count < BLOCK;
    }
}

static void* keep_filled(void* self)
{
    AusPlayer* player = self;
    while (!player->all_read && !player->quit) {
        aus_ring_pause(PAUSE_MS);
        fill(player);
    }
    return NULL;
}

static void release(AusPlayer* player)
{
    aus_resampler_free(player->resampler);
    aus_ring_free(player->ring);
    free(player);
}

AusPlayer* aus_player_new(AusAudioIn* in, double rate_hz, bool loop, AusError* error)
{
    AusPlayer* player = aus_allocate(1, sizeof(AusPlayer));
    player->resampler = aus_resampler_new(in, rate_hz, loop);
    player->ring = aus_ring_new(((size_t)(AHEAD_S * rate_hz) + 4 * BLOCK) * sizeof(float));
    fill(player);
    const int failure = pthread_create(&player->thread, NULL, keep_filled, player);
    if (failure) {
        aus_error_set(error, "cannot start a thread: %s", strerror(failure));
        release(player);
        return NULL;
    }
    return player;
}

void aus_player_free(AusPlayer* player)
{
    if (player) {
        player->quit = true;
        pthread_join(player->thread, NULL);
        release(player);
    }
}

bool aus_player_ready(const AusPlayer* player, size_t count)
{
    return player->all_read || aus_ring_waiting(player->ring) >= count;
}

size_t aus_player_read(AusPlayer* player, float* out, size_t count)
{
    return aus_ring_read(player->ring, out, count);
}

bool aus_player_ended(const AusPlayer* player)
{
    return player->all_read && aus_ring_waiting(player->ring) == 0;
}

int64_t aus_player_lap(const AusPlayer* player)
{
    return player->lap;
}
