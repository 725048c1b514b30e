// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Runs the envelope, the detector and the meters on one signal, and writes what they say on a tape.

#pragma once

#include "dsp/scope/tape.h"

typedef struct AusScope AusScope;

/// Returns NULL when out of memory.
AusScope* aus_scope_new(double rate_hz);
void aus_scope_free(AusScope* scope);

/// Starts a new take.
void aus_scope_reset(AusScope* scope);

void aus_scope_set_detector(AusScope* scope, AusDetector detector);

/// As aus_exam_mark_seam().
void aus_scope_mark_seam(AusScope* scope);

void aus_scope_process(AusScope* scope, const float* in, size_t count);

/// The same a frame at a time, as aus_listener_feed(), for whatever else needs its frames.
size_t aus_scope_feed(AusScope* scope, const float* in, size_t count, const AusFrame** frame);

const AusTape* aus_scope_tape(const AusScope* scope);
