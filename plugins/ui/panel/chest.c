// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A chest from the front, so the patient's left is on the right.

#include "plugins/ui/panel.h"
#include "plugins/ui/widgets.h"

#define MIDLINE (AUS_TORSO_WIDTH / 2.0)
#define RIBS 6

// Each adds one side to the path; `side` is 1 for the patient's left and -1 for the right.

static void trace_flank(cairo_t* cr, double side)
{
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, side * 26, 0);
    cairo_curve_to(cr, side * 26, 20, side * 50, 22, side * 96, 32);
    cairo_curve_to(cr, side * 136, 38, side * 140, 76, side * 140, AUS_TORSO_HEIGHT - 4);
    cairo_line_to(cr, side * 116, AUS_TORSO_HEIGHT - 4); // the arm
    cairo_line_to(cr, side * 112, 108);
    cairo_curve_to(cr, side * 110, 160, side * 106, 200, side * 100, AUS_TORSO_HEIGHT - 4);
    cairo_line_to(cr, 0, AUS_TORSO_HEIGHT - 4);
    cairo_close_path(cr);
}

static void trace_bones(cairo_t* cr, double side)
{
    cairo_move_to(cr, side * 10, 40); // the collarbone
    cairo_curve_to(cr, side * 40, 46, side * 64, 34, side * 96, 42);
    for (int rib = 0; rib < RIBS; ++rib) {
        const double y = 54 + 24 * rib;
        const double sag = 4 + 3.5 * rib;
        const double reach = fmin(62 + 16 * rib, 98);
        cairo_move_to(cr, side * 8, fmin(y, 168));
        cairo_curve_to(cr, side * 0.4 * reach, y + sag, side * 0.8 * reach, y + 1.3 * sag,
                       side * reach, y - 4);
    }
}

static void trace_heart(cairo_t* cr)
{
    cairo_move_to(cr, -12, 104);
    cairo_curve_to(cr, 6, 92, 34, 98, 48, 120);
    cairo_curve_to(cr, 66, 142, 90, 176, 74, 190);
    cairo_curve_to(cr, 54, 202, 0, 188, -18, 170);
    cairo_curve_to(cr, -32, 152, -28, 118, -12, 104);
}

void aus_draw_torso(const AusPen* pen, AusBox box)
{
    const AusTheme* theme = pen->theme;
    const AusPlacing at = aus_place_torso(box);
    cairo_t* cr = pen->cr;
    cairo_save(cr);
    cairo_translate(cr, at.x + MIDLINE * at.scale, at.y);
    cairo_scale(cr, at.scale, at.scale);
    trace_flank(cr, 1);
    trace_flank(cr, -1);
    aus_pen_colour(pen, aus_colour_mix(theme->paper, theme->ink, 0.14F));
    cairo_fill(cr);

    trace_heart(cr);
    aus_pen_colour(pen, aus_colour_mix(theme->paper, theme->warning, 0.38F));
    cairo_fill(cr);

    aus_pen_colour(pen, aus_colour_mix(theme->paper, theme->ink, 0.04F));
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    trace_bones(cr, 1);
    trace_bones(cr, -1);
    cairo_set_line_width(cr, 5);
    cairo_stroke(cr);
    cairo_move_to(cr, 0, 46); // the breastbone
    cairo_line_to(cr, 0, 170);
    cairo_set_line_width(cr, 16);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void aus_draw_breath(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusControls* controls = &easel->view->controls;
    AusBox bar = easel->layout->breath;
    aus_pen_fill(pen, bar, pen->theme->paper);
    aus_pen_paragraph(pen, aus_take_left(&bar, 130 * pen->unit),
                      (AusType){16, true, pen->theme->soft_ink, AUS_LEFT},
                      controls->inhaling ? "Breathing in" : "Breathing out");
    bar = aus_box_inset(bar, aus_pen_pixels(pen, 5));
    aus_pen_fill_rounded(pen, bar, pen->theme->grid);
    const float room = (float)(bar.width - bar.height);
    bar.width = bar.height + (int)(controls->values[AUS_LESSON_INSPIRATION] * room);
    aus_pen_fill_rounded(pen, bar, pen->theme->envelope);
}
