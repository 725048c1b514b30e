// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What a simulated patient is like, and the truth about each of its beats. Loudnesses are linear
// factors on the peak of A2, and 0 leaves a sound out.

#pragma once

#include "dsp/segment/phase.h"

#include <stddef.h>
#include <stdint.h>

/// The patient is rendered at this rate and then resampled, so every host hears the same one.
#define AUS_HEART_HZ 4000.0

typedef enum {
    AUS_S2_PHYSIOLOGICAL,
    AUS_S2_SINGLE,
    AUS_S2_WIDE,
    AUS_S2_FIXED,
    AUS_S2_PARADOXICAL,
} AusS2Kind;

typedef enum { AUS_SHAPE_CHIRP, AUS_SHAPE_TONE, AUS_SHAPE_DAMPED } AusSoundShape;
typedef enum { AUS_CLICK_NONE, AUS_CLICK_EJECTION, AUS_CLICK_MID, AUS_CLICK_LATE } AusClickTime;

typedef enum {
    AUS_FLOW_NONE,
    AUS_FLOW_EARLY,
    AUS_FLOW_MID,
    AUS_FLOW_LATE,
    AUS_FLOW_HOLO,
    AUS_FLOW_MID_LATE, ///< a mid-diastolic rumble that swells again as the atria contract
} AusFlowTime;

typedef enum {
    AUS_CONTOUR_TYPICAL, ///< the one that usually goes with the timing
    AUS_CONTOUR_PLATEAU,
    AUS_CONTOUR_CRESCENDO,
    AUS_CONTOUR_DECRESCENDO,
    AUS_CONTOUR_DIAMOND,
} AusContour;

typedef enum {
    AUS_SITE_BEST, ///< no one place: every sound is as loud as it is set
    AUS_SITE_AORTIC,
    AUS_SITE_PULMONARY,
    AUS_SITE_TRICUSPID,
    AUS_SITE_MITRAL,
    AUS_SITE_COUNT
} AusSite;

/// Where a murmur comes from.
typedef enum {
    AUS_VALVE_TYPICAL, ///< the one that usually goes with the timing
    AUS_VALVE_AORTIC,
    AUS_VALVE_PULMONARY,
    AUS_VALVE_TRICUSPID,
    AUS_VALVE_MITRAL,
    AUS_VALVE_MITRAL_TRICUSPID,
    AUS_VALVE_SEPTUM,
} AusValve;

/// What can be heard apart. The parts add up to the whole patient.
typedef enum {
    AUS_PART_S1,
    AUS_PART_T1, ///< the tricuspid closure of a split S1; otherwise it belongs to S1
    AUS_PART_A2,
    AUS_PART_P2,
    AUS_PART_S3,
    AUS_PART_S4,
    AUS_PART_CLICK,
    AUS_PART_SNAP,
    AUS_PART_SYSTOLIC,
    AUS_PART_DIASTOLIC,
    AUS_PART_CONTINUOUS,
    AUS_PART_RUB,
    AUS_PART_BACKGROUND, ///< all that is not the heart
    AUS_PART_COUNT
} AusPart;

#define AUS_PART_BIT(part) (1U << (part))

/// A murmur.
typedef struct {
    AusFlowTime time;
    AusContour contour;
    double pitch_hz;
    double loudness;
    double inspiration_db; ///< how much softer it is on breathing out than on breathing in
    AusValve valve;
} AusFlow;

/// What is heard besides the heart, as RMS values.
typedef struct {
    float noise;
    bool white;
    float lungs;
    float hum;
    double mains_hz;
} AusBackground;

typedef struct {
    double rate_bpm;
    double variability; ///< the share by which breathing raises and lowers the rate
    double breaths_per_minute;
    double systole; ///< a factor on the usual length
    bool fibrillation;
    double extra_beats; ///< the chance that a normal beat is followed by a premature one

    AusS2Kind s2_kind;
    double split_s;
    double s1_split_s;

    AusSoundShape shape;
    double s1_loudness, s1_pitch_hz, s1_length_s;
    double p2_loudness, s2_pitch_hz, s2_length_s;
    double variety; ///< the largest share by which the seed changes a constant of a sound

    double s3_loudness, s4_loudness, snap_loudness, click_loudness;
    AusClickTime click;
    AusFlow systolic, diastolic;
    double continuous_loudness, continuous_pitch_hz;
    double rub_loudness; ///< of a pericardial rub

    AusSite site;
    double bedside; ///< from 0, the textbook, to 1, a typical recording
    AusBackground background;
    float gain; ///< the peak of A2
    uint32_t seed;

    /// The AUS_PART_BIT of each part that is not played. The others stay the same to the sample.
    unsigned muted;
} AusPatient;

/// A sound or a murmur in one beat. Times count from the start of the signal.
typedef struct {
    AusPart part;
    double start_s, end_s;
    double loudness; ///< as planned for this site and beat
} AusTrueEvent;

/// One for each part of the heart, a second for each murmur that swells again, and three for a rub.
#define AUS_MAX_TRUE_EVENTS 16

typedef struct {
    AusBeat edges; ///< S2 runs from the onset of its first component to the end of its last
    double a2_s;
    double p2_s;        ///< equal to `a2_s` in a single S2, before it in a paradoxical one
    double inspiration; ///< at S2: from 0, breathed out, to 1, breathed in
    double strength;    ///< a factor on the sounds: a ventricle that filled briefly beats weakly
    bool premature;
    bool atrial_kick; ///< the atria contract before the next S1

    AusTrueEvent events[AUS_MAX_TRUE_EVENTS]; ///< in order of their starts, muted ones too
    size_t event_count;
} AusTrueBeat;

static inline double aus_true_split_ms(const AusTrueBeat* beat)
{
    return 1000.0 * (beat->p2_s > beat->a2_s ? beat->p2_s - beat->a2_s : beat->a2_s - beat->p2_s);
}
