// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/review/review.h"

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/filter/decimator.h"

#include <stdlib.h>

#define BLOCK 1024

struct AusReview {
    AusReviewSettings settings;
    AusDecimator* decimator;
    AusDecimator* ecg_decimator;
    AusDehum* dehum;
    AusListener* listener;
    AusBacklog* backlog; // NULL for a detector without hindsight

    int64_t zeros;  // held back
    int64_t inputs; // passed on
    int64_t outputs;
    float last[2]; // sample of the sound and of the ECG
    double skipped_s;
};

static void take_frame(AusReview* review, const AusFrame* frame)
{
    if (review->backlog) {
        aus_backlog_add(review->backlog, frame);
    } else {
        review->settings.beats.take_frame(review->settings.beats.context, frame, NULL);
    }
}

static void listen_to(void* context, const float* samples, size_t count)
{
    AusReview* review = context;
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(review->listener, samples + done, count - done, &frame);
        if (frame) {
            take_frame(review, frame);
        }
    }
}

AusReview* aus_review_new(const AusReviewSettings* settings)
{
    AusReview* review = calloc(1, sizeof(AusReview));
    if (!review) {
        return NULL;
    }
    const bool hindsight = settings->detector == AUS_DETECTOR_TRACKER;
    const bool led = hindsight && settings->beats.has_ecg;
    const bool labelled = hindsight && settings->beats.labelled;
    review->settings = *settings;
    review->decimator = aus_decimator_new(settings->rate_hz);
    review->ecg_decimator = led ? aus_decimator_new(settings->rate_hz) : NULL;
    review->dehum = aus_dehum_new(listen_to, review);
    review->listener =
        aus_listener_new_for(AUS_ANALYSIS_HZ, labelled ? AUS_DETECTOR_NONE : settings->detector);
    review->backlog = hindsight ? aus_backlog_new(&settings->beats) : NULL;
    if (!review->decimator || (led && !review->ecg_decimator) || !review->dehum ||
        !review->listener || (hindsight && !review->backlog)) {
        aus_review_free(review);
        return NULL;
    }
    return review;
}

void aus_review_free(AusReview* review)
{
    if (review) {
        aus_decimator_free(review->decimator);
        aus_decimator_free(review->ecg_decimator);
        aus_dehum_free(review->dehum);
        aus_listener_free(review->listener);
        aus_backlog_free(review->backlog);
        free(review);
    }
}

// Brings input to 2 kHz, until it is used up or there are `most` outputs in all.
static void decimate(AusReview* review, const float* sound, const float* ecg, size_t count,
                     int64_t most)
{
    float block[BLOCK];
    for (size_t done = 0; done < count && review->outputs < most;) {
        const size_t room = aus_min_size(BLOCK, (size_t)(most - review->outputs));
        size_t written = 0;
        if (review->ecg_decimator) {
            aus_decimator_process(review->ecg_decimator, ecg + done, count - done, block, room,
                                  &written);
            aus_backlog_add_ecg(review->backlog, block, written);
        }
        done += aus_decimator_process(review->decimator, sound + done, count - done, block, room,
                                      &written);
        review->outputs += (int64_t)written;
        aus_dehum_feed(review->dehum, block, written);
    }
}

// Whole seconds are left out at the start, so that the frames still fall where the plugins' do.
static void release_zeros(AusReview* review)
{
    static const float silence[BLOCK];
    if (review->inputs == 0) {
        review->skipped_s = floor((double)review->zeros / review->settings.rate_hz);
        review->zeros -= llround(review->skipped_s * review->settings.rate_hz);
        if (review->backlog) {
            aus_backlog_shift(review->backlog, review->skipped_s);
        }
    }
    review->inputs += review->zeros;
    for (; review->zeros > 0; review->zeros -= BLOCK) {
        decimate(review, silence, silence, aus_min_size((size_t)review->zeros, BLOCK), INT64_MAX);
    }
    review->zeros = 0;
}

void aus_review_feed(AusReview* review, const float* sound, const float* ecg, size_t count)
{
    ecg = review->ecg_decimator ? ecg : sound;
    size_t first = 0;
    size_t end = count;
    while (first < end && sound[first] == 0.0F && ecg[first] == 0.0F) {
        ++first;
    }
    while (end > first && sound[end - 1] == 0.0F && ecg[end - 1] == 0.0F) {
        --end;
    }
    review->zeros += (int64_t)first;
    if (first < end) {
        const uint64_t mode = aus_denormal_flush();
        release_zeros(review);
        decimate(review, sound + first, ecg + first, end - first, INT64_MAX);
        aus_denormal_restore(mode);
        review->inputs += (int64_t)(end - first);
        review->last[0] = sound[end - 1];
        review->last[1] = ecg[end - 1];
        review->zeros = (int64_t)(count - end);
    }
}

double aus_review_length_s(const AusReview* review)
{
    return (double)review->inputs / review->settings.rate_hz;
}

void aus_review_finish(AusReview* review)
{
    const uint64_t mode = aus_denormal_flush();
    const int64_t outputs = (int64_t)floor(aus_review_length_s(review) * AUS_ANALYSIS_HZ + 1e-6);
    while (review->outputs < outputs) {
        decimate(review, &review->last[0], &review->last[1], 1, outputs);
    }
    aus_dehum_finish(review->dehum);
    for (const AusFrame* frame; (frame = aus_listener_drain(review->listener));) {
        take_frame(review, frame);
    }
    if (review->backlog) {
        aus_backlog_finish(review->backlog, aus_review_length_s(review));
    }
    aus_denormal_restore(mode);
}

double aus_review_skipped_s(const AusReview* review)
{
    return review->skipped_s;
}

AusHumFound aus_review_hum(const AusReview* review)
{
    return aus_dehum_found(review->dehum);
}

double aus_review_ecg_share(const AusReview* review)
{
    return review->backlog && review->inputs > 0
               ? aus_backlog_led_s(review->backlog) / aus_review_length_s(review)
               : 0.0;
}
