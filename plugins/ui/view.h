// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the window is looking at: the frames it has been sent, and the user's place among them.

#pragma once

#include "dsp/base/random.h"
#include "dsp/scope/tape.h"
#include "plugins/lesson.h"
#include "plugins/ui/input.h"
#include "plugins/ui/layout.h"

/// A stretch of time laid across a box.
typedef struct {
    AusBox box;
    double start_s;
    double span_s;
} AusTimeline;

static inline double aus_timeline_x(const AusTimeline* line, double time_s)
{
    return line->box.x + (time_s - line->start_s) / line->span_s * line->box.width;
}

/// The nearest pixel edge, held within the box.
static inline int aus_timeline_pixel(const AusTimeline* line, double time_s)
{
    return (int)lroundf(aus_clamp((float)aus_timeline_x(line, time_s), (float)line->box.x,
                                  (float)aus_box_right(line->box)));
}

typedef enum { AUS_CURSOR_NONE, AUS_CURSOR_OPEN, AUS_CURSOR_SET } AusCursorState;

typedef struct {
    AusCursorState state; ///< while it is open, the second point follows the pointer
    bool on_s2;           ///< it was begun on the enlarged S2
    double points_s[2];
} AusCursor;

/// The lesson's controls.
typedef struct {
    float values[AUS_LESSON_PORT_COUNT]; ///< from `source` on, within their ranges
    bool inhaling;
    bool choosing;      ///< the list of patients covers the page
    int focused;        ///< a place in the list of widgets, or -1
    int focused_before; ///< the list of patients opened
    int hovered;        ///< a place in that list too, or -1
    AusRandom random;   ///< picks the mystery patient
} AusControls;

typedef struct {
    AusWindowKind kind;
    AusTape live;
    AusTape held; ///< as it was when the view froze
    bool frozen;
    double frozen_at_s;
    bool dark;
    bool recorded; ///< as in AusDesk
    float span_s;
    double end_s;     ///< at the right edge
    double focus_s;   ///< the last S2 before this is enlarged
    float full_scale; ///< of the waveform
    double unfed_s;   ///< since a frame last came
    AusCursor cursor;
    AusButton hovered; ///< or AUS_BUTTON_COUNT
    AusControls controls;
} AusView;

/// `view` starts as zeros.
void aus_view_init(AusView* view, AusWindowKind kind);

/// The index of the first of the plugin's AUS_WINDOW_PORTS.
static inline uint32_t aus_view_first_port(const AusView* view)
{
    return view->kind == AUS_SCOPE_WINDOW ? AUS_SCOPE_FROM_WINDOW : AUS_LESSON_FROM_WINDOW;
}

/// Takes any value of any port as it came from the host. True if a control has changed.
bool aus_view_set_port(AusView* view, uint32_t port, float value);

/// A control as the view has it; 0 for another port.
float aus_view_port(const AusView* view, uint32_t port);

static inline bool aus_view_hides(const AusView* view)
{
    return view->controls.values[AUS_LESSON_HIDE] > 0;
}

static inline bool aus_view_simulates(const AusView* view)
{
    return view->controls.values[AUS_LESSON_SOURCE] == AUS_LESSON_SOURCE_PATIENT;
}

/// Takes a frame as it came from the host. False if those bytes are not one.
bool aus_view_receive(AusView* view, const void* bytes, size_t size);

/// Likewise a typical beat.
bool aus_view_receive_portrait(AusView* view, const void* bytes, size_t size);

/// Scrolls for that much time, evenly although frames come in bursts. False if nothing moved.
bool aus_view_advance(AusView* view, double elapsed_s);

/// Whether the host has stopped running the plugin, so that what is shown is not the present.
bool aus_view_stalled(const AusView* view);

void aus_view_set_span(AusView* view, float span_s);
void aus_view_freeze(AusView* view, bool frozen);

/// Moves a frozen view by a share of its span.
void aus_view_pan(AusView* view, double share);

/// Acts on the user's input. False if there is nothing to draw for it.
bool aus_view_handle(AusView* view, const AusLayout* layout, AusInput input);

static inline const AusTape* aus_view_tape(const AusView* view)
{
    return view->frozen ? &view->held : &view->live;
}

/// The frame at the right edge, whose readings are shown; or NULL.
const AusTapeFrame* aus_view_frame(const AusView* view);

/// The highest input sample of the last two seconds before the right edge.
float aus_view_input_peak(const AusView* view);

/// The S2 to enlarge, or NULL.
const AusSplit* aus_view_s2(const AusView* view);

/// The scrolling plots' time across `box`. It moves by whole pixels, so nothing shimmers.
AusTimeline aus_view_timeline(const AusView* view, AusBox box);

/// Where the first component of an S2 begins, or else where the detector put it.
double aus_s2_onset_s(const AusSplit* split);
AusTimeline aus_s2_timeline(const AusSplit* split, AusBox box);
