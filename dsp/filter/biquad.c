// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/filter/biquad.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <stdbool.h>
#include <string.h>

#define MOST_HELD 4

// The sections are copied, so that their states stay in registers.
AUS_INLINE void run_held(AusBiquad* cascade, size_t sections, const float* in, float* out,
                         size_t count)
{
    AusBiquad held[MOST_HELD];
    memcpy(held, cascade, sections * sizeof(AusBiquad));
    for (size_t i = 0; i < count; ++i) {
        double x = in[i];
        for (size_t k = 0; k < sections; ++k) {
            x = aus_biquad_next(&held[k], x);
        }
        out[i] = (float)x;
    }
    memcpy(cascade, held, sections * sizeof(AusBiquad));
}

void aus_biquad_process(AusBiquad* cascade, size_t sections, const float* in, float* out,
                        size_t count)
{
    if (sections == 1) {
        run_held(cascade, 1, in, out, count);
        return;
    }
    if (sections == MOST_HELD) {
        run_held(cascade, MOST_HELD, in, out, count);
        return;
    }
    for (size_t i = 0; i < count; ++i) {
        double x = in[i];
        for (size_t k = 0; k < sections; ++k) {
            x = aus_biquad_next(&cascade[k], x);
        }
        out[i] = (float)x;
    }
}

void aus_biquad_reset(AusBiquad* cascade, size_t sections)
{
    for (size_t k = 0; k < sections; ++k) {
        cascade[k].z1 = cascade[k].z2 = 0.0;
    }
}

void aus_biquad_settle(AusBiquad* f, double x)
{
    const double y = x * (f->b0 + f->b1 + f->b2) / (1.0 + f->a1 + f->a2);
    f->z1 = y - f->b0 * x;
    f->z2 = f->b2 * x - f->a2 * y;
}

// The bilinear transform of 1 / (s^2 + damping s + 1), or of s^2 over the same, for each pole pair.
static void design(AusBiquad* cascade, size_t sections, double edge_hz, double rate_hz, bool high)
{
    const double w = tan(AUS_PI * fmin(edge_hz / rate_hz, 0.49));
    for (size_t k = 0; k < sections; ++k) {
        const double damping = 2.0 * cos(AUS_PI * (double)(2 * k + 1) / (double)(4 * sections));
        const double a0 = 1.0 + damping * w + w * w;
        const double b0 = (high ? 1.0 : w * w) / a0;
        cascade[k] = (AusBiquad){.b0 = b0,
                                 .b1 = (high ? -2.0 : 2.0) * b0,
                                 .b2 = b0,
                                 .a1 = 2.0 * (w * w - 1.0) / a0,
                                 .a2 = (1.0 - damping * w + w * w) / a0};
    }
}

void aus_butterworth_lowpass(AusBiquad* cascade, size_t sections, double edge_hz, double rate_hz)
{
    design(cascade, sections, edge_hz, rate_hz, false);
}

void aus_butterworth_highpass(AusBiquad* cascade, size_t sections, double edge_hz, double rate_hz)
{
    design(cascade, sections, edge_hz, rate_hz, true);
}
