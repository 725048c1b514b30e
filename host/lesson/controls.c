// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/controls.h"

#include "host/lesson/bar.h"
#include "host/lesson/drop.h"
#include "host/util/memory.h"
#include "plugins/ui/desk.h"

#include <X11/Xutil.h>

struct AusControls {
    AusSession* session;
    AusDesk desk;
    LV2_Feature feature;
    AusChooser chooser;
    AusDrop drop;
    AusBar bar;
    AusBox bar_box;
    AusAction hovered;
    bool list_touched;
    bool list_shown;
};

static bool list_is_open(const AusControls* controls)
{
    return controls->chooser.what != AUS_CHOOSE_NOTHING;
}

static void conclude(AusControls* controls, AusListResult result)
{
    aus_chooser_conclude(&controls->chooser, controls->session, result);
    controls->list_touched = true;
}

static void act(AusControls* controls, AusAction action)
{
    if (action < AUS_ACTION_COUNT) {
        aus_action_do(controls->session, &controls->chooser, action);
        controls->list_touched = true;
    }
}

// The digits of some keyboards need Shift, so a key is tried at both of its levels.
static bool take_key(AusControls* controls, XKeyEvent* event)
{
    const bool control = event->state & ControlMask;
    if (list_is_open(controls) && !control) {
        conclude(controls, aus_list_key(&controls->chooser.list, XLookupKeysym(event, 0)));
        return true;
    }
    AusAction action = aus_bar_action_of_key(XLookupKeysym(event, 0), control);
    if (action == AUS_ACTION_COUNT) {
        action = aus_bar_action_of_key(XLookupKeysym(event, 1), control);
    }
    act(controls, action);
    return control || action < AUS_ACTION_COUNT;
}

// `button` is 0 for a move.
static bool take_pointer(AusControls* controls, int x, int y, unsigned button)
{
    const bool on_bar = aus_box_holds(controls->bar_box, x, y);
    controls->hovered = aus_bar_action_at(controls->session->cue.source, controls->bar_box, x, y);
    if (on_bar || !list_is_open(controls)) {
        act(controls, button == Button1 ? controls->hovered : AUS_ACTION_COUNT);
        return on_bar && button != 0;
    }
    AusList* list = &controls->chooser.list;
    if (button == Button4 || button == Button5) {
        conclude(controls, aus_list_key(list, button == Button4 ? XK_Up : XK_Down));
    } else if (list->unit > 0) { // it has been drawn
        conclude(controls, aus_list_point(list, x, y, button == Button1));
    }
    return true;
}

static bool take_drop(AusControls* controls, const XEvent* event)
{
    AusPaths files = {0};
    bool refused = false;
    const bool taken = aus_drop_take(&controls->drop, event, &files, &refused);
    if (refused) {
        aus_session_warn(controls->session,
                         "only files and folders on this computer can be dropped here");
    }
    if (files.count > 0) {
        aus_chooser_close(&controls->chooser);
        aus_clips_open(controls->session, &files);
    }
    aus_paths_free(&files);
    return taken;
}

static bool take(void* self, void* x_event)
{
    AusControls* controls = self;
    XEvent* event = x_event;
    switch (event->type) {
    case KeyPress:
        return take_key(controls, &event->xkey);
    case ButtonPress:
        return take_pointer(controls, event->xbutton.x, event->xbutton.y, event->xbutton.button);
    case MotionNotify:
        return take_pointer(controls, event->xmotion.x, event->xmotion.y, 0);
    default:
        return take_drop(controls, event);
    }
}

static AusDeskChange change(void* self)
{
    AusControls* controls = self;
    const AusBar before = controls->bar;
    aus_bar_read(&controls->bar, controls->session, controls->hovered);
    const float speed = controls->session->cue.slower ? 0.5F : 1.0F;
    controls->desk.pace = controls->bar.states[AUS_DO_PAUSE].on ? 0.0F : speed;
    controls->desk.recorded = controls->bar.source == AUS_SOURCE_CLIPS;

    const bool open = list_is_open(controls);
    const bool list_changed = open != controls->list_shown || (open && controls->list_touched);
    controls->list_shown = open;
    controls->list_touched = false;
    if (list_changed) {
        return AUS_DESK_ALL_CHANGED;
    }
    return aus_bar_same(&before, &controls->bar) ? AUS_DESK_UNCHANGED : AUS_DESK_BAR_CHANGED;
}

static AusBox draw(void* self, const AusPen* pen, AusBox bar, AusBox whole)
{
    AusControls* controls = self;
    controls->bar_box = bar;
    aus_bar_draw(&controls->bar, pen, bar);
    if (!list_is_open(controls)) {
        return bar;
    }
    const int top = aus_box_bottom(bar);
    aus_list_draw(&controls->chooser.list, pen,
                  (AusBox){whole.x, top, whole.width, aus_box_bottom(whole) - top});
    return whole;
}

AusControls* aus_controls_new(AusSession* session)
{
    AusControls* controls = aus_allocate(1, sizeof(AusControls));
    controls->session = session;
    controls->desk = (AusDesk){controls, take, change, draw, 1.0F, false};
    controls->feature = (LV2_Feature){AUS_DESK_URI, &controls->desk};
    controls->hovered = controls->bar.hovered = AUS_ACTION_COUNT;
    return controls;
}

void aus_controls_free(AusControls* controls)
{
    aus_chooser_free(&controls->chooser);
    free(controls);
}

const LV2_Feature* aus_controls_feature(const AusControls* controls)
{
    return &controls->feature;
}
