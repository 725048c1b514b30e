// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The inner loops, each in a portable form that compilers vectorise and in AVX2 with FMA.

#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// The sum of `a[i] * b[i]`, in an order that depends on `count` alone.
float aus_dot(const float* a, const float* b, size_t count);

/// `out[k] = aus_dot(a, b + k * stride, count)` for `outputs` of them, to the bit but faster.
void aus_dots(const float* a, const float* b, size_t count, size_t stride, float* out,
              size_t outputs);

/// memcpy(). Where GCC knows that a count is small it copies with `rep movs`, which is slow.
void aus_copy(float* restrict out, const float* restrict in, size_t count);

/// `out = matrix * in` in exact integer arithmetic. The matrix is stored row after row; `rows` is
/// a multiple of 8 and `columns` of 16. The caller keeps the sums within 32 bits.
void aus_matrix_product(const int16_t* matrix, const int16_t* in, int32_t* out, size_t rows,
                        size_t columns);

/// The largest of `fabsf(values[i])`; 0 for none, and NaN if one is NaN.
float aus_largest_magnitude(const float* values, size_t count);

/// The largest of at least one value, none of which is NaN.
float aus_largest(const float* values, size_t count);

/// The portable forms, for tests; the functions above choose at run time.
float aus_dot_portable(const float* a, const float* b, size_t count);
void aus_matrix_product_portable(const int16_t* matrix, const int16_t* in, int32_t* out,
                                 size_t rows, size_t columns);

#if defined(__x86_64__) && !defined(AUS_PORTABLE)
#define AUS_HAVE_AVX2 1
#define AUS_AVX2 __attribute__((target("avx2,fma")))
#else
#define AUS_AVX2
#endif

/// Whether a function marked AUS_AVX2 may be called. To have a plain loop compiled both ways, make
/// it AUS_INLINE and call it from one such function and from one without the mark.
static inline bool aus_use_avx2(void)
{
#ifdef AUS_HAVE_AVX2
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}

#define AUS_INLINE static inline __attribute__((always_inline))
