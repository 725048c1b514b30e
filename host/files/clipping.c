// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/clipping.h"

#include "dsp/base/units.h"

#define CHUNK 128
#define FULL_SCALE 0.992F // the top of 8 bits
#define LOSSY_FULL_SCALE 0.98F

// As shares of the signal's range. The first allows for dither.
#define AT_WIDTH 1e-4F
#define NEAR_WIDTH 0.02F

// A rounded top has at most about as many samples at its peak as just under it.
#define PILE_RATIO 2

static float range(const AusClipping* clipping)
{
    return clipping->sides[0].peak + clipping->sides[1].peak;
}

static void count_sample(AusCeiling* side, float sample, float span)
{
    if (sample > side->peak + AT_WIDTH * span) {
        *side = (AusCeiling){sample, 1, 0};
    } else if (sample >= side->peak - AT_WIDTH * span) {
        ++side->at;
    } else {
        side->near += sample >= side->peak - NEAR_WIDTH * span;
    }
}

// Few chunks come near a peak, and this loop uses vectors.
static unsigned count_outside(const float* samples, size_t count, float low, float high)
{
    unsigned outside = 0;
    for (size_t i = 0; i < count; ++i) {
        outside += (samples[i] <= low) | (samples[i] >= high);
    }
    return outside;
}

void aus_clipping_feed(AusClipping* clipping, const float* samples, size_t count)
{
    AusCeiling* top = &clipping->sides[0];
    AusCeiling* bottom = &clipping->sides[1];
    if (clipping->count == 0 && count > 0) {
        top->peak = samples[0];
        bottom->peak = -samples[0];
    }
    clipping->count += count;
    if (clipping->lossy) {
        clipping->rippled += count_outside(samples, count, -LOSSY_FULL_SCALE, LOSSY_FULL_SCALE);
        return;
    }
    for (size_t first = 0; first < count; first += CHUNK) {
        const size_t length = aus_min_size(CHUNK, count - first);
        const float margin = NEAR_WIDTH * range(clipping);
        if (count_outside(samples + first, length, margin - bottom->peak, top->peak - margin)) {
            for (size_t i = first; i < first + length; ++i) {
                count_sample(top, samples[i], range(clipping));
                count_sample(bottom, -samples[i], range(clipping));
            }
        }
    }
}

// With no sample just under the peak, the signal has too few steps to tell. A peak at 0 is silence.
static size_t clipped(const AusCeiling* side)
{
    const bool full_scale = side->peak >= FULL_SCALE && side->peak <= 1.0F;
    const bool piled = side->peak != 0.0F && side->near > 0 && side->at > PILE_RATIO * side->near;
    return side->at > 1 && (full_scale || piled) ? side->at : 0;
}

double aus_clipping_share(const AusClipping* clipping)
{
    const size_t count =
        clipping->rippled + clipped(&clipping->sides[0]) + clipped(&clipping->sides[1]);
    return count > 0 ? (double)count / (double)clipping->count : 0.0;
}
