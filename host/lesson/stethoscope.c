// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/session.h"
#include "host/util/memory.h"

#include <string.h>
#include <time.h>

void aus_stethoscope_open(AusSession* session, const char* name)
{
    char* own = aus_format("%s", name);
    free(session->input);
    session->input = own;
    aus_session_switch(session, AUS_SOURCE_STETHOSCOPE, NULL, NULL);
    AusError error;
    if (aus_devices_open_input(session->devices, own, &error)) {
        printf("Stethoscope, muted: ");
        aus_print_plain(stdout, own);
        putchar('\n');
        fflush(stdout);
    } else {
        aus_session_warn(session, "%s", error.text);
    }
}

bool aus_stethoscope_find(AusSession* session, const char* part, AusError* error)
{
    AusPaths inputs = aus_devices_inputs();
    const char* found = NULL;
    aus_error_set(error, "no input is named like '%s'", part);
    for (size_t i = 0; i < inputs.count; ++i) {
        const char* name = inputs.paths[i];
        found = strcmp(name, part) == 0 || (!found && strcasestr(name, part)) ? name : found;
        aus_error_set(error, "%s%s %s", error->text, i == 0 ? "; there is" : ",", name);
    }
    if (found) {
        aus_stethoscope_open(session, found);
    }
    aus_paths_free(&inputs);
    return found != NULL;
}

static bool is_plugged_in(const char* name)
{
    AusPaths inputs = aus_devices_inputs();
    bool listed = false;
    for (size_t i = 0; i < inputs.count; ++i) {
        listed |= strcmp(inputs.paths[i], name) == 0;
    }
    aus_paths_free(&inputs);
    return listed;
}

void aus_stethoscope_serve(AusSession* session, AusDeviceNews news)
{
    AusCue* cue = &session->cue;
    if (news.input_lost) {
        const bool recording = cue->recorder != NULL;
        aus_session_warn(session, "%s was unplugged%s", session->input,
                         recording ? "; the recording so far is kept" : "");
        aus_stethoscope_keep(session);
        cue->muted = true; // so that a headset's lost output does not replace this message
        aus_session_cue(session);
    } else if (news.input_added && !aus_devices_has_input(session->devices) &&
               is_plugged_in(session->input)) {
        session->notice = (AusNotice){0};
        aus_stethoscope_open(session, session->input);
    } else if (cue->recorder && aus_recorder_failed(cue->recorder)) {
        aus_stethoscope_keep(session);
    }

    // When headphones are unplugged, the sound system moves on to the loudspeaker.
    if (!cue->muted && (news.output_lost || news.outputs_changed)) {
        cue->muted = true;
        aus_session_cue(session);
        aus_session_warn(session, "the outputs have changed, so the stethoscope is muted again");
    }
}

// By the date and the time, and by a number too if that name is taken.
static char* free_name(const char* folder)
{
    const time_t now = time(NULL);
    struct tm local;
    char stamp[32];
    strftime(stamp, sizeof(stamp), "%Y-%m-%d_%H-%M-%S", localtime_r(&now, &local));
    char* path = aus_format("%s/%s.wav", folder, stamp);
    AusError taken;
    for (int number = 2; !aus_take_check_free(path, &taken); ++number) {
        free(path);
        path = aus_format("%s/%s_%d.wav", folder, stamp, number);
    }
    return path;
}

void aus_stethoscope_record(AusSession* session)
{
    AusError error;
    char* path = aus_make_folder(session->folder, &error) ? free_name(session->folder) : NULL;
    session->cue.recorder = path ? aus_recorder_new(path, AUS_DECK_RATE_HZ, false, &error) : NULL;
    if (!session->cue.recorder) {
        aus_session_warn(session, "nothing is being recorded: %s", error.text);
        free(path);
        return;
    }
    free(session->take);
    session->take = path;
    session->take_start = aus_deck_status(session->deck).captured;
    aus_session_cue(session);
}

void aus_stethoscope_keep(AusSession* session)
{
    AusRecorder* recorder = session->cue.recorder;
    if (!recorder) {
        return;
    }
    session->cue.recorder = NULL;
    aus_session_cue(session);
    AusError error;
    const bool whole = aus_recorder_finish(recorder, &error);
    const double length_s = aus_recorder_length_s(recorder);
    aus_recorder_free(recorder);
    aus_paths_add(&session->clips, session->take);
    aus_session_tell(session, "Recorded %.1f s in %s", length_s, session->take);
    if (!whole) {
        session->take_failed = true;
        aus_session_warn(session, "the recording stopped, and %.1f s are kept: %s", length_s,
                         error.text);
    }
}
