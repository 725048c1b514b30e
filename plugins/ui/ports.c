// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The controls as the window keeps them. A host may send any number, so each is mended as the
// adapter mends it for the plugin.

#include "plugins/ui/view.h"

#include "dsp/filter/band.h"
#include "dsp/gate/gate.h"

static float mend(uint32_t port, float value)
{
    static const struct {
        float minimum, maximum;
        bool whole;
    } ranges[AUS_LESSON_PORT_COUNT] = {
        [AUS_LESSON_SOURCE] = {0, 1, true},
        [AUS_LESSON_PATIENT] = {0, AUS_LESSON_PATIENTS - 1, true},
        [AUS_LESSON_RATE] = {0, AUS_LESSON_MOST_RATE_BPM},
        [AUS_LESSON_SITE] = {0, AUS_SITE_MITRAL, true},
        [AUS_LESSON_BEDSIDE] = {0, 100},
        [AUS_LESSON_BAND] = {0, AUS_BAND_CUSTOM, true},
        [AUS_LESSON_LISTEN] = {0, AUS_LISTEN_GAPS, true},
        [AUS_LESSON_TIMING] = {0, 1, true},
        [AUS_LESSON_OUTPUT] = {0, 1, true},
        [AUS_LESSON_VOLUME] = {AUS_LESSON_LEAST_VOLUME_DB, AUS_LESSON_MOST_VOLUME_DB},
        [AUS_LESSON_HIDE] = {0, 1},
        [AUS_LESSON_INSPIRATION] = {0, 1},
    };
    value = aus_clamp(isnan(value) ? 0.0F : value, ranges[port].minimum, ranges[port].maximum);
    return ranges[port].whole ? roundf(value) : value;
}

static bool is_lessons_own(const AusView* view, uint32_t port)
{
    return view->kind != AUS_SCOPE_WINDOW && port >= AUS_LESSON_SOURCE && port <= AUS_LESSON_HIDE;
}

float aus_view_port(const AusView* view, uint32_t port)
{
    if (port == aus_view_first_port(view) + AUS_WINDOW_SPAN) {
        return view->span_s;
    }
    if (port == aus_view_first_port(view) + AUS_WINDOW_THEME) {
        return view->dark ? 1.0F : 0.0F;
    }
    return is_lessons_own(view, port) ? view->controls.values[port] : 0.0F;
}

bool aus_view_set_port(AusView* view, uint32_t port, float value)
{
    const float before = aus_view_port(view, port);
    float* values = view->controls.values;
    if (port == aus_view_first_port(view) + AUS_WINDOW_SPAN) {
        aus_view_set_span(view, value);
    } else if (port == aus_view_first_port(view) + AUS_WINDOW_THEME) {
        view->dark = value >= 0.5F;
    } else if (is_lessons_own(view, port)) {
        values[port] = mend(port, value);
    } else if (port == AUS_LESSON_INSPIRATION && mend(port, value) != values[port]) {
        view->controls.inhaling = value > values[port];
        values[port] = mend(port, value);
    }
    return aus_view_port(view, port) != before;
}
