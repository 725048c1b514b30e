// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/resampler.h"

#include "dsp/base/history.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/base/window.h"
#include "host/util/memory.h"

#define ZERO_CROSSINGS 16
#define KAISER_BETA 8.0
#define PHASES 256 // kernels between two inputs; an output blends the nearest two
#define BLOCK 1024

struct AusResampler {
    AusAudioIn* in;
    bool loop;
    double step; // inputs an output
    size_t reach;
    float* kernels;
    AusHistory* history;
    int64_t length; // of the input, once that has ended
    int64_t outputs;
    int64_t lap; // outputs of one pass, once the input has first ended
};

AusResampler* aus_resampler_new(AusAudioIn* in, double rate_hz, bool loop)
{
    AusResampler* r = aus_allocate(1, sizeof(AusResampler));
    *r = (AusResampler){in, loop, aus_audio_in_info(in)->rate_hz / rate_hz, .length = INT64_MAX};
    const double bandwidth = fmin(1.0 / r->step, 1.0);
    r->reach = (size_t)ceil(ZERO_CROSSINGS / bandwidth);
    const size_t taps = 2 * r->reach;
    r->kernels = aus_allocate((PHASES + 1) * taps, sizeof(float));
    r->history = aus_need(aus_history_new(taps + BLOCK));
    for (size_t phase = 0; phase <= PHASES; ++phase) {
        for (size_t i = 0; i < taps; ++i) {
            const double offset = (double)(i + 1) - (double)r->reach - (double)phase / PHASES;
            r->kernels[phase * taps + i] =
                (float)(bandwidth * aus_sinc(offset * bandwidth) *
                        aus_window_kaiser(offset / (double)r->reach, KAISER_BETA));
        }
    }
    return r;
}

void aus_resampler_free(AusResampler* resampler)
{
    if (resampler) {
        aus_history_free(resampler->history);
        free(resampler->kernels);
        free(resampler);
    }
}

static void read_block(AusResampler* r)
{
    float block[BLOCK] = {0};
    size_t count = r->length == INT64_MAX ? aus_audio_in_read(r->in, block, BLOCK) : 0;
    if (count == 0 && r->lap == 0) {
        r->lap = (int64_t)ceil((double)aus_history_end(r->history) / r->step);
    }
    AusError error;
    if (count == 0 && r->loop && aus_audio_in_rewind(r->in, &error)) {
        count = aus_audio_in_read(r->in, block, BLOCK);
    }
    if (count == 0 && r->length == INT64_MAX) {
        r->length = aus_history_end(r->history);
    }
    aus_history_push(r->history, block, count > 0 ? count : BLOCK);
}

size_t aus_resampler_read(AusResampler* resampler, float* out, size_t count)
{
    AusResampler* r = resampler;
    const size_t taps = 2 * r->reach;
    for (size_t i = 0; i < count; ++i, ++r->outputs) {
        const double position = (double)r->outputs * r->step;
        const int64_t before = (int64_t)position;
        while (aus_history_end(r->history) <= before + (int64_t)r->reach) {
            read_block(r);
        }
        if (before >= r->length) {
            return i;
        }
        const float* samples = aus_history_view(r->history, before + 1 - (int64_t)r->reach, taps);
        const double phase = (position - (double)before) * PHASES;
        const float* kernel = r->kernels + (size_t)phase * taps;
        if (r->step == 1.0) {
            out[i] = samples[r->reach - 1];
        } else {
            const float early = aus_dot(kernel, samples, taps);
            const float late = aus_dot(kernel + taps, samples, taps);
            out[i] = early + (late - early) * (float)(phase - floor(phase));
        }
    }
    return count;
}

int64_t aus_resampler_lap(const AusResampler* resampler)
{
    return resampler->lap;
}
