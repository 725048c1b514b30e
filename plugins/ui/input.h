// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the user does, whatever the window system.

#pragma once

typedef enum {
    AUS_INPUT_PRESS,
    AUS_INPUT_MOVE,
    AUS_INPUT_RELEASE,
    AUS_INPUT_FREEZE,
    AUS_INPUT_ZOOM_IN,
    AUS_INPUT_ZOOM_OUT,
    AUS_INPUT_EARLIER,
    AUS_INPUT_LATER,
    AUS_INPUT_THEME,
    AUS_INPUT_CLEAR, ///< take the cursor away
    AUS_INPUT_KEY,   ///< one that means none of those
} AusInputKind;

/// A key is its lower-case ASCII character, or one of these.
enum {
    AUS_KEY_TAB = '\t',
    AUS_KEY_ENTER = '\r',
    AUS_KEY_ESCAPE = 27,
    AUS_KEY_BACK_TAB = 128,
    AUS_KEY_LEFT,
    AUS_KEY_RIGHT,
    AUS_KEY_UP,
    AUS_KEY_DOWN,
};

typedef struct {
    AusInputKind kind;
    int x, y; ///< the pointer, or -1 for a key
    int key;  ///< or 0 for the pointer
} AusInput;
