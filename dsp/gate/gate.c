// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/gate/gate.h"

#include "dsp/base/delay.h"
#include "dsp/base/ramp.h"
#include "dsp/base/units.h"
#include "dsp/filter/decimator.h"
#include "dsp/gate/schedule.h"

#include <stdlib.h>

#define EDGE_S 0.012
#define CONTROL_FADE_S 0.02

#define BIT(phase) (1U << (phase))

static const unsigned phases_heard[] = {
    [AUS_LISTEN_ALL] = BIT(AUS_S1) | BIT(AUS_SYSTOLE) | BIT(AUS_S2) | BIT(AUS_DIASTOLE),
    [AUS_LISTEN_S1] = BIT(AUS_S1),
    [AUS_LISTEN_S2] = BIT(AUS_S2),
    [AUS_LISTEN_SOUNDS] = BIT(AUS_S1) | BIT(AUS_S2),
    [AUS_LISTEN_SYSTOLE] = BIT(AUS_SYSTOLE),
    [AUS_LISTEN_DIASTOLE] = BIT(AUS_DIASTOLE),
    [AUS_LISTEN_GAPS] = BIT(AUS_SYSTOLE) | BIT(AUS_DIASTOLE),
};

struct AusGate {
    double rate_hz;
    AusListener* listener; // NULL for a gate that is led
    AusDelay* delay;
    AusGateSettings settings;
    AusRamp floor;     // the gain when shut
    AusRamp phase_mix; // 1 while the phase is the output
    AusRamp opening;   // 0 shut, 1 open
    AusSchedule now;   // the phase of the output
    AusSchedule soon;  // and of what is about to come out, for which the gate moves in time
    int64_t samples;
    float heart_rate_bpm;
    float confidence;
};

AusGate* aus_gate_new_led(double rate_hz)
{
    AusGate* gate = calloc(1, sizeof(AusGate));
    if (!gate) {
        return NULL;
    }
    gate->rate_hz = rate_hz;
    gate->delay = aus_delay_new(rate_hz, (uint32_t)(AUS_GATE_PRECISE_LATENCY_S * rate_hz));
    if (!gate->delay) {
        aus_gate_free(gate);
        return NULL;
    }
    aus_gate_reset(gate);
    return gate;
}

AusGate* aus_gate_new(double rate_hz)
{
    AusGate* gate = aus_gate_new_led(rate_hz);
    if (!gate) {
        return NULL;
    }
    gate->listener = aus_listener_new(rate_hz);
    if (!gate->listener) {
        aus_gate_free(gate);
        return NULL;
    }
    return gate;
}

void aus_gate_free(AusGate* gate)
{
    if (gate) {
        aus_listener_free(gate->listener);
        aus_delay_free(gate->delay);
        free(gate);
    }
}

void aus_gate_reset(AusGate* gate)
{
    if (gate->listener) {
        aus_listener_reset(gate->listener);
    }
    aus_delay_reset(gate->delay);
    aus_ramp_set(&gate->floor, gate->floor.target, 0);
    aus_ramp_set(&gate->phase_mix, gate->phase_mix.target, 0);
    aus_ramp_set(&gate->opening, 1.0F, 0);
    gate->now = gate->soon = (AusSchedule){0};
    gate->samples = 0;
    gate->heart_rate_bpm = NAN;
    gate->confidence = 0.0F;
}

static uint32_t to_samples(const AusGate* gate, double seconds)
{
    return (uint32_t)(seconds * gate->rate_hz);
}

uint32_t aus_gate_configure(AusGate* gate, const AusGateSettings* settings, bool at_once)
{
    const uint32_t fade = at_once ? 0 : to_samples(gate, CONTROL_FADE_S);
    const uint32_t latency = settings->precise ? to_samples(gate, AUS_GATE_PRECISE_LATENCY_S) : 0;
    gate->settings = *settings;
    if (gate->listener) {
        aus_listener_set_detector(gate->listener, settings->detector);
    }
    aus_delay_set(gate->delay, latency);
    aus_ramp_set(&gate->floor, aus_db_to_gain(-settings->depth_db), fade);
    aus_ramp_set(&gate->phase_mix, settings->phase_output ? 1.0F : 0.0F, fade);
    return latency;
}

