// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The front of every analysis: audio at the host's rate in; out, every 20 ms, a frame with the
// signal at 2 kHz and the sounds and beats found in it. Whatever measures the heart is driven by
// these frames, and so is independent of rate and block size:
//
//     for (size_t done = 0; done < count;) {
//         const AusFrame* frame = NULL;
//         done += aus_listener_feed(listener, in + done, count - done, &frame);
//         if (frame) {
//             aus_split_meter_step(meter, frame);
//         }
//     }

#pragma once

#include "dsp/base/history.h"
#include "dsp/segment/network.h"

/// How much of the signal a frame's history holds.
#define AUS_HISTORY_S 12

typedef enum {
    AUS_DETECTOR_TRACKER,
    AUS_DETECTOR_TEAGER,
    AUS_DETECTOR_NONE, ///< frames and their history only
} AusDetector;

/// Valid until the listener is fed again.
typedef struct {
    /// The input at 2 kHz less its offset (5 Hz high-pass). Sample `i` lies at `i / 2000` seconds;
    /// the last AUS_FRAME_SAMPLES are new.
    const AusHistory* history;
    double time_s; ///< where the history ends
    bool draining; ///< the recording is over and the new samples are padding

    AusDetection detection;
    const AusBelief* belief; ///< the tracker's; NULL with another detector, or in digital silence
    float heart_rate_bpm;    ///< over the last few beats, or NaN

    /// The next sound and the next beat in order of time, or NULL. A sound comes 0.3 s after its
    /// end and a beat with the next S1, but up to 5 s later while the detector is locking on.
    const AusSound* sound;
    const AusBeat* beat;

    /// With a beat that an ECG has led (dsp/review/review.h): the time of its R wave, and from
    /// there to the next beat's. Each is 0 where there is none.
    double r_wave_s;
    double r_interval_s;
} AusFrame;

typedef struct AusListener AusListener;

/// Starts with the tracker. Returns NULL when out of memory.
AusListener* aus_listener_new(double rate_hz);

/// One that will keep this detector, and so is quicker to make.
AusListener* aus_listener_new_for(double rate_hz, AusDetector detector);

void aus_listener_free(AusListener* listener);
void aus_listener_reset(AusListener* listener);

/// A newly chosen detector starts afresh.
void aus_listener_set_detector(AusListener* listener, AusDetector detector);

/// Takes input up to the end of the next frame and returns how much. Sets `*frame` to that frame,
/// or to NULL if the input ran out first.
size_t aus_listener_feed(AusListener* listener, const float* in, size_t count,
                         const AusFrame** frame);

/// After a recording's last sample, gives the frames that bring out its last sounds and leave the
/// meters a second to finish their work, and then NULL. No sound reaches into the padding.
const AusFrame* aus_listener_drain(AusListener* listener);
