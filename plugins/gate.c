// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/plugin.h"

#include "dsp/gate/gate.h"
#include "plugins/choices.h"

enum {
    LISTEN = AUS_FIRST_PORT,
    DEPTH,
    DETECTOR,
    TIMING,
    OUTPUT,
    PHASE,
    HEART_RATE,
    CONFIDENCE,
    PORT_COUNT
};

static const AusChoice outputs[] = {{"audio", "Audio"}, {"phase", "Phase"}};

static const AusPort ports[PORT_COUNT] = {
    AUS_COMMON_PORTS,
    [LISTEN] = {AUS_CONTROL, "listen", "Listen to",
                "The part of each beat that is let through. With no heart, everything is.",
                AUS_CHOICES(aus_listen_choices)},
    [DEPTH] = {AUS_CONTROL, "depth", "Depth", "How far the rest is turned down.",
               .unit = AUS_UNIT_DB, .maximum = AUS_GATE_DEEPEST_DB, .initial = 40},
    [DETECTOR] = {AUS_CONTROL, "detector", "Detector",
                  "The trained tracker, or the published Teager threshold.",
                  AUS_CHOICES(aus_detector_choices)},
    [TIMING] = {AUS_CONTROL, "timing", "Timing",
                "Live predicts each sound; precise waits 300 ms to be sure of it.",
                AUS_CHOICES(aus_gate_timing_choices)},
    [OUTPUT] = {AUS_CONTROL, "output", "Output",
                "The gated audio, or the phase divided by 4 as a signal to record, not to hear.",
                AUS_CHOICES(outputs)},
    [PHASE] = {AUS_METER, "phase", "Phase", "Where in the beat the output is.",
               AUS_CHOICES(aus_phase_choices)},
    [HEART_RATE] = {AUS_METER, "heart_rate", "Heart rate", "Over the last nine beats.",
                    .unit = AUS_UNIT_BPM, .flags = AUS_IDLES, .maximum = 300},
    [CONFIDENCE] = {AUS_METER, "confidence", "Confidence",
                    "How sure the detector is of the phases.", .maximum = 1},
};

static void* create(double rate_hz)
{
    return aus_gate_new(rate_hz);
}

static void destroy(void* self)
{
    aus_gate_free(self);
}

static void reset(void* self)
{
    aus_gate_reset(self);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    const AusGateSettings settings = {
        .listen = (AusListen)values[LISTEN],
        .depth_db = values[DEPTH],
        .detector = (AusDetector)values[DETECTOR],
        .precise = values[TIMING] > 0,
        .phase_output = values[OUTPUT] > 0,
    };
    return aus_gate_configure(self, &settings, at_once);
}

static void process(void* self, const float* in, float* out, size_t count)
{
    aus_gate_process(self, in, out, count);
}

static void read_meters(const void* self, float* values)
{
    const AusGateReading reading = aus_gate_reading(self);
    values[PHASE] = (float)reading.phase;
    values[HEART_RATE] = reading.heart_rate_bpm;
    values[CONFIDENCE] = reading.confidence;
}

const AusPlugin aus_plugin_gate = {
    .name = "gate",
    .title = "Auscult Gate",
    .comment = "Follows the heart cycle and lets only S1, S2, systole or diastole through.",
    .lv2_class = "GatePlugin",
    .ladspa_id = AUS_LADSPA_BLOCK + 3,
    .ports = ports,
    .port_count = PORT_COUNT,
    .longest_latency_s = AUS_GATE_PRECISE_LATENCY_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
};