// The frame has just come in. With live timing its forecast starts now, which is the decimator's
// delay late; with precise timing its settled frame has yet to leave the delay line.
static void take_frame(AusGate* gate, const AusFrame* frame)
{
    const AusDetection* detection = &frame->detection;
    const bool precise = gate->settings.precise;
    const AusStretch* stretch = precise ? &detection->settled : &detection->live;
    const double wait_s = precise ? AUS_GATE_PRECISE_LATENCY_S - AUS_DECIMATOR_DELAY_S -
                                        AUS_LOOKAHEAD_FRAMES * AUS_FRAME_S
                                  : 0.0;
    const int64_t edge = gate->samples + to_samples(gate, stretch->edge * AUS_FRAME_S);
    aus_schedule_add(&gate->now, edge + to_samples(gate, wait_s), stretch->to);
    aus_schedule_add(&gate->soon, precise ? edge : gate->samples,
                     precise ? stretch->to : detection->imminent);
    gate->heart_rate_bpm = frame->heart_rate_bpm;
    gate->confidence = detection->confidence;
}

// A sound is wholly heard or wholly shut out, at the cost of the end of the gap before it.
static bool is_open(const AusGate* gate)
{
    const AusPhase now = gate->now.phase;
    const AusPhase soon = gate->soon.phase;
    const AusPhase phase = aus_phase_is_sound(soon) && !aus_phase_is_sound(now) ? soon : now;
    return phase == AUS_NO_PHASE || (phases_heard[gate->settings.listen] & BIT(phase));
}

static void apply_gain(AusGate* gate, float* samples, size_t count)
{
    aus_ramp_set(&gate->opening, is_open(gate) ? 1.0F : 0.0F, to_samples(gate, EDGE_S));
    size_t i = 0;
    for (; i < count && (aus_ramp_moving(&gate->opening) || aus_ramp_moving(&gate->floor)); ++i) {
        const float x = aus_ramp_next(&gate->opening);
        const float floor = aus_ramp_next(&gate->floor);
        samples[i] *= x == 1.0F ? 1.0F : floor + (1.0F - floor) * x * x * (3.0F - 2.0F * x);
    }
    if (gate->opening.target == 0.0F) {
        for (const float floor = gate->floor.target; i < count; ++i) {
            samples[i] *= floor;
        }
    }
}

static void mix_phase(AusGate* gate, float* samples, size_t count)
{
    const float phase = (float)gate->now.phase / 4.0F;
    size_t i = 0;
    for (; i < count && aus_ramp_moving(&gate->phase_mix); ++i) {
        const float mix = aus_ramp_next(&gate->phase_mix);
        samples[i] = mix * phase + (1.0F - mix) * samples[i];
    }
    for (; i < count && gate->settings.phase_output; ++i) {
        samples[i] = phase;
    }
}

static void shape(AusGate* gate, float* samples, size_t count)
{
    while (count > 0) {
        size_t part = aus_schedule_advance(&gate->now, gate->samples, count);
        part = aus_schedule_advance(&gate->soon, gate->samples, part);
        apply_gain(gate, samples, part);
        mix_phase(gate, samples, part);
        gate->samples += (int64_t)part;
        samples += part;
        count -= part;
    }
}

void aus_gate_follow(AusGate* gate, const float* in, float* out, size_t count,
                     const AusFrame* frame)
{
    aus_delay_process(gate->delay, in, out, count);
    shape(gate, out, count);
    if (frame) {
        take_frame(gate, frame);
    }
}

void aus_gate_process(AusGate* gate, const float* in, float* out, size_t count)
{
    // Frames start with the signal, so that the silence a host runs first changes nothing.
    size_t done = 0;
    for (; gate->samples == 0 && done < count && in[done] == 0.0F; ++done) {
        out[done] = 0.0F;
    }
    while (done < count) {
        const AusFrame* frame = NULL;
        const size_t part = aus_listener_feed(gate->listener, in + done, count - done, &frame);
        aus_gate_follow(gate, in + done, out + done, part, frame);
        done += part;
    }
}

AusGateReading aus_gate_reading(const AusGate* gate)
{
    return (AusGateReading){gate->now.phase, gate->heart_rate_bpm, gate->confidence};
}
