// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The last 41 s of a signal and of all that was found in it, a record for each 20 ms frame. The
// scope writes one, and its window keeps a copy, whose frames may come in any order or not at all.

#pragma once

#include "dsp/base/units.h"
#include "dsp/envelope/envelope.h"
#include "dsp/features/findings.h"
#include "dsp/features/typical.h"
#include "dsp/split/meter.h"

#define AUS_TAPE_FRAMES 2048

/// The envelope is known late, so its track holds at any time the value from this long before.
#define AUS_TAPE_ENVELOPE_LAG_S 0.06

/// An input sample this large is taken for the converter's limit.
#define AUS_TAPE_CLIPPING 0.99F

typedef enum {
    AUS_TRACK_SIGNAL,   ///< the listener's
    AUS_TRACK_ENVELOPE, ///< the square root of the smoothed Teager energy, which is an amplitude
    AUS_TRACK_COUNT
} AusTrack;

typedef struct {
    int64_t number; ///< from 0; it begins at `number * AUS_FRAME_S`
    uint32_t take;
    float tracks[AUS_TRACK_COUNT][AUS_FRAME_SAMPLES];
    float peak;       ///< of the signal
    float input_peak; ///< at the host's rate, and with its offset
    float threshold;  ///< of the envelope

    AusDetection detection;
    AusSound sound; ///< what the listener gave out with this frame, or one of AUS_NO_PHASE
    AusSplit split; ///< what the split meter finished in it, or AUS_NO_SPLIT

    // The readings at its end, with NaN for "don't know".
    float split_mean_ms;
    AusPattern pattern;
    AusPresence presence;
    AusFindings findings;
} AusTapeFrame;

/// The typical beat. It is too large for every frame, so a tape keeps only the latest.
typedef struct {
    uint32_t take;
    uint32_t serial; ///< changes whenever the beat does
    AusTypicalBeat beat;
} AusPortrait;

/// Starts as all zeros.
typedef struct AusTape {
    uint32_t take; ///< changes whenever the frames' numbers start again
    int64_t end;   ///< one more than the highest number
    AusPortrait portrait;
    AusTapeFrame frames[AUS_TAPE_FRAMES];
} AusTape;

/// Empties it. `take` is one that it has not had before.
void aus_tape_start(AusTape* tape, uint32_t take);

/// A frame of another take starts that take. One that is too old to keep is dropped.
void aus_tape_put(AusTape* tape, const AusTapeFrame* frame);

/// One of another take starts that take too.
void aus_tape_put_portrait(AusTape* tape, const AusPortrait* portrait);

/// The lowest number that it can still hold.
int64_t aus_tape_begin(const AusTape* tape);

/// NULL if it does not have that frame.
const AusTapeFrame* aus_tape_at(const AusTape* tape, int64_t number);

/// What meters show of the newest frame, with NaN for "don't know".
typedef struct {
    AusPhase phase;
    float heart_rate_bpm;
    float quality;
    float murmur;
} AusTapeReading;

AusTapeReading aus_tape_reading(const AusTape* tape);

/// Copies `count` samples at 2 kHz, from sample `first`. False if some are missing; those read 0.
bool aus_tape_read(const AusTape* tape, AusTrack track, int64_t first, size_t count, float* out);
