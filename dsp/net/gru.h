// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A gated recurrent unit as PyTorch defines it.

#pragma once

#include "dsp/net/byte_layer.h"

/// Each layer's rows are reset, update and new.
typedef struct {
    const AusByteLayer* input;
    const AusByteLayer* recurrent;
} AusGru;

/// Advances `state`, which is also the output, by one step.
void aus_gru_step(const AusGru* gru, const float* in, float* state);
