// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/reader.h"

#include "dsp/base/units.h"
#include "dsp/net/byte_layer.h"
#include "dsp/net/layer.h"

#include <string.h>

#include "dsp/features/reader_weights.inc"

// The ear hears little of the lowest bands, where most of a chest's power lies.
static const float ear_db[AUS_BANDS] = {-16, -9, -4, 0, 3, 5, 6, 6};

// What lies deeper below the loudest is not heard, so digital silence and a quiet room are the
// same.
#define DEPTH_DB 62.0F
#define MOST_CONTRAST_DB 24.0F
#define QUIET_POINTS 8

// A place is seen with a point on either side. A point is seen in three ways: against the loudest
// of all, and against its own band's quietest and loudest, which no stethoscope or filter changes.
#define SEEN_POINTS (AUS_PLACE_POINTS + 2)
#define POINT_INPUTS (3 * (size_t)AUS_BANDS)
#define TIME_INPUTS 10

// Each layer hears a place and the two that are this far from it.
static const struct {
    const AusByteLayer* layer;
    int reach;
} layers[] = {{&layer_0, 1}, {&layer_1, 2},  {&layer_2, 4},
              {&layer_3, 8}, {&layer_4, 16}, {&layer_5, 1}};

#define LAYERS_BEFORE_CONTEXT 3
#define STAGES (AUS_COUNT(layers) + 2)
#define PLACES_A_STEP 48

static int place_count(const AusTypicalBeat* beat)
{
    return (int)beat->points / AUS_PLACE_POINTS;
}

void aus_reader_begin(AusReader* reader, const AusTypicalBeat* beat)
{
    float* quietest = reader->quietest_db;
    float* loudest = reader->loudest_db;
    for (size_t band = 0; band < AUS_BANDS; ++band) {
        quietest[band] = INFINITY;
        loudest[band] = -INFINITY;
    }
    for (size_t first = 0; first + QUIET_POINTS <= beat->points; first += AUS_PLACE_POINTS) {
        float sums[AUS_BANDS] = {0};
        for (size_t point = first; point < first + QUIET_POINTS; ++point) {
            for (size_t band = 0; band < AUS_BANDS; ++band) {
                const float level = (float)beat->levels[point][band] * (1.0F / AUS_STEPS_A_DB);
                sums[band] += level * (1.0F / QUIET_POINTS);
                loudest[band] = level > loudest[band] ? level : loudest[band];
            }
        }
        for (size_t band = 0; band < AUS_BANDS; ++band) {
            quietest[band] = sums[band] < quietest[band] ? sums[band] : quietest[band];
        }
    }
    reader->done = false;
    reader->stage = 0;
    reader->place = 0;
}

static void view_points(const AusReader* reader, const AusTypicalBeat* beat, int first, float* row)
{
    float top = -INFINITY;
    for (size_t band = 0; band < AUS_BANDS; ++band) {
        top = aus_clamp(reader->loudest_db[band] + ear_db[band], top, INFINITY);
    }
    for (int point = first; point < first + SEEN_POINTS; ++point, row += POINT_INPUTS) {
        const int16_t* levels = aus_typical_at(beat, point);
        for (size_t band = 0; band < AUS_BANDS; ++band) {
            const float gain = ear_db[band] - top;
            const float level =
                aus_clamp((float)levels[band] * (1.0F / AUS_STEPS_A_DB) + gain, -DEPTH_DB, 0.0F);
            const float low = aus_clamp(reader->quietest_db[band] + gain, -DEPTH_DB, 0.0F);
            const float high = aus_clamp(reader->loudest_db[band] + gain, -DEPTH_DB, 0.0F);
            row[band] = level / 16.0F + 2.0F;
            row[AUS_BANDS + band] = aus_clamp(level - low, 0.0F, MOST_CONTRAST_DB) / 8.0F - 1.0F;
            row[2 * AUS_BANDS + band] = aus_clamp(level - high, -MOST_CONTRAST_DB, 0) / 8.0F + 2.0F;
        }
    }
}

