// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define READING_TYPE 20.0

void aus_draw_cursor(const AusEasel* easel, const AusTimeline* line)
{
    const AusPen* pen = easel->pen;
    const AusCursor* cursor = &easel->view->cursor;
    const AusBox box = line->box;
    const double from_s = fmin(cursor->points_s[0], cursor->points_s[1]);
    const double to_s = fmax(cursor->points_s[0], cursor->points_s[1]);
    if (cursor->state == AUS_CURSOR_NONE || to_s < line->start_s ||
        from_s > line->start_s + line->span_s) {
        return;
    }
    const int thick = aus_pen_pixels(pen, 2);
    const int y = box.y + aus_pen_pixels(pen, 46);
    const int left = aus_timeline_pixel(line, from_s);
    const int right = aus_timeline_pixel(line, to_s);
    aus_pen_fill(pen, (AusBox){left, y - thick / 2, right - left, thick}, pen->theme->ink);
    for (int i = 0; i < 2; ++i) {
        const double x = round(aus_timeline_x(line, cursor->points_s[i]));
        if (x >= box.x && x <= aus_box_right(box)) {
            aus_pen_fill(pen, (AusBox){(int)x - thick / 2, box.y, thick, box.height},
                         pen->theme->ink);
        }
    }

    // The reading goes between the lines if it fits, or else beside them.
    char text[32];
    snprintf(text, sizeof(text), "%ld ms", lround((to_s - from_s) * 1000.0));
    const AusType type = {READING_TYPE, true, pen->theme->paper, AUS_CENTRE};
    const double half = aus_pen_text_width(pen, type, text) / 2 + 12 * pen->unit;
    double x = (left + right) / 2.0;
    if (right - left < 2 * half) {
        x = right + 2 * half < aus_box_right(box) ? right + half : fmax(left - half, box.x + half);
    }
    aus_pen_tag(pen, x, y, type, pen->theme->ink, text);
}
