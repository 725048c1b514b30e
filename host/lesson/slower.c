// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/slower.h"

#include "dsp/aid/limiter.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "host/util/memory.h"

#include <rubberband/rubberband-c.h>

#define PEAK_MEMORY_S 4.0

// Of Rubber Band's settings these keep the outline of a heart sound. Its handling of transients,
// and its usual window, each put a notch into S1 or S2.
#define OPTIONS                                                                                    \
    (RubberBandOptionProcessRealTime | RubberBandOptionThreadingNever |                            \
     RubberBandOptionTransientsSmooth | RubberBandOptionWindowShort)

struct AusSlower {
    RubberBandState stretcher;
    double rate_hz;
    float peak;
    AusLimiter limiter;
};

AusSlower* aus_slower_new(double rate_hz)
{
    AusSlower* slower = aus_allocate(1, sizeof(AusSlower));
    slower->rate_hz = rate_hz;
    slower->stretcher = aus_need(rubberband_new((unsigned)rate_hz, 1, OPTIONS, 2.0, 1.0));
    rubberband_set_max_process_size(slower->stretcher, AUS_SLOWER_BLOCK);
    aus_limiter_reset(&slower->limiter, rate_hz);
    return slower;
}

void aus_slower_free(AusSlower* slower)
{
    if (slower) {
        rubberband_delete(slower->stretcher);
        free(slower);
    }
}

size_t aus_slower_wanted(const AusSlower* slower, size_t count)
{
    if (rubberband_available(slower->stretcher) >= (int)count) {
        return 0;
    }
    const size_t required = rubberband_get_samples_required(slower->stretcher);
    return aus_min_size(required > 0 ? required : 1, AUS_SLOWER_BLOCK);
}

void aus_slower_write(AusSlower* slower, const float* samples, size_t count)
{
    const float kept = (float)(1.0 - (double)count / (PEAK_MEMORY_S * slower->rate_hz));
    slower->peak = fmaxf(slower->peak * kept, aus_largest_magnitude(samples, count));
    rubberband_process(slower->stretcher, &samples, (unsigned)count, false);
}

// Shifted phases can add up to more than the lesson's own limiter let through.
void aus_slower_read(AusSlower* slower, float* out, size_t count)
{
    rubberband_retrieve(slower->stretcher, &out, (unsigned)count);
    aus_limiter_configure(&slower->limiter, true, aus_gain_to_db(slower->peak), true);
    aus_limiter_process(&slower->limiter, out, count);
}
