// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The whole chain on one listener, put together from the objects of the stages:
//
//     patient or input -> hum removal -> band -> levelling -> gate -> shift -> volume -> limiter
//                                     -> scope, whose listener also leads the gate
//
// The scope comes before the band and the gate, so what it finds does not depend on what is played.
// The levelling comes before the gate, or it would turn an empty systole up into a murmur.

#pragma once

#include "dsp/filter/band.h"
#include "dsp/gate/gate.h"
#include "dsp/heart/heart.h"
#include "dsp/scope/tape.h"

typedef struct {
    bool simulated; ///< play `patient` in place of the input
    AusPatient patient;
    AusBandKind band;
    AusListen listen;
    bool precise;
    bool small_speakers;
    float volume_db;
} AusLessonSettings;

typedef struct {
    bool right;        ///< the side of the input that is played
    float inspiration; ///< of the simulated patient, or NaN
} AusLessonReading;

typedef struct AusLesson AusLesson;

/// Returns NULL when out of memory.
AusLesson* aus_lesson_new(double rate_hz);
void aus_lesson_free(AusLesson* lesson);

/// Must be followed by `aus_lesson_configure` with `at_once`.
void aus_lesson_reset(AusLesson* lesson);

/// With `afresh` it is another heart: the sound fades out, and all that was heard is forgotten.
/// Returns the latency in samples.
uint32_t aus_lesson_configure(AusLesson* lesson, const AusLessonSettings* settings, bool afresh,
                              bool at_once);

/// As aus_exam_mark_seam().
void aus_lesson_mark_seam(AusLesson* lesson);

/// `out` overlaps neither input.
void aus_lesson_process(AusLesson* lesson, const float* left, const float* right, float* out,
                        size_t count);

AusLessonReading aus_lesson_reading(const AusLesson* lesson);
const AusTape* aus_lesson_tape(const AusLesson* lesson);
