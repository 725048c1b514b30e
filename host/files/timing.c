// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/timing.h"

#include "dsp/base/units.h"

#include <ctype.h>
#include <string.h>

#define STRAY_S 0.005
#define GAP_STEPS 1.5

// Times without a unit are taken in the one that gives a rate from here to a thousand times this.
#define LOWEST_LIKELY_HZ 100.0

static double value_at(const AusColumns* columns, int column, size_t row)
{
    return columns->values[row * (size_t)columns->count + (size_t)column];
}

// Whether a word of the heading, such as "ms" in "time_ms", is among those of the list.
static bool has_word(const char* heading, const char* list)
{
    for (const char* word = heading; *word;) {
        int length = 0;
        while (isalpha((unsigned char)word[length]) || (unsigned char)word[length] >= 0x80) {
            ++length;
        }
        char spaced[AUS_LONGEST_HEADING + 3];
        snprintf(spaced, sizeof(spaced), " %.*s ", length, word);
        if (length > 0 && strcasestr(list, spaced)) {
            return true;
        }
        word += length > 0 ? length : 1;
    }
    return false;
}

// 0 if the heading names none.
static double stated_unit_s(const char* heading)
{
    return has_word(heading, " ms msec millis milliseconds ")                   ? 1e-3
           : has_word(heading, " us \u00B5s \u03BCs usec micros microseconds ") ? 1e-6
           : has_word(heading, " ns nanos nanoseconds ")                        ? 1e-9
           : has_word(heading, " s sec secs second seconds ")                   ? 1.0
                                                                                : 0.0;
}

// No sound rises nearly all the time. Sets `*fall` to the first row where it does not, or 0.
static bool counts_up(const AusColumns* columns, int column, size_t* fall)
{
    size_t rises = 0;
    size_t falls = 0;
    *fall = 0;
    for (size_t row = 1; row < columns->rows; ++row) {
        const double step = value_at(columns, column, row) - value_at(columns, column, row - 1);
        rises += step > 0.0;
        if (!(step >= 0.0) && falls++ == 0) {
            *fall = row;
        }
    }
    return rises > 50 * falls && rises > columns->rows / 100;
}

// 0 if the column only numbers the rows, or may do so.
static double unit_s(const AusColumns* columns, int column)
{
    const char* heading = columns->headings[column];
    const double stated_s = columns->clock[column] ? 1.0 : stated_unit_s(heading);
    const double step =
        (value_at(columns, column, columns->rows - 1) - value_at(columns, column, 0)) /
        (double)(columns->rows - 1);
    if (stated_s > 0.0 || has_word(heading, " n no index sample samples row count counter ") ||
        (fabs(step - 1.0) < 0.05 && !strcasestr(heading, "time") && !has_word(heading, " t "))) {
        return stated_s;
    }
    double unit = 1.0;
    while (unit > 2e-9 && step * unit * LOWEST_LIKELY_HZ > 1.0) {
        unit /= 1000.0;
    }
    return unit;
}

double aus_timing_seconds(const AusTiming* timing, const AusColumns* columns, size_t row)
{
    return timing->unit_s *
           (value_at(columns, timing->column, row) - value_at(columns, timing->column, 0));
}

// The mean step gives the rate, unless the times stray from it: then the mean without the gaps
// does. Where times repeat, the clock is too coarse to show a gap.
static void measure(const AusColumns* columns, AusTiming* timing)
{
    const size_t steps = columns->rows - 1;
    const double span_s = aus_timing_seconds(timing, columns, steps);
    const double mean_s = span_s / (double)steps;
    double stray_s = 0.0;
    double longest_s = 0.0;
    double ordinary_s = 0.0;
    size_t ordinary = 0;
    size_t repeats = 0;
    for (size_t row = 1; row <= steps; ++row) {
        const double time_s = aus_timing_seconds(timing, columns, row);
        const double step_s = time_s - aus_timing_seconds(timing, columns, row - 1);
        stray_s = fmax(stray_s, fabs(time_s - (double)row * mean_s));
        timing->longest_step = step_s > longest_s ? row : timing->longest_step;
        longest_s = fmax(longest_s, step_s);
        repeats += step_s == 0.0;
        if (step_s <= GAP_STEPS * mean_s) {
            ordinary_s += step_s;
            ++ordinary;
        }
    }
    timing->uneven = stray_s > STRAY_S && repeats <= steps / 100;
    const double rate_hz = timing->uneven ? (double)ordinary / ordinary_s : 1.0 / mean_s;
    const bool whole = fabs(round(rate_hz) / rate_hz - 1.0) * span_s < 0.001;
    timing->rate_hz = whole || timing->uneven ? round(rate_hz) : rate_hz;
}

bool aus_timing_find(const AusColumns* columns, AusTiming* timing, AusError* error)
{
    *timing = (AusTiming){.column = -1};
    for (int column = 0; column < columns->count; ++column) {
        size_t fall = 0;
        timing->counts[column] = counts_up(columns, column, &fall) || columns->clock[column];
        const double unit =
            timing->counts[column] && columns->rows > 1 ? unit_s(columns, column) : 0.0;
        if (unit > 0.0 && timing->column < 0) {
            if (fall > 0) {
                return aus_fail(error, "line %u: the time is missing or goes backwards",
                                columns->lines[fall]);
            }
            timing->column = column;
            timing->unit_s = unit;
            measure(columns, timing);
        }
    }
    return true;
}