static void view_times(const AusTypicalBeat* beat, int place, float* row)
{
    const float ms = ((float)place + 0.5F) * AUS_PLACE_MS;
    const float cycle_ms = aus_typical_cycle_ms(beat);
    const float s2_ms = beat->s2_mark_ms;
    const float diastole_ms = cycle_ms - s2_ms;
    const bool systole = ms < s2_ms;
    row[0] = aus_clamp(ms / 100.0F, 0.0F, 3.0F) - 2.0F;
    row[1] = aus_clamp((cycle_ms - ms) / 100.0F, 0.0F, 3.0F) - 2.0F;
    row[2] = aus_clamp((ms - s2_ms) / 75.0F, -2.0F, 2.0F);
    row[3] = aus_clamp((ms - s2_ms) / 200.0F, -2.0F, 2.0F);
    row[4] = systole ? 1.0F : -1.0F;
    row[5] = 4.0F * (systole ? ms / s2_ms : (ms - s2_ms) / diastole_ms) - 2.0F;
    row[6] = aus_clamp(s2_ms / 100.0F, 0.0F, 5.0F) - 3.0F;
    row[7] = aus_clamp(diastole_ms / 250.0F, 0.0F, 4.0F) - 2.0F;
    row[8] = 3.0F / sqrtf((float)beat->beats) - 1.5F;
    row[9] = aus_clamp(beat->scatter_db / 1.5F, 0.0F, 4.0F) - 1.5F;
}

static void hear_place(AusReader* reader, const AusTypicalBeat* beat, int place)
{
    float row[SEEN_POINTS * POINT_INPUTS + TIME_INPUTS];
    view_points(reader, beat, place * AUS_PLACE_POINTS - 1, row);
    view_times(beat, place, row + SEEN_POINTS * POINT_INPUTS);
    aus_layer_apply(&input_layer, row, reader->units[0][place]);
    aus_relu(reader->units[0][place], AUS_READER_UNITS);
}

static void refine_place(AusReader* reader, size_t index, int places, int place)
{
    float(*from)[AUS_READER_UNITS] = reader->units[index % 2];
    float* to = reader->units[(index + 1) % 2][place];
    const int reach = layers[index].reach % places;
    float row[3 * AUS_READER_UNITS];
    memcpy(row, from[place >= reach ? place - reach : place - reach + places], sizeof(*from));
    memcpy(row + AUS_READER_UNITS, from[place], sizeof(*from));
    memcpy(row + 2 * AUS_READER_UNITS,
           from[place + reach < places ? place + reach : place + reach - places], sizeof(*from));
    aus_byte_layer_apply(layers[index].layer, row, row);
    for (size_t unit = 0; unit < AUS_READER_UNITS; ++unit) {
        to[unit] = from[place][unit] + (row[unit] > 0.0F ? row[unit] : 0.0F);
    }
}

// Tells every place about the beat as a whole.
static void add_context(float (*units)[AUS_READER_UNITS], int places)
{
    float context[AUS_READER_UNITS] = {0};
    for (int place = 0; place < places; ++place) {
        for (size_t unit = 0; unit < AUS_READER_UNITS; ++unit) {
            context[unit] += units[place][unit] * (1.0F / (float)places);
        }
    }
    aus_layer_apply(&context_layer, context, context);
    for (int place = 0; place < places; ++place) {
        for (size_t unit = 0; unit < AUS_READER_UNITS; ++unit) {
            units[place][unit] += context[unit];
        }
    }
}

void aus_reader_step(AusReader* reader, const AusTypicalBeat* beat)
{
    const int places = place_count(beat);
    for (int done = 0; done < PLACES_A_STEP && reader->stage < STAGES; ++done) {
        const int place = reader->place++;
        if (reader->stage == 0) {
            hear_place(reader, beat, place);
        } else if (reader->stage <= AUS_COUNT(layers)) {
            refine_place(reader, reader->stage - 1, places, place);
        } else {
            aus_layer_apply(&output_layer, reader->units[AUS_COUNT(layers) % 2][place],
                            reader->logits[place]);
        }
        if (reader->place == places) {
            if (reader->stage == LAYERS_BEFORE_CONTEXT) {
                add_context(reader->units[LAYERS_BEFORE_CONTEXT % 2], places);
            }
            reader->place = 0;
            ++reader->stage;
        }
    }
    reader->done = reader->stage == STAGES;
}
