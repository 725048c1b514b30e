// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/widgets.h"

#define PAN_SHARE 0.2
#define DRAG_PIXELS 4

// A click on an S2, or this shortly before one, enlarges it.
#define S2_REACH_S 0.1

static double time_at(const AusTimeline* line, int x)
{
    const double share = aus_clamp((float)(x - line->box.x) / (float)line->box.width, 0.0F, 1.0F);
    return line->start_s + share * line->span_s;
}

static AusTimeline cursor_timeline(const AusView* view, const AusLayout* layout)
{
    const AusSplit* s2 = view->cursor.on_s2 ? aus_view_s2(view) : NULL;
    return s2 ? aus_s2_timeline(s2, layout->s2_plots) : aus_view_timeline(view, layout->plots);
}

// A frozen view keeps in place what is under the pointer, or else the cursor, or else its middle.
static void zoom(AusView* view, const AusLayout* layout, AusInput input, float factor)
{
    const AusTimeline line = aus_view_timeline(view, layout->plots);
    double pivot_s = view->end_s - view->span_s / 2.0;
    if (aus_box_holds(layout->plots, input.x, input.y)) {
        pivot_s = time_at(&line, input.x);
    } else if (view->cursor.state != AUS_CURSOR_NONE) {
        pivot_s = (view->cursor.points_s[0] + view->cursor.points_s[1]) / 2.0;
    }
    aus_view_set_span(view, view->span_s * factor);
    if (view->frozen) {
        view->end_s = pivot_s + (view->end_s - pivot_s) * view->span_s / line.span_s;
        aus_view_pan(view, 0.0);
    }
}

static AusButton button_at(const AusLayout* layout, AusInput input)
{
    int button = 0;
    while (button < AUS_BUTTON_COUNT && !aus_box_holds(layout->buttons[button], input.x, input.y)) {
        ++button;
    }
    return (AusButton)button;
}

// Two points are given by a drag, or by two clicks.
static bool press(AusView* view, const AusLayout* layout, AusInput input)
{
    AusCursor* cursor = &view->cursor;
    const bool on_s2 = aus_box_holds(layout->s2_plots, input.x, input.y) && aus_view_s2(view);
    if (!on_s2 && !aus_box_holds(layout->plots, input.x, input.y)) {
        return false;
    }
    const bool second = cursor->state == AUS_CURSOR_OPEN && cursor->on_s2 == on_s2;
    aus_view_freeze(view, true);
    cursor->state = second ? AUS_CURSOR_SET : AUS_CURSOR_OPEN;
    cursor->on_s2 = on_s2;
    const AusTimeline line = cursor_timeline(view, layout);
    cursor->points_s[1] = time_at(&line, input.x);
    if (!second) {
        cursor->points_s[0] = cursor->points_s[1];
        view->focus_s = on_s2 ? view->focus_s : cursor->points_s[0] + S2_REACH_S;
    }
    return true;
}

static bool move(AusView* view, const AusLayout* layout, AusInput input)
{
    const AusButton before = view->hovered;
    view->hovered = button_at(layout, input);
    AusCursor* cursor = &view->cursor;
    if (cursor->state != AUS_CURSOR_OPEN) {
        return view->hovered != before;
    }
    const AusTimeline line = cursor_timeline(view, layout);
    cursor->points_s[1] = time_at(&line, input.x);
    if (input.kind == AUS_INPUT_RELEASE &&
        fabs(aus_timeline_x(&line, cursor->points_s[0]) - input.x) > DRAG_PIXELS * layout->unit) {
        cursor->state = AUS_CURSOR_SET;
    }
    return true;
}

static bool handle_in_plots(AusView* view, const AusLayout* layout, AusInput input)
{
    static const AusInputKind actions[AUS_BUTTON_COUNT + 1] = {
        [AUS_BUTTON_FREEZE] = AUS_INPUT_FREEZE,   [AUS_BUTTON_ZOOM_OUT] = AUS_INPUT_ZOOM_OUT,
        [AUS_BUTTON_ZOOM_IN] = AUS_INPUT_ZOOM_IN, [AUS_BUTTON_THEME] = AUS_INPUT_THEME,
        [AUS_BUTTON_COUNT] = AUS_INPUT_PRESS,
    };
    switch (input.kind == AUS_INPUT_PRESS ? actions[button_at(layout, input)] : input.kind) {
    case AUS_INPUT_PRESS:
        return press(view, layout, input);
    case AUS_INPUT_MOVE:
    case AUS_INPUT_RELEASE:
        return move(view, layout, input);
    case AUS_INPUT_FREEZE:
        aus_view_freeze(view, !view->frozen);
        break;
    case AUS_INPUT_ZOOM_IN:
        zoom(view, layout, input, 0.5F);
        break;
    case AUS_INPUT_ZOOM_OUT:
        zoom(view, layout, input, 2.0F);
        break;
    case AUS_INPUT_EARLIER:
    case AUS_INPUT_LATER:
        aus_view_freeze(view, true);
        aus_view_pan(view, input.kind == AUS_INPUT_LATER ? PAN_SHARE : -PAN_SHARE);
        view->focus_s = INFINITY;
        break;
    case AUS_INPUT_THEME:
        view->dark = !view->dark;
        break;
    case AUS_INPUT_CLEAR:
        view->cursor.state = AUS_CURSOR_NONE;
        break;
    case AUS_INPUT_KEY:
        return false;
    }
    return true;
}

bool aus_view_handle(AusView* view, const AusLayout* layout, AusInput input)
{
    const AusUse use =
        view->kind == AUS_SCOPE_WINDOW ? AUS_NOT_USED : aus_controls_handle(view, layout, input);
    if (use == AUS_USED || use == AUS_USED_IN_VAIN) {
        return use == AUS_USED;
    }
    return handle_in_plots(view, layout, input) || use == AUS_HOVER_CHANGED;
}
