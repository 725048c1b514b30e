// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/beat.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"
#include "dsp/features/peak.h"

#define GAP_GUARD 0.15 // this share of a gap at either end may hold a sound's tail
#define MOST_RATIO_DB 40.0F

// In ticks: a sound is compared from 20 ms before its start for 140 ms, and moved by up to 50 ms.
#define SOUND_LEAD 4
#define SOUND_LENGTH 28
#define MOST_SHIFT 10
#define SOUND_BANDS 5

typedef struct {
    float power;
    float peak;
} Level;

static Level level_between(const AusHistory* signal, double start_s, double end_s)
{
    const double samples = round((end_s - start_s) * AUS_ANALYSIS_HZ);
    const size_t count = samples > 0.0 ? (size_t)samples : 0;
    const float* x = aus_history_view(signal, llround(start_s * AUS_ANALYSIS_HZ), count);
    if (!x || count == 0) {
        return (Level){NAN, NAN};
    }
    Level level = {aus_dot(x, x, count) / (float)count, 0.0F};
    for (size_t i = 0; i < count; ++i) {
        level.peak = fabsf(x[i]) > level.peak ? fabsf(x[i]) : level.peak;
    }
    return level;
}

static float ratio_db(float power, float reference, float lowest_db)
{
    const float ratio = power / reference;
    return isnan(ratio) ? NAN : aus_clamp(10.0F * log10f(ratio), lowest_db, MOST_RATIO_DB);
}

static float gap_db(const AusHistory* signal, double start_s, double end_s, float sound_power)
{
    const double guard_s = GAP_GUARD * (end_s - start_s);
    if (isnan(guard_s)) {
        return NAN;
    }
    const Level gap = level_between(signal, start_s + guard_s, end_s - guard_s);
    return ratio_db(gap.power, sound_power, AUS_QUIETEST_GAP_DB);
}

void aus_beat_measure(const AusBands* bands, const AusBeat* beat, float* values)
{
    const AusHistory* signal = aus_bands_signal(bands);
    const Level s1 = level_between(signal, beat->s1_start_s, beat->s1_end_s);
    const Level s2 = level_between(signal, beat->s2_start_s, beat->s2_end_s);
    const float sound_power = 0.5F * (s1.power + s2.power);
    values[AUS_BEAT_SYSTOLE_MS] = (float)(1000.0 * (beat->s2_start_s - beat->s1_start_s));
    values[AUS_BEAT_DIASTOLE_MS] = (float)(1000.0 * (beat->end_s - beat->s2_start_s));
    values[AUS_BEAT_S1_S2_DB] = ratio_db(s1.peak * s1.peak, s2.peak * s2.peak, -MOST_RATIO_DB);
    values[AUS_BEAT_SYSTOLE_DB] = gap_db(signal, beat->s1_end_s, beat->s2_start_s, sound_power);
    values[AUS_BEAT_DIASTOLE_DB] = gap_db(signal, beat->s2_end_s, beat->end_s, sound_power);
}

static bool take_envelope(const AusBands* bands, int64_t first, size_t count, float* envelope)
{
    const float* power = aus_bands_view(bands, first, count);
    for (size_t tick = 0; power && tick < count; ++tick) {
        envelope[tick] = 0.0F;
        for (size_t band = 0; band < SOUND_BANDS; ++band) {
            envelope[tick] += sqrtf(power[tick * AUS_BANDS + band]);
        }
    }
    return power != NULL;
}

float aus_sounds_apart_ms(const AusBands* bands, double start_s, double next_s)
{
    const float coarse_ms = (float)(1000.0 * (next_s - start_s));
    if (isnan(coarse_ms)) {
        return NAN;
    }
    const int64_t first = llround(start_s * AUS_TICK_HZ) - SOUND_LEAD;
    const int64_t next = llround(next_s * AUS_TICK_HZ) - SOUND_LEAD - MOST_SHIFT;
    float sound[SOUND_LENGTH];
    float later[SOUND_LENGTH + 2 * MOST_SHIFT];
    if (!take_envelope(bands, first, AUS_COUNT(sound), sound) ||
        !take_envelope(bands, next, AUS_COUNT(later), later)) {
        return coarse_ms;
    }
    float match[2 * MOST_SHIFT + 1];
    size_t best = 0;
    for (size_t shift = 0; shift < AUS_COUNT(match); ++shift) {
        const float* moved = later + shift;
        match[shift] =
            aus_dot(sound, moved, SOUND_LENGTH) / sqrtf(aus_dot(moved, moved, SOUND_LENGTH));
        best = match[shift] > match[best] ? shift : best;
    }
    if (best == 0 || best + 1 == AUS_COUNT(match) || !aus_is_peak(match + best)) {
        return coarse_ms;
    }
    const float ticks = (float)(next - first + (int64_t)best) + aus_peak_offset(match + best);
    return ticks * 1000.0F / AUS_TICK_HZ;
}

float aus_beat_interval_ms(const AusBands* bands, const AusFrame* frame)
{
    return frame->r_interval_s > 0.0
               ? (float)(1000.0 * frame->r_interval_s)
               : aus_sounds_apart_ms(bands, frame->beat->s1_start_s, frame->beat->end_s);
}
