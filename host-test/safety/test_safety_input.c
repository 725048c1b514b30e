// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Whatever arrives on a port, the output stays finite, and 5 s later the readings are right again.

#include "host-test/safety/rig.h"

#include "dsp/base/units.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { RATE = 4000, BLOCK = RATE / 10, BLOCKS = 320, COUNT = BLOCKS * BLOCK };

// In blocks: the readings have settled; the fault starts; it ends; they must have recovered.
enum { SETTLED = 80, FAULT = 120, MENDED = 130, RECOVERED = MENDED + 50 };

// Readings that take longer by their nature, while a control is off its default.
static const struct {
    const char* control;
    const char* ports; // how their symbols begin
    size_t deadline;
} exceptions[] = {
    // The published detector's threshold is set by the largest energy of the last 10 s.
    {"detector", "", RECOVERED + 100},
    // The published methods take a step for an S2, and these figures cover the last 30 s.
    {"method", "split_", BLOCKS},
    // Other settings are another patient, whose murmur is read off three beats of up to 2 s.
    {"source", "murmur", RECOVERED + 60},
};

typedef struct {
    float meters[BLOCKS][AUS_MAX_PORTS];
    double power; // of the output, once recovered
} Record;

typedef struct {
    const char* name;
    float value;
    bool alternating;
    bool on_controls;
} Fault;

static size_t deadline(const AusPlugin* plugin, const AusPort* port, const float* values)
{
    for (size_t i = 0; i < AUS_COUNT(exceptions); ++i) {
        const int control = aus_plugin_port(plugin, exceptions[i].control);
        if (control >= 0 && values[control] != plugin->ports[control].initial &&
            strncmp(port->symbol, exceptions[i].ports, strlen(exceptions[i].ports)) == 0) {
            return exceptions[i].deadline;
        }
    }
    return RECOVERED;
}

static void set_controls(Rig* rig, float value)
{
    for (uint32_t i = 0; i < rig->subject->plugin->port_count; ++i) {
        const AusPort* port = &rig->subject->plugin->ports[i];
        if (port->kind == AUS_CONTROL && !(port->flags & AUS_TRIGGER)) {
            rig->values[i] = value;
        }
    }
}

static void record(const Subject* subject, unsigned setting, const float* input, const Fault* fault,
                   Record* result)
{
    Rig* rig = rig_new(subject, RATE);
    rig_use_setting(rig, setting);
    const size_t due =
        deadline(subject->plugin, &subject->plugin->ports[AUS_PORT_OUT], rig->values);
    result->power = 0.0;
    for (size_t b = 0; b < BLOCKS; ++b) {
        float audio[BLOCK];
        memcpy(audio, input + b * BLOCK, sizeof(audio));
        rig_use_setting(rig, setting);
        if (fault && b >= FAULT && b < MENDED && fault->on_controls) {
            set_controls(rig, fault->value);
        } else if (fault && b >= FAULT && b < MENDED) {
            for (size_t i = 0; i < BLOCK; ++i) {
                audio[i] = fault->alternating && i / 20 % 2 ? -fault->value : fault->value;
            }
        }
        rig_run(rig, audio, audio, BLOCK);
        for (size_t i = 0; i < BLOCK; ++i) {
            assert_true(isfinite(audio[i]));
            result->power += b >= due ? audio[i] * audio[i] : 0.0;
        }
        memcpy(result->meters[b], rig->values, sizeof(rig->values));
    }
    rig_free(rig);
}

// A reading is right if it lies in the span that it covers without the fault, widened by that span
// and by a tenth of its size, or 2 dB.
static bool has_recovered(const AusPlugin* plugin, size_t index, const Record* clean,
                          const Record* found)
{
    const AusPort* port = &plugin->ports[index];
    float low = INFINITY;
    float high = -INFINITY;
    for (size_t b = SETTLED; b < BLOCKS; ++b) {
        low = fminf(low, clean->meters[b][index]);
        high = fmaxf(high, clean->meters[b][index]);
    }
    const float size = port->unit == AUS_UNIT_DB ? 20.0F : fmaxf(fabsf(low), fabsf(high));
    const float slack = port->choices ? 0.0F : high - low + 0.1F * size;
    for (size_t b = BLOCKS; b-- > deadline(plugin, port, clean->meters[0]);) {
        const float value = found->meters[b][index];
        if (!(value >= low - slack && value <= high + slack)) {
            print_error("%s is still %g after %.1f s, and %g to %g without the fault\n",
                        port->symbol, value, (double)(b + 1 - MENDED) * BLOCK / RATE, low, high);
            return false;
        }
    }
    return true;
}

