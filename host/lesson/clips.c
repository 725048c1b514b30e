// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/session.h"
#include "host/util/memory.h"

#include <string.h>
#include <sys/stat.h>

// A pipe or a device could keep the window waiting for ever.
static AusAudioIn* open_file(const char* path, AusError* error)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))) {
        aus_error_set(error, "%s: a clip has to be an ordinary file", path);
        return NULL;
    }
    return aus_audio_in_open(path, 0, error);
}

// Teaching clips are named after their finding, and a folder's name takes room.
static void warn_of(AusSession* session, size_t clip, const char* verdict, const char* complaint)
{
    const char* path = session->clips.paths[clip];
    const size_t length = strlen(path);
    const bool named = strncmp(complaint, path, length) == 0 && complaint[length] == ':';
    const char* cause = named ? complaint + length + 2 : complaint;
    if (aus_session_hides(session)) {
        aus_session_warn(session, "clip %zu %s: %s", clip + 1, verdict, cause);
    } else {
        aus_session_warn(session, "clip %zu, %s, %s: %s", clip + 1, aus_path_name(path), verdict,
                         cause);
    }
}

static bool try_clip(AusSession* session, size_t clip)
{
    AusError error;
    AusAudioIn* file = open_file(session->clips.paths[clip], &error);
    AusPlayer* player = file ? aus_player_new(file, AUS_DECK_RATE_HZ, true, &error) : NULL;
    if (!player) {
        aus_audio_in_close(file);
        warn_of(session, clip, "cannot be played", error.text);
        return false;
    }
    aus_session_switch(session, AUS_SOURCE_CLIPS, file, player);
    session->clip = clip;
    printf("Clip %zu of %zu: ", clip + 1, session->clips.count);
    aus_print_plain(stdout, session->clips.paths[clip]);
    putchar('\n');
    fflush(stdout);
    return true;
}

// The clip that is playing goes on if no other can be played.
void aus_clips_play(AusSession* session, size_t clip, int step)
{
    const size_t count = session->clips.count;
    for (size_t tried = 0; tried < count && !try_clip(session, clip); ++tried) {
        clip = (step > 0 ? clip + 1 : clip + count - 1) % count;
        if (session->cue.player && clip == session->clip) {
            return;
        }
    }
}

// Returns its place. A file that is opened again keeps the place that it has.
static size_t add_clip(AusPaths* clips, const char* path)
{
    for (size_t i = 0; i < clips->count; ++i) {
        if (strcmp(clips->paths[i], path) == 0) {
            return i;
        }
    }
    aus_paths_add(clips, path);
    return clips->count - 1;
}

void aus_clips_open(AusSession* session, const AusPaths* paths)
{
    AusPaths found = {0};
    for (size_t i = 0; i < paths->count; ++i) {
        AusError error;
        if (!aus_find_recordings(paths->paths[i], &found, &error)) {
            aus_session_warn(session, "%s", error.text);
        }
    }
    size_t* places = aus_allocate(found.count + 1, sizeof(size_t));
    for (size_t i = 0; i < found.count; ++i) {
        places[i] = add_clip(&session->clips, found.paths[i]);
    }
    for (size_t i = 0; i < found.count && !try_clip(session, places[i]); ++i) {
    }
    free(places);
    aus_paths_free(&found);
}

static unsigned laps_done(const AusSession* session)
{
    const int64_t lap = session->cue.player ? aus_player_lap(session->cue.player) : 0;
    return lap > 0 ? (unsigned)(aus_deck_status(session->deck).played / lap) : 0;
}

void aus_clips_set_loop(AusSession* session, bool loop)
{
    session->loop = loop;
    session->cue.laps = loop ? 0 : laps_done(session) + 1;
    aus_session_cue(session);
}

// The meters keep what they have heard, so a short clip is the better known for being replayed.
void aus_clips_again(AusSession* session)
{
    if (aus_player_ended(session->cue.player)) { // it could not go back to its start
        aus_clips_play(session, session->clip, 1);
    } else {
        session->cue.paused = false;
        aus_clips_set_loop(session, session->loop);
    }
}
