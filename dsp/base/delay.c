// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/delay.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define FADE_S 0.02
#define CHUNK 256

struct AusDelay {
    uint32_t longest;
    uint32_t fade_samples;
    uint32_t wanted;   // becomes `length` when no fade is under way
    uint32_t length;   // being faded in
    uint32_t previous; // being faded out
    uint32_t fading;   // samples of the fade still to go
    bool started;
    size_t size;
    size_t head;
    float ring[];
};

AusDelay* aus_delay_new(double rate_hz, uint32_t longest)
{
    const size_t size = (size_t)longest + CHUNK;
    AusDelay* delay = calloc(1, sizeof(AusDelay) + size * sizeof(float));
    if (delay) {
        delay->longest = longest;
        delay->fade_samples = (uint32_t)(FADE_S * rate_hz);
        delay->size = size;
        aus_delay_reset(delay);
    }
    return delay;
}

void aus_delay_free(AusDelay* delay)
{
    free(delay);
}

void aus_delay_reset(AusDelay* delay)
{
    delay->length = delay->wanted;
    delay->fading = 0;
    delay->started = false;
    delay->head = 0;
    memset(delay->ring, 0, delay->size * sizeof(float));
}

void aus_delay_set(AusDelay* delay, uint32_t samples)
{
    delay->wanted = samples < delay->longest ? samples : delay->longest;
    if (!delay->started) {
        delay->length = delay->wanted;
    }
}

static void read_tap(const AusDelay* delay, size_t length, float* out, size_t count)
{
    const size_t from = delay->head + (delay->head < length ? delay->size : 0) - length;
    const size_t part = aus_min_size(count, delay->size - from);
    aus_copy(out, delay->ring + from, part);
    if (part < count) {
        aus_copy(out + part, delay->ring, count - part);
    }
}

static void read_output(const AusDelay* delay, float* out, size_t count)
{
    read_tap(delay, delay->length, out, count);
    if (delay->fading > 0) {
        float old[CHUNK];
        read_tap(delay, delay->previous, old, count);
        for (size_t i = 0; i < count; ++i) {
            out[i] += (old[i] - out[i]) * (float)(delay->fading - i) / (float)delay->fade_samples;
        }
    }
}

void aus_delay_process(AusDelay* delay, const float* in, float* out, size_t count)
{
    for (size_t done = 0; done < count;) {
        if (delay->fading == 0 && delay->wanted != delay->length) {
            delay->previous = delay->length;
            delay->length = delay->wanted;
            delay->fading = delay->fade_samples;
        }
        const size_t limit = aus_min_size(delay->fading > 0 ? delay->fading : CHUNK, CHUNK);
        const size_t part =
            aus_min_size(aus_min_size(count - done, limit), delay->size - delay->head);
        aus_copy(delay->ring + delay->head, in + done, part);
        if (out) {
            read_output(delay, out + done, part);
        }
        delay->head = delay->head + part == delay->size ? 0 : delay->head + part;
        delay->fading -= delay->fading > 0 ? (uint32_t)part : 0;
        delay->started = true;
        done += part;
    }
}
