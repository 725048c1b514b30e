// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Loops over whole recordings, for harness/tracker/drive.py. Each returns false when out of memory.

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/gate/gate.h"
#include "dsp/segment/network.h"

bool aus_train_cues(const float* audio, size_t count, float (*values)[AUS_CUES]);
void aus_train_network(const float (*cues)[AUS_CUES], size_t frames, AusBelief* beliefs);
bool aus_train_sounds(const float* audio, size_t count, double rate_hz, AusDetector detector,
                      double (*rows)[4], float* heart_rates);
bool aus_train_gate(float* audio, size_t count, double rate_hz, AusDetector detector,
                    AusListen listen, bool precise, bool phase_output, uint32_t* latency);

// A row of cues for each whole frame at 2 kHz; the rows of silence are left as they were.
bool aus_train_cues(const float* audio, size_t count, float (*values)[AUS_CUES])
{
    AusListener* listener = aus_listener_new(AUS_ANALYSIS_HZ);
    if (!listener) {
        return false;
    }
    aus_listener_set_detector(listener, AUS_DETECTOR_NONE);
    AusCues cues;
    aus_cues_reset(&cues);
    const uint64_t mode = aus_denormal_flush();
    for (size_t k = 0, done = 0; k < count / AUS_FRAME_SAMPLES; ++k) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(listener, audio + done, count - done, &frame);
        frame = frame ? frame : aus_listener_drain(listener);
        aus_cues_step(&cues, aus_history_last(frame->history, AUS_FRAME_SAMPLES), values[k]);
    }
    aus_denormal_restore(mode);
    aus_listener_free(listener);
    return true;
}

void aus_train_network(const float (*cues)[AUS_CUES], size_t frames, AusBelief* beliefs)
{
    AusNetwork network = {0};
    for (size_t k = 0; k < frames; ++k) {
        aus_network_step(&network, cues[k], &beliefs[k]);
    }
}

// For each frame, the draining ones too: its sound's start, end, phase and `joined`, if it has one;
// and its heart rate.
bool aus_train_sounds(const float* audio, size_t count, double rate_hz, AusDetector detector,
                      double (*rows)[4], float* heart_rates)
{
    AusListener* listener = aus_listener_new(rate_hz);
    if (!listener) {
        return false;
    }
    aus_listener_set_detector(listener, detector);
    const uint64_t mode = aus_denormal_flush();
    for (size_t done = 0;; ++rows) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(listener, audio + done, count - done, &frame);
        frame = frame ? frame : aus_listener_drain(listener);
        if (!frame) {
            break;
        }
        *heart_rates++ = frame->heart_rate_bpm;
        if (frame->sound) {
            (*rows)[0] = frame->sound->start_s;
            (*rows)[1] = frame->sound->end_s;
            (*rows)[2] = frame->sound->phase;
            (*rows)[3] = frame->sound->joined;
        }
    }
    aus_denormal_restore(mode);
    aus_listener_free(listener);
    return true;
}

// In place, at the plugin's full depth.
bool aus_train_gate(float* audio, size_t count, double rate_hz, AusDetector detector,
                    AusListen listen, bool precise, bool phase_output, uint32_t* latency)
{
    AusGate* gate = aus_gate_new(rate_hz);
    if (!gate) {
        return false;
    }
    const AusGateSettings settings = {listen, AUS_GATE_DEEPEST_DB, detector, precise, phase_output};
    *latency = aus_gate_configure(gate, &settings, true);
    const uint64_t mode = aus_denormal_flush();
    aus_gate_process(gate, audio, audio, count);
    aus_denormal_restore(mode);
    aus_gate_free(gate);
    return true;
}
