// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/units.h"
#include "host/files/audio_in.h"
#include "host/files/path.h"
#include "host/live/session.h"
#include "host/live/take.h"
#include "host/util/memory.h"
#include "host/util/options.h"

#include <string.h>

#define LONGEST_S 1e7

// The meters come before the gate, so that they read the whole beat whatever is listened to.
static char* const default_chain[] = {"filter", "envelope", "split", "features", "gate", "aid"};

static bool names(const char* word, const char* plugin)
{
    const AusPlugin* found = aus_plugin_find(word);
    return found && strcmp(found->name, plugin) == 0;
}

static AusChain* new_chain_after(char* plugin, char* const* words, size_t count, AusError* error)
{
    char** all = aus_allocate(count + 1, sizeof(char*));
    all[0] = plugin;
    memcpy(all + 1, words, count * sizeof(char*));
    AusChain* chain = aus_chain_new(all, count + 1, error);
    free(all);
    return chain;
}

// Takes the patient's settings, with or without "heart" before them, off the front of the words.
static AusChain* new_patient(char*** words, size_t* count, AusError* error)
{
    const size_t first = *count > 0 && names((*words)[0], "heart");
    size_t end = first;
    while (end < *count && aus_chain_is_setting((*words)[end])) {
        ++end;
    }
    AusChain* patient = new_chain_after("heart", *words + first, end - first, error);
    *words += end;
    *count -= end;
    return patient;
}

// Unless the words place the scope it goes first, where its level and clipping are the input's.
static AusChain* new_chain(char* const* words, size_t count, bool window, AusError* error)
{
    if (count == 0) {
        words = default_chain;
        count = AUS_COUNT(default_chain);
    }
    bool needs_scope = window && !aus_chain_is_setting(words[0]);
    for (size_t i = 0; i < count; ++i) {
        needs_scope &= !names(words[i], "scope") && !names(words[i], "lesson");
    }
    return needs_scope ? new_chain_after("scope", words, count, error)
                       : aus_chain_new(words, count, error);
}

static bool check_request(const AusLiveRequest* request, bool simulate, AusError* error)
{
    if (simulate + (request->play != NULL) +
            (request->input && strcmp(request->input, "none") != 0) >
        1) {
        return aus_fail(error, "choose one source: --input, --simulate or --play");
    }
    if (!request->play && (request->loop || request->channel > 0)) {
        return aus_fail(error, "--loop and --channel go with --play");
    }
    if (request->play && request->record && aus_same_file(request->play, request->record)) {
        return aus_fail(error, "%s cannot be recorded over while it plays", request->record);
    }
    return !request->record || aus_take_check_name(request->record, error);
}

static AusExit run_words(const AusLiveRequest* request, bool simulate, char** words, size_t count)
{
    AusError error;
    const bool sound = check_request(request, simulate, &error);
    AusChain* patient = sound && simulate ? new_patient(&words, &count, &error) : NULL;
    AusChain* chain =
        sound && (patient || !simulate) ? new_chain(words, count, request->window, &error) : NULL;
    AusExit status = AUS_EXIT_DONE;
    if (!chain) {
        status = aus_wrong_usage("live", "%s", error.text);
    } else if (!aus_live_run(request, patient, chain, &error)) {
        aus_complain("%s", error.text);
        status = AUS_EXIT_FAILED;
    }
    aus_chain_free(chain);
    aus_chain_free(patient);
    return status;
}

static AusExit live_main(int argc, char** argv)
{
    AusLiveRequest request = {.name = "auscult"};
    bool simulate = false;
    bool unconnected = false;
    const AusOption options[] = {
        {"input", 'i', "PORT",
         "The JACK port to listen to, or none. Default: the first capture port.",
         .text = &request.input},
        {"output", 'o', "PORTS",
         "The JACK ports to play to, with commas between, or none. Default: the first two playback "
         "ports.",
         .text = &request.output},
        {"no-connect", 0, NULL, "Makes none the default of both.", .flag = &unconnected},
        {"simulate", 0, NULL,
         "Listens to the simulated patient. Settings before the first plugin are the patient's.",
         .flag = &simulate},
        {"play", 'p', "FILE", "Listens to a recording, and stops at its end.",
         .text = &request.play},
        {"loop", 0, NULL, "Plays it over and over.", .flag = &request.loop},
        {"channel", 'c', "N", "Its channel, from 1. Default: the one with the heart.",
         .integer = &request.channel, .minimum = 1, .maximum = AUS_MAX_CHANNELS},
        {"record", 'r', "FILE",
         "Keeps the unprocessed input in NAME.wav, and its labels in NAME.tsv and NAME.labels.txt.",
         .text = &request.record},
        {"overwrite", 0, NULL, "Lets --record replace those files.", .flag = &request.overwrite},
        {"seconds", 's', "S", "Stops after this long.", .number = &request.length_s,
         .minimum = 0.01, .maximum = LONGEST_S},
        {"window", 'w', NULL, "Opens the scope. Closing it stops the command.",
         .flag = &request.window},
        {"quiet", 'q', NULL, "Prints the last readings only.", .flag = &request.quiet},
        {"name", 'n', "NAME", "The JACK client's name. Default: auscult.", .text = &request.name},
        {"server", 0, "NAME", "The JACK server. Default: $JACK_DEFAULT_SERVER, or the usual one.",
         .text = &request.server},
        {0},
    };
    const AusUsage usage = {
        "[OPTION...] [PLUGIN [SETTING...]...]",
        "Runs a chain of plugins as one JACK client, from the stethoscope to the headphones, with "
        "its meters in the terminal. The default chain is 'filter envelope split features gate "
        "aid'. Under PipeWire, put pw-jack before the command.\n"
        "Keys: b steps through the bands and g through what the gate passes; a, 1, 2, s and d pass "
        "all, S1, S2, systole and diastole; q quits.",
        "auscult live --window\n"
        "auscult live --simulate rate=90 split_pattern=fixed\n"
        "auscult live --record visit.wav --seconds 10\n"
        "auscult live --play visit.wav filter band=bell gate listen=s2 aid",
        options, aus_chain_help};
    AusExit status;
    if (!aus_options_parse(&usage, &argc, argv, &status)) {
        return status;
    }
    if (unconnected) {
        request.input = request.input ? request.input : "none";
        request.output = request.output ? request.output : "none";
    }
    return run_words(&request, simulate, argv + 1, (size_t)argc - 1);
}

const AusCommand aus_command_live = {"live", "Listen and record through JACK", live_main};
