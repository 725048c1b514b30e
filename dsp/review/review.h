// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A listener for a whole recording. It gives the meters the same frames as a live one
// (dsp/segment/listener.h), but up to 48 s late, without mains hum, and with sounds that were found
// with hindsight, led by an ECG, or taken from labels. It is not for the audio thread.
//
// Digital silence at either end is no part of the recording. So the result does not depend on the
// blocks in which the recording comes, nor on zeros that fill the last of them.

#pragma once

#include "dsp/review/backlog.h"
#include "dsp/review/dehum.h"

typedef struct {
    double rate_hz;

    /// Only the tracker has hindsight. The other detectors' frames are passed on as they come, and
    /// take no notice of an ECG or of labels.
    AusDetector detector;
    AusBacklogSettings beats;
} AusReviewSettings;

typedef struct AusReview AusReview;

/// Returns NULL when out of memory. The labels must outlive it.
AusReview* aus_review_new(const AusReviewSettings* settings);
void aus_review_free(AusReview* review);

/// `ecg` is in step with `sound`, or NULL without `has_ecg`. The samples are finite.
void aus_review_feed(AusReview* review, const float* sound, const float* ecg, size_t count);

/// Gives the frames that are left, the draining ones too. Nothing is fed after it.
void aus_review_finish(AusReview* review);

/// The whole seconds of silence that were left out at the start: add them to the frames' times.
/// It is settled before the first frame.
double aus_review_skipped_s(const AusReview* review);

/// Of what has been fed, without the silence that is left out at either end.
double aus_review_length_s(const AusReview* review);

/// These two are for a finished recording. The share is of its length.
AusHumFound aus_review_hum(const AusReview* review);
double aus_review_ecg_share(const AusReview* review);