static void try_faults(const Subject* subject, const Fault* faults, size_t count)
{
    static Record clean;
    static Record found;
    float* input = rig_patient(RATE, COUNT);
    size_t failures = 0;
    for (unsigned setting = 0; setting < rig_setting_count(subject); ++setting) {
        record(subject, setting, input, NULL, &clean);
        for (const Fault* fault = faults; fault < faults + count; ++fault) {
            record(subject, setting, input, fault, &found);
            bool right = found.power <= 2.0 * clean.power && found.power >= 0.5 * clean.power;
            for (uint32_t i = 0; i < subject->plugin->port_count; ++i) {
                const AusPort* port = &subject->plugin->ports[i];
                // Another method or input starts the split afresh, and its pattern and presence
                // take some breaths.
                const bool restarted =
                    fault->on_controls &&
                    (strcmp(port->symbol, "pattern") == 0 || strcmp(port->symbol, "presence") == 0);
                right &= port->kind != AUS_METER || restarted ||
                         has_recovered(subject->plugin, i, &clean, &found);
            }
            if (!right) {
                print_error("not recovered from %s in setting %u; output power %g of %g\n",
                            fault->name, setting, found.power, clean.power);
                ++failures;
            }
        }
    }
    free(input);
    assert_int_equal(failures, 0);
}

static void bad_samples(void** state)
{
    static const Fault faults[] = {
        {.name = "NaN", .value = NAN},
        {.name = "infinity", .value = INFINITY, .alternating = true},
        {.name = "1e30", .value = 1e30F, .alternating = true},
        {.name = "denormals", .value = FLT_MIN / 8, .alternating = true},
        {.name = "full-scale DC", .value = 1.0F},
    };
    try_faults(*state, faults, AUS_COUNT(faults));
}

static void bad_controls(void** state)
{
    static const Fault faults[] = {
        {.name = "NaN", .value = NAN, .on_controls = true},
        {.name = "1e30", .value = 1e30F, .on_controls = true},
        {.name = "minus infinity", .value = -INFINITY, .on_controls = true},
    };
    try_faults(*state, faults, AUS_COUNT(faults));
}

// One at a time, so that each end of a range meets the other controls' ordinary values.
static void each_control_beyond_its_range(void** state)
{
    static const float values[] = {NAN, -1e30F, INFINITY, 0.5F};
    const Subject* subject = *state;
    float* input = rig_patient(RATE, RATE);
    Rig* rig = rig_new(subject, RATE);
    for (uint32_t port = 0; port < subject->plugin->port_count; ++port) {
        for (unsigned v = 0; v < AUS_COUNT(values); ++v) {
            static float output[RATE];
            rig_use_setting(rig, port + v);
            rig->values[port] = subject->plugin->ports[port].kind == AUS_CONTROL ? values[v] : 0.0F;
            rig_run(rig, input, output, RATE);
            for (size_t i = 0; i < RATE; ++i) {
                assert_near(output[i], 0.0, 1000.0);
            }
        }
    }
    rig_free(rig);
    free(input);
}

// The plugins flush denormals while they run, and must leave the host's arithmetic as it was.
static void the_hosts_denormals_survive(void** state)
{
    float audio[64] = {0};
    Rig* rig = rig_new(*state, RATE);
    rig_run(rig, audio, audio, AUS_COUNT(audio));
    rig_free(rig);
    volatile float smallest = FLT_MIN;
    assert_true(smallest / 2 > 0.0F);
}

int main(int argc, char** argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_samples),
        cmocka_unit_test(bad_controls),
        cmocka_unit_test(each_control_beyond_its_range),
        cmocka_unit_test(the_hosts_denormals_survive),
    };
    return rig_main(argc, argv, tests, AUS_COUNT(tests));
}
