// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The bar across the top of the window: a row of buttons, and a line of words under it.

#pragma once

#include "host/lesson/actions.h"

/// All that it shows.
typedef struct {
    AusSource source;
    AusActionState states[AUS_ACTION_COUNT];
    AusAction hovered; ///< or AUS_ACTION_COUNT
    char status[512];
    bool urgent; ///< the status is a caution
    char notice[sizeof(AusError)];
    bool warning;
} AusBar;

void aus_bar_read(AusBar* bar, const AusSession* session, AusAction hovered);
bool aus_bar_same(const AusBar* a, const AusBar* b);
void aus_bar_draw(const AusBar* bar, const AusPen* pen, AusBox box);

/// Each gives AUS_ACTION_COUNT if there is none.
AusAction aus_bar_action_at(AusSource source, AusBox box, int x, int y);
AusAction aus_bar_action_of_key(KeySym key, bool control);
