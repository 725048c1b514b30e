// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/lesson/lesson.h"

#include "dsp/aid/aid.h"
#include "dsp/aid/shifter.h"
#include "dsp/base/delay.h"
#include "dsp/filter/fir.h"
#include "dsp/hum/hum.h"
#include "dsp/lesson/sides.h"
#include "dsp/scope/scope.h"

#include <stdlib.h>
#include <string.h>

#define CHUNK 256
#define FADE_S 0.02

// The defaults of the gate and the filter.
#define GATE_DEPTH_DB 40
#define CUSTOM_LOW_HZ 25
#define CUSTOM_HIGH_HZ 400

// As the aid's presets Headphones and Laptop speakers.
static const AusAidSettings outputs[] = {
    {.shift_hz = 0, .levelling = {true, -12, 30}, .ceiling_db = -6},
    {.shift_hz = 300, .levelling = {true, -6, 30}, .ceiling_db = -1},
};

struct AusLesson {
    double rate_hz;
    AusLessonSettings settings;
    bool simulated; // as it sounds, which lags the settings by a fade
    AusRamp source; // falls to 0 before another heart starts
    AusSides sides;
    AusHeart* heart;
    AusHum* hum;
    AusBand* band;
    AusDelay* band_delay; // keeps the listener in step with a band that has latency
    AusScope* scope;
    bool hears_heart;
    AusLeveller leveller;
    AusGate* gate;
    AusShifter shifter;
    AusRamp volume;
    AusLimiter limiter;
};

AusLesson* aus_lesson_new(double rate_hz)
{
    AusLesson* lesson = calloc(1, sizeof(AusLesson));
    if (!lesson) {
        return NULL;
    }
    lesson->rate_hz = rate_hz;
    lesson->heart = aus_heart_new(rate_hz);
    lesson->hum = aus_hum_new(rate_hz);
    lesson->band = aus_band_new(rate_hz);
    lesson->band_delay = aus_delay_new(rate_hz, (uint32_t)ceil(AUS_FIR_LATENCY_S * rate_hz));
    lesson->scope = aus_scope_new(rate_hz);
    lesson->gate = aus_gate_new_led(rate_hz);
    if (!lesson->heart || !lesson->hum || !lesson->band || !lesson->band_delay || !lesson->scope ||
        !lesson->gate) {
        aus_lesson_free(lesson);
        return NULL;
    }
    return lesson;
}

void aus_lesson_free(AusLesson* lesson)
{
    if (lesson) {
        aus_heart_free(lesson->heart);
        aus_hum_free(lesson->hum);
        aus_band_free(lesson->band);
        aus_delay_free(lesson->band_delay);
        aus_scope_free(lesson->scope);
        aus_gate_free(lesson->gate);
        free(lesson);
    }
}

static void forget(AusLesson* lesson)
{
    aus_sides_reset(&lesson->sides, lesson->rate_hz);
    aus_heart_reset(lesson->heart);
    aus_hum_reset(lesson->hum);
    aus_scope_reset(lesson->scope);
    aus_leveller_reset(&lesson->leveller, lesson->rate_hz);
    lesson->hears_heart = false;
}

void aus_lesson_reset(AusLesson* lesson)
{
    forget(lesson);
    aus_band_reset(lesson->band);
    aus_delay_reset(lesson->band_delay);
    aus_gate_reset(lesson->gate);
    aus_shifter_reset(&lesson->shifter, lesson->rate_hz);
    aus_limiter_reset(&lesson->limiter, lesson->rate_hz);
}

static uint32_t fade_samples(const AusLesson* lesson)
{
    return (uint32_t)(FADE_S * lesson->rate_hz);
}

static void configure_source(AusLesson* lesson, bool at_once)
{
    const AusLessonSettings* settings = &lesson->settings;
    lesson->simulated = settings->simulated;
    aus_heart_configure(lesson->heart, &settings->patient, at_once);
    aus_leveller_configure(&lesson->leveller, &outputs[settings->small_speakers].levelling,
                           at_once);
    aus_ramp_set(&lesson->source, 1.0F, 0);
}

