// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/dehum.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "dsp/hum/hum.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define HEAD ((size_t)8 * AUS_ANALYSIS_HZ)

struct AusDehum {
    AusSamplesCall* call;
    void* context;
    AusHum* hum;
    float raw[HEAD];
    float clean[HEAD];
    size_t held;
    bool streaming;
    float mains_hz;
    double power;
    double removed;
};

AusDehum* aus_dehum_new(AusSamplesCall* call, void* context)
{
    AusDehum* dehum = calloc(1, sizeof(AusDehum));
    AusHum* hum = aus_hum_new(AUS_ANALYSIS_HZ);
    if (!dehum || !hum) {
        aus_hum_free(hum);
        free(dehum);
        return NULL;
    }
    dehum->call = call;
    dehum->context = context;
    dehum->hum = hum;
    dehum->mains_hz = NAN;
    return dehum;
}

void aus_dehum_free(AusDehum* dehum)
{
    if (dehum) {
        aus_hum_free(dehum->hum);
        free(dehum);
    }
}

static void give(AusDehum* dehum, const float* raw, size_t count)
{
    const float offset = aus_mean(raw, count);
    for (size_t i = 0; i < count; ++i) {
        dehum->power += (raw[i] - offset) * (raw[i] - offset);
        dehum->removed += (raw[i] - dehum->clean[i]) * (raw[i] - dehum->clean[i]);
    }
    dehum->call(dehum->context, dehum->clean, count);
}

// Leaves the canceller as it was, by taking it through the head once more.
static void clean_backwards(AusDehum* dehum)
{
    aus_hum_reset(dehum->hum);
    for (size_t i = dehum->held; i-- > 0;) {
        float sample = 0.0F;
        aus_hum_process(dehum->hum, dehum->raw + i, &sample, 1);
        dehum->clean[i] = i < dehum->held / 2 ? sample : dehum->clean[i];
    }
    aus_hum_reset(dehum->hum);
    for (size_t i = 0; i < dehum->held; ++i) {
        float sample = 0.0F;
        aus_hum_process(dehum->hum, dehum->raw + i, &sample, 1);
    }
}

void aus_dehum_finish(AusDehum* dehum)
{
    if (!dehum->streaming) {
        if (!isnan(dehum->mains_hz)) {
            clean_backwards(dehum);
        }
        dehum->streaming = true;
        give(dehum, dehum->raw, dehum->held);
    }
}

void aus_dehum_feed(AusDehum* dehum, const float* samples, size_t count)
{
    while (count > 0) {
        const size_t at = dehum->streaming ? 0 : dehum->held;
        const size_t part = aus_min_size(count, HEAD - at);
        aus_hum_process(dehum->hum, samples, dehum->clean + at, part);
        const float mains_hz = aus_hum_reading(dehum->hum).mains_hz;
        dehum->mains_hz = isnan(mains_hz) ? dehum->mains_hz : mains_hz;
        if (dehum->streaming) {
            give(dehum, samples, part);
        } else {
            memcpy(dehum->raw + at, samples, part * sizeof(float));
            dehum->held += part;
            if (dehum->held == HEAD) {
                aus_dehum_finish(dehum);
            }
        }
        samples += part;
        count -= part;
    }
}

AusHumFound aus_dehum_found(const AusDehum* dehum)
{
    const double share = dehum->power > 0.0 ? dehum->removed / dehum->power : 0.0;
    return (AusHumFound){dehum->mains_hz, (float)share};
}
