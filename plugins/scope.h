// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The scope's ports, which its window has to know too, and those that every window has.

#pragma once

#include "plugins/plugin.h"

enum {
    AUS_SCOPE_FROM_WINDOW = AUS_FIRST_PORT,
    AUS_SCOPE_TO_WINDOW,
    AUS_SCOPE_SPAN,
    AUS_SCOPE_THEME,
    AUS_SCOPE_DETECTOR,
    AUS_SCOPE_PHASE,
    AUS_SCOPE_HEART_RATE,
    AUS_SCOPE_PORT_COUNT
};

#define AUS_SCOPE_LEAST_SPAN_S 0.5F
#define AUS_SCOPE_SPAN_S 4.0F
#define AUS_SCOPE_MOST_SPAN_S 32.0F

/// The places of AUS_WINDOW_PORTS, from the first of them.
enum { AUS_WINDOW_FROM, AUS_WINDOW_TO, AUS_WINDOW_SPAN, AUS_WINDOW_THEME };

// clang-format off
#define AUS_WINDOW_PORTS                                                                           \
    {AUS_FROM_WINDOW, "control", "Control", .comment = "The window says here that it is open."},   \
    {AUS_TO_WINDOW, "notify", "Notify", .comment = "What the window shows, while it is open."},    \
    {AUS_CONTROL, "span", "Time span", "How much time the window shows.", .unit = AUS_UNIT_S,      \
     .flags = AUS_LOGARITHMIC, .minimum = AUS_SCOPE_LEAST_SPAN_S,                                  \
     .maximum = AUS_SCOPE_MOST_SPAN_S, .initial = AUS_SCOPE_SPAN_S},                               \
    {AUS_CONTROL, "theme", "Theme", "The window's colours. Light reads best on a projector.",      \
     AUS_CHOICES(aus_theme_choices)}
// clang-format on
