// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/network.h"

#include "dsp/base/units.h"
#include "dsp/net/gru.h"
#include "dsp/net/layer.h"

#include <string.h>

#include "dsp/segment/network_weights.inc"

_Static_assert(AUS_COUNT(output_layer_biases) == 4 * AUS_MOMENTS + 1 &&
                   AUS_COUNT(first_input_layer_biases) == 3 * (size_t)AUS_NETWORK_STATE &&
                   AUS_COUNT(front_layer_weights) % AUS_CUES == 0,
               "the weights fit the network");

// exp(x) for x <= 0, as (1 + x/256)^256: within 0.002, and it vectorises.
static inline float decay(float x)
{
    float y = aus_clamp(1.0F + x / 256.0F, 0.8F, 1.0F);
    for (int i = 0; i < 8; ++i) {
        y *= y;
    }
    return y;
}

static void softmax_phases(const float* restrict logits, AusBelief* restrict belief)
{
    for (size_t m = 0; m < AUS_MOMENTS; ++m) {
        float largest = logits[m];
        for (size_t p = 1; p < 4; ++p) {
            largest = logits[p * AUS_MOMENTS + m] > largest ? logits[p * AUS_MOMENTS + m] : largest;
        }
        float odds[4];
        for (size_t p = 0; p < 4; ++p) {
            odds[p] = decay(logits[p * AUS_MOMENTS + m] - largest);
        }
        const float scale = 1.0F / (odds[0] + odds[1] + odds[2] + odds[3]);
        for (size_t p = 0; p < 4; ++p) {
            belief->phase[p][m] = odds[p] * scale;
        }
    }
}

void aus_network_step(AusNetwork* network, const float cues[AUS_CUES], AusBelief* belief)
{
    float values[2 * AUS_NETWORK_STATE];
    aus_byte_layer_apply(&front_layer, cues, values);
    aus_relu(values, front_layer.outputs);
    aus_gru_step(&(AusGru){&first_input_layer, &first_recurrent_layer}, values, network->first);
    aus_gru_step(&(AusGru){&second_input_layer, &second_recurrent_layer}, network->first,
                 network->second);

    float* recalled = network->recalled[network->oldest];
    memcpy(values, network->second, sizeof(network->second));
    memcpy(values + AUS_NETWORK_STATE, recalled, sizeof(network->first));
    memcpy(recalled, network->first, sizeof(network->first));
    network->oldest = (network->oldest + 1) % AUS_NETWORK_RECALL;

    aus_byte_layer_apply(&head_layer, values, values);
    aus_relu(values, head_layer.outputs);
    aus_byte_layer_apply(&output_layer, values, values);
    softmax_phases(values, belief);
    belief->heart = aus_sigmoid(values[4 * AUS_MOMENTS]);
}
