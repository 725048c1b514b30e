// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/lesson/sides.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <string.h>

// Looking at 4,000 samples a second, and adding them in fours, is enough to see beats.
#define LOOK_HZ 4000.0
#define POINT_SAMPLES 4
#define EDGE_HZ 25.0
#define SLOT_S 0.05
#define FADE_S 0.02

#define JUDGE_SLOTS 10     // from one judgement to the next
#define FEWEST_SLOTS 30    // that are sure to hold a beat
#define PATIENCE_SLOTS 120 // for the listener to find a heart, before the other side is tried

#define SILENT_RATIO 1000.0F // a side this much weaker than the other has nothing plugged in
#define BEAT_CONTRAST 3.0F   // of beats over the quieter slots, which steady noise does not reach
#define SAME_SOUND 0.95F     // the correlation of the slots
#define LOUDER_RATIO 4.0F

void aus_sides_reset(AusSides* sides, double rate_hz)
{
    *sides = (AusSides){.fade_samples = (uint32_t)(FADE_S * rate_hz),
                        .stride = (size_t)ceil(rate_hz / LOOK_HZ),
                        .slot_samples = (size_t)(SLOT_S * rate_hz)};
    for (size_t i = 0; i < AUS_COUNT(sides->sides); ++i) {
        aus_butterworth_highpass(&sides->sides[i].highpass, 1, EDGE_HZ,
                                 rate_hz / (double)(sides->stride * POINT_SAMPLES));
    }
}

static float quantile(const AusSide* side, size_t count, float share)
{
    float peaks[AUS_SIDES_SLOTS];
    memcpy(peaks, side->slots, count * sizeof(float));
    return aus_quantile(peaks, count, share);
}

static bool has_beats(const AusSide* side, size_t count)
{
    return quantile(side, count, 0.93F) > BEAT_CONTRAST * quantile(side, count, 0.2F);
}

static bool same_sound(const AusSide* a, const AusSide* b, size_t count)
{
    const float means[] = {aus_mean(a->slots, count), aus_mean(b->slots, count)};
    double product = 0.0;
    for (size_t i = 0; i < count; ++i) {
        product += (double)(a->slots[i] - means[0]) * (b->slots[i] - means[1]);
    }
    return product / (double)(count - 1) >
           (double)SAME_SOUND * aus_deviation(a->slots, count) * aus_deviation(b->slots, count);
}

static bool other_is_better(const AusSides* sides, bool heart)
{
    const AusSide* own = &sides->sides[sides->right.target > 0.0F];
    const AusSide* other = &sides->sides[sides->right.target == 0.0F];
    const size_t count = aus_min_size(sides->slot_count, AUS_SIDES_SLOTS);
    const float own_peak = aus_largest_magnitude(own->slots, count);
    const float other_peak = aus_largest_magnitude(other->slots, count);
    if (!heart && other_peak > SILENT_RATIO * own_peak) {
        return true;
    }
    if (count < FEWEST_SLOTS || sides->slot_count % JUDGE_SLOTS != 0 || !has_beats(other, count)) {
        return false;
    }
    if (same_sound(own, other, count)) {
        return other_peak > LOUDER_RATIO * own_peak;
    }
    return !heart && (!has_beats(own, count) || sides->slots_without_heart >= PATIENCE_SLOTS);
}

static void close_slot(AusSides* sides, bool heart)
{
    for (AusSide* side = sides->sides; side < sides->sides + 2; ++side) {
        memmove(side->slots + 1, side->slots, (AUS_SIDES_SLOTS - 1) * sizeof(float));
        side->slots[0] = side->filling;
        side->filling = 0.0F;
    }
    sides->filled = 0;
    ++sides->slot_count;
    sides->slots_without_heart = heart ? 0 : sides->slots_without_heart + 1;
    if (other_is_better(sides, heart)) {
        aus_ramp_set(&sides->right, 1.0F - sides->right.target, sides->fade_samples);
        sides->slots_without_heart = 0;
    }
}

static void close_point(AusSide* side)
{
    const float size = fabsf((float)aus_biquad_next(&side->highpass, side->sum));
    side->filling = size > side->filling ? size : side->filling;
    side->sum = 0.0F;
}

static void look(AusSides* sides, const float* left, const float* right, size_t count)
{
    size_t i = sides->skip;
    for (; i < count; i += sides->stride) {
        sides->sides[0].sum += left[i];
        sides->sides[1].sum += right[i];
        if (++sides->summed % POINT_SAMPLES == 0) {
            close_point(&sides->sides[0]);
            close_point(&sides->sides[1]);
        }
    }
    sides->skip = i - count;
}

size_t aus_sides_process(AusSides* sides, const float* left, const float* right, bool heart,
                         float* out, size_t count)
{
    if (sides->filled == sides->slot_samples) {
        close_slot(sides, heart);
    }
    count = aus_min_size(count, sides->slot_samples - sides->filled);
    look(sides, left, right, count);
    sides->filled += count;

    size_t i = 0;
    for (; i < count && aus_ramp_moving(&sides->right); ++i) {
        const float share = aus_ramp_next(&sides->right);
        out[i] = (1.0F - share) * left[i] + share * right[i];
    }
    memcpy(out + i, (sides->right.target > 0.0F ? right : left) + i, (count - i) * sizeof(float));
    return count;
}
