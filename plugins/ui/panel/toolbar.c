// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

static void draw_button(const AusEasel* easel, AusButton button, const char* label, bool on)
{
    aus_pen_button(easel->pen, easel->layout->buttons[button], label,
                   (on ? AUS_BUTTON_ON : 0) |
                       (easel->view->hovered == button ? AUS_BUTTON_HOVERED : 0));
}

static const char* hint(const AusView* view)
{
    if (view->cursor.state == AUS_CURSOR_OPEN) {
        return "Frozen. Now click the second point.";
    }
    return view->frozen ? "Frozen. Drag to measure; Shift+wheel scrolls."
                        : "Drag across the trace to measure time.";
}

void aus_draw_toolbar(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusView* view = easel->view;
    const AusBox box = easel->layout->toolbar;
    aus_pen_fill(pen, box, pen->theme->backdrop);
    draw_button(easel, AUS_BUTTON_FREEZE, view->frozen ? "Resume" : "Freeze", view->frozen);
    draw_button(easel, AUS_BUTTON_ZOOM_OUT, "Zoom out", false);
    draw_button(easel, AUS_BUTTON_ZOOM_IN, "Zoom in", false);
    draw_button(easel, AUS_BUTTON_THEME, view->dark ? "Light" : "Dark", false);

    const double y = box.y + box.height / 2.0;
    aus_pen_text(pen, aus_box_right(easel->layout->buttons[AUS_BUTTON_THEME]) + 14 * pen->unit, y,
                 (AusType){AUS_SMALL_TYPE, false, pen->theme->ink, AUS_LEFT}, hint(view));
    aus_pen_text(pen, aus_box_right(box) - 4 * pen->unit, y,
                 (AusType){13, false, pen->theme->soft_ink, AUS_RIGHT},
                 "For teaching and research, not diagnosis");
}
