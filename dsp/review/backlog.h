// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Holds a listener's frames back for up to 40 s, finds their sounds with hindsight, and gives them
// out again. A longer recording is decoded in passages that overlap by 8 s, each going on from a
// sound of the last, so that memory does not grow.

#pragma once

#include "dsp/segment/listener.h"

typedef struct {
    bool has_ecg;

    /// With `labelled` these are the sounds, in order of time, and none are looked for.
    bool labelled;
    const AusSound* labels;
    size_t label_count;

    /// `ecg` is NULL, or the frame's AUS_FRAME_SAMPLES of it.
    void (*take_frame)(void* context, const AusFrame* frame, const float* ecg);
    void* context;
} AusBacklogSettings;

typedef struct AusBacklog AusBacklog;

/// Returns NULL when out of memory.
AusBacklog* aus_backlog_new(const AusBacklogSettings* settings);
void aus_backlog_free(AusBacklog* backlog);

/// The labels' times are that much later than the frames'.
void aus_backlog_shift(AusBacklog* backlog, double shift_s);

/// Takes the ECG at 2 kHz, which may be up to 12 s ahead of the frames but not behind them.
void aus_backlog_add_ecg(AusBacklog* backlog, const float* ecg, size_t count);

/// Takes every frame of the listener, the draining ones too.
void aus_backlog_add(AusBacklog* backlog, const AusFrame* frame);

/// Gives out all that is left of a recording that ends at `end_s`.
void aus_backlog_finish(AusBacklog* backlog, double end_s);

/// For how long the ECG could be read.
double aus_backlog_led_s(const AusBacklog* backlog);