uint32_t aus_lesson_configure(AusLesson* lesson, const AusLessonSettings* settings, bool afresh,
                              bool at_once)
{
    const uint32_t fade = at_once ? 0 : fade_samples(lesson);
    lesson->settings = *settings;
    if (afresh && !at_once) {
        aus_ramp_set(&lesson->source, 0.0F, fade);
    } else if (at_once || lesson->source.target > 0.0F) {
        configure_source(lesson, at_once);
    }

    const AusBandSettings band = {settings->band, CUSTOM_LOW_HZ, CUSTOM_HIGH_HZ};
    const uint32_t band_latency = aus_band_configure(lesson->band, &band, at_once);
    aus_delay_set(lesson->band_delay, band_latency);
    const AusGateSettings gate = {
        .listen = settings->listen, .depth_db = GATE_DEPTH_DB, .precise = settings->precise};
    const uint32_t gate_latency = aus_gate_configure(lesson->gate, &gate, at_once);

    // Turning the volume down lowers the ceiling with it, so a knock is never far above the beats.
    const AusAidSettings* output = &outputs[settings->small_speakers];
    aus_shifter_configure(&lesson->shifter, output->shift_hz, at_once);
    aus_ramp_set(&lesson->volume, aus_db_to_gain(settings->volume_db), fade);
    aus_limiter_configure(&lesson->limiter, true,
                          output->ceiling_db + fminf(settings->volume_db, 0.0F), at_once);
    return band_latency + gate_latency + lesson->limiter.latency;
}

void aus_lesson_mark_seam(AusLesson* lesson)
{
    aus_scope_mark_seam(lesson->scope);
}

// Returns how many samples it gave.
static size_t take_source(AusLesson* lesson, const float* left, const float* right, float* out,
                          size_t count)
{
    if (lesson->source.target == 0.0F && !aus_ramp_moving(&lesson->source)) {
        forget(lesson);
        configure_source(lesson, true);
        aus_ramp_set(&lesson->source, 0.0F, 0);
        aus_ramp_set(&lesson->source, 1.0F, fade_samples(lesson));
    }
    if (aus_ramp_moving(&lesson->source)) {
        count = aus_min_size(count, lesson->source.remaining);
    }
    if (lesson->simulated) {
        memset(out, 0, count * sizeof(float));
        aus_heart_process(lesson->heart, out, out, count);
        return count;
    }
    return aus_sides_process(&lesson->sides, left, right, lesson->hears_heart, out, count);
}

static void listen_and_gate(AusLesson* lesson, const float* whole, float* played, size_t count)
{
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        const size_t part = aus_scope_feed(lesson->scope, whole + done, count - done, &frame);
        aus_gate_follow(lesson->gate, played + done, played + done, part, frame);
        lesson->hears_heart = frame ? frame->detection.heart : lesson->hears_heart;
        done += part;
    }
}

static void amplify(AusRamp* gain, float* samples, size_t count)
{
    if (aus_ramp_moving(gain) || gain->target != 1.0F) {
        for (int i = 0; i < (int)count; ++i) {
            samples[i] *= aus_ramp_after(gain, i + 1);
        }
        aus_ramp_skip(gain, (uint32_t)count);
    }
}

void aus_lesson_process(AusLesson* lesson, const float* left, const float* right, float* out,
                        size_t count)
{
    while (count > 0) {
        float whole[CHUNK];
        const size_t part = take_source(lesson, left, right, whole, aus_min_size(count, CHUNK));
        aus_hum_process(lesson->hum, whole, whole, part);
        aus_band_process(lesson->band, whole, out, part);
        aus_delay_process(lesson->band_delay, whole, whole, part);
        aus_leveller_process(&lesson->leveller, out, part);
        amplify(&lesson->source, out, part);
        listen_and_gate(lesson, whole, out, part);
        aus_shifter_process(&lesson->shifter, out, part);
        amplify(&lesson->volume, out, part);
        aus_limiter_process(&lesson->limiter, out, part);
        left += part;
        right += part;
        out += part;
        count -= part;
    }
}

AusLessonReading aus_lesson_reading(const AusLesson* lesson)
{
    return (AusLessonReading){
        .right = lesson->sides.right.target > 0.0F,
        .inspiration = lesson->simulated ? aus_heart_reading(lesson->heart).inspiration : NAN,
    };
}

const AusTape* aus_lesson_tape(const AusLesson* lesson)
{
    return aus_scope_tape(lesson->scope);
}
