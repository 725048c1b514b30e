// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A recording at the server's rate, which a thread of its own reads a few seconds ahead.

#pragma once

#include "host/files/audio_in.h"

typedef struct AusPlayer AusPlayer;

/// Returns once the first seconds are ready. `in` is not to be used until the player is freed.
AusPlayer* aus_player_new(AusAudioIn* in, double rate_hz, bool loop, AusError* error);
void aus_player_free(AusPlayer* player);

/// The calls below are real-time safe.

/// Whether a read of `count` would be whole, or would reach the end.
bool aus_player_ready(const AusPlayer* player, size_t count);

/// Returns how many it wrote: fewer than `count` at the end, or if the disk has fallen behind.
size_t aus_player_read(AusPlayer* player, float* out, size_t count);

bool aus_player_ended(const AusPlayer* player);

/// How many samples one pass over the recording gives. It is 0 at first, and is known by the time
/// that the last of them can be read.
int64_t aus_player_lap(const AusPlayer* player);
