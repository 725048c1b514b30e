// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define TITLE "S2 split beat by beat, ms"
#define BEATS 24
#define TICK_MS 30

// From about here, ears hear two sounds.
#define AUDIBLE_MS 30

// The newest first.
static size_t gather(const AusView* view, const AusSplit** splits)
{
    const AusTape* tape = aus_view_tape(view);
    size_t count = 0;
    for (int64_t number = tape->end - 1; number >= aus_tape_begin(tape) && count < BEATS;
         --number) {
        const AusTapeFrame* frame = aus_tape_at(tape, number);
        const double age_s = frame ? view->end_s - frame->split.s2_start_s : NAN;
        if (age_s >= 0.0 && age_s < AUS_SPLIT_MEMORY_S) {
            splits[count++] = &frame->split;
        }
    }
    return count;
}

static void draw_scale(const AusPen* pen, AusBox plot, int top_ms)
{
    const AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_RIGHT};
    for (int ms = 0; ms <= top_ms; ms += TICK_MS) {
        const AusBox rule = {plot.x, aus_box_bottom(plot) - plot.height * ms / top_ms, plot.width,
                             aus_pen_pixels(pen, 1)};
        if (ms == AUDIBLE_MS) {
            aus_pen_dashes(pen, rule, type.colour);
        } else {
            aus_pen_fill(pen, rule, ms > 0 ? pen->theme->grid : type.colour);
        }
        char text[16];
        snprintf(text, sizeof(text), "%d", ms);
        aus_pen_text(pen, plot.x - 6 * pen->unit, rule.y, type, text);
    }
}

// A bar for a split, a dot for a single S2, and a cross for one that could not be measured.
static void draw_beat(const AusPen* pen, AusBox slot, int top_ms, float split_ms, uint32_t colour)
{
    const double middle = slot.x + slot.width / 2.0;
    if (split_ms > 0.0F) {
        const int height =
            (int)lroundf(aus_clamp(split_ms / (float)top_ms, 0, 1) * (float)slot.height);
        aus_pen_fill(pen, (AusBox){slot.x, aus_box_bottom(slot) - height, slot.width, height},
                     colour);
    } else if (split_ms == 0.0F) {
        aus_pen_colour(pen, colour);
        cairo_arc(pen->cr, middle, aus_box_bottom(slot), slot.width / 2.0, 0, 2 * AUS_PI);
        cairo_fill(pen->cr);
    } else {
        aus_pen_text(pen, middle, aus_box_bottom(slot) - 7 * pen->unit,
                     (AusType){AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_CENTRE}, "×");
    }
}

void aus_draw_splits(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusBox box = easel->layout->splits;
    const AusBox plot = easel->layout->splits_plot;
    if (aus_view_hides(easel->view)) {
        aus_draw_blank_card(pen, box, TITLE, "Hidden");
        return;
    }
    const AusSplit* splits[BEATS];
    const size_t count = gather(easel->view, splits);
    int top_ms = 2 * TICK_MS;
    for (size_t i = 0; i < count; ++i) {
        top_ms = splits[i]->split_ms > (float)top_ms ? AUS_SPLIT_MAX_MS : top_ms;
    }
    aus_pen_card(pen, box, TITLE);
    draw_scale(pen, plot, top_ms);

    const AusSplit* enlarged = aus_view_s2(easel->view);
    const double pitch = (double)plot.width / BEATS;
    for (size_t i = 0; i < count; ++i) {
        const AusBox slot = {(int)(aus_box_right(plot) - (double)(i + 1) * pitch + 0.15 * pitch),
                             plot.y, (int)lround(0.7 * pitch), plot.height};
        draw_beat(pen, slot, top_ms, splits[i]->split_ms,
                  splits[i] == enlarged ? pen->theme->ink : pen->theme->s2);
    }
    aus_pen_text(pen, aus_box_right(plot), aus_box_bottom(plot) + 18 * pen->unit,
                 (AusType){13, false, pen->theme->soft_ink, AUS_RIGHT},
                 "Heard as two from about 30 ms");
}
