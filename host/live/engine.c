// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/engine.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <stdatomic.h>
#include <string.h>

#define SETTLE_S 0.25
#define SETTLE_POLL_MS 10
#define SETTLE_POLLS 300

struct AusEngine {
    jack_client_t* client;
    jack_port_t* in; // or NULL
    jack_port_t* out;
    atomic_uint rate_hz;     // 0 until it has settled
    atomic_uint idle_frames; // run at one rate, while waiting
    AusProgramme programme;  // fixed once `state` has left AUS_ENGINE_WAITING
    _Atomic AusEngineState state;
    atomic_bool freewheeling;
    atomic_uint xruns;
    atomic_uint latency; // as the server was told
    _Atomic int64_t frames;
    _Atomic float peak;
    size_t tail; // frames since the source ended
};

// The first reason to end stands.
static void end(AusEngine* engine, AusEngineState reason)
{
    AusEngineState state = engine->state;
    while (state <= AUS_ENGINE_RUNNING &&
           !atomic_compare_exchange_weak(&engine->state, &state, reason)) {
    }
}

// A freewheeling server, as during an export, has no deadline and would outrun the disk.
static void wait_for_disk(const AusEngine* engine, size_t count)
{
    const AusProgramme* programme = &engine->programme;
    while (engine->freewheeling && engine->state == AUS_ENGINE_RUNNING &&
           ((programme->player && !aus_player_ready(programme->player, count)) ||
            (programme->recorder && !aus_recorder_ready(programme->recorder, count)))) {
        aus_ring_pause(1);
    }
}

// `signal` is a period of silence. Returns how much of it the source has filled.
static size_t take_source(AusEngine* engine, float* signal, jack_nframes_t period)
{
    const AusProgramme* programme = &engine->programme;
    const int64_t left = programme->length - engine->frames;
    const size_t count = left < period ? (size_t)left : period;
    if (programme->player) {
        return aus_player_read(programme->player, signal, count);
    }
    if (programme->patient) {
        aus_chain_process(programme->patient, signal, signal, count);
    } else {
        memmove(signal, jack_port_get_buffer(engine->in, period), count * sizeof(float));
    }
    return count;
}

static void raise_peak(AusEngine* engine, const float* signal, size_t count)
{
    float peak = 0.0F;
    for (size_t i = 0; i < count; ++i) {
        peak = fabsf(signal[i]) > peak ? fabsf(signal[i]) : peak;
    }
    if (peak > engine->peak) {
        engine->peak = peak;
    }
}

static int process(jack_nframes_t period, void* self)
{
    AusEngine* engine = self;
    float* signal = jack_port_get_buffer(engine->out, period);
    memset(signal, 0, period * sizeof(float));
    if (engine->state != AUS_ENGINE_RUNNING) {
        engine->idle_frames += period;
        return 0;
    }
    const AusProgramme* programme = &engine->programme;
    wait_for_disk(engine, period);
    const size_t count = take_source(engine, signal, period);
    raise_peak(engine, signal, count);
    if (programme->recorder) {
        aus_recorder_push(programme->recorder, signal, count);
    }
    engine->frames += (int64_t)count;
    aus_remote_process(programme->remote, signal, period);

    if (engine->frames == programme->length ||
        (programme->player && aus_player_ended(programme->player))) {
        engine->tail += period - count;
        if (engine->tail >= aus_remote_latency(programme->remote)) {
            end(engine, AUS_ENGINE_DONE);
        }
    }
    return 0;
}

static void on_latency(jack_latency_callback_mode_t mode, void* self)
{
    const AusEngine* engine = self;
    if (engine->in) {
        const bool downstream = mode == JackCaptureLatency;
        jack_latency_range_t range;
        jack_port_get_latency_range(downstream ? engine->in : engine->out, mode, &range);
        range.min += engine->latency;
        range.max += engine->latency;
        jack_port_set_latency_range(downstream ? engine->out : engine->in, mode, &range);
    }
}

static int on_xrun(void* self)
{
    AusEngine* engine = self;
    engine->xruns += engine->state == AUS_ENGINE_RUNNING;
    return 0;
}

static int on_rate(jack_nframes_t rate_hz, void* self)
{
    AusEngine* engine = self;
    engine->idle_frames = 0;
    if (engine->rate_hz != 0 && rate_hz != engine->rate_hz) {
        end(engine, AUS_ENGINE_RATE_CHANGED);
    }
    return 0;
}

static void on_freewheel(int starting, void* self)
{
    ((AusEngine*)self)->freewheeling = starting;
}

