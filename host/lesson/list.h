// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A list to choose from, by mouse or keyboard, which covers the picture while it is open.

#pragma once

#include "host/files/path.h"
#include "plugins/ui/pen.h"

#include <X11/X.h>

typedef enum { AUS_LIST_BACK, AUS_LIST_MORE, AUS_LIST_CANCEL, AUS_LIST_BUTTONS } AusListButton;

/// Starts as `{0}`; the owner sets `title` and at least one row.
typedef struct {
    char* title;
    AusPaths rows;
    size_t marked; ///< the page that holds this row is shown
    AusListButton hovered;
    AusBox card; ///< where it was last drawn
    double unit;
} AusList;

typedef enum { AUS_LIST_OPEN, AUS_LIST_CHOSEN, AUS_LIST_CANCELLED } AusListResult;

void aus_list_free(AusList* list);
void aus_list_draw(AusList* list, const AusPen* pen, AusBox area);

/// What is chosen is the marked row.
AusListResult aus_list_key(AusList* list, KeySym key);
AusListResult aus_list_point(AusList* list, int x, int y, bool pressed);
