// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/net/gru.h"

#include "dsp/net/activation.h"

AUS_INLINE void step(const AusGru* gru, const float* in, float* state)
{
    const size_t size = gru->recurrent->inputs;
    _Alignas(32) float x[AUS_BYTE_LAYER_MAX];
    _Alignas(32) float h[AUS_BYTE_LAYER_MAX];
    aus_byte_layer_apply(gru->input, in, x);
    aus_byte_layer_apply(gru->recurrent, state, h);
    for (size_t i = 0; i < size; ++i) {
        // NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult): 3 * size outputs
        const float reset = aus_fast_sigmoid(x[i] + h[i]);
        const float keep = aus_fast_sigmoid(x[size + i] + h[size + i]);
        const float fresh = aus_fast_tanh(x[2 * size + i] + reset * h[2 * size + i]);
        // NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult)
        state[i] = fresh + keep * (state[i] - fresh);
    }
}

AUS_AVX2 static void step_avx2(const AusGru* gru, const float* in, float* state)
{
    step(gru, in, state);
}

void aus_gru_step(const AusGru* gru, const float* in, float* state)
{
    if (aus_use_avx2()) {
        step_avx2(gru, in, state);
    } else {
        step(gru, in, state);
    }
}
