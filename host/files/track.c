// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/track.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "plugins/adapter/instance.h"

#include <string.h>

void aus_track_start(AusTrack* track, double file_rate_hz, double rate_hz, float gain)
{
    aus_track_stop(track);
    track->interpolator =
        file_rate_hz != rate_hz ? aus_interpolator_new(file_rate_hz, rate_hz) : NULL;
    track->gain = gain;
    track->filled = track->taken = track->mended = 0;
}

void aus_track_stop(AusTrack* track)
{
    aus_interpolator_free(track->interpolator);
    track->interpolator = NULL;
}

AUS_INLINE size_t mend(const float* restrict in, size_t stride, float gain, float* restrict out,
                       size_t count)
{
    unsigned mended = 0;
    for (size_t i = 0; i < count; ++i) {
        const float sample = gain * in[i * stride];
        out[i] = aus_mend_sample(sample);
        mended += !(fabsf(sample) <= AUS_ABSURD_SAMPLE);
    }
    return mended;
}

void aus_track_put(AusTrack* track, const float* first, size_t stride, size_t count)
{
    // A stride that the compiler knows lets it use vectors.
    track->mended += stride == 1 ? mend(first, 1, track->gain, track->samples, count)
                                 : mend(first, stride, track->gain, track->samples, count);
    track->filled = count;
    track->taken = 0;
    if (track->interpolator) {
        aus_interpolator_push(track->interpolator, track->samples, count);
    }
}

size_t aus_track_take(AusTrack* track, float* out, size_t count)
{
    if (track->interpolator) {
        return aus_interpolator_pull(track->interpolator, out, count);
    }
    count = aus_min_size(count, track->filled - track->taken);
    memcpy(out, track->samples + track->taken, count * sizeof(float));
    track->taken += count;
    return count;
}
