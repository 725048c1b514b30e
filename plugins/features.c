// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/plugin.h"

#include "dsp/features/catalogue.h"
#include "dsp/features/meter.h"

#include <stdlib.h>
#include <string.h>

#define SPAN_FEATURES (AUS_FEATURE_COUNT - AUS_FEATURE_FUNDAMENTAL)

enum {
    WINDOW = AUS_FIRST_PORT,
    FIRST_FINDING,
    FUNDAMENTAL = FIRST_FINDING + AUS_LEADING_FINDINGS, // the other features follow in their order
    PORT_COUNT = FIRST_FINDING + AUS_FINDING_COUNT + SPAN_FEATURES
};

#define PORT_OF(finding)                                                                           \
    (FIRST_FINDING + (finding) + ((finding) < AUS_LEADING_FINDINGS ? 0 : SPAN_FEATURES))

static const AusChoice windows[] = {
    [AUS_FEATURE_WINDOW_LONG] = {"long", "6 s"},
    [AUS_FEATURE_WINDOW_BEAT] = {"beat", "One beat"},
};

#define VOICE "Voice features"
#define SPECTRUM "Spectrum"
#define POWERS "Sub-band powers"
#define LOGARITHMS "Log powers"

#define MOST_POWER 4 // a full-scale square wave has 0.7
#define LEAST_LOG_POWER (-30)

// A meter that idles at the bottom of its range.
#define RANGE(low, high) .flags = AUS_IDLES, .minimum = (low), .maximum = (high), .initial = (low)

// A host that shows only a few meters shows these, in this order.
#define RANK(symbol, which, rank) (AUS_FINDING_ID(symbol) == AUS_FINDING_ID(which) ? (rank) : 0)
#define PRIORITY(symbol)                                                                           \
    (RANK(symbol, heart_rate, 8) + RANK(symbol, quality, 7) + RANK(symbol, murmur, 6) +            \
     RANK(symbol, murmur_timing, 5) + RANK(symbol, rhythm, 4) + RANK(symbol, s3, 3) +              \
     RANK(symbol, s4, 2) + RANK(symbol, click, 1))

// clang-format off
#define FINDING(symbol, field, key, name, comment, group, kind, unit, low, high, list)             \
    [PORT_OF(AUS_FINDING_ID(symbol))] =                                                            \
        {AUS_METER, #symbol, name, comment, group, unit,                                           \
         .flags = (kind) == AUS_FINDING_NUMBER || (kind) == AUS_FINDING_SCORE ? AUS_IDLES : 0,     \
         .minimum = (low), .maximum = (high), .initial = (low), .choices = (list),               \
         .priority = PRIORITY(symbol)},
#define POWER(symbol, hz)                                                                          \
    {AUS_METER, symbol, symbol " Power " hz " Hz", "The sum of P over " hz " Hz.", POWERS,         \
     RANGE(0, MOST_POWER)}
#define LOG_POWER(symbol, hz)                                                                      \
    {AUS_METER, symbol, symbol " Log power " hz " Hz", "log10 of the sum of P over " hz " Hz.",    \
     LOGARITHMS, RANGE(LEAST_LOG_POWER, 1)}
// clang-format on

