// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/chooser.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>

void aus_chooser_close(AusChooser* chooser)
{
    aus_list_free(&chooser->list);
    aus_paths_free(&chooser->targets);
    chooser->what = AUS_CHOOSE_NOTHING;
}

void aus_chooser_free(AusChooser* chooser)
{
    aus_chooser_close(chooser);
    free(chooser->folder);
}

// Takes `title`.
static void begin(AusChooser* chooser, AusChoosing what, char* title)
{
    aus_chooser_close(chooser);
    chooser->what = what;
    chooser->list.title = title;
    chooser->list.hovered = AUS_LIST_BUTTONS;
}

static void list_inputs(AusChooser* chooser, AusSession* session)
{
    begin(chooser, AUS_CHOOSE_INPUT, aus_format("Which input is the stethoscope?"));
    AusList* list = &chooser->list;
    list->rows = aus_devices_inputs();
    for (size_t i = 0; session->input && i < list->rows.count; ++i) {
        list->marked = strcmp(list->rows.paths[i], session->input) == 0 ? i : list->marked;
    }
    if (list->rows.count == 0) {
        aus_chooser_close(chooser);
        aus_session_warn(session, "there is no input; plug in the stethoscope, and try again");
    }
}

static void list_clips(AusChooser* chooser, const AusSession* session)
{
    begin(chooser, AUS_CHOOSE_CLIP, aus_format("Clips"));
    for (size_t i = 0; i < session->clips.count; ++i) {
        char* row = aus_session_hides(session)
                        ? aus_format("Clip %zu", i + 1)
                        : aus_format("%zu. %s", i + 1, aus_path_name(session->clips.paths[i]));
        aus_paths_add(&chooser->list.rows, row);
        free(row);
    }
    chooser->list.marked = session->clip;
}

static void add_row(AusChooser* chooser, const char* row, const char* target)
{
    aus_paths_add(&chooser->list.rows, row);
    aus_paths_add(&chooser->targets, target);
}

static int is_shown(const struct dirent* entry)
{
    return entry->d_name[0] != '.';
}

static void add_entries(AusChooser* chooser, struct dirent** entries, int count, bool folders)
{
    for (int i = 0; i < count; ++i) {
        const char* name = entries[i]->d_name;
        char* path = aus_path_join(chooser->folder, name);
        if (aus_is_folder(path) == folders && (folders || aus_is_recording_name(name))) {
            char* row = aus_format("%s%s", name, folders ? "/" : "");
            add_row(chooser, row, path);
            free(row);
        }
        free(path);
    }
}

static void add_drives(AusChooser* chooser)
{
    static const char* const places[] = {"/media", "/run/media"};
    const char* user = getenv("USER");
    for (size_t i = 0; user && i < AUS_COUNT(places); ++i) {
        char* path = aus_path_join(places[i], user);
        if (aus_is_folder(path) && strcmp(path, chooser->folder) != 0) {
            add_row(chooser, "USB sticks and other drives", path);
        }
        free(path);
    }
}

static bool list_folder(AusChooser* chooser, AusSession* session, const char* path)
{
    char* folder = realpath(path, NULL);
    struct dirent** entries = NULL;
    const int count = folder ? scandir(folder, &entries, is_shown, versionsort) : -1;
    if (count < 0) {
        aus_session_warn(session, "%s: %s", path, strerror(errno));
        free(folder);
        return false;
    }
    free(chooser->folder);
    chooser->folder = folder;
    begin(chooser, AUS_CHOOSE_FILE, aus_format("Open clips from %s", folder));
    char* parent = aus_path_folder(folder);
    add_row(chooser, "↑ Up one folder", parent);
    free(parent);

    int recordings = 0;
    for (int i = 0; i < count; ++i) {
        recordings += aus_is_recording_name(entries[i]->d_name);
    }
    if (recordings > 1) {
        add_row(chooser, "All the clips in this folder", "");
    }
    add_entries(chooser, entries, count, true);
    add_entries(chooser, entries, count, false);
    add_drives(chooser);
    for (int i = 0; i < count; ++i) {
        free(entries[i]);
    }
    free(entries);
    return true;
}

static void list_files(AusChooser* chooser, AusSession* session)
{
    const char* home = getenv("HOME");
    const char* known = chooser->folder ? chooser->folder : home;
    char* start = !chooser->folder && session->clips.count > 0
                      ? aus_path_folder(session->clips.paths[session->clip])
                      : aus_format("%s", known ? known : ".");
    if (!list_folder(chooser, session, start)) { // as when a USB stick has been taken out
        list_folder(chooser, session, home && aus_is_folder(home) ? home : "/");
    }
    free(start);
}

void aus_chooser_open(AusChooser* chooser, AusSession* session, AusChoosing what)
{
    if (what == AUS_CHOOSE_INPUT) {
        list_inputs(chooser, session);
    } else if (what == AUS_CHOOSE_CLIP && session->clips.count > 0) {
        list_clips(chooser, session);
    } else {
        list_files(chooser, session);
    }
}

static void take_file(AusChooser* chooser, AusSession* session)
{
    const char* target = chooser->targets.paths[chooser->list.marked];
    if (aus_is_folder(target)) {
        list_folder(chooser, session, target);
        return;
    }
    AusPaths paths = {0};
    for (size_t i = 0; i < chooser->targets.count; ++i) {
        const char* path = chooser->targets.paths[i];
        if (*target ? path == target : *path && !aus_is_folder(path)) {
            aus_paths_add(&paths, path);
        }
    }
    aus_chooser_close(chooser);
    aus_clips_open(session, &paths);
    aus_paths_free(&paths);
}

void aus_chooser_conclude(AusChooser* chooser, AusSession* session, AusListResult result)
{
    const AusList* list = &chooser->list;
    if (result == AUS_LIST_CHOSEN && chooser->what == AUS_CHOOSE_FILE) {
        take_file(chooser, session);
        return;
    }
    if (result == AUS_LIST_CHOSEN && chooser->what == AUS_CHOOSE_INPUT) {
        aus_stethoscope_open(session, list->rows.paths[list->marked]);
    } else if (result == AUS_LIST_CHOSEN) {
        aus_clips_play(session, list->marked, 1);
    }
    if (result != AUS_LIST_OPEN) {
        aus_chooser_close(chooser);
    }
}
