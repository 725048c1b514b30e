// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A started chain as two threads share it: the audio thread runs it, and the main thread sets its
// controls, reads its meters and exchanges a window's events, with no lock between them.

#pragma once

#include "host/chain/chain.h"
#include "host/live/ring.h"

typedef struct AusRemote AusRemote;

typedef struct {
    uint32_t stage;
    uint32_t port;
    const AusPort* facts; ///< NULL if the chain has no such port
} AusAddress;

/// `chain` stays the caller's. With `events`, what its atom outputs say is passed on.
AusRemote* aus_remote_new(AusChain* chain, bool events);
void aus_remote_free(AusRemote* remote);

/// On the audio thread, as aus_chain_process() in place.
void aus_remote_process(AusRemote* remote, float* signal, size_t count);

/// The calls below are the main thread's.

/// A port of the first stage of that name; or else of a lesson, which holds every stage.
AusAddress aus_remote_find(const AusRemote* remote, const char* plugin, const char* symbol);

/// A control as last set, or a meter after the last period. NaN if there is no such port.
float aus_remote_value(const AusRemote* remote, AusAddress address);

/// The same, with NaN for a meter's idle value.
float aus_remote_reading(const AusRemote* remote, AusAddress address);

void aus_remote_set(AusRemote* remote, AusAddress address, float value);
void aus_remote_send(AusRemote* remote, AusAddress address, const LV2_Atom* atom);

/// The next event from an atom output, valid until the next call; or NULL.
const LV2_Atom* aus_remote_receive(AusRemote* remote, AusMessage* from);

/// The chain's, in frames. Any thread may ask.
uint32_t aus_remote_latency(const AusRemote* remote);
