// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The typical beat as a textbook draws one: the loudness above and below a line, from S1 to the
// next S1, so that an S4 stands before an S1 and no murmur is cut in two.

#include "plugins/ui/panel.h"

#include <stdio.h>

#define TITLE "Typical beat"
#define NAME_TYPE 17.0
#define NAME_ROW 22.0
#define LEAST_TICK_SPACING 70.0
#define MARGIN_MS 30.0F

// The height is the power to this exponent. An amplitude's 0.5 would hide a soft murmur.
#define COMPRESSION 0.33F

#define MOST_MARKS (AUS_MOST_EVENTS + 1)

typedef struct {
    const char* name;
    int left, right;
    uint32_t ink, wash;
    bool murmur;
} Mark;

typedef struct {
    const AusPen* pen;
    const AusTypicalBeat* beat;
    AusTimeline line;
    Mark marks[MOST_MARKS]; ///< from left to right
    size_t count;
} Picture;

void aus_draw_blank_card(const AusPen* pen, AusBox box, const char* title, const char* remark)
{
    aus_pen_card(pen, box, title);
    aus_pen_paragraph(pen, box, (AusType){20, false, pen->theme->soft_ink, AUS_CENTRE}, remark);
}

static void add_mark(Picture* picture, const AusEvent* event, float later_ms)
{
    const AusTheme* theme = picture->pen->theme;
    const AusEventKind kind = event->kind;
    Mark mark = {
        .name = aus_event_title(kind),
        .left = aus_timeline_pixel(&picture->line, (event->start_ms + later_ms) / 1000.0),
        .right = aus_timeline_pixel(&picture->line, (event->end_ms + later_ms) / 1000.0),
        .murmur = kind == AUS_EVENT_SYSTOLIC_MURMUR || kind == AUS_EVENT_DIASTOLIC_MURMUR,
    };
    if (kind == AUS_EVENT_S1 || kind == AUS_EVENT_SPLIT_S1) {
        mark.ink = theme->s1;
        mark.wash = theme->s1_wash;
    } else if (kind == AUS_EVENT_S2) {
        mark.ink = theme->s2;
        mark.wash = theme->s2_wash;
    } else {
        mark.ink = mark.murmur ? theme->murmur : theme->extra;
        mark.wash = mark.murmur ? theme->murmur_wash : theme->extra_wash;
    }
    picture->marks[picture->count++] = mark;
}

static Picture lay_out(const AusPen* pen, const AusTypicalBeat* beat, AusBox plot)
{
    const AusEvent* s1 = aus_typical_event(beat, AUS_EVENT_SPLIT_S1);
    s1 = s1 ? s1 : aus_typical_event(beat, AUS_EVENT_S1);
    const float cycle_ms = aus_typical_cycle_ms(beat);
    const float span_ms = cycle_ms + (s1 ? aus_clamp(s1->end_ms, 0, cycle_ms) : 0) + 2 * MARGIN_MS;
    Picture picture = {
        .pen = pen, .beat = beat, .line = {plot, -MARGIN_MS / 1000.0, span_ms / 1000.0}};
    for (size_t i = 0; i < beat->event_count; ++i) {
        add_mark(&picture, &beat->events[i], 0.0F);
    }
    if (s1) {
        add_mark(&picture, s1, cycle_ms);
    }
    return picture;
}

static void trace_outline(const Picture* picture)
{
    const AusTypicalBeat* beat = picture->beat;
    const AusTimeline* line = &picture->line;
    float loudest = 0.0F;
    for (int point = 0; point < (int)beat->points; ++point) {
        loudest = fmaxf(loudest, aus_typical_power(beat, point, 0, AUS_BANDS));
    }
    const double point_s = AUS_POINT_MS / 1000.0;
    const int first = (int)floor(line->start_s / point_s) - 1;
    const int count = (int)ceil(line->span_s / point_s) + 3;
    const double middle = line->box.y + line->box.height / 2.0;
    for (int i = 0; i < 2 * count; ++i) { // along the top, and back along the bottom
        const int point = first + (i < count ? i : 2 * count - 1 - i);
        const float share =
            powf(aus_typical_power(beat, point, 0, AUS_BANDS) / loudest, COMPRESSION);
        const double half = fmax(0.48 * line->box.height * share, 0.6 * picture->pen->unit);
        cairo_line_to(picture->pen->cr, aus_timeline_x(line, (point + 0.5) * point_s),
                      i < count ? middle - half : middle + half);
    }
}

static void fill_part(const Picture* picture, const cairo_path_t* outline, AusBox part,
                      uint32_t ground, uint32_t ink)
{
    const AusPen* pen = picture->pen;
    aus_pen_clip(pen, part);
    aus_pen_fill(pen, part, ground);
    cairo_append_path(pen->cr, outline);
    aus_pen_colour(pen, ink);
    cairo_fill(pen->cr);
    cairo_restore(pen->cr);
}

