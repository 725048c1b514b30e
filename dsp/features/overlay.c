// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/overlay.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <stdlib.h>
#include <string.h>

// A detector's marks are coarser than a click is long, so each sound is moved to where its envelope
// best fits the others'. In ticks:
#define BEFORE_MARK 10
#define WINDOW 32
#define MOST_SHIFT 12
#define SHIFT_COST 0.0006F // of the correlation, for the square of the shift
#define ROUNDS 2

// A beat whose systole is off the usual one by more than this share was probably marked wrongly.
#define ODD_SYSTOLE 0.25F

// Sounds keep their distance from the nearer of S1 and S2 when a cycle grows, so only the middle of
// a phase is stretched. Its ends are at most these ticks, and these shares of it.
static const struct {
    int head, tail;
    float head_share, tail_share;
} rigid[] = {{24, 12, 0.4F, 0.2F}, {48, 32, 0.5F, 0.35F}};

// Noise only adds power, so a level is the mean of the beats ranked from 20% to 65%.
#define LOW_RANK 0.2F
#define HIGH_RANK 0.65F

#define CHUNK_POINTS 8
#define CHUNK ((size_t)CHUNK_POINTS * AUS_BANDS)

typedef struct {
    const AusTrace* trace;
    int marks[AUS_MARKS];
    int16_t lift; // brings its levels to the first layer's scale
} Layer;

static int usual_length(const Layer* layers, size_t count, size_t mark)
{
    float lengths[AUS_MOST_OVERLAID];
    for (size_t i = 0; i < count; ++i) {
        lengths[i] = (float)(layers[i].marks[mark + 1] - layers[i].marks[mark]);
    }
    return (int)lroundf(aus_median(lengths, count));
}

static size_t drop_odd(Layer* layers, size_t count)
{
    const float usual = (float)usual_length(layers, count, AUS_MARK_S1);
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
        const int length = layers[i].marks[AUS_MARK_S2] - layers[i].marks[AUS_MARK_S1];
        if (fabsf((float)length - usual) <= ODD_SYSTOLE * usual) {
            layers[kept++] = layers[i];
        }
    }
    return kept > 0 ? kept : count;
}

static const float* window_at(const Layer* layer, int mark)
{
    return layer->trace->envelope + mark - BEFORE_MARK;
}

static float norm(const float* window)
{
    return sqrtf(aus_dot(window, window, WINDOW)) + 1e-30F;
}

static void mean_window(const Layer* layers, size_t count, size_t mark, float* mean)
{
    memset(mean, 0, WINDOW * sizeof(float));
    for (size_t i = 0; i < count; ++i) {
        const float* window = window_at(&layers[i], layers[i].marks[mark]);
        const float weight = 1.0F / norm(window);
        for (size_t tick = 0; tick < WINDOW; ++tick) {
            mean[tick] += weight * window[tick];
        }
    }
}

static int best_shift(const Layer* layer, size_t mark, const float* mean)
{
    const float mean_norm = norm(mean);
    float best_fit = -INFINITY;
    int best = 0;
    for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT; ++shift) {
        const float* window = window_at(layer, layer->trace->marks[mark] + shift);
        const float fit = aus_dot(window, mean, WINDOW) / norm(window) / mean_norm -
                          SHIFT_COST * (float)(shift * shift);
        if (fit > best_fit) {
            best_fit = fit;
            best = shift;
        }
    }
    return best;
}

static void align(Layer* layers, size_t count)
{
    for (size_t round = 0; round < ROUNDS && count > 1; ++round) {
        float means[2][WINDOW];
        mean_window(layers, count, AUS_MARK_S1, means[0]);
        mean_window(layers, count, AUS_MARK_S2, means[1]);
        for (Layer* layer = layers; layer < layers + count; ++layer) {
            int marks[AUS_MARKS];
            for (size_t mark = 0; mark < AUS_MARKS; ++mark) {
                marks[mark] =
                    layer->trace->marks[mark] + best_shift(layer, mark, means[mark == AUS_MARK_S2]);
            }
            if (marks[1] - marks[0] >= MOST_SHIFT && marks[2] - marks[1] >= MOST_SHIFT) {
                memcpy(layer->marks, marks, sizeof(marks));
            }
        }
    }
}

// The tick of a beat that lies under a point of the picture, whose phases have these lengths.
static int tick_under(const Layer* layer, const int* lengths, int point)
{
    const size_t phase = point >= lengths[0];
    const int along = phase ? point - lengths[0] : point;
    const int usual = lengths[phase];
    const int own = layer->marks[phase + 1] - layer->marks[phase];
    const float shorter = (float)(own < usual ? own : usual);
    const int head = (int)aus_clamp(rigid[phase].head_share * shorter, 0, (float)rigid[phase].head);
    const int tail = (int)aus_clamp(rigid[phase].tail_share * shorter, 0, (float)rigid[phase].tail);
    if (along < head) {
        return layer->marks[phase] + along;
    }
    if (along >= usual - tail) {
        return layer->marks[phase + 1] - (usual - along);
    }
    return layer->marks[phase] + head +
           (2 * (along - head) + 1) * (own - head - tail) / (2 * (usual - head - tail));
}

