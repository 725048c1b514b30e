// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The simulated patient for harness/simulate.py, set up through the heart plugin's port table.

#include "dsp/base/denormal.h"
#include "dsp/heart/heart.h"
#include "plugins/plugin.h"

#include <string.h>

#define BEAT_COLUMNS 10

/// Writes the defaults, and returns the count of ports.
int64_t aus_simulate_defaults(float* values);

/// Sets a control to the choice named `choice`, or if that is NULL to `value`. False if there is
/// no such control, choice or value.
bool aus_simulate_set(float* values, const char* symbol, const char* choice, double value);

/// Adds the patient to `audio` and writes a row of `beats` for each beat. Returns their count, or
/// -1 when out of memory.
int64_t aus_simulate(const float* values, double rate_hz, float* audio, int64_t count,
                     double* beats, int64_t capacity);

int64_t aus_simulate_defaults(float* values)
{
    for (uint32_t i = 0; i < aus_plugin_heart.port_count; ++i) {
        values[i] = aus_plugin_heart.ports[i].initial;
    }
    return aus_plugin_heart.port_count;
}

static double choice_value(const AusPort* port, const char* choice)
{
    for (int k = 0; port->choices && k <= (int)port->maximum; ++k) {
        if (strcmp(port->choices[k].symbol, choice) == 0) {
            return k;
        }
    }
    return port->minimum - 1.0;
}

bool aus_simulate_set(float* values, const char* symbol, const char* choice, double value)
{
    for (uint32_t i = AUS_FIRST_PORT; i < aus_plugin_heart.port_count; ++i) {
        const AusPort* port = &aus_plugin_heart.ports[i];
        if (port->kind == AUS_CONTROL && strcmp(port->symbol, symbol) == 0) {
            values[i] = (float)(choice ? choice_value(port, choice) : value);
            return values[i] >= port->minimum && values[i] <= port->maximum;
        }
    }
    return false;
}

typedef struct {
    double* rows;
    int64_t count;
    int64_t capacity;
} Table;

static void note_beat(void* context, const AusTrueBeat* beat)
{
    Table* table = context;
    const AusBeat* edges = &beat->edges;
    const double row[BEAT_COLUMNS] = {
        edges->s1_start_s, edges->s1_end_s, edges->s2_start_s, edges->s2_end_s,
        edges->end_s,      beat->a2_s,      beat->p2_s,        aus_true_split_ms(beat),
        beat->inspiration, beat->premature};
    if (table->count < table->capacity) {
        memcpy(table->rows + BEAT_COLUMNS * table->count++, row, sizeof(row));
    }
}

int64_t aus_simulate(const float* values, double rate_hz, float* audio, int64_t count,
                     double* beats, int64_t capacity)
{
    AusHeart* heart = aus_heart_new(rate_hz);
    if (!heart) {
        return -1;
    }
    Table table = {.capacity = capacity};
    table.rows = beats;
    const uint64_t mode = aus_denormal_flush();
    aus_plugin_heart.configure(heart, values, true);
    aus_heart_observe(heart, note_beat, &table);
    aus_heart_process(heart, audio, audio, (size_t)count);
    aus_denormal_restore(mode);
    aus_heart_free(heart);
    return table.count;
}