// The murmurs come first, because a sound may lie inside one.
static void draw_outline(const Picture* picture)
{
    const AusPen* pen = picture->pen;
    const AusBox plot = picture->line.box;
    trace_outline(picture);
    cairo_path_t* outline = cairo_copy_path(pen->cr);
    cairo_new_path(pen->cr);
    fill_part(picture, outline, plot, pen->theme->paper, pen->theme->soft_ink);
    for (size_t i = 0; i < 2 * picture->count; ++i) {
        const Mark* mark = &picture->marks[i % picture->count];
        if (mark->murmur == (i < picture->count) && mark->right > mark->left) {
            const AusBox part = {mark->left, plot.y, mark->right - mark->left, plot.height};
            fill_part(picture, outline, part, mark->wash, mark->ink);
        }
    }
    cairo_path_destroy(outline);
}

// Each name is as near to the middle of its mark as its neighbours and the row's ends allow.
static void draw_names(const Picture* picture, bool murmurs, AusBox row)
{
    const AusPen* pen = picture->pen;
    const Mark* marks[MOST_MARKS];
    double lefts[MOST_MARKS];
    double widths[MOST_MARKS];
    const double gap = 10 * pen->unit;
    AusType type = {NAME_TYPE, true, 0, AUS_LEFT};
    size_t count = 0;
    double edge = row.x;
    for (const Mark* mark = picture->marks; mark < picture->marks + picture->count; ++mark) {
        if (mark->murmur == murmurs) {
            marks[count] = mark;
            widths[count] = aus_pen_text_width(pen, type, mark->name);
            lefts[count] = fmax(edge, (mark->left + mark->right - widths[count]) / 2.0);
            edge = lefts[count] + widths[count] + gap;
            ++count;
        }
    }
    edge = aus_box_right(row);
    while (count-- > 0) {
        const double left = fmin(lefts[count], edge - widths[count]);
        type.colour = marks[count]->ink;
        aus_pen_text(pen, left, row.y + row.height / 2.0, type, marks[count]->name);
        edge = left - gap;
    }
}

// Of a cycle that has lost the middle of its diastole, the later times would be untrue.
static void draw_axis(const Picture* picture, AusBox row)
{
    const AusPen* pen = picture->pen;
    const AusTimeline* line = &picture->line;
    const AusType type = {AUS_SMALL_TYPE, false, pen->theme->soft_ink, AUS_CENTRE};
    const int hair = aus_pen_pixels(pen, 1);
    aus_pen_fill(pen, (AusBox){row.x, row.y, row.width, hair}, type.colour);
    int step_ms = 100;
    while (step_ms / 1000.0 / line->span_s * row.width < LEAST_TICK_SPACING * pen->unit) {
        step_ms *= 2;
    }
    const int cycle_ms = (int)aus_typical_cycle_ms(picture->beat);
    const int last_ms = picture->beat->points < AUS_MOST_POINTS ? cycle_ms : cycle_ms / 2;
    for (int ms = 0; ms <= last_ms; ms += step_ms) {
        const int x = aus_timeline_pixel(line, ms / 1000.0);
        char text[24];
        snprintf(text, sizeof(text), "%d%s", ms, ms == 0 ? " ms" : "");
        aus_pen_fill(pen, (AusBox){x, row.y, hair, 4 * hair}, type.colour);
        aus_pen_text(pen, x, row.y + 13 * pen->unit, type, text);
    }
}

void aus_draw_beat(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    const AusTypicalBeat* beat = &aus_view_tape(easel->view)->portrait.beat;
    AusBox rest = easel->layout->beat;
    if (aus_view_hides(easel->view) || beat->beats == 0 || beat->points == 0) {
        aus_draw_blank_card(pen, rest, TITLE, aus_view_hides(easel->view) ? "Hidden" : "");
        return;
    }
    char title[64];
    snprintf(title, sizeof(title), TITLE ", of the last %u", beat->beats);
    aus_pen_card(pen, rest, beat->beats > 1 ? title : TITLE);
    aus_pen_clip(pen, rest);
    aus_take_left(&rest, 12 * pen->unit);
    aus_take_right(&rest, 12 * pen->unit);
    aus_take_top(&rest, 27 * pen->unit);
    const AusBox sounds = aus_take_top(&rest, NAME_ROW * pen->unit);
    const AusBox axis = aus_take_bottom(&rest, 24 * pen->unit);
    const AusBox murmurs = aus_take_bottom(&rest, NAME_ROW * pen->unit);
    const Picture picture = lay_out(pen, beat, rest);
    draw_outline(&picture);
    draw_names(&picture, false, sounds);
    draw_names(&picture, true, murmurs);
    draw_axis(&picture, axis);
    cairo_restore(pen->cr);
}
