// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The layers of the small networks. train/export.py writes their weights as 12-bit integers with
// a scale a row, and the input is rounded to 12 bits likewise: half the memory traffic of floats,
// and the same sums on every processor.

#pragma once

#include <stddef.h>
#include <stdint.h>

/// The most inputs or outputs of a layer. 512 products of 12-bit numbers fit in 32 bits.
#define AUS_LAYER_MAX 512

/// A fully connected layer. Its arrays are padded with zeros to 8 outputs and 16 inputs.
typedef struct {
    size_t inputs;
    size_t outputs;
    const int16_t* weights; ///< a row an output
    const float* scales;
    const float* biases;
} AusLayer;

/// `out = weights * in + biases`. `in` and `out` may overlap.
void aus_layer_apply(const AusLayer* layer, const float* in, float* out);

/// Activations, in place. aus_tanh() is within 1e-4.
void aus_relu(float* values, size_t count);
void aus_tanh(float* values, size_t count);
void aus_softmax(float* values, size_t count);
float aus_sigmoid(float value);
