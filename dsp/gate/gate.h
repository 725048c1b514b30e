// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Lets chosen phases of the heart cycle through and turns the rest down. Where no heart is found
// it stays open.

#pragma once

#include "dsp/segment/listener.h"

/// Live timing has no latency.
#define AUS_GATE_PRECISE_LATENCY_S 0.3
#define AUS_GATE_DEEPEST_DB 80

typedef enum {
    AUS_LISTEN_ALL,
    AUS_LISTEN_S1,
    AUS_LISTEN_S2,
    AUS_LISTEN_SOUNDS,
    AUS_LISTEN_SYSTOLE,
    AUS_LISTEN_DIASTOLE,
    AUS_LISTEN_GAPS,
} AusListen;

typedef struct {
    AusListen listen;
    float depth_db;
    AusDetector detector;
    bool precise;      ///< delay the audio until its phases are settled, rather than predict them
    bool phase_output; ///< give the phase, divided by 4, in place of the audio
} AusGateSettings;

typedef struct {
    AusPhase phase; ///< of the last sample given out
    float heart_rate_bpm;
    float confidence;
} AusGateReading;

typedef struct AusGate AusGate;

/// Returns NULL when out of memory.
AusGate* aus_gate_new(double rate_hz);
void aus_gate_free(AusGate* gate);
void aus_gate_reset(AusGate* gate);

/// Returns the latency in samples.
uint32_t aus_gate_configure(AusGate* gate, const AusGateSettings* settings, bool at_once);

/// `in` and `out` may be the same buffer.
void aus_gate_process(AusGate* gate, const float* in, float* out, size_t count);
AusGateReading aus_gate_reading(const AusGate* gate);

/// A gate without a listener of its own, for a caller that has one. It ignores `detector`.
AusGate* aus_gate_new_led(double rate_hz);

/// Takes the place of aus_gate_process() for such a gate. `count` and `frame` are what the caller's
/// aus_listener_feed() has just given.
void aus_gate_follow(AusGate* gate, const float* in, float* out, size_t count,
                     const AusFrame* frame);
