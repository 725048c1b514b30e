// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A stretch of sound whose end joins its start, so that the page can play it without end. Signals
// are at the analysis rate.

#pragma once

#include <jansson.h>
#include <stddef.h>

typedef struct {
    float* samples; ///< the caller frees them
    size_t count;
} AusLoop;

/// The signal from `from_s` to `to_s`, or up to 10 ms less, without its rumble. Both times should
/// be the starts of beats. The end fades into what came before the start.
AusLoop aus_loop_cut(const float* signal, size_t count, double from_s, double to_s);

/// The mean square.
double aus_loop_power(const AusLoop* loop);

/// The samples times `gain`, as a string in the code of host/page/samples.h.
json_t* aus_loop_json(const AusLoop* loop, float gain);

/// The sample that the page plays as a loud sound, for a case whose samples have this mean square
/// before their `gain`. Every case is thus played at the same RMS.
double aus_loop_loud(double power, float gain);

/// Adds an event to an array, with its times counted from `from_s`.
void aus_loop_event(json_t* events, const char* name, double start_s, double end_s, double from_s);

/// A time, rounded to what the page needs.
json_t* aus_loop_time(double time_s);
