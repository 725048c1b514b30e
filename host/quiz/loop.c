// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/loop.h"

#include "dsp/base/units.h"
#include "host/page/samples.h"
#include "host/util/memory.h"

#define FADE_SAMPLES 40

// The tone that shifts the pitch for small speakers repeats after this many samples. In a loop of
// any other length it would jump at the join.
#define LENGTH_STEP 20

// A heart with nothing between S1 and S2 has peaks of up to this many times its RMS.
#define CREST_FACTOR 9.0

AusLoop aus_loop_cut(const float* signal, size_t count, double from_s, double to_s)
{
    float* clean = aus_allocate(count, sizeof(float));
    aus_remove_below(AUS_RUMBLE_HZ, signal, clean, count);
    const size_t end = aus_min_size((size_t)llround(to_s * AUS_ANALYSIS_HZ), count);
    const size_t first = aus_min_size((size_t)llround(from_s * AUS_ANALYSIS_HZ), end);
    AusLoop loop = {.count = (end - first) / LENGTH_STEP * LENGTH_STEP};
    loop.samples = aus_allocate(loop.count, sizeof(float));
    for (size_t i = 0; i < loop.count; ++i) {
        const size_t left = loop.count - i;
        const float own = fminf(1.0F, (float)left / FADE_SAMPLES);
        const float before = left <= first ? clean[first - left] : 0.0F;
        loop.samples[i] = own * clean[first + i] + (1.0F - own) * before;
    }
    // With nothing before the start to fade into, the start itself must rise from silence.
    for (size_t i = 0; first + i < FADE_SAMPLES / 4 && i < loop.count; ++i) {
        loop.samples[i] *= 4.0F * (float)(first + i) / FADE_SAMPLES;
    }
    free(clean);
    return loop;
}

double aus_loop_power(const AusLoop* loop)
{
    double sum = 0.0;
    for (size_t i = 0; i < loop->count; ++i) {
        sum += (double)loop->samples[i] * loop->samples[i];
    }
    return loop->count > 0 ? sum / (double)loop->count : 0.0;
}

json_t* aus_loop_json(const AusLoop* loop, float gain)
{
    char* text = aus_page_samples(loop->samples, loop->count, gain);
    json_t* string = aus_need(json_string_nocheck(text));
    free(text);
    return string;
}

double aus_loop_loud(double power, float gain)
{
    return ceil(CREST_FACTOR * gain * sqrt(power));
}

json_t* aus_loop_time(double time_s)
{
    return aus_need(json_real(round(time_s * AUS_ANALYSIS_HZ) / AUS_ANALYSIS_HZ));
}

void aus_loop_event(json_t* events, const char* name, double start_s, double end_s, double from_s)
{
    json_array_append_new(events, aus_need(json_pack("[soo]", name, aus_loop_time(start_s - from_s),
                                                     aus_loop_time(end_s - from_s))));
}
