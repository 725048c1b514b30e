// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The JACK client. Each period it takes its source, gives that to the recorder, and plays it
// through the chain.

#pragma once

#include "host/live/player.h"
#include "host/live/recorder.h"
#include "host/live/remote.h"

#include <jack/jack.h>

/// What the engine runs. All of it has to outlive the engine.
typedef struct {
    AusRemote* remote;
    AusChain* patient;     ///< the source, or NULL
    AusPlayer* player;     ///< likewise; with neither, the source is the input port
    AusRecorder* recorder; ///< or NULL
    int64_t length;        ///< the frames after which it is done
} AusProgramme;

typedef enum {
    AUS_ENGINE_WAITING,
    AUS_ENGINE_RUNNING,
    AUS_ENGINE_DONE,
    AUS_ENGINE_SERVER_GONE,
    AUS_ENGINE_RATE_CHANGED,
} AusEngineState;

typedef struct {
    AusEngineState state;
    double time_s; ///< of the source, so far
    double latency_ms;
    unsigned xruns;
} AusEngineStatus;

typedef struct AusEngine AusEngine;

/// Joins a running server (NULL for the default one) with the port `out`, and `in` if it is wanted.
/// The client is active, so it can be connected, and silent.
AusEngine* aus_engine_new(const char* server, const char* name, bool input, AusError* error);
void aus_engine_free(AusEngine* engine);

jack_client_t* aus_engine_client(const AusEngine* engine);

/// Call it once the client is connected. PipeWire may then move to another rate, such as that of
/// the sound card which it has woken. This waits until the rate holds, and fixes it.
bool aus_engine_settle(AusEngine* engine, AusError* error);
double aus_engine_rate_hz(const AusEngine* engine);

/// Call each once.
void aus_engine_start(AusEngine* engine, const AusProgramme* programme);
void aus_engine_stop(AusEngine* engine);

AusEngineStatus aus_engine_status(const AusEngine* engine);

/// The source's largest magnitude since the last call.
float aus_engine_take_peak(AusEngine* engine);

/// Tells the server if the chain's latency has changed.
void aus_engine_report_latency(AusEngine* engine);
