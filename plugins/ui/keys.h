// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the keys and the pointer's buttons of X mean.

#pragma once

#include "plugins/ui/input.h"

#include <X11/Xlib.h>
#include <stdbool.h>

/// Each is false for one that means nothing.
bool aus_read_key(XKeyEvent* event, AusInput* input);
bool aus_read_button(const XButtonEvent* event, AusInput* input);
