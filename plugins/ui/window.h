// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// An X11 window with an image to draw on. It has its own connection, and no thread.

#pragma once

#include "plugins/ui/desk.h"
#include "plugins/ui/input.h"
#include "plugins/ui/layout.h"

typedef struct AusWindow AusWindow;

/// Inside `parent`, or with 0 a window of its own that starts hidden. `scale` is the host's scale
/// factor, or 0 to take the desktop's. NULL without a display, or when out of memory. A
/// `desk`, if there is one, is offered each event first.
AusWindow* aus_window_new(AusWindowKind kind, const AusDesk* desk, uintptr_t parent,
                          const char* title, double scale);
void aus_window_free(AusWindow* window);

uintptr_t aus_window_id(const AusWindow* window);
void aus_window_show(AusWindow* window, bool shown);

/// Deals with what has happened to the window, up to the next thing that the user did. False when
/// nothing is left.
bool aus_window_poll(AusWindow* window, AusInput* input);

/// Whether it is on the screen, as far as X tells; and whether the user has closed it.
bool aus_window_visible(const AusWindow* window);
bool aus_window_closed(const AusWindow* window);

AusLayout aus_window_layout(const AusWindow* window);

/// The image, of the window's size. Sets `*blank` if all of it has to be drawn and presented.
cairo_surface_t* aus_window_image(AusWindow* window, bool* blank);

/// Copies those parts of the image to the screen.
void aus_window_present(AusWindow* window, const AusBox* boxes, int count);