static const AusPort ports[] = {
    AUS_COMMON_PORTS,
    [WINDOW] =
        {AUS_CONTROL, "window", "Window",
         "What the voice and spectrum features cover: the last 6 s, or 0.4 s of the last beat.",
         AUS_CHOICES(windows)},
    [FUNDAMENTAL] = {AUS_METER, "fundamental", "Fundamental",
                     "The mean fundamental frequency of windows of 256 ms.", VOICE, AUS_UNIT_HZ,
                     RANGE(0, 500)},
    {AUS_METER, "shimmer_absolute", "Shimmer, absolute",
     "The mean change in the sum of absolute values from window to window.", VOICE, RANGE(-1, 512)},
    {AUS_METER, "shimmer_relative", "Shimmer, relative", "Absolute shimmer over the mean sum.",
     VOICE, RANGE(-1, 3)},
    {AUS_METER, "jitter_absolute", "Jitter, absolute",
     "The mean change in the first formant from window to window.", VOICE, AUS_UNIT_HZ,
     RANGE(-1, 1000)},
    {AUS_METER, "jitter_relative", "Jitter, relative", "Absolute jitter over the mean formant.",
     VOICE, RANGE(-1, 3)},
    {AUS_METER, "time_centroid", "Time centroid",
     "The centre of the energy, from the start of the 6 s or the 0.4 s.", VOICE, AUS_UNIT_S,
     RANGE(0, 6)},
    {AUS_METER, "frequency_centroid", "Frequency centroid",
     "The centre of the power spectrum in the 25-400 Hz band.", VOICE, AUS_UNIT_HZ, RANGE(0, 1000)},
    {AUS_METER, "bandwidth", "Bandwidth", "The standard deviation around that centre.", VOICE,
     AUS_UNIT_HZ, RANGE(0, 500)},
    {AUS_METER, "c1", "c1 Peak power",
     "The largest value of the power spectrum P from 10 to 200 Hz, in full scale squared.",
     SPECTRUM, RANGE(0, MOST_POWER)},
    {AUS_METER, "c2", "c2 Peak frequency", "Where P is largest.", SPECTRUM, AUS_UNIT_HZ,
     RANGE(0, 200)},
    {AUS_METER, "c3", "c3 Mean power", "The mean of P.", SPECTRUM, RANGE(0, MOST_POWER)},
    {AUS_METER, "c4", "c4 Centroid", "The centre of P.", SPECTRUM, AUS_UNIT_HZ, RANGE(0, 200)},
    {AUS_METER, "c5", "c5 Spread", "The standard deviation around the centroid.", SPECTRUM,
     AUS_UNIT_HZ, RANGE(0, 100)},
    {AUS_METER, "c6", "c6 Asymmetry", "The third moment around the centroid, in Hz cubed.",
     SPECTRUM, RANGE(-1e6F, 1e6F)},
    POWER("c7", "10-29"),
    POWER("c8", "29-48"),
    POWER("c9", "48-67"),
    POWER("c10", "67-86"),
    POWER("c11", "86-105"),
    POWER("c12", "105-124"),
    POWER("c13", "124-143"),
    POWER("c14", "143-162"),
    POWER("c15", "162-181"),
    POWER("c16", "181-200"),
    {AUS_METER, "c17", "c17 Mean log power", "The mean of log10 P.", LOGARITHMS,
     RANGE(LEAST_LOG_POWER, 1)},
    LOG_POWER("c18", "10-29"),
    LOG_POWER("c19", "29-48"),
    LOG_POWER("c20", "48-67"),
    LOG_POWER("c21", "67-86"),
    LOG_POWER("c22", "86-105"),
    LOG_POWER("c23", "105-124"),
    LOG_POWER("c24", "124-143"),
    LOG_POWER("c25", "143-162"),
    LOG_POWER("c26", "162-181"),
    LOG_POWER("c27", "181-200"),
    AUS_EACH_FINDING(FINDING)};

_Static_assert(sizeof(ports) == PORT_COUNT * sizeof(AusPort), "a port for each feature");

typedef struct {
    AusListener* listener;
    AusFeatureMeter* meter;
} Features;

static void destroy(void* self)
{
    Features* features = self;
    aus_listener_free(features->listener);
    aus_feature_meter_free(features->meter);
    free(features);
}

static void* create(double rate_hz)
{
    Features* features = malloc(sizeof(Features));
    if (!features) {
        return NULL;
    }
    *features = (Features){aus_listener_new(rate_hz), aus_feature_meter_new()};
    if (!features->listener || !features->meter) {
        destroy(features);
        return NULL;
    }
    return features;
}

static void reset(void* self)
{
    Features* features = self;
    aus_listener_reset(features->listener);
    aus_feature_meter_reset(features->meter);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    (void)at_once;
    aus_feature_meter_configure(((Features*)self)->meter, (AusFeatureWindow)values[WINDOW]);
    return 0;
}

static void process(void* self, const float* in, float* out, size_t count)
{
    Features* features = self;
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(features->listener, in + done, count - done, &frame);
        if (frame) {
            aus_feature_meter_step(features->meter, frame);
        }
    }
    memcpy(out, in, count * sizeof(float));
}

static void read_meters(const void* self, float* values)
{
    const AusFeatureReading* reading = aus_feature_meter_now(((const Features*)self)->meter);
    for (int i = 0; i < AUS_FINDING_COUNT; ++i) {
        values[PORT_OF(i)] = aus_finding_value(aus_finding_at((size_t)i), &reading->findings);
    }
    memcpy(values + FUNDAMENTAL, reading->features + AUS_FEATURE_FUNDAMENTAL,
           SPAN_FEATURES * sizeof(float));
}

const AusPlugin aus_plugin_features = {
    .name = "features",
    .title = "Auscult Features",
    .comment = "Measures heart rate, signal quality, rhythm, murmurs, extra sounds, and 37 "
               "published features. The audio passes unchanged.",
    .lv2_class = "AnalyserPlugin",
    .ladspa_id = AUS_LADSPA_BLOCK + 5,
    .ports = ports,
    .port_count = PORT_COUNT,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
};
