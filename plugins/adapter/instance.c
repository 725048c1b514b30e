// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/adapter/instance.h"

#include "dsp/base/delay.h"
#include "dsp/base/denormal.h"
#include "dsp/base/ramp.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <stdlib.h>
#include <string.h>

#define SIDES 2
#define BYPASS_FADE_S 0.02

// A host that does not know triggers, such as Ardour 7, leaves the button down, and the next press
// brings it up. So coming up counts as a press too, if it was down for longer than a click.
#define LONGEST_CLICK_S 0.5

struct AusInstance {
    const AusPlugin* plugin;
    void* object;
    size_t sides;
    AusDelay* dry_delays[SIDES]; // NULL for a plugin that never has latency
    AusRamp wet;
    uint32_t fade_samples;
    uint64_t click_samples;
    uint64_t samples;
    bool configured;
    bool started;
    uint32_t control_count;
    uint32_t meter_count;
    uint8_t controls[AUS_MAX_PORTS];
    uint8_t meters[AUS_MAX_PORTS];
    float* buffers[AUS_MAX_PORTS];
    uint32_t seen[AUS_MAX_PORTS]; // each control's bits as the host last gave them
    float values[AUS_MAX_PORTS];
    uint64_t down_since[AUS_MAX_PORTS]; // of a trigger: `samples` + 1 when it went down, or 0
};

AusInstance* aus_instance_new(const AusPlugin* plugin, double rate_hz)
{
    if (!(rate_hz >= AUS_MIN_RATE_HZ && rate_hz <= AUS_MAX_RATE_HZ)) {
        return NULL;
    }
    AusInstance* instance = calloc(1, sizeof(AusInstance));
    if (!instance) {
        return NULL;
    }
    instance->plugin = plugin;
    instance->fade_samples = (uint32_t)(BYPASS_FADE_S * rate_hz);
    instance->click_samples = (uint64_t)(LONGEST_CLICK_S * rate_hz);
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        if (plugin->ports[i].kind == AUS_CONTROL) {
            instance->controls[instance->control_count++] = (uint8_t)i;
        } else if (plugin->ports[i].kind == AUS_METER) {
            instance->meters[instance->meter_count++] = (uint8_t)i;
        }
    }
    const uint32_t longest = (uint32_t)ceil(plugin->longest_latency_s * rate_hz);
    instance->sides = plugin->process_stereo ? SIDES : 1;
    instance->object = plugin->create(rate_hz);
    bool whole = instance->object != NULL;
    for (size_t side = 0; side < instance->sides && longest > 0; ++side) {
        instance->dry_delays[side] = aus_delay_new(rate_hz, longest);
        whole = whole && instance->dry_delays[side];
    }
    if (!whole) {
        aus_instance_free(instance);
        return NULL;
    }
    aus_instance_reset(instance);
    return instance;
}

void aus_instance_free(AusInstance* instance)
{
    if (instance) {
        if (instance->object) {
            instance->plugin->destroy(instance->object);
        }
        for (size_t side = 0; side < SIDES; ++side) {
            aus_delay_free(instance->dry_delays[side]);
        }
        free(instance);
    }
}

void aus_instance_reset(AusInstance* instance)
{
    instance->plugin->reset(instance->object);
    for (size_t side = 0; side < SIDES && instance->dry_delays[side]; ++side) {
        aus_delay_reset(instance->dry_delays[side]);
    }
    instance->configured = instance->started = false;
}

void aus_instance_connect(AusInstance* instance, uint32_t port, float* buffer)
{
    if (port < instance->plugin->port_count) {
        instance->buffers[port] = buffer;
    }
}

void* aus_instance_object(const AusInstance* instance)
{
    return instance->object;
}

static float mend_control(const AusPort* port, float value)
{
    if (isnan(value)) {
        return port->initial;
    }
    if (port->flags & (AUS_TOGGLE | AUS_TRIGGER)) {
        return value > 0.0F ? 1.0F : 0.0F;
    }
    value = aus_clamp(value, port->minimum, port->maximum);
    return port->choices || (port->flags & AUS_INTEGER) ? roundf(value) : value;
}

static bool is_press(AusInstance* instance, uint32_t port, bool down)
{
    const uint64_t now = instance->samples + 1;
    const uint64_t since = instance->down_since[port];
    if (down == (since > 0)) {
        return false;
    }
    instance->down_since[port] = down ? now : 0;
    return down || now - since > instance->click_samples;
}

static void configure(AusInstance* instance)
{
    const uint32_t latency =
        instance->plugin->configure(instance->object, instance->values, !instance->started);
    instance->values[AUS_PORT_LATENCY] = (float)latency;
    for (size_t side = 0; side < SIDES && instance->dry_delays[side]; ++side) {
        aus_delay_set(instance->dry_delays[side], latency);
    }
    aus_ramp_set(&instance->wet, instance->values[AUS_PORT_ENABLED],
                 instance->started ? instance->fade_samples : 0);
    instance->configured = true;
}

