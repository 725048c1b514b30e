// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"
#include "plugins/ui/trace.h"

#include <stdio.h>

#define NOTICE_TYPE 30.0
#define LEAST_TICK_SPACING 80.0

// The envelope is drawn as an amplitude, and its scale ends a little above its recent maximum.
#define ENVELOPE_HEADROOM 1.1F
#define LEAST_ENVELOPE 1e-7F

static void draw_title(const AusPen* pen, AusBox plot, const char* title)
{
    aus_pen_text(pen, plot.x, plot.y - 12 * pen->unit,
                 (AusType){AUS_TITLE_TYPE, true, pen->theme->soft_ink, AUS_LEFT}, title);
}

void aus_draw_strip_frame(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusLayout* layout = easel->layout;
    aus_pen_card(pen, layout->strip, "");
    if (layout->spectrogram.height == 0) {
        return;
    }

    cairo_save(pen->cr);
    cairo_translate(pen->cr, round(layout->strip.x + 22 * pen->unit),
                    round(layout->waveform.y + layout->waveform.height / 2.0));
    cairo_rotate(pen->cr, -AUS_PI / 2);
    aus_pen_text(pen, 0, 0, (AusType){AUS_TITLE_TYPE, true, pen->theme->soft_ink, AUS_CENTRE},
                 "Phonocardiogram");
    cairo_restore(pen->cr);

    const AusBox plot = layout->spectrogram;
    const AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_RIGHT};
    aus_pen_text(pen, plot.x - 6 * pen->unit, plot.y - 4 * pen->unit, type, "Hz");
    for (int hz = 0; hz < AUS_SPECTROGRAM_TOP_HZ; hz += 200) {
        char text[16];
        snprintf(text, sizeof(text), "%d", hz);
        aus_pen_text(pen, plot.x - 6 * pen->unit,
                     aus_box_bottom(plot) - (double)plot.height * hz / AUS_SPECTROGRAM_TOP_HZ, type,
                     text);
    }
}

// Whole numbers only, which read the same in every locale.
static void name_tick(char* text, size_t size, int ago_ms, bool frozen)
{
    if (ago_ms == 0) {
        snprintf(text, size, "%s", frozen ? "0 s" : "now");
    } else if (ago_ms % 1000 == 0) {
        snprintf(text, size, "−%d s", ago_ms / 1000);
    } else {
        snprintf(text, size, "−%d.%d s", ago_ms / 1000, ago_ms % 1000 / 100);
    }
}

// Time counts back from the present, or from the moment of freezing.
static void draw_axis(const AusEasel* easel)
{
    static const int steps_ms[] = {100, 200, 500, 1000, 2000, 5000};
    const AusPen* pen = easel->pen;
    const AusView* view = easel->view;
    const AusBox box = easel->layout->axis;
    const AusTimeline line = {box, view->end_s - view->span_s, view->span_s};
    const double origin_s = view->frozen ? view->frozen_at_s : view->end_s;
    size_t step = 0;
    while (step + 1 < AUS_COUNT(steps_ms) &&
           steps_ms[step] / 1000.0 / line.span_s * box.width < LEAST_TICK_SPACING * pen->unit) {
        ++step;
    }
    const int hair = aus_pen_pixels(pen, 1);
    aus_pen_fill(pen, (AusBox){box.x, box.y, box.width, hair}, pen->theme->soft_ink);
    for (int ago_ms = 0; origin_s - ago_ms / 1000.0 > line.start_s - 1e-4;
         ago_ms += steps_ms[step]) {
        const double x = round(aus_timeline_x(&line, origin_s - ago_ms / 1000.0));
        if (x > aus_box_right(box)) {
            continue;
        }
        char text[32];
        name_tick(text, sizeof(text), ago_ms, view->frozen);
        const AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_CENTRE};
        const double half = aus_pen_text_width(pen, type, text) / 2;
        const AusBox tick = {(int)fmin(x, aus_box_right(box) - hair), box.y, hair, 5 * hair};
        aus_pen_fill(pen, tick, type.colour);
        aus_pen_text(pen, fmin(fmax(x, box.x + half), aus_box_right(box) - half),
                     box.y + 15 * pen->unit, type, text);
    }
}

