// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Rectangles of whole pixels, and cutting them up.

#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    int x, y, width, height;
} AusBox;

static inline int aus_box_right(AusBox box)
{
    return box.x + box.width;
}

static inline int aus_box_bottom(AusBox box)
{
    return box.y + box.height;
}

/// Smaller by that many pixels on each side.
static inline AusBox aus_box_inset(AusBox box, int pixels)
{
    return (AusBox){box.x + pixels, box.y + pixels, box.width - 2 * pixels,
                    box.height - 2 * pixels};
}

static inline bool aus_box_holds(AusBox box, int x, int y)
{
    return x >= box.x && x < aus_box_right(box) && y >= box.y && y < aus_box_bottom(box);
}

/// Each takes a piece off one side of `rest`.

static inline AusBox aus_take_top(AusBox* rest, double pixels)
{
    const AusBox piece = {rest->x, rest->y, rest->width, (int)lround(pixels)};
    rest->y += piece.height;
    rest->height -= piece.height;
    return piece;
}

static inline AusBox aus_take_bottom(AusBox* rest, double pixels)
{
    const int height = (int)lround(pixels);
    rest->height -= height;
    return (AusBox){rest->x, aus_box_bottom(*rest), rest->width, height};
}

static inline AusBox aus_take_left(AusBox* rest, double pixels)
{
    const AusBox piece = {rest->x, rest->y, (int)lround(pixels), rest->height};
    rest->x += piece.width;
    rest->width -= piece.width;
    return piece;
}

static inline AusBox aus_take_right(AusBox* rest, double pixels)
{
    const int width = (int)lround(pixels);
    rest->width -= width;
    return (AusBox){aus_box_right(*rest), rest->y, width, rest->height};
}
