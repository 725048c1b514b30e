// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Receives files that are dropped on an X11 window, by the XDND protocol, version 5.

#pragma once

#include "host/files/path.h"

#include <X11/Xlib.h>

/// Starts as `{0}`.
typedef struct {
    Window window; ///< that has been marked as a target
    Window source; ///< of the drop that is under way
} AusDrop;

/// Give it every event of the window; true if the event was part of a drop. When one is complete
/// its files are added to `files`, and `*refused` is set if it held anything else.
bool aus_drop_take(AusDrop* drop, const XEvent* event, AusPaths* files, bool* refused);
