// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One run of `auscult lesson`: its state, and the steps that change it. session.c has the sources,
// clips.c the playlist and stethoscope.c the input and the recording.

#pragma once

#include "host/lesson/devices.h"
#include "host/lesson/report.h"

typedef struct {
    char text[sizeof(AusError)]; ///< or ""
    bool warning;
    double until_s;
} AusNotice;

typedef struct {
    AusRemote* remote;
    AusDeck* deck;
    AusDevices* devices;
    AusCue cue; ///< it owns what this points to
    AusNotice notice;
    bool silent;         ///< there is no output
    double wary_until_s; ///< after the output was lost
    bool slow;
    bool quit;

    AusPaths clips;
    size_t clip; ///< the one that is or was last played
    AusAudioIn* file;
    bool loop;

    char* input;        ///< the chosen one's name, or NULL
    char* folder;       ///< absolute
    char* take;         ///< the recording being made or last made, or NULL
    int64_t take_start; ///< the deck's count of captured samples as it began
    bool take_failed;   ///< one was cut short
    AusReportJob report;
} AusSession;

/// `chain` is the lesson plugin, started at the deck's rate. `folder` may be NULL. It has no source
/// yet.
AusSession* aus_session_new(AusChain* chain, const char* folder);
void aus_session_free(AusSession* session);

/// Call it often: it deals with devices, the ends of clips, and failures.
void aus_session_serve(AusSession* session);

/// Each shows a sentence in the window for a while, and prints it.
AUS_PRINTF(2, 3) void aus_session_tell(AusSession* session, const char* format, ...);
AUS_PRINTF(2, 3) void aus_session_warn(AusSession* session, const char* format, ...);

/// Hands the cue, as it has been changed, to the deck.
void aus_session_cue(AusSession* session);

/// Leaves the present source, and keeps its recording. A clip comes as its file and a player of
/// that, which the session then owns; otherwise both are NULL.
void aus_session_switch(AusSession* session, AusSource source, AusAudioIn* file, AusPlayer* player);

void aus_session_set_slow(AusSession* session, bool slow);

/// Tries again to open the output, if there is none.
void aus_session_find_output(AusSession* session);

/// Whether the lesson's "hide the answers" is on.
bool aus_session_hides(const AusSession* session);

/// Adds files and folders to the playlist, and plays the first of them that can be played.
void aus_clips_open(AusSession* session, const AusPaths* paths);

/// Plays that clip; or if it is bad, says so and tries the next in the direction `step`, 1 or -1.
void aus_clips_play(AusSession* session, size_t clip, int step);

void aus_clips_set_loop(AusSession* session, bool loop);

/// After the end of a clip, plays it again.
void aus_clips_again(AusSession* session);

/// Switches to that input, muted.
void aus_stethoscope_open(AusSession* session, const char* name);

/// The same for the first input whose name contains `part`, in any case.
bool aus_stethoscope_find(AusSession* session, const char* part, AusError* error);

void aus_stethoscope_serve(AusSession* session, AusDeviceNews news);
void aus_stethoscope_record(AusSession* session);

/// Finishes the recording, if one is being made.
void aus_stethoscope_keep(AusSession* session);
