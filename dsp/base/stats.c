// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/stats.h"

#include <math.h>

#define LANES 8

float aus_mean(const float* values, size_t count)
{
    double lanes[LANES] = {0}; // so that the loop vectorises
    const size_t whole = count / LANES * LANES;
    for (size_t start = 0; start < whole; start += LANES) {
        for (size_t i = 0; i < LANES; ++i) {
            lanes[i] += values[start + i];
        }
    }
    double sum = 0.0;
    for (size_t i = 0; i < LANES; ++i) {
        sum += lanes[i] + (whole + i < count ? values[whole + i] : 0.0F);
    }
    return count > 0 ? (float)(sum / (double)count) : NAN;
}

float aus_deviation(const float* values, size_t count)
{
    const double mean = aus_mean(values, count);
    double sum = 0.0;
    for (size_t i = 0; i < count; ++i) {
        sum += (values[i] - mean) * (values[i] - mean);
    }
    return count > 1 ? (float)sqrt(sum / (double)(count - 1)) : NAN;
}

// Hoare's selection: puts the value of that rank in its place, with none smaller after it.
static float select_rank(float* values, ptrdiff_t count, ptrdiff_t rank)
{
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        const float pivot = values[rank];
        ptrdiff_t i = low;
        ptrdiff_t j = high;
        while (i <= j) {
            while (values[i] < pivot) {
                ++i;
            }
            while (pivot < values[j]) {
                --j;
            }
            if (i <= j) {
                const float swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return values[rank];
}

float aus_quantile(float* values, size_t count, float share)
{
    if (count == 0) {
        return NAN;
    }
    const double position = share * (double)(count - 1);
    const size_t rank = (size_t)position;
    const float below = select_rank(values, (ptrdiff_t)count, (ptrdiff_t)rank);
    if (position == (double)rank) {
        return below;
    }
    const float above = select_rank(values + rank + 1, (ptrdiff_t)(count - rank - 1), 0);
    return below + (above - below) * (float)(position - (double)rank);
}
