// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/vector.h"

#include <string.h>

#define LANES 16

float aus_dot_portable(const float* a, const float* b, size_t count)
{
    float sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (size_t lane = 0; lane < LANES; ++lane) {
            sums[lane] += a[i + lane] * b[i + lane];
        }
    }
    float sum = 0.0F;
    for (; i < count; ++i) {
        sum += a[i] * b[i];
    }
    for (size_t lane = 0; lane < LANES; ++lane) {
        sum += sums[lane];
    }
    return sum;
}

static void dots_portable(const float* a, const float* b, size_t count, size_t stride, float* out,
                          size_t outputs)
{
    for (size_t n = 0; n < outputs; ++n) {
        out[n] = aus_dot_portable(a, b + n * stride, count);
    }
}

void aus_copy(float* restrict out, const float* restrict in, size_t count)
{
    memcpy(out, in, count * sizeof(float));
}

void aus_matrix_product_portable(const int16_t* matrix, const int16_t* in, int32_t* out,
                                 size_t rows, size_t columns)
{
    for (size_t row = 0; row < rows; ++row, matrix += columns) {
        int32_t sum = 0;
        for (size_t i = 0; i < columns; ++i) {
            sum += matrix[i] * in[i];
        }
        out[row] = sum;
    }
}

// Magnitudes order as their bit patterns do, and a maximum of integers vectorises.
AUS_INLINE float largest_magnitude(const float* values, size_t count)
{
    int32_t largest = 0;
    for (size_t i = 0; i < count; ++i) {
        int32_t bits = 0;
        memcpy(&bits, &values[i], sizeof(bits));
        bits &= INT32_MAX;
        largest = bits > largest ? bits : largest;
    }
    float magnitude = 0.0F;
    memcpy(&magnitude, &largest, sizeof(magnitude));
    return magnitude;
}

AUS_AVX2 static float largest_magnitude_avx2(const float* values, size_t count)
{
    return largest_magnitude(values, count);
}

float aus_largest_magnitude(const float* values, size_t count)
{
    return aus_use_avx2() ? largest_magnitude_avx2(values, count)
                          : largest_magnitude(values, count);
}

// With the other bits of the negative ones flipped, floats order as integers do.
AUS_INLINE float largest(const float* values, size_t count)
{
    int32_t best = INT32_MIN;
    for (size_t i = 0; i < count; ++i) {
        int32_t bits = 0;
        memcpy(&bits, &values[i], sizeof(bits));
        bits ^= (bits >> 31) & INT32_MAX;
        best = bits > best ? bits : best;
    }
    best ^= (best >> 31) & INT32_MAX;
    float value = 0.0F;
    memcpy(&value, &best, sizeof(value));
    return value;
}

AUS_AVX2 static float largest_avx2(const float* values, size_t count)
{
    return largest(values, count);
}

float aus_largest(const float* values, size_t count)
{
    return aus_use_avx2() ? largest_avx2(values, count) : largest(values, count);
}

#ifdef AUS_HAVE_AVX2

#include <immintrin.h>

// The loads set the pace, so up to three products share those of `a`. Their sums fill 12 registers.
AUS_AVX2 AUS_INLINE void dots_together(const float* a, const float* b, size_t count, size_t stride,
                                       float* out, size_t outputs)
{
    __m256 sums[3][4] = {{{0}}};
    size_t i = 0;
    for (; i + 32 <= count; i += 32) {
        for (size_t k = 0; k < 4; ++k) {
            const __m256 shared = _mm256_loadu_ps(a + i + 8 * k);
            for (size_t n = 0; n < outputs; ++n) {
                const __m256 own = _mm256_loadu_ps(b + n * stride + i + 8 * k);
                sums[n][k] = _mm256_fmadd_ps(shared, own, sums[n][k]);
            }
        }
    }
    for (; i + 8 <= count; i += 8) {
        for (size_t n = 0; n < outputs; ++n) {
            sums[n][0] = _mm256_fmadd_ps(_mm256_loadu_ps(a + i),
                                         _mm256_loadu_ps(b + n * stride + i), sums[n][0]);
        }
    }
#pragma GCC unroll 3
    for (size_t n = 0; n < outputs; ++n) {
        const __m256 eight = (sums[n][0] + sums[n][1]) + (sums[n][2] + sums[n][3]);
        const __m128 four = _mm256_castps256_ps128(eight) + _mm256_extractf128_ps(eight, 1);
        const __m128 two = four + _mm_movehl_ps(four, four);
        float sum = two[0] + two[1];
        for (size_t rest = i; rest < count; ++rest) {
            sum += a[rest] * b[n * stride + rest];
        }
        out[n] = sum;
    }
}

AUS_AVX2 static float dot_avx2(const float* a, const float* b, size_t count)
{
    float sum = 0.0F;
    dots_together(a, b, count, 0, &sum, 1);
    return sum;
}

AUS_AVX2 static void dots_avx2(const float* a, const float* b, size_t count, size_t stride,
                               float* out, size_t outputs)
{
    for (; outputs >= 3; outputs -= 3, out += 3, b += 3 * stride) {
        dots_together(a, b, count, stride, out, 3);
    }
    if (outputs == 2) {
        dots_together(a, b, count, stride, out, 2);
    } else if (outputs == 1) {
        *out = dot_avx2(a, b, count);
    }
}

AUS_AVX2 static void matrix_product_avx2(const int16_t* matrix, const int16_t* in, int32_t* out,
                                         size_t rows, size_t columns)
{
    for (size_t row = 0; row < rows; row += 8, matrix += 8 * columns) {
        __m256i sums[8] = {{0}};
        for (size_t i = 0; i < columns; i += 16) {
            const __m256i x = _mm256_loadu_si256((const __m256i*)(in + i));
#pragma GCC unroll 8
            for (size_t k = 0; k < 8; ++k) {
                const __m256i w = _mm256_loadu_si256((const __m256i*)(matrix + k * columns + i));
                sums[k] = _mm256_add_epi32(sums[k], _mm256_madd_epi16(w, x));
            }
        }
        // Each half of `low` has half the sums of rows 0-3, and of `high` those of rows 4-7.
        const __m256i low = _mm256_hadd_epi32(_mm256_hadd_epi32(sums[0], sums[1]),
                                              _mm256_hadd_epi32(sums[2], sums[3]));
        const __m256i high = _mm256_hadd_epi32(_mm256_hadd_epi32(sums[4], sums[5]),
                                               _mm256_hadd_epi32(sums[6], sums[7]));
        _mm256_storeu_si256((__m256i*)(out + row),
                            _mm256_add_epi32(_mm256_permute2x128_si256(low, high, 0x20),
                                             _mm256_permute2x128_si256(low, high, 0x31)));
    }
}

#else
#define dot_avx2 aus_dot_portable
#define dots_avx2 dots_portable
#define matrix_product_avx2 aus_matrix_product_portable
#endif

float aus_dot(const float* a, const float* b, size_t count)
{
    return aus_use_avx2() ? dot_avx2(a, b, count) : aus_dot_portable(a, b, count);
}

void aus_dots(const float* a, const float* b, size_t count, size_t stride, float* out,
              size_t outputs)
{
    (aus_use_avx2() ? dots_avx2 : dots_portable)(a, b, count, stride, out, outputs);
}

void aus_matrix_product(const int16_t* matrix, const int16_t* in, int32_t* out, size_t rows,
                        size_t columns)
{
    (aus_use_avx2() ? matrix_product_avx2 : aus_matrix_product_portable)(matrix, in, out, rows,
                                                                         columns);
}
