// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Finds the channel that the stethoscope is on, and any that holds an ECG. Channels are never
// mixed: one may be empty or hold a voice, and two in opposite phase would cancel. Only
// aus_judge_new() allocates.

#pragma once

#include <stdbool.h>
#include <stddef.h>

/// Channels count from 0.
typedef struct {
    int heart; ///< the likeliest, even if none holds a heart; the first of equals
    int ecg;   ///< the one most like an ECG, or -1 if none is like one
} AusVerdict;

typedef struct AusJudge AusJudge;

/// Returns NULL when out of memory.
AusJudge* aus_judge_new(double rate_hz, int channels);
void aus_judge_free(AusJudge* judge);
void aus_judge_reset(AusJudge* judge);

/// Takes the next samples of one channel. Feed the channels equally and in turn. The verdict is the
/// same for any size of block up to 5 s.
void aus_judge_feed(AusJudge* judge, int channel, const float* samples, size_t count);

/// Whether enough of a heart has been heard. More input then costs nothing and changes nothing.
bool aus_judge_settled(const AusJudge* judge);

/// May be asked at any time.
AusVerdict aus_judge_verdict(const AusJudge* judge);
