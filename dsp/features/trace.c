// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/trace.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <string.h>

// In ticks.
#define SHORTEST_PHASE 16
#define LONGEST_SYSTOLE 140
#define OPEN_AFTER_S2 70  // a beat without an end is followed this far,
#define OPEN_BEFORE_S1 32 // and closed with what came before it

#define DEPTH 1e-8F // AUS_TYPICAL_DEPTH_DB

#define SYSTOLE_SLOTS 10
#define SLOTS 26
#define CELLS ((size_t)SLOTS * AUS_BANDS)

// 1000 log10(power) within 0.003 dB, from a float's exponent and a cubic over its mantissa.
static int16_t level_of(float power)
{
    int32_t bits = 0;
    memcpy(&bits, &power, sizeof(bits));
    const float part = (float)(bits & 0x7FFFFF) * 0x1p-23F;
    const float octaves =
        (float)(bits - 0x3F800000) * 0x1p-23F + (0.42286F - 0.15639F * part) * part * (1.0F - part);
    return (int16_t)(int32_t)(aus_clamp(301.03F * octaves, 0.0F, 20000.0F) + 0.5F);
}

static void copy_ticks(AusTrace* trace, int at, const float* power, int count)
{
    const float per_silence = 1.0F / trace->silence;
    int16_t* levels = (int16_t*)trace->levels + (size_t)at * AUS_BANDS;
    for (int cell = 0; cell < count * AUS_BANDS; ++cell) {
        levels[cell] = level_of(power[cell] * per_silence + 1.0F);
    }
    // The upper bands count for more, since they time a sound more sharply.
    static const float weights[AUS_BANDS] = {0.3F, 1.0F, 2.0F, 3.0F, 4.0F, 4.0F, 3.0F, 2.0F};
    for (int tick = 0; tick < count; ++tick, power += AUS_BANDS) {
        float sum = 0.0F;
        for (size_t band = 0; band < AUS_BANDS; ++band) {
            sum += weights[band] * power[band];
        }
        trace->envelope[at + tick] = sqrtf(sum);
    }
}

// What lies outside the recording is taken to be as quiet as the nearest quiet moment inside it.
static void fill_unheard(AusTrace* trace, int from, int to, int heard_from, int heard_to)
{
    int quietest = heard_from;
    for (int tick = heard_from; tick < heard_to; ++tick) {
        quietest = trace->envelope[tick] < trace->envelope[quietest] ? tick : quietest;
    }
    for (int tick = from; tick < to; ++tick) {
        if (tick < heard_from || tick >= heard_to) {
            trace->envelope[tick] = trace->envelope[quietest];
            memcpy(trace->levels[tick], trace->levels[quietest], sizeof(trace->levels[tick]));
        }
    }
}

// Copies `count` ticks of the signal from `first` to the trace from `at`.
static bool take_stretch(AusTrace* trace, int at, const AusBands* bands, int64_t first, int count,
                         int64_t heard_end)
{
    const int64_t from = first > 0 ? first : 0;
    const int64_t to = first + count < heard_end ? first + count : heard_end;
    const float* power = to > from ? aus_bands_view(bands, from, (size_t)(to - from)) : NULL;
    if (power) {
        copy_ticks(trace, at + (int)(from - first), power, (int)(to - from));
        fill_unheard(trace, at, at + count, at + (int)(from - first), at + (int)(to - first));
    }
    return power != NULL;
}

bool aus_trace_take(AusTrace* trace, const AusBands* bands, const AusBeat* beat, double heard_s)
{
    const bool whole = !isnan(beat->end_s);
    const int64_t s1 = llround(beat->s1_start_s * AUS_TICK_HZ);
    const int64_t s2 = llround(beat->s2_start_s * AUS_TICK_HZ);
    const int64_t end = whole ? llround(beat->end_s * AUS_TICK_HZ) : s1;
    const int64_t diastole = whole ? end - s2 : OPEN_AFTER_S2 + OPEN_BEFORE_S1;
    if (s2 - s1 < SHORTEST_PHASE || s2 - s1 > LONGEST_SYSTOLE || diastole < SHORTEST_PHASE) {
        return false;
    }
    const float* systole = aus_bands_view(bands, s1, (size_t)(s2 - s1));
    const float silence =
        systole ? DEPTH * aus_largest_magnitude(systole, (size_t)(s2 - s1) * AUS_BANDS) : 0.0F;
    if (!isnormal(silence)) {
        return false;
    }
    const int cycle = (int)aus_min_size((size_t)(s2 - s1 + diastole), AUS_MOST_POINTS);
    trace->start_s = beat->s1_start_s;
    trace->silence = silence;
    trace->marks[AUS_MARK_S1] = AUS_TRACE_LEAD;
    trace->marks[AUS_MARK_S2] = AUS_TRACE_LEAD + (int)(s2 - s1);
    trace->marks[AUS_MARK_END] = AUS_TRACE_LEAD + cycle;

    const int64_t heard_end =
        (int64_t)fmin(floor(heard_s * AUS_TICK_HZ), (double)aus_bands_end(bands));
    const int late = whole ? (cycle - (int)(s2 - s1)) / 2 : OPEN_BEFORE_S1;
    const int early = trace->marks[AUS_MARK_END] - late;
    return take_stretch(trace, 0, bands, s1 - AUS_TRACE_LEAD, early, heard_end) &&
           take_stretch(trace, early, bands, end - late, late + AUS_TRACE_TAIL, heard_end);
}

static void take_slots(const AusTrace* trace, size_t mark, int count, float* cells)
{
    const int first = trace->marks[mark];
    const int length = trace->marks[mark + 1] - first;
    for (int slot = 0; slot < count; ++slot, cells += AUS_BANDS) {
        const int from = first + length * slot / count;
        const int to = first + length * (slot + 1) / count;
        for (int tick = from; tick < to; ++tick) {
            for (size_t band = 0; band < AUS_BANDS; ++band) {
                cells[band] += (float)trace->levels[tick][band] / (float)(to - from);
            }
        }
    }
}

static void outline(const AusTrace* trace, float* cells)
{
    take_slots(trace, AUS_MARK_S1, SYSTOLE_SLOTS, cells);
    take_slots(trace, AUS_MARK_S2, SLOTS - SYSTOLE_SLOTS, cells + SYSTOLE_SLOTS * AUS_BANDS);
    float means[AUS_BANDS] = {0};
    for (size_t cell = 0; cell < CELLS; ++cell) {
        means[cell % AUS_BANDS] += cells[cell] * (1.0F / SLOTS);
    }
    for (size_t cell = 0; cell < CELLS; ++cell) {
        cells[cell] -= means[cell % AUS_BANDS];
    }
}

float aus_trace_likeness(const AusTrace* a, const AusTrace* b)
{
    float x[CELLS] = {0};
    float y[CELLS] = {0};
    outline(a, x);
    outline(b, y);
    return aus_dot(x, y, CELLS) / sqrtf(aus_dot(x, x, CELLS)) / sqrtf(aus_dot(y, y, CELLS));
}