static void release_triggers(AusInstance* instance)
{
    for (uint32_t i = 0; i < instance->plugin->port_count; ++i) {
        if (instance->plugin->ports[i].flags & AUS_TRIGGER) {
            instance->values[i] = 0.0F;
        }
    }
    configure(instance);
}

static void take_controls(AusInstance* instance)
{
    bool changed = !instance->configured;
    bool pressed = false;
    for (uint32_t k = 0; k < instance->control_count; ++k) {
        const uint32_t i = instance->controls[k];
        const AusPort* port = &instance->plugin->ports[i];
        const float given = instance->buffers[i] ? *instance->buffers[i] : port->initial;
        uint32_t bits = 0;
        memcpy(&bits, &given, sizeof(bits));
        if (bits != instance->seen[i] || !instance->configured) {
            instance->seen[i] = bits;
            instance->values[i] = mend_control(port, given);
            if (port->flags & AUS_TRIGGER) {
                instance->values[i] = is_press(instance, i, instance->values[i] > 0) ? 1.0F : 0.0F;
                pressed |= instance->values[i] > 0;
            }
            changed = true;
        }
    }
    if (changed) {
        configure(instance);
    }
    if (pressed) {
        release_triggers(instance);
    }
}

static void give_meters(AusInstance* instance)
{
    if (instance->plugin->read) {
        instance->plugin->read(instance->object, instance->values);
    }
    for (uint32_t k = 0; k < instance->meter_count; ++k) {
        const uint32_t i = instance->meters[k];
        const AusPort* port = &instance->plugin->ports[i];
        const float value = instance->values[i];
        if (instance->buffers[i]) {
            *instance->buffers[i] =
                isnan(value) ? port->initial : aus_clamp(value, port->minimum, port->maximum);
        }
    }
}

AUS_INLINE void mend(const float* restrict in, float* restrict out, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        out[i] = aus_mend_sample(in[i]);
    }
}

AUS_AVX2 static void mend_avx2(const float* restrict in, float* restrict out, size_t count)
{
    mend(in, out, count);
}

static void take_input(const float* port, size_t from, float* dry, size_t count)
{
    if (!port) {
        memset(dry, 0, count * sizeof(float));
    } else if (aus_use_avx2()) {
        mend_avx2(port + from, dry, count);
    } else {
        mend(port + from, dry, count);
    }
}

// `wet` is a copy, because each side makes the same fade.
static void mix_dry(AusRamp wet, AusDelay* delay, float* dry, float* out, size_t count)
{
    const bool mixing = aus_ramp_moving(&wet) || wet.target == 0.0F;
    if (delay) {
        aus_delay_process(delay, dry, mixing ? dry : NULL, count);
    }
    for (size_t i = 0; mixing && i < count; ++i) {
        const float share = aus_ramp_next(&wet);
        out[i] = share == 1.0F ? out[i] : dry[i] + share * (out[i] - dry[i]);
    }
}

// The plugin runs while bypassed too, so that it is settled when it comes back. Both inputs are
// read before an output is written, because a host may give any of them one buffer.
static void run_block(AusInstance* instance, size_t from, size_t count)
{
    float* const* ports = instance->buffers;
    _Alignas(32) float dry[SIDES][AUS_MAX_BLOCK];
    float spare[SIDES][AUS_MAX_BLOCK];
    float* out = ports[AUS_PORT_OUT] ? ports[AUS_PORT_OUT] + from : spare[0];
    take_input(ports[AUS_PORT_IN], from, dry[0], count);
    if (instance->sides == 1) {
        instance->plugin->process(instance->object, dry[0], out, count);
    } else {
        float* right = ports[AUS_PORT_OUT_RIGHT];
        right = right && right != ports[AUS_PORT_OUT] ? right + from : spare[1];
        take_input(ports[AUS_PORT_IN_RIGHT], from, dry[1], count);
        instance->plugin->process_stereo(instance->object, dry[0], dry[1], out, count);
        memcpy(right, out, count * sizeof(float));
        mix_dry(instance->wet, instance->dry_delays[1], dry[1], right, count);
    }
    mix_dry(instance->wet, instance->dry_delays[0], dry[0], out, count);
    aus_ramp_skip(&instance->wet, (uint32_t)count);
    instance->started = true;
}

void aus_instance_run_part(AusInstance* instance, size_t from, size_t count)
{
    const uint64_t mode = aus_denormal_flush();
    take_controls(instance);
    for (size_t done = 0; done < count; done += AUS_MAX_BLOCK) {
        run_block(instance, from + done, aus_min_size(count - done, AUS_MAX_BLOCK));
    }
    instance->samples += count;
    give_meters(instance);
    aus_denormal_restore(mode);
}

void aus_instance_run(AusInstance* instance, size_t count)
{
    aus_instance_run_part(instance, 0, count);
}
