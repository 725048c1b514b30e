// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The program behind `auscult lesson`.

#include "host/lesson/controls.h"
#include "host/lesson/request.h"
#include "host/live/interrupt.h"
#include "host/live/readings.h"
#include "host/live/window.h"
#include "plugins/lesson.h"

#include <X11/Xlib.h>
#include <stdlib.h>
#include <unistd.h>

#define TICK_MS 8

// Xlib gives its handlers no pointer of ours.
static AusSession* running;

// Another program's window may be gone by the time that a drop from it is answered.
static int ignore_x_error(Display* display, XErrorEvent* event)
{
    (void)display;
    (void)event;
    return 0;
}

static int keep_recording_and_exit(Display* display)
{
    (void)display;
    aus_stethoscope_keep(running);
    aus_complain("the connection to the display was lost");
    _exit(AUS_EXIT_FAILED);
}

// A file may have an equals sign in its name.
static AusChain* new_chain(const AusLessonRequest* request, AusPaths* clips, AusError* error)
{
    AusPaths words = {0};
    aus_paths_add(&words, "lesson");
    aus_paths_add(&words, "source=patient");
    for (int i = 0; i < request->operand_count; ++i) {
        const char* word = request->operands[i];
        const bool setting =
            aus_chain_is_setting(word) && !aus_is_recording_name(word) && access(word, F_OK) != 0;
        aus_paths_add(setting ? &words : clips, word);
    }
    AusChain* chain = aus_chain_new(words.paths, words.count, error);
    aus_paths_free(&words);
    return chain;
}

// Whatever cannot be had, the patient is there.
static void begin(AusSession* session, const char* input, const AusPaths* clips)
{
    aus_session_find_output(session);
    aus_clips_open(session, clips);
    AusError error;
    if (input && !aus_stethoscope_find(session, input, &error)) {
        aus_session_warn(session, "%s", error.text);
    }
    if (session->cue.source == AUS_SOURCE_PATIENT) {
        aus_session_switch(session, AUS_SOURCE_PATIENT, NULL, NULL);
    }
}

static AusExit teach(const AusLessonRequest* request, AusChain* chain, const AusPaths* clips)
{
    const bool asks_for_input =
        chain->stages[0]->values[AUS_LESSON_SOURCE] == AUS_LESSON_SOURCE_INPUT;
    AusSession* session = running = aus_session_new(chain, request->folder);
    AusControls* controls = aus_controls_new(session);
    AusError error;
    AusLiveWindow* window =
        aus_live_window_new(chain, session->remote, aus_controls_feature(controls), &error);
    if (window) {
        XSetErrorHandler(ignore_x_error);
        XSetIOErrorHandler(keep_recording_and_exit);
        begin(session, request->input || !asks_for_input ? request->input : "", clips);
        while (!aus_interrupted() && !session->quit && aus_live_window_serve(window)) {
            aus_session_serve(session);
            aus_ring_pause(TICK_MS);
        }
        aus_stethoscope_keep(session);
        aus_readings_print(session->remote);
    } else {
        aus_complain("%s", error.text);
    }
    const AusExit status = window && !session->take_failed ? AUS_EXIT_DONE : AUS_EXIT_FAILED;
    aus_live_window_free(window);
    aus_controls_free(controls);
    aus_session_free(session);
    return status;
}

int main(int argc, char** argv)
{
    AusLessonRequest request;
    AusExit status;
    argv[0] = "lesson";
    if (!aus_lesson_request_parse(&request, argc, argv, &status)) {
        return (int)status;
    }
    aus_catch_signals();
    AusError error;
    AusPaths clips = {0};
    AusChain* chain = new_chain(&request, &clips, &error);
    if (!chain) {
        status = aus_wrong_usage("lesson", "%s", error.text);
    } else if (aus_chain_start(chain, AUS_DECK_RATE_HZ, true, &error)) {
        status = teach(&request, chain, &clips);
    } else {
        aus_complain("%s", error.text);
        status = AUS_EXIT_FAILED;
    }
    aus_chain_free(chain);
    aus_paths_free(&clips);
    return (int)status;
}
