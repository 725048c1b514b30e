// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The signs of an ECG in a recording at 2 kHz, for train/ecg_look.py.

#include "dsp/channel/ecg_look.h"

#include "dsp/base/units.h"
#include "dsp/segment/listener.h"

bool aus_train_ecg_signs(const float* samples, size_t count, double signs[AUS_LOOK_SIGNS]);

bool aus_train_ecg_signs(const float* samples, size_t count, double signs[AUS_LOOK_SIGNS])
{
    AusListener* listener = aus_listener_new_for(AUS_ANALYSIS_HZ, AUS_DETECTOR_NONE);
    AusEcgLook look;
    aus_ecg_look_reset(&look);
    for (size_t done = 0; listener && done < count;) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(listener, samples + done, count - done, &frame);
        if (frame) {
            aus_ecg_look_step(&look, aus_history_last(frame->history, AUS_FRAME_SAMPLES));
        }
    }
    aus_listener_free(listener);
    return aus_ecg_look_signs(&look, signs);
}
