// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define TOP_HZ 300
#define TICK_MS 50

// More than a clip and the settling of its filters take, half of it on either side of its middle.
#define EXCERPT_SAMPLES 1000

// Cuts the clip around the middle of `line`. False if part of its signal has yet to arrive.
static bool cut_clip(const AusTape* tape, const AusTimeline* line, AusClip* clip)
{
    float signal[EXCERPT_SAMPLES];
    const double middle_s = line->start_s + line->span_s / 2;
    const int64_t first = llround(middle_s * AUS_ANALYSIS_HZ) - EXCERPT_SAMPLES / 2;
    const bool whole = aus_tape_read(tape, AUS_TRACK_SIGNAL, first, EXCERPT_SAMPLES, signal);
    aus_clip_cut(clip, signal, EXCERPT_SAMPLES, (double)first / AUS_ANALYSIS_HZ, middle_s,
                 middle_s);
    return whole || first < aus_tape_begin(tape) * AUS_FRAME_SAMPLES;
}

// A smooth line through a clip's worth of values, broken where one is NaN.
static void stroke(const AusPen* pen, const AusTimeline* line, const float* values, double start_s,
                   float bottom, float top)
{
    double y[AUS_CLIP_SAMPLES];
    for (size_t i = 0; i < AUS_CLIP_SAMPLES; ++i) {
        y[i] = line->box.y + (double)((top - values[i]) / (top - bottom)) * line->box.height;
    }
    const double step = line->box.width / (line->span_s * AUS_CLIP_HZ);
    aus_pen_clip(pen, line->box);
    for (size_t i = 2; i + 1 < AUS_CLIP_SAMPLES; ++i) {
        const double x = aus_timeline_x(line, start_s) + (double)i * step;
        if (!isfinite(y[i]) || x < line->box.x - step || x > aus_box_right(line->box) + step) {
            cairo_new_sub_path(pen->cr);
        } else if (cairo_has_current_point(pen->cr) && isfinite(y[i - 2] + y[i + 1])) {
            cairo_curve_to(pen->cr, x - step * 2 / 3,
                           y[i - 1] + (y[i] - y[i - 2]) / 6, // Catmull-Rom
                           x - step / 3, y[i] - (y[i + 1] - y[i - 1]) / 6, x, y[i]);
        } else {
            cairo_line_to(pen->cr, x, y[i]);
        }
    }
    cairo_set_line_width(pen->cr, 2 * pen->unit);
    cairo_set_line_join(pen->cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(pen->cr);
    cairo_restore(pen->cr);
}

// The clip is the band that the meter measures, without the rumble under it.
static void draw_waveform(const AusEasel* easel, const AusSplit* split, const AusClip* clip)
{
    AusTimeline line = aus_s2_timeline(split, easel->layout->s2_waveform);
    const int names = aus_pen_pixels(easel->pen, 22);
    line.box.y += names;
    line.box.height -= names;
    float peak = 1e-9F;
    for (size_t i = 0; i < AUS_CLIP_SAMPLES; ++i) {
        const double into_s = clip->start_s + (double)i / AUS_CLIP_HZ - line.start_s;
        peak = into_s >= 0 && into_s <= line.span_s ? fmaxf(peak, fabsf(clip->samples[i])) : peak;
    }
    aus_pen_colour(easel->pen, easel->pen->theme->ink);
    stroke(easel->pen, &line, clip->samples, clip->start_s, -1.05F * peak, 1.05F * peak);
}

static void draw_frequency(const AusEasel* easel, const AusSplit* split, const AusClip* clip,
                           AusTfr* tfr)
{
    AusSplitCurve curve;
    aus_tfr_begin(tfr, AUS_SPLIT_WVD, clip);
    while (!aus_tfr_step(tfr, &curve)) {
    }
    const AusTimeline line = aus_s2_timeline(split, easel->layout->s2_frequency);
    aus_pen_colour(easel->pen, easel->pen->theme->envelope);
    stroke(easel->pen, &line, curve.frequency_hz, curve.start_s, 0.0F, TOP_HZ);
}

static void draw_scales(const AusEasel* easel, const AusSplit* split)
{
    const AusPen* pen = easel->pen;
    const AusTimeline line = aus_s2_timeline(split, easel->layout->s2_frequency);
    const AusBox box = line.box;
    const int hair = aus_pen_pixels(pen, 1);
    AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_RIGHT};
    char text[32];
    for (int hz = 0; hz < TOP_HZ; hz += 100) {
        const int y = aus_box_bottom(box) - box.height * hz / TOP_HZ;
        aus_pen_fill(pen, (AusBox){box.x, y, box.width, hair}, hz ? pen->theme->grid : type.colour);
        snprintf(text, sizeof(text), "%d", hz);
        aus_pen_text(pen, box.x - 6 * pen->unit, y, type, text);
    }
    type.align = AUS_CENTRE;
    for (int ms = 0; ms <= AUS_SPLIT_MAX_MS; ms += TICK_MS) {
        const int x = aus_timeline_pixel(&line, aus_s2_onset_s(split) + ms / 1000.0);
        aus_pen_fill(pen, (AusBox){x, aus_box_bottom(box), hair, 5 * hair}, type.colour);
        snprintf(text, sizeof(text), "%d%s", ms, ms == AUS_SPLIT_MAX_MS ? " ms" : "");
        aus_pen_text(pen, x, aus_box_bottom(box) + 15 * pen->unit, type, text);
    }
    type.align = AUS_LEFT;
    aus_pen_text(pen, easel->layout->s2.x + 12 * pen->unit, box.y - 10 * pen->unit, type,
                 "Instantaneous frequency, Hz");
}

