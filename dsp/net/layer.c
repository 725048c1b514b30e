// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/net/layer.h"

#include "dsp/net/activation.h"

#include <string.h>

#define FULL_SCALE 2047.0F

// Adding and subtracting this rounds a float to the nearest integer, in a loop that vectorises.
#define ROUNDER 0x1.8p23F

AUS_INLINE void apply(const AusLayer* layer, const float* in, float* out)
{
    const size_t inputs = layer->inputs;
    const size_t outputs = layer->outputs;
    const size_t columns = (inputs + 15) / 16 * 16;
    _Alignas(32) int16_t rounded[AUS_LAYER_MAX];
    _Alignas(32) int32_t sums[AUS_LAYER_MAX];

    const float step = aus_clamp(aus_largest_magnitude(in, inputs), 1e-20F, 1e20F) / FULL_SCALE;
    const float per_step = 1.0F / step;
    memset(rounded + columns - 16, 0, 16 * sizeof(int16_t));
    for (size_t i = 0; i < inputs; ++i) {
        const float shifted = aus_clamp(in[i] * per_step, -FULL_SCALE, FULL_SCALE) + ROUNDER;
        rounded[i] = (int16_t)(int32_t)(shifted - ROUNDER);
    }
    aus_matrix_product(layer->weights, rounded, sums, (outputs + 7) / 8 * 8, columns);
    const float* scales = layer->scales;
    const float* biases = layer->biases;
    for (size_t i = 0; i < outputs; ++i) {
        out[i] = (float)sums[i] * step * scales[i] + biases[i];
    }
}

AUS_AVX2 static void apply_avx2(const AusLayer* layer, const float* in, float* out)
{
    apply(layer, in, out);
}

void aus_layer_apply(const AusLayer* layer, const float* in, float* out)
{
    if (aus_use_avx2()) {
        apply_avx2(layer, in, out);
    } else {
        apply(layer, in, out);
    }
}

void aus_relu(float* values, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = values[i] > 0.0F ? values[i] : 0.0F;
    }
}

void aus_tanh(float* values, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = aus_fast_tanh(values[i]);
    }
}

void aus_softmax(float* values, size_t count)
{
    float largest = -INFINITY;
    for (size_t i = 0; i < count; ++i) {
        largest = values[i] > largest ? values[i] : largest;
    }
    float sum = 0.0F;
    for (size_t i = 0; i < count; ++i) {
        values[i] = expf(aus_clamp(values[i] - largest, -60.0F, 0.0F));
        sum += values[i];
    }
    for (size_t i = 0; i < count; ++i) {
        values[i] /= sum;
    }
}

float aus_sigmoid(float value)
{
    return 1.0F / (1.0F + expf(aus_clamp(-value, -60.0F, 60.0F)));
}
