// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The factory presets, from which presets/turtle.c writes the bundle's Turtle. Those of `heart`
// are the named patients of dsp/heart/cases.h.

#pragma once

#include <stddef.h>

/// Its URI is the plugin's, "#" and `name`. Like a port, a released preset keeps its name.
typedef struct {
    const char* plugin;
    const char* name;
    const char* label;    ///< as a host lists it
    const char* settings; ///< as `auscult run` takes them; other controls return to their defaults
    const char* comment;
} AusPreset;

/// NULL past the last.
const AusPreset* aus_preset_at(size_t index);
