// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/session.h"

#include "host/util/memory.h"
#include "plugins/lesson.h"

#include <SDL.h>
#include <stdarg.h>
#include <unistd.h>

#define NOTICE_S 20.0

// An output that is lost twice in this time is left alone until a button is pressed.
#define RELAPSE_S 5.0

static double now_s(void)
{
    return (double)SDL_GetTicks64() / 1000.0;
}

static char* absolute_folder(const char* given)
{
    const char* home = getenv("HOME");
    char* folder =
        given ? aus_format("%s", given) : aus_path_join(home && *home ? home : ".", "Auscult");
    char* here = folder[0] == '/' ? NULL : getcwd(NULL, 0);
    char* whole = here ? aus_path_join(here, folder) : aus_format("%s", folder);
    free(here);
    free(folder);
    return whole;
}

AusSession* aus_session_new(AusChain* chain, const char* folder)
{
    AusSession* session = aus_allocate(1, sizeof(AusSession));
    session->remote = aus_remote_new(chain, true);
    session->deck = aus_deck_new(chain->stages[0], session->remote);
    session->devices = aus_devices_new(session->deck);
    session->folder = absolute_folder(folder);
    session->loop = true;
    session->cue.paused = true;
    aus_session_cue(session);
    return session;
}

void aus_session_free(AusSession* session)
{
    aus_stethoscope_keep(session);
    aus_devices_free(session->devices);
    aus_deck_free(session->deck);
    aus_remote_free(session->remote);
    aus_slower_free(session->cue.slower);
    aus_player_free(session->cue.player);
    aus_audio_in_close(session->file);
    aus_paths_free(&session->clips);
    aus_report_job_free(&session->report);
    free(session->input);
    free(session->folder);
    free(session->take);
    free(session);
}

static AUS_PRINTF(3, 0) void post(AusSession* session, bool warning, const char* format,
                                  va_list arguments)
{
    AusNotice notice = {.warning = warning, .until_s = now_s() + NOTICE_S};
    vsnprintf(notice.text, sizeof(notice.text), format, arguments);
    if (warning) {
        aus_warn("%s", notice.text);
    } else {
        aus_print_plain(stdout, notice.text);
        putchar('\n');
        fflush(stdout);
    }
    if (warning || !session->notice.warning) {
        session->notice = notice;
    }
}

void aus_session_tell(AusSession* session, const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    post(session, false, format, arguments);
    va_end(arguments);
}

void aus_session_warn(AusSession* session, const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    post(session, true, format, arguments);
    va_end(arguments);
}

void aus_session_cue(AusSession* session)
{
    aus_devices_cue(session->devices, &session->cue);
}

static AusAddress source_port(const AusSession* session)
{
    return aus_remote_find(session->remote, "lesson", "source");
}

// A new stretcher holds nothing of the last source. A live heart cannot be slowed.
static void cue_with_new_slower(AusSession* session)
{
    AusSlower* old = session->cue.slower;
    const bool slow = session->slow && session->cue.source != AUS_SOURCE_STETHOSCOPE;
    session->cue.slower = slow ? aus_slower_new(AUS_DECK_RATE_HZ) : NULL;
    aus_session_cue(session);
    aus_slower_free(old);
}

void aus_session_switch(AusSession* session, AusSource source, AusAudioIn* file, AusPlayer* player)
{
    aus_stethoscope_keep(session);
    aus_devices_close_input(session->devices);
    aus_remote_set(session->remote, source_port(session),
                   source == AUS_SOURCE_PATIENT ? AUS_LESSON_SOURCE_PATIENT
                                                : AUS_LESSON_SOURCE_INPUT);
    const AusCue old = session->cue;
    session->cue = (AusCue){.source = source,
                            .serial = old.serial + 1,
                            .player = player,
                            .laps = session->loop ? 0 : 1,
                            .slower = old.slower,
                            .muted = source == AUS_SOURCE_STETHOSCOPE};
    cue_with_new_slower(session);
    aus_player_free(old.player);
    aus_audio_in_close(session->file);
    session->file = file;
}

void aus_session_set_slow(AusSession* session, bool slow)
{
    session->slow = slow;
    cue_with_new_slower(session);
}

void aus_session_find_output(AusSession* session)
{
    AusError error;
    const bool was_silent = session->silent;
    session->silent = !aus_devices_open_output(session->devices, &error);
    if (session->silent && !was_silent) {
        aus_session_warn(session, "%s; the lesson goes on in silence", error.text);
    }
}

bool aus_session_hides(const AusSession* session)
{
    return aus_remote_value(session->remote, aus_remote_find(session->remote, "lesson", "hide")) >
           0;
}

void aus_session_serve(AusSession* session)
{
    if (session->notice.text[0] && now_s() > session->notice.until_s) {
        session->notice = (AusNotice){0};
    }

    // Choosing a patient by name, in the plugin's part of the window, also sets its source.
    if (session->cue.source != AUS_SOURCE_PATIENT &&
        aus_remote_value(session->remote, source_port(session)) == AUS_LESSON_SOURCE_PATIENT) {
        aus_session_switch(session, AUS_SOURCE_PATIENT, NULL, NULL);
    }

    const AusDeviceNews news = aus_devices_serve(session->devices);
    if (news.output_lost) {
        aus_session_warn(session, "the sound output has gone");
    }
    if (session->cue.source == AUS_SOURCE_STETHOSCOPE) {
        aus_stethoscope_serve(session, news);
    }
    const bool relapse = news.output_lost && now_s() < session->wary_until_s;
    if (news.output_lost) {
        session->wary_until_s = now_s() + RELAPSE_S;
        session->silent = relapse;
    }
    if ((news.output_lost && !relapse) || news.output_added) {
        aus_session_find_output(session);
    }

    AusError error;
    if (!aus_report_job_serve(&session->report, &error)) {
        aus_session_warn(session, "%s", error.text);
    }
}
