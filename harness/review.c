// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A review of a whole recording, for harness/review.py.

#include "dsp/review/review.h"

#include <stdint.h>

typedef struct {
    double start_s;
    double end_s;
    double phase;
    double r_interval_s; // of the beat that it ends
} Row;

static void take_frame(void* context, const AusFrame* frame, const float* ecg)
{
    (void)ecg;
    Row** next = context;
    if (frame->sound) {
        *(*next)++ = (Row){frame->sound->start_s, frame->sound->end_s, frame->sound->phase,
                           frame->r_interval_s};
    }
}

/// Writes a row a sound and returns their number, or -1 when out of memory. `ecg` may be NULL.
int64_t aus_harness_review(const float* sound, const float* ecg, int64_t count, int64_t block,
                           double rate_hz, Row* rows);

int64_t aus_harness_review(const float* sound, const float* ecg, int64_t count, int64_t block,
                           double rate_hz, Row* rows)
{
    Row* next = rows;
    AusReview* review = aus_review_new(
        &(AusReviewSettings){rate_hz,
                             AUS_DETECTOR_TRACKER,
                             {.has_ecg = ecg != NULL, .take_frame = take_frame, .context = &next}});
    if (!review) {
        return -1;
    }
    for (int64_t done = 0; done < count; done += block) {
        aus_review_feed(review, sound + done, ecg ? ecg + done : NULL,
                        (size_t)(count - done < block ? count - done : block));
    }
    aus_review_finish(review);
    for (Row* row = rows; row < next; ++row) {
        row->start_s += aus_review_skipped_s(review);
        row->end_s += aus_review_skipped_s(review);
    }
    aus_review_free(review);
    return next - rows;
}
