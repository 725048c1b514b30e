// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/scope.h"

#include "dsp/scope/scope.h"

#include "plugins/choices.h"
#include <string.h>

static const AusPort ports[AUS_SCOPE_PORT_COUNT] = {
    AUS_COMMON_PORTS,
    AUS_WINDOW_PORTS,
    [AUS_SCOPE_DETECTOR] = {AUS_CONTROL, "detector", "Detector",
                            "What marks S1 and S2: the trained tracker or the published threshold.",
                            AUS_CHOICES(aus_detector_choices)},
    [AUS_SCOPE_PHASE] = {AUS_METER, "phase", "Phase", "Where in the beat the input is.",
                         AUS_CHOICES(aus_phase_choices)},
    [AUS_SCOPE_HEART_RATE] = {AUS_METER, "heart_rate", "Heart rate", "As the window shows it.",
                              .unit = AUS_UNIT_BPM, .flags = AUS_IDLES, .maximum = 300},
};

static void* create(double rate_hz)
{
    return aus_scope_new(rate_hz);
}

static void destroy(void* self)
{
    aus_scope_free(self);
}

static void reset(void* self)
{
    aus_scope_reset(self);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    (void)at_once;
    aus_scope_set_detector(self, (AusDetector)values[AUS_SCOPE_DETECTOR]);
    return 0;
}

static void process(void* self, const float* in, float* out, size_t count)
{
    memcpy(out, in, count * sizeof(float));
    aus_scope_process(self, in, count);
}

static const AusTape* tape(const void* self)
{
    return aus_scope_tape(self);
}

static void read_meters(const void* self, float* values)
{
    const AusTapeReading reading = aus_tape_reading(tape(self));
    values[AUS_SCOPE_PHASE] = (float)reading.phase;
    values[AUS_SCOPE_HEART_RATE] = reading.heart_rate_bpm;
}

const AusPlugin aus_plugin_scope = {
    .name = "scope",
    .title = "Auscult Scope",
    .comment = "Shows the phonocardiogram live, with its sounds marked and measured.",
    .lv2_class = "AnalyserPlugin",
    .ports = ports,
    .port_count = AUS_SCOPE_PORT_COUNT,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
    .tape = tape,
};
