// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/resampler.h"

#include "host/files/interpolator.h"
#include "host/util/memory.h"

#include <math.h>

#define BLOCK 1024

struct AusResampler {
    AusAudioIn* in;
    bool loop;
    double step; // inputs an output
    AusInterpolator* interpolator;
    int64_t inputs;
    int64_t lap;
    bool ended;
};

AusResampler* aus_resampler_new(AusAudioIn* in, double rate_hz, bool loop)
{
    const double from_hz = aus_audio_in_info(in)->rate_hz;
    AusResampler* r = aus_allocate(1, sizeof(AusResampler));
    *r = (AusResampler){in, loop, from_hz / rate_hz,
                        .interpolator = aus_interpolator_new(from_hz, rate_hz)};
    return r;
}

void aus_resampler_free(AusResampler* resampler)
{
    if (resampler) {
        aus_interpolator_free(resampler->interpolator);
        free(resampler);
    }
}

static void read_block(AusResampler* r)
{
    float block[BLOCK];
    size_t count = aus_audio_in_read(r->in, block, BLOCK);
    if (count == 0 && r->lap == 0) {
        r->lap = (int64_t)ceil((double)r->inputs / r->step);
    }
    AusError error;
    if (count == 0 && r->loop && aus_audio_in_rewind(r->in, &error)) {
        count = aus_audio_in_read(r->in, block, BLOCK);
    }
    r->inputs += (int64_t)count;
    r->ended = count == 0;
    aus_interpolator_push(r->interpolator, block, count);
}

size_t aus_resampler_read(AusResampler* resampler, float* out, size_t count)
{
    size_t done = aus_interpolator_pull(resampler->interpolator, out, count);
    while (done < count && !resampler->ended) {
        read_block(resampler);
        done += aus_interpolator_pull(resampler->interpolator, out + done, count - done);
    }
    return done;
}

int64_t aus_resampler_lap(const AusResampler* resampler)
{
    return resampler->lap;
}