static void draw_waveform(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusView* view = easel->view;
    const AusTape* tape = aus_view_tape(view);
    AusBox box = easel->layout->waveform;
    box.height -= aus_pen_pixels(pen, 16); // for the names of the gaps
    const AusTimeline line = aus_view_timeline(view, box);
    aus_pen_fill(pen, (AusBox){box.x, box.y + box.height / 2, box.width, aus_pen_pixels(pen, 1)},
                 pen->theme->grid);
    aus_draw_trace(
        pen, tape, &line,
        &(AusTrace){AUS_TRACK_SIGNAL, -view->full_scale, view->full_scale, pen->theme->ink, 0.0F});

    // A cross stands over where the input clipped.
    double free_x = box.x;
    for (int64_t number = (int64_t)(line.start_s / AUS_FRAME_S); number < tape->end; ++number) {
        const AusTapeFrame* frame = aus_tape_at(tape, number);
        const double x = aus_timeline_x(&line, ((double)number + 0.5) * AUS_FRAME_S);
        if (frame && frame->input_peak >= AUS_TAPE_CLIPPING && x >= free_x) {
            free_x = x + aus_pen_text(pen, x, box.y + 8 * pen->unit,
                                      (AusType){20, true, pen->theme->warning, AUS_CENTRE}, "×");
        }
    }
}

static void draw_envelope(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusBox box = easel->layout->envelope;
    draw_title(pen, box, "Teager envelope");
    const AusTapeFrame* frame = aus_view_frame(easel->view);
    if (!frame) {
        return;
    }
    const float share = sqrtf(AUS_ENVELOPE_THRESHOLD) / ENVELOPE_HEADROOM;
    const float top = fmaxf(frame->threshold / share, LEAST_ENVELOPE);
    AusTimeline line = aus_view_timeline(easel->view, box);
    line.start_s += AUS_TAPE_ENVELOPE_LAG_S;
    aus_draw_trace(pen, aus_view_tape(easel->view), &line,
                   &(AusTrace){AUS_TRACK_ENVELOPE, 0.0F, top, pen->theme->envelope, 0.35F});

    const int thick = aus_pen_pixels(pen, 1.4);
    const int y = aus_box_bottom(box) - (int)(share * (float)box.height);
    aus_pen_dashes(pen, (AusBox){box.x, y, box.width, thick}, pen->theme->ink);
    const AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_RIGHT};
    const int middle = box.y - aus_pen_pixels(pen, 12);
    const double width = aus_pen_text(pen, aus_box_right(box), middle, type, "threshold");
    const int left = (int)(aus_box_right(box) - width - 34 * pen->unit);
    aus_pen_dashes(pen, (AusBox){left, middle, aus_pen_pixels(pen, 26), thick}, pen->theme->ink);
}

static void draw_notices(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusBox box = easel->layout->waveform;
    const AusTapeFrame* frame = aus_view_frame(easel->view);
    const AusType type = {NOTICE_TYPE, true, pen->theme->paper, AUS_CENTRE};
    double y = box.y + 40 * pen->unit;
    if (easel->view->frozen) {
        return; // they would hide what the user has stopped to look at, and the readings say it too
    }
    // A lesson says so in place of its sentence, and leaves the trace clear.
    const bool waiting = !frame || aus_view_stalled(easel->view);
    if ((waiting || !frame->detection.heart) && easel->view->kind == AUS_SCOPE_WINDOW) {
        aus_pen_tag(pen, box.x + box.width / 2.0, y, type, pen->theme->soft_ink,
                    waiting ? "Waiting for audio" : "No heart sound");
        y += 52 * pen->unit;
    }
    if (aus_view_input_peak(easel->view) >= AUS_TAPE_CLIPPING && !easel->view->recorded) {
        aus_pen_tag(pen, box.x + box.width / 2.0, y, type, pen->theme->warning,
                    "Clipping: turn the gain down");
    }
}

// The plots cover their own ground.
static void clear_between_plots(const AusPen* pen, const AusLayout* layout)
{
    const AusBox plots[] = {layout->waveform, layout->envelope, layout->spectrogram};
    AusBox gap = layout->moving;
    for (size_t i = 0; i < AUS_COUNT(plots) && plots[i].height > 0; ++i) {
        gap.height = plots[i].y - gap.y;
        aus_pen_fill(pen, gap, pen->theme->paper);
        gap.y = aus_box_bottom(plots[i]);
    }
    aus_pen_fill(pen, layout->axis, pen->theme->paper);
}

void aus_draw_strip(const AusEasel* easel, AusSpectrogram* spectrogram)
{
    const AusPen* pen = easel->pen;
    const AusLayout* layout = easel->layout;
    aus_pen_clip(pen, layout->moving);
    clear_between_plots(pen, layout);
    aus_draw_phases(easel);
    draw_waveform(easel);
    if (layout->spectrogram.height > 0) {
        draw_envelope(easel);
        draw_title(pen, layout->spectrogram, "Spectrogram");
        aus_draw_spectrogram(easel, spectrogram);
    }
    draw_axis(easel);
    draw_notices(easel);
    const AusTimeline line = aus_view_timeline(easel->view, layout->plots);
    aus_draw_cursor(easel, &line);
    cairo_restore(pen->cr);
}