static void order(int16_t* restrict low, int16_t* restrict high)
{
    for (size_t cell = 0; cell < CHUNK; ++cell) {
        const int16_t a = low[cell];
        const int16_t b = high[cell];
        low[cell] = (int16_t)(a < b ? a : b);
        high[cell] = (int16_t)(a < b ? b : a);
    }
}

// Writes the levels of CHUNK_POINTS points, and returns the sum of their interquartile ranges.
static float average_chunk(const Layer* layers, size_t count, const int* lengths, int first,
                           int16_t* levels)
{
    if (count == 0) {
        return 0.0F;
    }
    // An insertion sort of every cell at once, which has no branch and vectorises.
    int16_t ranked[AUS_MOST_OVERLAID][CHUNK];
    for (size_t i = 0; i < count; ++i) {
        for (int point = 0; point < CHUNK_POINTS; ++point) {
            const int tick =
                tick_under(&layers[i], lengths, (first + point) % (lengths[0] + lengths[1]));
            memcpy(&ranked[i][point * AUS_BANDS], layers[i].trace->levels[tick],
                   AUS_BANDS * sizeof(int16_t));
        }
        for (size_t cell = 0; cell < CHUNK; ++cell) {
            ranked[i][cell] = (int16_t)(ranked[i][cell] + layers[i].lift);
        }
        for (size_t rank = i; rank > 0; --rank) {
            order(ranked[rank - 1], ranked[rank]);
        }
    }
    const float low = LOW_RANK * (float)count;
    const float high = HIGH_RANK * (float)count;
    float means[CHUNK] = {0};
    for (size_t rank = (size_t)low; (float)rank < high && rank < count; ++rank) {
        const float weight =
            (aus_clamp((float)rank + 1, low, high) - aus_clamp((float)rank, low, high)) /
            (high - low);
        for (size_t cell = 0; cell < CHUNK; ++cell) {
            means[cell] += weight * (float)ranked[rank][cell];
        }
    }
    int ranges = 0;
    for (size_t cell = 0; cell < CHUNK; ++cell) {
        levels[cell] = (int16_t)means[cell];
        ranges += ranked[count - 1 - count / 4][cell] - ranked[count / 4][cell];
    }
    return (float)ranges;
}

static void scale_to_loudest(int16_t* levels, size_t count)
{
    int loudest = INT16_MIN;
    for (size_t cell = 0; cell < count; ++cell) {
        loudest = levels[cell] > loudest ? levels[cell] : loudest;
    }
    const int deepest = -AUS_TYPICAL_DEPTH_DB * AUS_STEPS_A_DB;
    for (size_t cell = 0; cell < count; ++cell) {
        const int level = levels[cell] - loudest;
        levels[cell] = (int16_t)(level > deepest ? level : deepest);
    }
}

void aus_overlay(const AusTrace* const* traces, size_t count, AusTypicalBeat* typical)
{
    _Static_assert(AUS_MOST_POINTS % CHUNK_POINTS == 0, "the last chunk fits");
    _Static_assert(BEFORE_MARK + MOST_SHIFT <= AUS_TRACE_LEAD &&
                       WINDOW - BEFORE_MARK + MOST_SHIFT <= AUS_TRACE_TAIL,
                   "a moved window lies in its trace");
    Layer layers[AUS_MOST_OVERLAID];
    for (size_t i = 0; i < count; ++i) {
        const float lift_db = 10.0F * log10f(traces[i]->silence / traces[0]->silence);
        layers[i].trace = traces[i];
        layers[i].lift = (int16_t)lroundf(aus_clamp(lift_db, -100.0F, 100.0F) * AUS_STEPS_A_DB);
        memcpy(layers[i].marks, traces[i]->marks, sizeof(layers[i].marks));
    }
    count = drop_odd(layers, count);
    align(layers, count);

    // The points are even in number, since the network reads them in pairs.
    const int systole = usual_length(layers, count, AUS_MARK_S1);
    const int cycle = systole + usual_length(layers, count, AUS_MARK_S2);
    const int points = (cycle < AUS_MOST_POINTS ? cycle : AUS_MOST_POINTS) / 2 * 2;
    const int lengths[] = {systole, points - systole};
    *typical = (AusTypicalBeat){.beats = (uint32_t)count,
                                .points = (uint32_t)points,
                                .s2_mark_ms = (float)(systole * AUS_POINT_MS)};
    int16_t* levels = (int16_t*)typical->levels;
    float ranges = 0.0F;
    int done = 0;
    for (; done < points; done += CHUNK_POINTS) {
        ranges += average_chunk(layers, count, lengths, done, levels + (size_t)done * AUS_BANDS);
    }
    typical->scatter_db = ranges / (float)(2 * done * AUS_BANDS * AUS_STEPS_A_DB);
    scale_to_loudest(levels, (size_t)points * AUS_BANDS);
    memset(levels + (size_t)points * AUS_BANDS, 0,
           (size_t)(done - points) * sizeof(typical->levels[0]));
}