// The first component is named to the left of its line and the second to the right of its own.
static void mark_component(const AusEasel* easel, const AusSplit* split, double time_s,
                           const char* name)
{
    const AusPen* pen = easel->pen;
    const AusTimeline line = aus_s2_timeline(split, easel->layout->s2_waveform);
    const AusBox lower = easel->layout->s2_frequency;
    const int x = aus_timeline_pixel(&line, time_s);
    const int thick = aus_pen_pixels(pen, 2);
    const bool first = time_s <= aus_s2_onset_s(split);
    aus_pen_dashes(pen, (AusBox){x - thick / 2, line.box.y, thick, line.box.height},
                   pen->theme->s2);
    aus_pen_dashes(pen, (AusBox){x - thick / 2, lower.y, thick, lower.height}, pen->theme->s2);
    aus_pen_text(pen, x + (first ? -5 : 5) * pen->unit, line.box.y + 10 * pen->unit,
                 (AusType){17, true, pen->theme->s2, first ? AUS_RIGHT : AUS_LEFT}, name);
}

static void draw_components(const AusEasel* easel, const AusSplit* split)
{
    const AusPen* pen = easel->pen;
    char text[32] = "not measured";
    if (split->split_ms > 0.0F) {
        const AusTimeline line = aus_s2_timeline(split, easel->layout->s2_waveform);
        AusBox between = line.box;
        between.x = aus_timeline_pixel(&line, aus_s2_onset_s(split));
        between.width = aus_timeline_pixel(&line, fmax(split->a2_s, split->p2_s)) - between.x;
        aus_pen_fill(pen, between, pen->theme->s2_wash);
        mark_component(easel, split, split->a2_s, "A2");
        mark_component(easel, split, split->p2_s, "P2");
        snprintf(text, sizeof(text), "split %ld ms", lroundf(split->split_ms));
    } else if (split->split_ms == 0.0F) {
        mark_component(easel, split, split->a2_s, "S2");
        snprintf(text, sizeof(text), "single");
    }
    aus_pen_text(pen, aus_box_right(easel->layout->s2_plots), easel->layout->s2.y + 17 * pen->unit,
                 (AusType){AUS_TITLE_TYPE, true, pen->theme->ink, AUS_RIGHT}, text);
}

bool aus_draw_s2(const AusEasel* easel, AusTfr* tfr)
{
    const AusPen* pen = easel->pen;
    const AusBox box = easel->layout->s2;
    const AusSplit* split = aus_view_s2(easel->view);
    aus_pen_card(pen, box, easel->view->frozen ? "Chosen S2" : "Latest S2");
    if (!split) {
        aus_pen_text(pen, box.x + box.width / 2.0, box.y + box.height / 2.0,
                     (AusType){17, false, pen->theme->soft_ink, AUS_CENTRE}, "No S2 to show");
        return true;
    }
    draw_scales(easel, split);
    draw_components(easel, split);

    AusClip clip;
    const AusTimeline line = aus_s2_timeline(split, easel->layout->s2_plots);
    const bool whole = cut_clip(aus_view_tape(easel->view), &line, &clip);
    draw_waveform(easel, split, &clip);
    draw_frequency(easel, split, &clip, tfr);
    if (easel->view->cursor.on_s2) {
        aus_draw_cursor(easel, &line);
    }
    return whole;
}
