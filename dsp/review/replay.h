// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Gives frames out again with sounds that were found later, each when a live listener would have
// given it, so that the meters cannot tell the two apart.

#pragma once

#include "dsp/base/units.h"
#include "dsp/ecg/qrs.h"
#include "dsp/segment/listener.h"

/// What is kept of a frame until its sounds are known.
typedef struct {
    float samples[AUS_FRAME_SAMPLES];
    float confidence;
    bool draining;
} AusHeldFrame;

/// The sounds and R waves that are still to be given, in order of time. Those of the next two
/// seconds are among them.
typedef struct {
    const AusSound* sounds;
    size_t sound_count;
    const AusRWave* waves;
    size_t wave_count;
    double shift_s; ///< taken from the sounds' times
} AusScript;

/// The centre of an S1 lies within this after its R wave.
#define AUS_R_TO_S1_S 0.16

typedef struct AusReplay AusReplay;

/// Returns NULL when out of memory.
AusReplay* aus_replay_new(void);
void aus_replay_free(AusReplay* replay);

/// Takes from the front of the script what the frame has used up.
const AusFrame* aus_replay_step(AusReplay* replay, const AusHeldFrame* held, AusScript* script);
