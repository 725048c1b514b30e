// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/keys.h"

#include "dsp/base/units.h"

#include <X11/Xutil.h>
#include <X11/keysym.h>

#define BUTTON_LEFTWARDS 6
#define BUTTON_RIGHTWARDS 7

static int name_key(XKeyEvent* event)
{
    static const struct {
        KeySym symbol;
        int key;
    } names[] = {
        {XK_Left, AUS_KEY_LEFT}, {XK_Right, AUS_KEY_RIGHT},           {XK_Up, AUS_KEY_UP},
        {XK_Down, AUS_KEY_DOWN}, {XK_ISO_Left_Tab, AUS_KEY_BACK_TAB},
    };
    KeySym symbol = NoSymbol;
    char text[8] = "";
    const int length = XLookupString(event, text, sizeof(text), &symbol, NULL);
    for (size_t i = 0; i < AUS_COUNT(names); ++i) {
        if (names[i].symbol == symbol) {
            return names[i].key;
        }
    }
    const int key = (unsigned char)text[0];
    if (length != 1 || key >= AUS_KEY_BACK_TAB) {
        return 0;
    }
    return key >= 'A' && key <= 'Z' ? key - 'A' + 'a' : key;
}

bool aus_read_key(XKeyEvent* event, AusInput* input)
{
    static const struct {
        int key;
        AusInputKind kind;
    } meanings[] = {
        {' ', AUS_INPUT_FREEZE},           {'f', AUS_INPUT_FREEZE},
        {'+', AUS_INPUT_ZOOM_IN},          {'=', AUS_INPUT_ZOOM_IN},
        {'-', AUS_INPUT_ZOOM_OUT},         {'d', AUS_INPUT_THEME},
        {AUS_KEY_LEFT, AUS_INPUT_EARLIER}, {AUS_KEY_RIGHT, AUS_INPUT_LATER},
        {AUS_KEY_ESCAPE, AUS_INPUT_CLEAR},
    };
    *input = (AusInput){AUS_INPUT_KEY, -1, -1, name_key(event)};
    for (size_t i = 0; i < AUS_COUNT(meanings); ++i) {
        if (meanings[i].key == input->key) {
            input->kind = meanings[i].kind;
        }
    }
    // With Ctrl or Alt it is meant for the host.
    return input->key != 0 && !(event->state & (ControlMask | Mod1Mask));
}

bool aus_read_button(const XButtonEvent* event, AusInput* input)
{
    static const AusInputKind kinds[][2] = {
        // Plain, and with Shift.
        [Button1] = {AUS_INPUT_PRESS, AUS_INPUT_PRESS},
        [Button2] = {AUS_INPUT_FREEZE, AUS_INPUT_FREEZE},
        [Button3] = {AUS_INPUT_CLEAR, AUS_INPUT_CLEAR},
        [Button4] = {AUS_INPUT_ZOOM_IN, AUS_INPUT_EARLIER},
        [Button5] = {AUS_INPUT_ZOOM_OUT, AUS_INPUT_LATER},
        [BUTTON_LEFTWARDS] = {AUS_INPUT_EARLIER, AUS_INPUT_EARLIER},
        [BUTTON_RIGHTWARDS] = {AUS_INPUT_LATER, AUS_INPUT_LATER},
    };
    if (event->button >= AUS_COUNT(kinds)) {
        return false;
    }
    *input =
        (AusInput){kinds[event->button][(event->state & ShiftMask) != 0], event->x, event->y, 0};
    return true;
}
