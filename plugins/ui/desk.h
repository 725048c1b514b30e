// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The LV2 feature by which `auscult lesson` adds its own controls to the lesson's window: a bar
// across the top, and lists that cover the picture. No other host offers it. Both sides have to
// come from one release, so the version is in the URI.

#pragma once

#include "plugins/ui/pen.h"

#define AUS_DESK_URI "urn:auscult:desk-" AUS_VERSION

/// The bar's height, in units.
#define AUS_DESK_HEIGHT 68

typedef enum {
    AUS_DESK_UNCHANGED,
    AUS_DESK_BAR_CHANGED,
    AUS_DESK_ALL_CHANGED, ///< a list has opened, changed or closed
} AusDeskChange;

typedef struct {
    void* handle;

    /// Is offered each XEvent first. True if the window is to ignore it.
    bool (*take)(void* handle, void* event);

    /// Asked before each frame: what has changed since the last call.
    AusDeskChange (*change)(void* handle);

    /// Called after the window has drawn anything, or a change. It draws the bar, and an open list
    /// inside `whole`. Returns the box that it has drawn in, to be presented.
    AusBox (*draw)(void* handle, const AusPen* pen, AusBox bar, AusBox whole);

    /// Seconds of signal that pass in a second: 1, 0.5 at half speed, and 0 in a pause.
    float pace;

    /// A clip is playing, so there is no gain to turn down when it reaches full scale.
    bool recorded;
} AusDesk;
