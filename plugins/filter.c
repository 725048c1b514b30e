// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/choices.h"
#include "plugins/plugin.h"

#include "dsp/filter/filter.h"
#include "dsp/filter/fir.h"

#include <math.h>

#define SILENCE_DB (-120)

enum {
    BAND = AUS_FIRST_PORT,
    HUM,
    GAIN,
    LOW,
    HIGH,
    LEVEL,
    CLIPPING,
    OUTPUT_LEVEL,
    HUM_FREQUENCY,
    HUM_LEVEL,
    PORT_COUNT
};

static const AusChoice hums[] = {
    [AUS_HUM_AUTO] = {"auto", "Auto"},
    [AUS_HUM_OFF] = {"off", "Off"},
    [AUS_HUM_50] = {"50", "50 Hz"},
    [AUS_HUM_60] = {"60", "60 Hz"},
};

static const AusPort ports[PORT_COUNT] = {
    AUS_COMMON_PORTS,
    [BAND] = {AUS_CONTROL, "band", "Band",
              "What is let through. Wavelet and linear phase have 150 ms of latency.",
              AUS_CHOICES(aus_band_choices)},
    [HUM] = {AUS_CONTROL, "hum", "Hum removal",
             "Which mains hum to remove, with its harmonics. Without hum it does nothing.",
             AUS_CHOICES(hums)},
    [GAIN] = {AUS_CONTROL, "gain", "Gain", "Applied after the band.", .unit = AUS_UNIT_DB,
              .minimum = -40, .maximum = 40},
    [LOW] = {AUS_CONTROL, "low", "Custom low edge", "Where the custom band starts.",
             .unit = AUS_UNIT_HZ, .flags = AUS_LOGARITHMIC, .minimum = 5, .maximum = 3125,
             .initial = 25},
    [HIGH] = {AUS_CONTROL, "high", "Custom high edge", "Where the custom band ends.",
              .unit = AUS_UNIT_HZ, .flags = AUS_LOGARITHMIC, .minimum = 20, .maximum = 8000,
              .initial = 400},
    [LEVEL] = {AUS_METER, "level", "Input level",
               "The input's peak over the last 2 s. Set the preamplifier for about -12 dB.",
               .unit = AUS_UNIT_DB, .minimum = SILENCE_DB, .maximum = 12, .initial = SILENCE_DB},
    [CLIPPING] = {AUS_METER, "clipping", "Clipping",
                  "The input reached full scale in the last 2 s: turn the preamplifier down.",
                  .flags = AUS_TOGGLE, .maximum = 1},
    [OUTPUT_LEVEL] = {AUS_METER, "output_level", "Output level",
                      "The peak after the band and the gain, over the last 2 s.",
                      .unit = AUS_UNIT_DB, .minimum = SILENCE_DB, .maximum = 12,
                      .initial = SILENCE_DB},
    [HUM_FREQUENCY] = {AUS_METER, "hum_frequency", "Hum frequency",
                       "The mains frequency, while hum is being removed.", .unit = AUS_UNIT_HZ,
                       .flags = AUS_IDLES, .maximum = 70},
    [HUM_LEVEL] = {AUS_METER, "hum_level", "Hum level", "How loud the hum is that is removed.",
                   .unit = AUS_UNIT_DB, .flags = AUS_IDLES, .minimum = SILENCE_DB, .maximum = 12,
                   .initial = SILENCE_DB},
};

static void* create(double rate_hz)
{
    return aus_filter_new(rate_hz);
}

static void destroy(void* self)
{
    aus_filter_free(self);
}

static void reset(void* self)
{
    aus_filter_reset(self);
}

// LADSPA hosts work a logarithmic default out for themselves, and differ in its last digits.
static double edge_hz(float value)
{
    return round(value * 100.0) / 100.0;
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    const AusFilterSettings settings = {
        .band = {(AusBandKind)values[BAND], edge_hz(values[LOW]), edge_hz(values[HIGH])},
        .hum = (AusHumMode)values[HUM],
        .gain_db = values[GAIN],
    };
    return aus_filter_configure(self, &settings, at_once);
}

static void process(void* self, const float* in, float* out, size_t count)
{
    aus_filter_process(self, in, out, count);
}

static void read_meters(const void* self, float* values)
{
    const AusFilterReading reading = aus_filter_reading(self);
    values[LEVEL] = reading.input_db;
    values[CLIPPING] = reading.clipping ? 1.0F : 0.0F;
    values[OUTPUT_LEVEL] = reading.output_db;
    values[HUM_FREQUENCY] = reading.hum.mains_hz;
    values[HUM_LEVEL] = reading.hum.level_db;
}

const AusPlugin aus_plugin_filter = {
    .name = "filter",
    .title = "Auscult Filter",
    .comment = "Keeps the band of the heart sounds, and removes offset and mains hum.",
    .lv2_class = "FilterPlugin",
    .ladspa_id = AUS_LADSPA_BLOCK + 1,
    .ports = ports,
    .port_count = PORT_COUNT,
    .longest_latency_s = AUS_FIR_LATENCY_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
};
