// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/page/samples.h"

#include "dsp/base/units.h"
#include "dsp/filter/biquad.h"
#include "host/util/memory.h"

#include <float.h>
#include <stdint.h>

#define SIZES_AN_OCTAVE 9
#define NEGATIVE 128
#define RUN NEGATIVE // a negative zero is not needed

static int step_of(int size)
{
    return ((SIZES_AN_OCTAVE + size % SIZES_AN_OCTAVE) << size / SIZES_AN_OCTAVE) - SIZES_AN_OCTAVE;
}

// The size whose step is nearest to `step`, which is not negative.
static int size_of(int step)
{
    const int biased = step + SIZES_AN_OCTAVE;
    int octave = 0;
    while (biased >> octave >= 2 * SIZES_AN_OCTAVE) {
        ++octave;
    }
    return SIZES_AN_OCTAVE * (octave - 1) + ((biased + (1 << octave) / 2) >> octave);
}

static int limited(float sample)
{
    return (int)lrintf(aus_clamp(sample, -AUS_PAGE_FULL_SCALE, AUS_PAGE_FULL_SCALE));
}

// Each step is taken from what the decoder will have, so errors do not add up.
static size_t encode(const float* samples, size_t count, float gain, uint8_t* bytes)
{
    size_t length = 0;
    int last = 0;
    int before = 0;
    int still = 0; // samples in a row with no step
    for (size_t i = 0; i < count; ++i) {
        const int foreseen = 2 * last - before;
        const int step = limited(gain * samples[i]) - foreseen;
        const int size = size_of(abs(step));
        before = last;
        last = limited((float)(foreseen + (step < 0 ? -step_of(size) : step_of(size))));
        still = size == 0 ? still % UINT8_MAX + 1 : 0;
        if (still <= 1) {
            bytes[length++] = (uint8_t)(step < 0 ? NEGATIVE + size : size);
            continue;
        }
        length += still == 2;
        bytes[length - 2] = RUN;
        bytes[length - 1] = (uint8_t)still;
    }
    return length;
}

static char* base64(const uint8_t* bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char* text = aus_allocate((count + 2) / 3 * 4 + 1, 1);
    char* next = text;
    for (size_t i = 0; i < count; i += 3) {
        const size_t taken = aus_min_size(3, count - i);
        uint32_t bits = 0;
        for (size_t k = 0; k < taken; ++k) {
            bits |= (uint32_t)bytes[i + k] << (16 - 8 * k);
        }
        for (size_t k = 0; k < 4; ++k) {
            *next++ = k <= taken ? digits[bits >> (18 - 6 * k) & 63] : '=';
        }
    }
    return text;
}

char* aus_page_samples(const float* samples, size_t count, float gain)
{
    uint8_t* bytes = aus_allocate(count + 1, 1);
    char* text = base64(bytes, encode(samples, count, gain, bytes));
    free(bytes);
    return text;
}

// Forwards and then backwards, so that the sounds stay where their labels are.
void aus_remove_below(double edge_hz, const float* in, float* out, size_t count)
{
    AusBiquad filter;
    aus_butterworth_highpass(&filter, 1, edge_hz, AUS_ANALYSIS_HZ);
    aus_biquad_settle(&filter, count > 0 ? in[0] : 0.0);
    aus_biquad_process(&filter, 1, in, out, count);
    aus_biquad_reset(&filter, 1);
    for (size_t i = count; i-- > 0;) {
        out[i] = (float)aus_biquad_next(&filter, out[i]);
    }
}

float aus_page_gain(const float* samples, size_t count)
{
    float peak = FLT_MIN * AUS_PAGE_FULL_SCALE;
    for (size_t i = 0; i < count; ++i) {
        peak = fmaxf(peak, fabsf(samples[i]));
    }
    return AUS_PAGE_FULL_SCALE / peak;
}
