// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The findings without the published features: quality, rhythm, loudness, and all that is read off
// the typical beat.

#pragma once

#include "dsp/features/beat.h"
#include "dsp/features/dropout.h"
#include "dsp/features/findings.h"

/// All zeros are the defaults.
typedef struct {
    /// Half the sample rate of the recording before it was resampled, or 0 if that is high. The
    /// findings that it cannot carry are unknown.
    float bandwidth_hz;

    /// The least time between two readings of the recent beats, which are most of the work. With
    /// INFINITY they are never read, for when only aus_exam_overall() or the quality is wanted.
    float rest_s;
} AusExamSettings;

typedef struct AusExam AusExam;

/// Returns NULL when out of memory.
AusExam* aus_exam_new(void);
void aus_exam_free(AusExam* exam);
void aus_exam_reset(AusExam* exam);

/// The settings outlast a reset.
void aus_exam_configure(AusExam* exam, AusExamSettings settings);

/// Says that the input jumps here, as where a loop starts again. The beats at such a seam do not
/// count for the rhythm.
void aus_exam_mark_seam(AusExam* exam);

/// The heavy work of a step, of which there is at most one piece.
typedef enum { AUS_EXAM_IDLE, AUS_EXAM_BEAT, AUS_EXAM_READING, AUS_EXAM_QUALITY } AusExamWork;

/// Takes every frame of a listener since its reset.
AusExamWork aus_exam_step(AusExam* exam, const AusFrame* frame);

/// The last few seconds, for a meter.
AusFindings aus_exam_now(const AusExam* exam);

/// Their typical beat, which has no beats while there is none.
const AusTypicalBeat* aus_exam_typical(const AusExam* exam);

/// A number that changes whenever aus_exam_typical() does.
uint32_t aus_exam_serial(const AusExam* exam);

/// Everything since the reset, for a recording, and its typical beat. Not for the audio thread: it
/// does all its work at once.
AusFindings aus_exam_overall(const AusExam* exam, AusTypicalBeat* typical);

const AusBands* aus_exam_bands(const AusExam* exam);
const AusDropout* aus_exam_dropout(const AusExam* exam);

/// What the last AUS_EXAM_QUALITY step judged, for training.
const float* aus_exam_quality_indices(const AusExam* exam);
