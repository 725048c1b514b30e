// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/dump.h"

#include "dsp/base/units.h"
#include "host/files/timing.h"
#include "host/util/memory.h"

#include <string.h>

#define SAME_RATE_SHARE 0.01
#define MOST_GROWTH 2.0 // by filling in what was lost

typedef struct {
    AusSource source;
    float* samples;
    size_t done;
} Dump;

static size_t read_dump(AusSource* source, float* interleaved, size_t frames)
{
    Dump* dump = (Dump*)source;
    const size_t channels = (size_t)source->channels;
    const size_t count = aus_min_size(frames, (size_t)source->frames - dump->done);
    memcpy(interleaved, dump->samples + dump->done * channels, count * channels * sizeof(float));
    dump->done += count;
    return count;
}

static void rewind_dump(AusSource* source)
{
    ((Dump*)source)->done = 0;
}

static void close_dump(AusSource* source)
{
    free(((Dump*)source)->samples);
    free(source);
}

// A converter's counts lose their offset, and are divided by the power of two that makes them fit.
static void bring_to_full_scale(double* values, size_t stride, size_t rows)
{
    double sum = 0.0;
    double count = 0.0;
    double low = 0.0;
    double high = 0.0;
    for (size_t row = 0; row < rows; ++row) {
        const double value = values[row * stride];
        if (!isnan(value)) {
            low = count > 0.0 ? fmin(low, value) : value;
            high = count > 0.0 ? fmax(high, value) : value;
            sum += value;
            ++count;
        }
    }
    if (low >= -1.0 && high <= 1.0) {
        return;
    }
    const double middle = low >= 0.0 ? sum / count : 0.0;
    int exponent = 0;
    frexp(fmax(high - middle, middle - low), &exponent);
    for (size_t row = 0; row < rows; ++row) {
        values[row * stride] = ldexp(values[row * stride] - middle, -exponent);
    }
}

// Uneven samples are put at their times, with straight lines between them.
static void fill_channel(Dump* dump, int channel, AusColumns* columns, int column,
                         const AusTiming* timing)
{
    const size_t stride = (size_t)columns->count;
    double* values = columns->values + column;
    bring_to_full_scale(values, stride, columns->rows);
    size_t row = 0;
    for (size_t i = 0; i < (size_t)dump->source.frames; ++i) {
        double value = 0.0;
        if (timing->uneven) {
            const double time_s = (double)i / dump->source.rate_hz;
            while (row + 2 < columns->rows &&
                   aus_timing_seconds(timing, columns, row + 1) <= time_s) {
                ++row;
            }
            const double from_s = aus_timing_seconds(timing, columns, row);
            const double step_s = aus_timing_seconds(timing, columns, row + 1) - from_s;
            const double share = step_s > 0.0 ? (time_s - from_s) / step_s : 0.0;
            value = (1.0 - share) * values[row * stride] + share * values[(row + 1) * stride];
        } else {
            value = values[i * stride];
        }
        dump->samples[i * (size_t)dump->source.channels + (size_t)channel] = (float)value;
    }
}

static bool settle_rate(AusSource* source, const AusColumns* columns, AusTiming* timing,
                        double given_hz, AusError* error)
{
    source->rate_hz = given_hz > 0.0 ? given_hz : timing->rate_hz;
    source->frames = (int64_t)columns->rows;
    if (given_hz == 0.0 && timing->column < 0) {
        return aus_fail(error, "it is text with no column of times; give the rate of its samples "
                               "with --sample-rate HZ");
    }
    if (timing->column >= 0 &&
        !(fabs(timing->rate_hz / source->rate_hz - 1.0) <= SAME_RATE_SHARE)) {
        aus_source_warn(source, "its times suggest %.6g Hz, but it was read at the %.6g Hz given",
                        timing->rate_hz, source->rate_hz);
        timing->uneven = false;
    }
    if (timing->uneven) {
        const size_t row = timing->longest_step;
        const double step_s =
            aus_timing_seconds(timing, columns, row) - aus_timing_seconds(timing, columns, row - 1);
        const double frames =
            aus_timing_seconds(timing, columns, columns->rows - 1) * source->rate_hz + 1.0;
        if (!(frames <= MOST_GROWTH * (double)columns->rows)) {
            return aus_fail(error,
                            "line %u: the time jumps by %.3g s; over half of the samples "
                            "are missing",
                            columns->lines[row], step_s);
        }
        source->frames = llround(frames);
        aus_source_warn(source,
                        "its samples are unevenly spaced, with %.3g s before line %u; they "
                        "were put at their times",
                        step_s, columns->lines[row]);
    }
    return true;
}

// In a label file each row starts where the last one ended.
static bool holds_labels(const AusColumns* columns, const AusTiming* timing)
{
    size_t chained = 0;
    for (size_t row = 1; columns->count == 3 && row < columns->rows; ++row) {
        chained += columns->values[3 * row] == columns->values[3 * row - 2];
    }
    return timing->counts[0] && 2 * chained > columns->rows;
}

static bool fill(Dump* dump, AusColumns* columns, double rate_hz, AusError* error)
{
    AusSource* source = &dump->source;
    AusTiming timing;
    if (!aus_timing_find(columns, &timing, error)) {
        return false;
    }
    if (holds_labels(columns, &timing)) {
        return aus_fail(error, "not audio: it holds labels, which --labels takes");
    }
    for (int column = 0; column < columns->count; ++column) {
        source->channels += !timing.counts[column];
    }
    if (source->channels == 0) {
        return aus_fail(error, "not audio: its numbers only count upwards");
    }
    if (!settle_rate(source, columns, &timing, rate_hz, error)) {
        return false;
    }
    dump->samples = aus_allocate((size_t)source->frames * (size_t)source->channels, sizeof(float));
    for (int column = 0, channel = 0; column < columns->count; ++column) {
        if (!timing.counts[column]) {
            aus_text_copy(source->names[channel], sizeof(source->names[0]),
                          columns->headings[column]);
            fill_channel(dump, channel++, columns, column, &timing);
        }
    }
    return true;
}

AusSource* aus_dump_open(AusText* text, double rate_hz, AusError* error)
{
    AusColumns columns;
    if (!aus_columns_parse(text, &columns, error)) {
        return NULL;
    }
    Dump* dump = aus_allocate(1, sizeof(Dump));
    dump->source.read = read_dump;
    dump->source.rewind = rewind_dump;
    dump->source.close = close_dump;
    dump->source.format = "text";
    const bool filled = fill(dump, &columns, rate_hz, error);
    aus_columns_free(&columns);
    if (!filled) {
        close_dump(&dump->source);
        return NULL;
    }
    return &dump->source;
}
