// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The three lists: of inputs, of the playlist's clips, and of a folder's files.

#pragma once

#include "host/lesson/list.h"
#include "host/lesson/session.h"

typedef enum { AUS_CHOOSE_NOTHING, AUS_CHOOSE_INPUT, AUS_CHOOSE_CLIP, AUS_CHOOSE_FILE } AusChoosing;

/// Starts as `{0}`.
typedef struct {
    AusChoosing what;
    AusList list;
    AusPaths targets; ///< for files: what each row leads to, with "" for all that are listed
    char* folder;     ///< the last that was shown, or NULL
} AusChooser;

/// If there is nothing to choose from, it says so and stays closed.
void aus_chooser_open(AusChooser* chooser, AusSession* session, AusChoosing what);

/// Acts on what the user has done to the list.
void aus_chooser_conclude(AusChooser* chooser, AusSession* session, AusListResult result);

void aus_chooser_close(AusChooser* chooser);
void aus_chooser_free(AusChooser* chooser);
