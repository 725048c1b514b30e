// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/envelope/envelope.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <stdlib.h>

// 441 approximation samples span 2,560 of the history's.
#define CYCLE_VALUES 441
#define CYCLE_SAMPLES 2560

// The scaling function is cut off 36 ms from its centre, and tabled at 16 points a sample.
#define REACH 72
#define TAPS (2 * REACH)
#define PHASES 16

// The maximum is kept for each 32 values (93 ms).
#define BLOCK 32
#define BLOCKS 108

// What nothing has come within 3 dB of for 4 s was a knock or a step.
#define KNOCK_BLOCKS 43
#define KNOCK_RATIO 2.0F

#define SMOOTHING_TAPS 7
static const float hann[SMOOTHING_TAPS] = {0.0366117F, 0.125F, 0.2133883F, 0.25F,
                                           0.2133883F, 0.125F, 0.0366117F};

typedef struct {
    bool started;
    int64_t next; // the approximation sample to compute
    float band[2];
    float raw[SMOOTHING_TAPS];
    float values[AUS_ENVELOPE_KEPT];
    float block_maxima[BLOCKS];
    float maximum;
} State;

struct AusEnvelope {
    AusEnvelopeKind kind;
    float kernels[PHASES + 1][TAPS];
    State state;
};

AusEnvelope* aus_envelope_new(AusEnvelopeKind kind)
{
    AusEnvelope* envelope = calloc(1, sizeof(AusEnvelope));
    float fine[TAPS * PHASES + 1];
    if (!envelope || !aus_dmey_kernel(fine, AUS_COUNT(fine), AUS_ANALYSIS_HZ * PHASES,
                                      -(double)REACH / AUS_ANALYSIS_HZ)) {
        free(envelope);
        return NULL;
    }
    envelope->kind = kind;
    for (size_t phase = 0; phase <= PHASES; ++phase) {
        for (size_t i = 0; i < AUS_COUNT(envelope->kernels[0]); ++i) {
            envelope->kernels[phase][i] = PHASES * fine[(i + 1) * PHASES - phase];
        }
    }
    return envelope;
}

void aus_envelope_free(AusEnvelope* envelope)
{
    free(envelope);
}

void aus_envelope_reset(AusEnvelope* envelope)
{
    envelope->state = (State){0};
}

int64_t aus_envelope_end(const AusEnvelope* envelope)
{
    const int64_t lag = envelope->kind == AUS_ENVELOPE_SMOOTH ? 1 + SMOOTHING_TAPS / 2 : 1;
    return envelope->state.next > lag ? envelope->state.next - lag : 0;
}

// The history's sample at or just before approximation sample `index`.
static int64_t sample_at(int64_t index)
{
    return index * CYCLE_SAMPLES / CYCLE_VALUES;
}

static float approximate(const AusEnvelope* envelope, const AusHistory* history, int64_t index)
{
    const float* samples = aus_history_view(history, sample_at(index) + 1 - REACH, TAPS);
    if (!samples) {
        return 0.0F;
    }
    const int64_t fine = index * CYCLE_SAMPLES % CYCLE_VALUES * PHASES;
    float around[2];
    aus_dots(samples, envelope->kernels[fine / CYCLE_VALUES], TAPS, TAPS, around, 2);
    return around[0] + (around[1] - around[0]) * (float)(fine % CYCLE_VALUES) / CYCLE_VALUES;
}

static float smooth(State* state, float energy)
{
    float sum = hann[SMOOTHING_TAPS - 1] * energy;
    for (size_t i = 0; i + 1 < SMOOTHING_TAPS; ++i) {
        state->raw[i] = state->raw[i + 1];
        sum += hann[i] * state->raw[i];
    }
    state->raw[SMOOTHING_TAPS - 1] = energy;
    return sum > 0.0F ? sum : 0.0F;
}

// Begins block `number`, in the place of the oldest.
static void start_block(AusEnvelope* envelope, int64_t number)
{
    State* state = &envelope->state;
    state->block_maxima[number % BLOCKS] = 0.0F;
    float recent = 0.0F;
    state->maximum = 0.0F;
    for (int64_t age = 1; age < BLOCKS && age <= number; ++age) {
        float* block = &state->block_maxima[(number - age) % BLOCKS];
        if (envelope->kind == AUS_ENVELOPE_SMOOTH && age > KNOCK_BLOCKS &&
            *block > KNOCK_RATIO * recent) {
            *block = 0.0F;
        }
        state->maximum = *block > state->maximum ? *block : state->maximum;
        recent = age <= KNOCK_BLOCKS ? state->maximum : recent;
    }
}

static void keep(AusEnvelope* envelope, int64_t index, float value)
{
    State* state = &envelope->state;
    if (index % BLOCK == 0) {
        start_block(envelope, index / BLOCK);
    }
    state->values[index % AUS_ENVELOPE_KEPT] = value;
    float* block = &state->block_maxima[index / BLOCK % BLOCKS];
    if (value > *block) {
        *block = value;
        state->maximum = fmaxf(state->maximum, value);
    }
}

size_t aus_envelope_step(AusEnvelope* envelope, const AusHistory* history)
{
    State* state = &envelope->state;
    const int64_t end = aus_history_end(history);
    if (!state->started && end > AUS_FRAME_SAMPLES + REACH) {
        state->next = (end - AUS_FRAME_SAMPLES - REACH) * CYCLE_VALUES / CYCLE_SAMPLES;
    }
    state->started = true;
    const int64_t first = aus_envelope_end(envelope);
    while (sample_at(state->next) + REACH < end) {
        const float newest = approximate(envelope, history, state->next++);
        const float energy = state->band[1] * state->band[1] - newest * state->band[0];
        state->band[0] = state->band[1];
        state->band[1] = newest;
        const float value = envelope->kind == AUS_ENVELOPE_SMOOTH ? smooth(state, energy) : energy;
        if (aus_envelope_end(envelope) > 0) {
            keep(envelope, aus_envelope_end(envelope) - 1, value);
        }
    }
    return (size_t)(aus_envelope_end(envelope) - first);
}

float aus_envelope_value(const AusEnvelope* envelope, int64_t index)
{
    const int64_t age = aus_envelope_end(envelope) - index;
    return index >= 0 && age > 0 && age <= AUS_ENVELOPE_KEPT
               ? envelope->state.values[index % AUS_ENVELOPE_KEPT]
               : 0.0F;
}

float aus_envelope_newest(const AusEnvelope* envelope, size_t count)
{
    const int64_t end = aus_envelope_end(envelope);
    float largest = 0.0F;
    for (int64_t index = end - (int64_t)count; index < end; ++index) {
        const float value = aus_envelope_value(envelope, index);
        largest = value > largest ? value : largest;
    }
    return largest;
}

float aus_envelope_maximum(const AusEnvelope* envelope)
{
    return envelope->state.maximum;
}
