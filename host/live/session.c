// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/session.h"

#include "host/files/path.h"
#include "host/live/display.h"
#include "host/live/interrupt.h"
#include "host/live/keys.h"
#include "host/live/window.h"
#include "host/live/wiring.h"

#include <math.h>
#include <stdlib.h>

#define TICK_MS 25
#define WINDOW_TICK_MS 8

typedef struct {
    const AusLiveRequest* request;
    AusChain* chain;
    AusAudioIn* file;
    AusEngine* engine;
    AusProgramme programme;
    AusLiveWindow* window;
} Session;

static bool has_input_port(const Session* session)
{
    return !session->programme.patient && !session->request->play;
}

static bool join_server(Session* session, AusError* error)
{
    const AusLiveRequest* request = session->request;
    const bool input = has_input_port(session);
    session->engine = aus_engine_new(request->server, request->name, input, error);
    if (!session->engine) {
        return false;
    }
    jack_client_t* client = aus_engine_client(session->engine);
    return (!input || aus_connect_input(client, request->input, error)) &&
           aus_connect_output(client, request->output, error) &&
           aus_engine_settle(session->engine, error);
}

// The recording is opened last, so that no other failure leaves a file behind or empties one.
static bool prepare(Session* session, AusError* error)
{
    const AusLiveRequest* request = session->request;
    AusProgramme* programme = &session->programme;
    if (request->record && !request->overwrite && !aus_take_check_free(request->record, error)) {
        return false;
    }
    session->file =
        request->play ? aus_audio_in_open(request->play, request->channel, error) : NULL;
    if ((request->play && !session->file) || !join_server(session, error)) {
        return false;
    }
    const double rate_hz = aus_engine_rate_hz(session->engine);
    if (!aus_chain_start(session->chain, rate_hz, true, error) ||
        (programme->patient && !aus_chain_start(programme->patient, rate_hz, true, error))) {
        return false;
    }
    programme->remote = aus_remote_new(session->chain, request->window);
    programme->length = request->length_s > 0 ? llround(request->length_s * rate_hz) : INT64_MAX;
    if (request->play) {
        programme->player = aus_player_new(session->file, rate_hz, request->loop, error);
        if (!programme->player) {
            return false;
        }
    }
    if (request->window) {
        session->window = aus_live_window_new(session->chain, programme->remote, NULL, error);
        if (!session->window) {
            return false;
        }
    }
    if (request->record) {
        programme->recorder = aus_recorder_new(request->record, rate_hz, request->overwrite, error);
    }
    return !request->record || programme->recorder;
}

static void print_route(const Session* session)
{
    jack_client_t* client = aus_engine_client(session->engine);
    char* inputs = aus_connections(client, "in");
    char* outputs = aus_connections(client, "out");
    const char* source = session->programme.patient ? "simulated patient" : inputs;
    aus_print_plain(stdout, session->file ? aus_path_shown(session->request->play) : source);
    for (size_t i = 0; i < session->chain->count; ++i) {
        fputs(i == 0 ? " -> " : " ", stdout);
        aus_print_plain(stdout, session->chain->stages[i]->table->name);
    }
    fputs(" -> ", stdout);
    aus_print_plain(stdout, outputs);
    printf("\nJACK client '");
    aus_print_plain(stdout, jack_get_client_name(client));
    printf("' at %.0f Hz, %u frames a period.\n", aus_engine_rate_hz(session->engine),
           jack_get_buffer_size(client));
    if (has_input_port(session)) {
        puts(aus_chain_find(session->chain, "aid")
                 ? "Use headphones: a loudspeaker near the stethoscope will howl."
                 : "Use headphones, and start quietly: without 'aid' the chain has no limiter.");
    }
    putchar('\n');
    fflush(stdout);
    free(inputs);
    free(outputs);
}

// A recording goes on when the meters can no longer be printed.
static bool goes_on(const Session* session)
{
    const AusRecorder* recorder = session->programme.recorder;
    return !aus_interrupted() && aus_engine_status(session->engine).state == AUS_ENGINE_RUNNING &&
           !(recorder ? aus_recorder_failed(recorder) : ferror(stdout)) &&
           (!session->window || aus_live_window_serve(session->window));
}

static void monitor(Session* session)
{
    AusRemote* remote = session->programme.remote;
    const bool quiet = session->request->quiet;
    AusKeys keys = aus_keys_open();
    AusDisplay display = aus_display_open(keys.active, session->programme.recorder);
    aus_engine_start(session->engine, &session->programme);
    if (!quiet) {
        print_route(session);
    }
    while (goes_on(session) &&
           aus_keys_serve(&keys, remote, session->window ? WINDOW_TICK_MS : TICK_MS)) {
        aus_engine_report_latency(session->engine);
        if (!quiet) {
            aus_display_update(&display, session->engine, remote);
        }
    }
    aus_engine_stop(session->engine);
    aus_keys_close(&keys);
    aus_display_close(&display, session->engine, remote);
}

static bool conclude(Session* session, AusError* error)
{
    AusRecorder* recorder = session->programme.recorder;
    if (recorder) {
        const bool whole = aus_recorder_finish(recorder, error);
        printf("Recorded    %.1f s in ", aus_recorder_length_s(recorder));
        aus_print_plain(stdout, session->request->record);
        putchar('\n');
        fflush(stdout);
        if (!whole) {
            return false;
        }
    }
    switch (aus_engine_status(session->engine).state) {
    case AUS_ENGINE_SERVER_GONE:
        return aus_fail(error, "the JACK server has stopped");
    case AUS_ENGINE_RATE_CHANGED:
        return aus_fail(error, "the JACK server changed its sample rate; start again");
    default:
        return true;
    }
}

bool aus_live_run(const AusLiveRequest* request, AusChain* patient, AusChain* chain,
                  AusError* error)
{
    Session session = {.request = request, .chain = chain, .programme = {.patient = patient}};
    aus_catch_signals();
    bool done = prepare(&session, error);
    if (done) {
        monitor(&session);
        done = conclude(&session, error);
    }
    aus_live_window_free(session.window);
    aus_engine_free(session.engine);
    aus_recorder_free(session.programme.recorder);
    aus_player_free(session.programme.player);
    aus_remote_free(session.programme.remote);
    if (session.file && aus_audio_in_warning(session.file)) {
        aus_warn("%s", aus_audio_in_warning(session.file));
    }
    aus_audio_in_close(session.file);
    return done;
}
