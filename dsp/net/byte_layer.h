// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A fully connected layer in 8 bits, for a network that runs on every frame. It takes half the time
// of an AusLayer (layer.h) and is right to about 1%. train/export.py writes the weights with a
// scale a row, and the input is rounded to 256 steps between its least and its greatest value.
// Every processor gives the same result, to the bit.

#pragma once

#include <stddef.h>
#include <stdint.h>

#define AUS_BYTE_LAYER_MAX 240 ///< inputs or outputs
#define AUS_BYTE_ROWS 24       ///< in a tile of weights
#define AUS_BYTE_COLUMNS 4

/// The arrays are padded with zeros to whole tiles.
typedef struct {
    size_t inputs; ///< a multiple of 16
    size_t outputs;
    /// Tile after tile along each band of rows, and row after row in a tile. The weights of an even
    /// input and the next sum to 128 at most, either way, so that their products fit in 16 bits.
    const int8_t* weights;
    const float* scales;
    const float* totals; ///< each row's sum, times its scale
    const float* biases;
} AusByteLayer;

/// `out = weights * in + biases`. `in` and `out` may overlap.
void aus_byte_layer_apply(const AusByteLayer* layer, const float* in, float* out);

/// The portable form, for tests; the function above chooses at run time.
void aus_byte_layer_apply_portable(const AusByteLayer* layer, const float* in, float* out);
