// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the pointer and the keys do to the lesson's widgets.

#include "plugins/ui/widgets.h"

// Left and Right keep to the row: a step up or down counts as this many steps along it.
#define SIDEWAYS_COST 9.0

// The stethoscope stays where it is, so that two patients can be compared at one site.
static void call_in(AusView* view, int patient)
{
    float* values = view->controls.values;
    values[AUS_LESSON_SOURCE] = patient < 0 ? AUS_LESSON_SOURCE_INPUT : AUS_LESSON_SOURCE_PATIENT;
    if (patient >= 0) {
        values[AUS_LESSON_PATIENT] = (float)patient;
        values[AUS_LESSON_RATE] = 0.0F;
    }
    aus_view_freeze(view, false);
}

static void call_in_mystery(AusView* view)
{
    const uint64_t others = AUS_LESSON_PATIENTS - 1;
    const int ahead = 1 + (int)(aus_random_bits(&view->controls.random) % others);
    call_in(view, ((int)view->controls.values[AUS_LESSON_PATIENT] + ahead) % AUS_LESSON_PATIENTS);
    view->controls.values[AUS_LESSON_HIDE] = 1.0F;
}

static bool acts(const AusWidget* widget)
{
    return widget->deed != AUS_DO_NOTHING;
}

// The next that acts, from any place, going round.
static int widget_beside(const AusWidgets* widgets, int from, int step)
{
    int place = from < 0 && step < 0 ? 0 : from;
    do {
        place = (place + step + widgets->count) % widgets->count;
    } while (!acts(&widgets->at[place]));
    return place;
}

// Whoever came by the keys starts at the present patient, and goes back to the list's button.
static void show_list(AusView* view, const AusLayout* layout, bool shown, bool by_key)
{
    AusControls* controls = &view->controls;
    if (shown) {
        controls->focused_before = controls->focused;
    }
    controls->choosing = shown;
    controls->hovered = -1;
    controls->focused = by_key && !shown ? controls->focused_before : -1;
    if (shown && by_key) {
        AusWidgets widgets;
        aus_list_widgets(view, layout, &widgets);
        controls->focused = widget_beside(&widgets, -1, 1);
        for (int i = 0; i < widgets.count; ++i) {
            controls->focused = widgets.at[i].on ? i : controls->focused;
        }
    }
}

static AusUse press(AusView* view, const AusLayout* layout, const AusWidget* widget, bool by_key)
{
    switch (widget->disabled ? AUS_DO_NOTHING : widget->deed) {
    case AUS_DO_NOTHING:
        break;
    case AUS_DO_SET:
        aus_view_set_port(view, widget->port, widget->value);
        break;
    case AUS_DO_PATIENT:
        call_in(view, (int)widget->value);
        if (view->controls.choosing) {
            show_list(view, layout, false, by_key);
        }
        break;
    case AUS_DO_MYSTERY:
        call_in_mystery(view);
        break;
    case AUS_DO_LIST:
        show_list(view, layout, !view->controls.choosing, by_key);
        break;
    case AUS_DO_FREEZE:
        aus_view_freeze(view, !view->frozen);
        break;
    }
    return AUS_USED;
}

static double middle(AusBox box, bool across)
{
    return across ? box.x + box.width / 2.0 : box.y + box.height / 2.0;
}

// The nearest in the direction of an arrow key, or else the same one.
static int widget_towards(const AusWidgets* widgets, int from, int key)
{
    const bool across = key == AUS_KEY_LEFT || key == AUS_KEY_RIGHT;
    const double sign = key == AUS_KEY_RIGHT || key == AUS_KEY_DOWN ? 1.0 : -1.0;
    const AusBox here = widgets->at[from].box;
    double least = INFINITY;
    int nearest = from;
    for (int i = 0; i < widgets->count; ++i) {
        const AusBox there = widgets->at[i].box;
        const double ahead = sign * (middle(there, across) - middle(here, across));
        const double aside = fabs(middle(there, !across) - middle(here, !across));
        const double cost = ahead + (across ? SIDEWAYS_COST : 1.0) * aside;
        if (acts(&widgets->at[i]) && ahead > (across ? here.width : here.height) / 2.0 &&
            cost < least) {
            least = cost;
            nearest = i;
        }
    }
    return nearest;
}

// The one after the one that is on, among those that have the key; or -1.
static int widget_with_key(const AusWidgets* widgets, int key)
{
    int first = -1;
    bool passed = false;
    for (int i = 0; i < widgets->count; ++i) {
        if (widgets->at[i].key == key) {
            if (passed) {
                return i;
            }
            first = first < 0 ? i : first;
            passed = widgets->at[i].on;
        }
    }
    return first;
}

static AusUse handle_key(AusView* view, const AusLayout* layout, const AusWidgets* widgets, int key)
{
    AusControls* controls = &view->controls;
    const bool focused = controls->focused >= 0;
    const bool arrow = key >= AUS_KEY_LEFT && key <= AUS_KEY_DOWN;
    if (key == AUS_KEY_TAB || key == AUS_KEY_BACK_TAB ||
        (arrow && controls->choosing && !focused)) {
        controls->focused =
            widget_beside(widgets, controls->focused, key == AUS_KEY_BACK_TAB ? -1 : 1);
    } else if (arrow && focused) {
        controls->focused = widget_towards(widgets, controls->focused, key);
    } else if ((key == AUS_KEY_ENTER || key == ' ') && focused) {
        return press(view, layout, &widgets->at[controls->focused], true);
    } else if (key == AUS_KEY_ESCAPE && controls->choosing) {
        show_list(view, layout, false, true);
    } else if (key == AUS_KEY_ESCAPE && focused) {
        controls->focused = -1;
    } else if (widget_with_key(widgets, key) >= 0) {
        return press(view, layout, &widgets->at[widget_with_key(widgets, key)], true);
    } else {
        return AUS_NOT_USED;
    }
    return AUS_USED;
}

static AusUse handle_pointer(AusView* view, const AusLayout* layout, const AusWidgets* widgets,
                             AusInput input)
{
    AusControls* controls = &view->controls;
    const int before = controls->hovered;
    controls->hovered = -1;
    for (int i = 0; i < widgets->count; ++i) {
        if (acts(&widgets->at[i]) && aus_box_holds(widgets->at[i].box, input.x, input.y)) {
            controls->hovered = i;
        }
    }
    if (input.kind == AUS_INPUT_PRESS && controls->hovered >= 0) {
        controls->focused = -1;
        return press(view, layout, &widgets->at[controls->hovered], false);
    }
    return controls->hovered != before ? AUS_HOVER_CHANGED : AUS_NOT_USED;
}

AusUse aus_controls_handle(AusView* view, const AusLayout* layout, AusInput input)
{
    AusWidgets widgets;
    aus_list_widgets(view, layout, &widgets);
    if (view->controls.focused >= widgets.count) { // the host has taken the chest away
        view->controls.focused = -1;
    }
    const bool choosing = view->controls.choosing;
    const AusUse use = input.key != 0 ? handle_key(view, layout, &widgets, input.key)
                                      : handle_pointer(view, layout, &widgets, input);
    if (choosing) { // the plots are covered
        return use == AUS_NOT_USED ? AUS_USED_IN_VAIN : AUS_USED;
    }
    return use;
}
