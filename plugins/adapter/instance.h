// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A running plugin, whatever the format: all that stands between a host's buffers and a plugin's
// calls. It mends bad samples and controls, cuts blocks to size, and does the bypass.

#pragma once

#include "dsp/base/units.h"
#include "plugins/plugin.h"

/// Input beyond this is clipped.
#define AUS_LOUDEST_SAMPLE 64.0F

/// Input beyond this is a fault and no sound. It becomes 0, as NaN does, so that it neither
/// reaches the ears nor swamps the readings that look back for some seconds.
#define AUS_ABSURD_SAMPLE 1e6F

static inline float aus_mend_sample(float sample)
{
    const float sound = fabsf(sample) <= AUS_ABSURD_SAMPLE ? sample : 0.0F;
    return aus_clamp(sound, -AUS_LOUDEST_SAMPLE, AUS_LOUDEST_SAMPLE);
}

typedef struct AusInstance AusInstance;

/// Returns NULL for a rate outside 1 to 384 kHz, or when out of memory.
AusInstance* aus_instance_new(const AusPlugin* plugin, double rate_hz);
void aus_instance_free(AusInstance* instance);

/// Touches no port, so it may come before they are connected.
void aus_instance_reset(AusInstance* instance);

/// An unconnected control has its default, and an unconnected input is silent.
void aus_instance_connect(AusInstance* instance, uint32_t port, float* buffer);

/// Any count; with 0 it takes the controls and updates the meters.
void aus_instance_run(AusInstance* instance, size_t count);

/// The same from sample `from` of the audio buffers.
void aus_instance_run_part(AusInstance* instance, size_t from, size_t count);

/// What the plugin's `create` returned.
void* aus_instance_object(const AusInstance* instance);