static void on_shutdown(void* self)
{
    end(self, AUS_ENGINE_SERVER_GONE);
}

// The library's own messages speak of sockets and shared memory, and would garble the meters.
static void say_nothing(const char* message)
{
    (void)message;
}

static bool open_client(AusEngine* engine, const char* server, const char* name, AusError* error)
{
    jack_set_error_function(say_nothing);
    jack_set_info_function(say_nothing);
    jack_status_t status = 0;
    engine->client =
        jack_client_open(name, JackNoStartServer | (server ? JackServerName : 0), &status, server);
    if (engine->client) {
        return true;
    }
    if (!(status & JackServerFailed)) {
        return aus_fail(error, "the JACK server would not take a client named '%s'", name);
    }
    return server ? aus_fail(error, "no JACK server named '%s' is running", server)
                  : aus_fail(error, "no JACK server is running; start one, as with 'jackd -d alsa',"
                                    " or under PipeWire run 'pw-jack auscult live'");
}

static bool activate(AusEngine* engine, bool input, AusError* error)
{
    jack_client_t* client = engine->client;
    if (input) {
        engine->in = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    }
    engine->out = jack_port_register(client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    if (!engine->out || (input && !engine->in)) {
        return aus_fail(error, "the JACK server has no room for more ports");
    }
    jack_set_process_callback(client, process, engine);
    jack_set_latency_callback(client, on_latency, engine);
    jack_set_xrun_callback(client, on_xrun, engine);
    jack_set_sample_rate_callback(client, on_rate, engine);
    jack_set_freewheel_callback(client, on_freewheel, engine);
    jack_on_shutdown(client, on_shutdown, engine);
    return jack_activate(client) == 0 ||
           aus_fail(error, "the JACK server would not run the client");
}

AusEngine* aus_engine_new(const char* server, const char* name, bool input, AusError* error)
{
    AusEngine* engine = aus_allocate(1, sizeof(AusEngine));
    if (!open_client(engine, server, name, error) || !activate(engine, input, error)) {
        aus_engine_free(engine);
        return NULL;
    }
    return engine;
}

void aus_engine_free(AusEngine* engine)
{
    if (engine && engine->client) {
        jack_client_close(engine->client);
    }
    free(engine);
}

jack_client_t* aus_engine_client(const AusEngine* engine)
{
    return engine->client;
}

// A server that runs no periods for the client is taken at its word in the end.
bool aus_engine_settle(AusEngine* engine, AusError* error)
{
    engine->idle_frames = 0;
    for (int poll = 0; poll < SETTLE_POLLS && engine->state == AUS_ENGINE_WAITING &&
                       engine->idle_frames < SETTLE_S * jack_get_sample_rate(engine->client);
         ++poll) {
        aus_ring_pause(SETTLE_POLL_MS);
    }
    const jack_nframes_t rate_hz = jack_get_sample_rate(engine->client);
    engine->rate_hz = rate_hz;
    return (rate_hz >= AUS_MIN_RATE_HZ && rate_hz <= AUS_MAX_RATE_HZ) ||
           aus_fail(error, "the JACK server runs at %u Hz; it has to be from %.0f to %.0f", rate_hz,
                    AUS_MIN_RATE_HZ, AUS_MAX_RATE_HZ);
}

double aus_engine_rate_hz(const AusEngine* engine)
{
    return engine->rate_hz;
}

void aus_engine_start(AusEngine* engine, const AusProgramme* programme)
{
    engine->programme = *programme;
    aus_engine_report_latency(engine);
    AusEngineState waiting = AUS_ENGINE_WAITING;
    atomic_compare_exchange_strong(&engine->state, &waiting, AUS_ENGINE_RUNNING);
}

void aus_engine_stop(AusEngine* engine)
{
    end(engine, AUS_ENGINE_DONE);
}

AusEngineStatus aus_engine_status(const AusEngine* engine)
{
    return (AusEngineStatus){engine->state, (double)engine->frames / engine->rate_hz,
                             1000.0 * engine->latency / engine->rate_hz, engine->xruns};
}

float aus_engine_take_peak(AusEngine* engine)
{
    return atomic_exchange(&engine->peak, 0.0F);
}

void aus_engine_report_latency(AusEngine* engine)
{
    const uint32_t latency = aus_remote_latency(engine->programme.remote);
    if (atomic_exchange(&engine->latency, latency) != latency &&
        engine->state <= AUS_ENGINE_RUNNING) {
        jack_recompute_total_latencies(engine->client);
    }
}
