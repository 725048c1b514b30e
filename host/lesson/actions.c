// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/actions.h"

#include <string.h>

static bool has_ended(const AusSession* session)
{
    return aus_deck_status(session->deck).ended;
}

// The clip that is playing, or the stethoscope's last recording; or NULL.
static const char* recording_at_hand(const AusSession* session)
{
    if (session->cue.source == AUS_SOURCE_CLIPS) {
        return session->clips.paths[session->clip];
    }
    const bool kept = session->cue.source == AUS_SOURCE_STETHOSCOPE && !session->cue.recorder;
    return kept ? session->take : NULL;
}

AusActionState aus_action_state(const AusSession* session, AusAction action)
{
    const AusCue* cue = &session->cue;
    const bool live = cue->source == AUS_SOURCE_STETHOSCOPE;
    const bool clips = cue->source == AUS_SOURCE_CLIPS;
    const bool plugged = aus_devices_has_input(session->devices);
    switch (action) {
    case AUS_DO_PATIENT:
        return (AusActionState){cue->source == AUS_SOURCE_PATIENT, true};
    case AUS_DO_STETHOSCOPE:
        return (AusActionState){live, true};
    case AUS_DO_CLIPS:
        return (AusActionState){clips, true};
    case AUS_DO_PREVIOUS:
    case AUS_DO_NEXT:
        return (AusActionState){false, clips && session->clips.count > 1};
    case AUS_DO_PAUSE:
        return (AusActionState){cue->paused || has_ended(session), !live};
    case AUS_DO_LOOP:
        return (AusActionState){session->loop, clips};
    case AUS_DO_SLOW:
        return (AusActionState){session->slow, !live};
    case AUS_DO_INPUT:
        return (AusActionState){false, !cue->recorder};
    case AUS_DO_LISTEN:
        return (AusActionState){!cue->muted && plugged, plugged};
    case AUS_DO_RECORD:
        return (AusActionState){cue->recorder != NULL, plugged};
    case AUS_DO_PLAY_BACK:
        return (AusActionState){false, live && recording_at_hand(session)};
    case AUS_DO_REPORT:
        return (AusActionState){false, recording_at_hand(session) && !session->report.maker};
    default:
        return (AusActionState){false, true};
    }
}

// It asks only if there is a choice, and none has been made that is still there.
static void go_to_stethoscope(AusSession* session, AusChooser* chooser)
{
    if (aus_devices_has_input(session->devices)) {
        return;
    }
    AusPaths inputs = aus_devices_inputs();
    const char* known = inputs.count == 1 && !session->input ? inputs.paths[0] : NULL;
    for (size_t i = 0; session->input && i < inputs.count; ++i) {
        known = strcmp(inputs.paths[i], session->input) == 0 ? inputs.paths[i] : known;
    }
    if (known) {
        aus_stethoscope_open(session, known);
    } else {
        aus_chooser_open(chooser, session, AUS_CHOOSE_INPUT);
    }
    aus_paths_free(&inputs);
}

static void go_to_clips(AusSession* session, AusChooser* chooser)
{
    aus_stethoscope_keep(session);
    if (session->cue.source == AUS_SOURCE_CLIPS || session->clips.count == 0) {
        aus_chooser_open(chooser, session, AUS_CHOOSE_CLIP);
    } else {
        aus_clips_play(session, session->clip, 1);
    }
}

static void step(AusSession* session, int direction)
{
    const size_t count = session->clips.count;
    aus_clips_play(session, (session->clip + (direction > 0 ? 1 : count - 1)) % count, direction);
}

static void toggle(AusSession* session, bool* flag)
{
    *flag = !*flag;
    aus_session_cue(session);
}

static void open_report(AusSession* session)
{
    AusError error;
    if (aus_report_job_start(&session->report, recording_at_hand(session), session->folder,
                             &error)) {
        aus_session_tell(session, "The report will open in your browser");
    } else {
        aus_session_warn(session, "%s", error.text);
    }
}

static void carry_out(AusSession* session, AusChooser* chooser, AusAction action, bool on)
{
    switch (action) {
    case AUS_DO_PATIENT:
        if (!on) {
            aus_session_switch(session, AUS_SOURCE_PATIENT, NULL, NULL);
        }
        break;
    case AUS_DO_STETHOSCOPE:
        go_to_stethoscope(session, chooser);
        break;
    case AUS_DO_CLIPS:
        go_to_clips(session, chooser);
        break;
    case AUS_DO_OPEN:
    case AUS_DO_INPUT:
        aus_chooser_open(chooser, session,
                         action == AUS_DO_OPEN ? AUS_CHOOSE_FILE : AUS_CHOOSE_INPUT);
        break;
    case AUS_DO_PREVIOUS:
    case AUS_DO_NEXT:
        step(session, action == AUS_DO_NEXT ? 1 : -1);
        break;
    case AUS_DO_PAUSE:
        if (has_ended(session)) {
            aus_clips_again(session);
        } else {
            toggle(session, &session->cue.paused);
        }
        break;
    case AUS_DO_LOOP:
        aus_clips_set_loop(session, !on);
        break;
    case AUS_DO_SLOW:
        aus_session_set_slow(session, !on);
        break;
    case AUS_DO_LISTEN:
        toggle(session, &session->cue.muted);
        break;
    case AUS_DO_RECORD:
        (on ? aus_stethoscope_keep : aus_stethoscope_record)(session);
        break;
    case AUS_DO_PLAY_BACK:
        aus_clips_open(session, &(AusPaths){(char*[]){session->take}, 1});
        break;
    case AUS_DO_REPORT:
        open_report(session);
        break;
    default:
        session->quit = true;
    }
}

void aus_action_do(AusSession* session, AusChooser* chooser, AusAction action)
{
    const AusActionState state = aus_action_state(session, action);
    if (state.possible) {
        session->notice = (AusNotice){0};
        aus_chooser_close(chooser);
        aus_session_find_output(session);
        carry_out(session, chooser, action, state.on);
    }
}
