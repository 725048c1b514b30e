// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/filter/decimator.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/base/window.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define KAISER_BETA 6.2
#define LANES 8    // floats in a vector
#define SPARE 2048 // inputs between two moves of the buffer

// Outputs fall between inputs, and each fraction has its own kernel. Every common rate has few
// enough fractions to hold them all; for any other they are rounded down to this grid.
#define FINEST_GRID_HZ 2.0e6

// Times are in ticks, of which an input sample has `input_ticks` and an output `output_ticks`.
struct AusDecimator {
    uint64_t input_ticks;
    uint64_t output_ticks;
    size_t phases;
    size_t reach; // inputs that an output needs after its own time
    size_t taps;
    float* kernels;
    float* buffer;
    size_t filled;
    size_t needed;     // inputs still to come before the next output
    size_t step;       // inputs between the last output and that one
    uint64_t fraction; // ticks by which that output follows an input
    bool started;
};

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b > 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void design_kernel(const AusDecimator* d, double rate_hz, double fraction, float* kernel)
{
    const double bandwidth = fmin(AUS_ANALYSIS_HZ / rate_hz, 1.0);
    double sum = 0.0;
    for (size_t i = 0; i < d->taps; ++i) {
        const double offset = (double)i - (double)(d->taps - 1 - d->reach) - fraction;
        kernel[i] = (float)(aus_sinc(offset * bandwidth) *
                            aus_window_kaiser(offset / (double)d->reach, KAISER_BETA));
        sum += kernel[i];
    }
    for (size_t i = 0; i < d->taps; ++i) {
        kernel[i] = (float)(kernel[i] / sum);
    }
}

AusDecimator* aus_decimator_new(double rate_hz)
{
    AusDecimator* d = calloc(1, sizeof(AusDecimator));
    if (!d) {
        return NULL;
    }
    const uint64_t rate_millihertz = (uint64_t)llround(rate_hz * 1000.0);
    const uint64_t divisor = common_divisor(rate_millihertz, AUS_ANALYSIS_HZ * 1000ULL);
    d->input_ticks = AUS_ANALYSIS_HZ * 1000ULL / divisor;
    d->output_ticks = rate_millihertz / divisor;
    d->phases = aus_min_size(d->input_ticks, (size_t)ceil(FINEST_GRID_HZ / rate_hz));
    d->reach = (size_t)(AUS_DECIMATOR_DELAY_S * rate_hz + 1e-9);
    d->taps = (2 * d->reach + LANES - 1) / LANES * LANES;
    d->kernels = aligned_alloc(LANES * sizeof(float), d->phases * d->taps * sizeof(float));
    d->buffer = aligned_alloc(LANES * sizeof(float), (d->taps + SPARE) * sizeof(float));
    if (!d->kernels || !d->buffer) {
        aus_decimator_free(d);
        return NULL;
    }
    for (size_t p = 0; p < d->phases; ++p) {
        design_kernel(d, rate_hz, (double)p / (double)d->phases, d->kernels + p * d->taps);
    }
    aus_decimator_reset(d);
    return d;
}

void aus_decimator_free(AusDecimator* decimator)
{
    if (decimator) {
        free(decimator->kernels);
        free(decimator->buffer);
        free(decimator);
    }
}

// How full to leave the buffer so that the next output's inputs start on a vector's boundary. At
// 48 kHz and its multiples all later ones then do too.
static size_t aligned_fill(const AusDecimator* d)
{
    return d->taps + (LANES - d->needed % LANES) % LANES;
}

void aus_decimator_reset(AusDecimator* decimator)
{
    decimator->needed = decimator->reach + 1;
    decimator->filled = aligned_fill(decimator);
    decimator->fraction = 0;
    decimator->started = false;
}

// These two write the outputs that `count` new inputs complete, at most `room`, and return how
// many. They leave `needed` counted from the first of those inputs.

// At a multiple of 2 kHz, all outputs have one kernel.
static size_t run_whole(AusDecimator* d, size_t count, float* out, size_t room)
{
    const size_t step = d->output_ticks;
    const float* end = d->buffer + d->filled + d->needed;
    const size_t due = d->needed > count
                           ? 0
                           : aus_min_size(room, 1 + (uint32_t)(count - d->needed) / (uint32_t)step);
    if (step == 1 && due > 0) {
        aus_copy(out, end - 1 - d->reach, due);
    } else if (due > 0) {
        aus_dots(d->kernels, end - d->taps, d->taps, step, out, due);
    }
    d->needed += due * step;
    d->step = step;
    return due;
}

static size_t run_fractional(AusDecimator* d, size_t count, float* out, size_t room)
{
    const uint64_t whole = d->output_ticks / d->input_ticks;
    const uint64_t rest = d->output_ticks % d->input_ticks;
    size_t made = 0;
    for (; made < room && d->needed <= count; ++made) {
        const size_t phase =
            d->phases == d->input_ticks ? d->fraction : d->fraction * d->phases / d->input_ticks;
        const float* end = d->buffer + d->filled + d->needed;
        out[made] = aus_dot(d->kernels + phase * d->taps, end - d->taps, d->taps);
        const bool carry = d->fraction + rest >= d->input_ticks;
        d->fraction += rest - (carry ? d->input_ticks : 0);
        d->step = whole + carry;
        d->needed += d->step;
    }
    return made;
}

size_t aus_decimator_process(AusDecimator* decimator, const float* in, size_t count, float* out,
                             size_t room, size_t* written)
{
    AusDecimator* d = decimator;
    if (!d->started && count > 0) {
        // The past is taken to equal the first sample, so that an offset is no step.
        for (size_t i = 0; i < d->filled; ++i) {
            d->buffer[i] = in[0];
        }
        d->started = true;
    }
    size_t taken = 0;
    size_t made = 0;
    while (made < room && (taken < count || d->needed == 0)) {
        const size_t part = aus_min_size(count - taken, SPARE / 2);
        if (d->filled + part > d->taps + SPARE) {
            const size_t kept = aligned_fill(d);
            memmove(d->buffer, d->buffer + d->filled - kept, kept * sizeof(float));
            d->filled = kept;
        }
        aus_copy(d->buffer + d->filled, in + taken, part);
        made += d->input_ticks == 1 ? run_whole(d, part, out + made, room - made)
                                    : run_fractional(d, part, out + made, room - made);
        const size_t used = made < room ? part : d->needed - d->step;
        d->needed -= used;
        d->filled += used;
        taken += used;
    }
    *written = made;
    return taken;
}
