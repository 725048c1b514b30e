// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/net/byte_layer.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <string.h>

#define STEPS 255.0F

typedef int16_t Shorts __attribute__((vector_size(16)));
typedef int32_t Ints __attribute__((vector_size(16)));
typedef uint16_t UnsignedShorts __attribute__((vector_size(16)));
typedef uint32_t UnsignedInts __attribute__((vector_size(16)));

// Input `i` is taken as `least + step * byte[i]`.
typedef struct {
    float least;
    float step;
} Grid;

static inline Grid grid_between(float least, float greatest)
{
    return (Grid){least, aus_clamp(greatest - least, 1e-20F, 1e20F) / STEPS};
}

AUS_INLINE void round_inputs(Grid grid, const float* restrict in, uint8_t* restrict bytes,
                             size_t count)
{
    const float per_step = 1.0F / grid.step;
    for (size_t i = 0; i < count; ++i) {
        bytes[i] = (uint8_t)(int32_t)aus_clamp((in[i] - grid.least) * per_step + 0.5F, 0.0F, STEPS);
    }
}

AUS_INLINE void scale_outputs(const AusByteLayer* layer, Grid grid, const int32_t* sums,
                              float* restrict out)
{
    const float* scales = layer->scales;
    const float* totals = layer->totals;
    const float* biases = layer->biases;
    for (size_t i = 0, count = layer->outputs; i < count; ++i) {
        out[i] = (float)sums[i] * grid.step * scales[i] + (grid.least * totals[i] + biases[i]);
    }
}

// The sums of four rows of a tile. `low` and `high` are the inputs that meet the low and the high
// byte of each 16 bits of weights; shifts take a lane apart.
static inline Ints four_rows(const int8_t* weights, Shorts low, Shorts high)
{
    Shorts w;
    memcpy(&w, weights, sizeof(w));
    const Ints pairs = (Ints)(((Shorts)((UnsignedShorts)w << 8) >> 8) * low + (w >> 8) * high);
    return ((Ints)((UnsignedInts)pairs << 16) >> 16) + (pairs >> 16);
}

void aus_byte_layer_apply_portable(const AusByteLayer* layer, const float* in, float* out)
{
    const size_t inputs = layer->inputs;
    float least = in[0];
    float greatest = in[0];
    for (size_t i = 1; i < inputs; ++i) {
        least = in[i] < least ? in[i] : least;
        greatest = in[i] > greatest ? in[i] : greatest;
    }
    const Grid grid = grid_between(least, greatest);
    uint8_t bytes[AUS_BYTE_LAYER_MAX] = {0};
    round_inputs(grid, in, bytes, inputs);

    int32_t sums[AUS_BYTE_LAYER_MAX] = {0};
    const int8_t* weights = layer->weights;
    for (size_t row = 0; row < layer->outputs; row += AUS_BYTE_ROWS) {
        Ints band[AUS_BYTE_ROWS / 4] = {{0}};
        for (size_t i = 0; i < inputs; i += AUS_BYTE_COLUMNS) {
            int32_t four = 0;
            memcpy(&four, bytes + i, sizeof(four));
            const Shorts x = (Shorts)(four + (Ints){0});
#pragma GCC unroll 6
            for (size_t k = 0; k < AUS_COUNT(band); ++k, weights += sizeof(Shorts)) {
                band[k] += four_rows(weights, x & 0xFF, (x >> 8) & 0xFF);
            }
        }
        memcpy(sums + row, band, sizeof(band));
    }
    scale_outputs(layer, grid, sums, out);
}

#ifdef AUS_HAVE_AVX2

#include <immintrin.h>

AUS_AVX2 static Grid grid_avx2(const float* in, size_t count)
{
    __m256 least = _mm256_loadu_ps(in);
    __m256 greatest = least;
    for (size_t i = 8; i < count; i += 8) {
        least = _mm256_min_ps(least, _mm256_loadu_ps(in + i));
        greatest = _mm256_max_ps(greatest, _mm256_loadu_ps(in + i));
    }
    // One half gathers the least, and the other the greatest with its sign changed.
    __m256 both = _mm256_min_ps(_mm256_permute2f128_ps(least, -greatest, 0x20),
                                _mm256_permute2f128_ps(least, -greatest, 0x31));
    both = _mm256_min_ps(both, _mm256_permute_ps(both, 0x4E));
    both = _mm256_min_ps(both, _mm256_permute_ps(both, 0xB1));
    return grid_between(both[0], -both[4]);
}

AUS_AVX2 static void apply_avx2(const AusByteLayer* layer, const float* in, float* out)
{
    const size_t inputs = layer->inputs;
    const Grid grid = grid_avx2(in, inputs);
    _Alignas(32) uint8_t bytes[AUS_BYTE_LAYER_MAX];
    round_inputs(grid, in, bytes, inputs / 16 * 16);

    _Alignas(32) int32_t sums[AUS_BYTE_LAYER_MAX];
    const __m256i ones = _mm256_set1_epi16(1);
    const __m256i* w = (const __m256i*)layer->weights;
    for (size_t row = 0; row < layer->outputs; row += AUS_BYTE_ROWS) {
        __m256i band[AUS_BYTE_ROWS / 8] = {{0}};
        for (size_t i = 0; i < inputs; i += 16) {
#pragma GCC unroll 4
            for (size_t column = 0; column < 16; column += AUS_BYTE_COLUMNS) {
                int32_t four = 0;
                memcpy(&four, bytes + i + column, sizeof(four));
                const __m256i x = _mm256_set1_epi32(four);
#pragma GCC unroll 3
                for (size_t k = 0; k < AUS_COUNT(band); ++k) {
                    const __m256i pairs = _mm256_maddubs_epi16(x, _mm256_loadu_si256(w++));
                    band[k] = _mm256_add_epi32(band[k], _mm256_madd_epi16(pairs, ones));
                }
            }
        }
        for (size_t k = 0; k < AUS_COUNT(band); ++k) {
            _mm256_store_si256((__m256i*)(sums + row) + k, band[k]);
        }
    }
    scale_outputs(layer, grid, sums, out);
}

#else
#define apply_avx2 aus_byte_layer_apply_portable
#endif

void aus_byte_layer_apply(const AusByteLayer* layer, const float* in, float* out)
{
    (aus_use_avx2() ? apply_avx2 : aus_byte_layer_apply_portable)(layer, in, out);
}
