// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A day of audio, the same minute over and over, brings no drift and no growth in memory. It takes
// minutes, so `make endurance` runs it and `make test` does not.

#include "host-test/safety/rig.h"

#include "dsp/base/units.h"
#include "dsp/features/catalogue.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

// The two minutes that are compared lie a whole day apart, so that the meters' windows fall alike.
enum { SETTLED_MINUTE = 5, MINUTES = SETTLED_MINUTE + 24 * 60, SLOTS = 6000, BLOCK = 1000 };

typedef struct {
    float levels[SLOTS]; // of the output, each 10 ms
    double meters[AUS_MAX_PORTS];
} Minute;

static size_t heap_bytes(void)
{
    const struct mallinfo2 info = mallinfo2();
    return info.uordblks + info.hblkhd;
}

// Gives the output's levels and the meters' means.
static void observe(Rig* rig, const float* input, float* output, size_t count, Minute* minute)
{
    *minute = (Minute){0};
    for (size_t s = 0; s < SLOTS; ++s) {
        const size_t first = s * count / SLOTS;
        const size_t length = (s + 1) * count / SLOTS - first;
        rig_run(rig, input + first, output, length);
        for (size_t i = 0; i < length; ++i) {
            minute->levels[s] += fabsf(output[i]);
        }
        for (size_t i = 0; i < AUS_MAX_PORTS; ++i) {
            minute->meters[i] += rig->values[i] / (double)SLOTS;
        }
    }
}

// The tracker's network rounds its state, so it never quite repeats itself: an edge now and then
// falls a little differently. That moves a score's mean by some thousandths, however small it is.
static double wander(const AusPort* port)
{
    for (size_t i = 0; i < AUS_FINDING_COUNT; ++i) {
        const AusFinding* finding = aus_finding_at(i);
        if (finding->kind == AUS_FINDING_SCORE && strcmp(finding->symbol, port->symbol) == 0) {
            return 0.005;
        }
    }
    return 0.0;
}

static void compare(const AusPlugin* plugin, const Minute* early, const Minute* late)
{
    double difference = 0.0;
    double total = 0.0;
    for (size_t s = 0; s < SLOTS; ++s) {
        difference += fabsf(late->levels[s] - early->levels[s]);
        total += early->levels[s];
    }
    assert_true(total > 0.0);
    assert_near(difference / total, 0.0, 0.01); // a shift of 0.2 ms would be more
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        const double allowed = fmax(0.01 * fabs(early->meters[i]), wander(&plugin->ports[i]));
        if (!(fabs(late->meters[i] - early->meters[i]) <= allowed)) {
            fail_msg("%s went from %g to %g", plugin->ports[i].symbol, early->meters[i],
                     late->meters[i]);
        }
    }
}

static void a_day_brings_no_drift_and_no_growth(void** state)
{
    const Subject* subject = *state;
    const char* rate_text = getenv("AUSCULT_RATE");
    const double rate_hz = rate_text ? strtod(rate_text, NULL) : 2100.0;
    const size_t count = (size_t)(60 * rate_hz);
    Rig* rig = rig_new(subject, rate_hz);
    assert_non_null(rig);
    float* input = rig_patient(rate_hz, count);
    float* output = calloc(count, sizeof(float));

    // The gate's edges should show, and the simulated patient should repeat each minute.
    rig_set(rig, "listen", 1);
    rig_set(rig, "rate", 60);
    rig_set(rig, "variety", 0);
    rig_set(rig, "variability", 0);
    rig_set(rig, "noise", 0);

    static Minute early;
    static Minute late;
    const size_t bytes = heap_bytes();
    for (int minute = 1; minute <= MINUTES; ++minute) {
        if (minute == SETTLED_MINUTE || minute == MINUTES) {
            observe(rig, input, output, count, minute == MINUTES ? &late : &early);
        } else {
            rig_run_blocks(rig, input, output, count, BLOCK);
        }
    }
    assert_int_equal(heap_bytes(), bytes);
    rig_free(rig);
    free(input);
    free(output);
    compare(subject->plugin, &early, &late);
}

int main(int argc, char** argv)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_day_brings_no_drift_and_no_growth)};
    return rig_main(argc, argv, tests, AUS_COUNT(tests));
}
