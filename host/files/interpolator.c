// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/interpolator.h"

#include "dsp/base/history.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/base/window.h"
#include "host/util/memory.h"

#define ZERO_CROSSINGS 16
#define KAISER_BETA 8.0
#define PHASES 256 // kernels between two inputs; an output blends the nearest two

struct AusInterpolator {
    double from_hz;
    double to_hz;
    size_t reach;
    float* kernels;
    AusHistory* history; // starts with `reach` copies of the first input
    int64_t inputs;
    int64_t outputs;
    bool ended;
};

AusInterpolator* aus_interpolator_new(double from_hz, double to_hz)
{
    const double bandwidth = fmin(to_hz / from_hz, 1.0);
    const size_t reach = (size_t)ceil(ZERO_CROSSINGS / bandwidth);
    const size_t taps = 2 * reach;
    float* kernels = aus_allocate((PHASES + 1) * taps, sizeof(float));
    for (size_t phase = 0; phase <= PHASES; ++phase) {
        for (size_t i = 0; i < taps; ++i) {
            const double offset = (double)(i + 1) - (double)reach - (double)phase / PHASES;
            kernels[phase * taps + i] =
                (float)(bandwidth * aus_sinc(offset * bandwidth) *
                        aus_window_kaiser(offset / (double)reach, KAISER_BETA));
        }
    }
    AusInterpolator* interpolator = aus_allocate(1, sizeof(AusInterpolator));
    *interpolator =
        (AusInterpolator){from_hz, to_hz, reach, kernels,
                          .history = aus_need(aus_history_new(2 * taps + AUS_INTERPOLATOR_BLOCK))};
    return interpolator;
}

void aus_interpolator_free(AusInterpolator* interpolator)
{
    if (interpolator) {
        aus_history_free(interpolator->history);
        free(interpolator->kernels);
        free(interpolator);
    }
}

static void hold(AusInterpolator* interpolator, float sample)
{
    for (size_t i = 0; i < interpolator->reach; ++i) {
        aus_history_push(interpolator->history, &sample, 1);
    }
}

void aus_interpolator_push(AusInterpolator* interpolator, const float* samples, size_t count)
{
    if (count > 0) {
        if (interpolator->inputs == 0) {
            hold(interpolator, samples[0]);
        }
        aus_history_push(interpolator->history, samples, count);
        interpolator->inputs += (int64_t)count;
    } else if (!interpolator->ended) {
        hold(interpolator, *aus_history_last(interpolator->history, 1));
        interpolator->ended = true;
    }
}

size_t aus_interpolator_pull(AusInterpolator* interpolator, float* out, size_t count)
{
    AusInterpolator* self = interpolator;
    const size_t taps = 2 * self->reach;
    const int64_t ready = self->inputs - (self->ended ? 0 : (int64_t)self->reach);
    for (size_t i = 0; i < count; ++i, ++self->outputs) {
        const double position = (double)self->outputs * self->from_hz / self->to_hz;
        const int64_t before = (int64_t)position;
        if (before >= ready) {
            return i;
        }
        const float* samples = aus_history_view(self->history, before + 1, taps);
        const double phase = (position - (double)before) * PHASES;
        const float* kernel = self->kernels + (size_t)phase * taps;
        if (self->from_hz == self->to_hz) {
            out[i] = samples[self->reach - 1];
        } else {
            const float early = aus_dot(kernel, samples, taps);
            const float late = aus_dot(kernel + taps, samples, taps);
            out[i] = early + (late - early) * (float)(phase - floor(phase));
        }
    }
    return count;
}
