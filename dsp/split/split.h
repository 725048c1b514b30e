// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The vocabulary of the second heart sound: an aortic component A2, a pulmonary component P2, and
// the split between their onsets. Times are seconds from the first input sample.

#pragma once

#include <math.h>
#include <stdbool.h>

/// The widest split that is reported.
#define AUS_SPLIT_MAX_MS 100

/// The values of these three are those of the split plugin's ports.
typedef enum { AUS_SPLIT_BEST, AUS_SPLIT_WVD, AUS_SPLIT_STFT, AUS_SPLIT_CWT } AusSplitMethod;

typedef enum {
    AUS_SPLIT_INPUT_HEART, ///< the listener's detector says where each S2 is
    AUS_SPLIT_INPUT_S2,    ///< every sound is an S2; the listener needs no detector
} AusSplitInput;

typedef enum {
    AUS_PATTERN_UNKNOWN,
    AUS_PATTERN_SINGLE,
    AUS_PATTERN_PHYSIOLOGICAL,
    AUS_PATTERN_WIDE,
    AUS_PATTERN_FIXED,
    AUS_PATTERN_PARADOXICAL,
} AusPattern;

/// What is known of the split short of a pattern: in how many beats S2 is split.
typedef enum {
    AUS_PRESENCE_UNKNOWN,
    AUS_PRESENCE_NEVER,
    AUS_PRESENCE_SOMETIMES,
    AUS_PRESENCE_ALWAYS,
} AusPresence;

/// A split from this up may be S2 and another sound: a late click, an opening snap or an S3.
#define AUS_SPLIT_DOUBTED_MS 45.0F

/// How much narrower than the distance to that sound a true split is.
#define AUS_SPLIT_CLEARANCE_MS 20.0F

/// What the typical beat says about the S2s; see aus_split_context(). All zeros says nothing.
typedef struct {
    float neighbour_ms; ///< from S2 to a sound that has another name, or 0
    bool poor;          ///< the heart is too poorly heard for a pattern
    bool absent;        ///< there is no S2 to measure
} AusSplitContext;

/// What a method makes of one clip (dsp/split/clip.h).
typedef struct {
    float onset_ms;   ///< of the first component, from the start of the clip
    float split_ms;   ///< 0 for a single sound; NaN if it cannot be measured
    float ratio;      ///< the second component's peak amplitude over the first's
    float confidence; ///< 0 to 1
} AusSplitEstimate;

static inline AusSplitEstimate aus_split_unmeasured(float confidence)
{
    return (AusSplitEstimate){NAN, NAN, NAN, confidence};
}

/// One S2.
typedef struct {
    double s2_start_s; ///< where the detector put it: the same as its AusBeat's
    double beat_s;     ///< a fixed point of its cycle, for the beat-to-beat heart rate
    double a2_s;       ///< NaN if not measured
    double p2_s;       ///< NaN if single or not measured
    float split_ms;    ///< never negative; 0 if single; NaN if not measured
    float ratio;       ///< P2's peak amplitude over A2's; NaN if single or not measured
    float confidence;  ///< 0 to 1
    bool reversed;     ///< P2 is taken to come first
    bool afresh;       ///< the sounds before this one have turned out not to be S2s only

    /// If the split is doubted, the likeliest narrower one. Its onset is in ms after the first
    /// onset.
    AusSplitEstimate narrower;
} AusSplit;

#define AUS_NO_SPLIT                                                                               \
    ((AusSplit){NAN, NAN, NAN, NAN, NAN, NAN, 0.0F, false, false, {NAN, NAN, NAN, 0.0F}})

/// One beat cannot tell which component is which: A2 is the first unless the pattern is
/// paradoxical.
static inline AusSplit aus_split_ordered(AusSplit split, AusPattern pattern)
{
    if (split.split_ms > 0.0F && split.reversed != (pattern == AUS_PATTERN_PARADOXICAL)) {
        const double a2_s = split.p2_s;
        split.p2_s = split.a2_s;
        split.a2_s = a2_s;
        split.ratio = 1.0F / split.ratio;
        split.reversed = !split.reversed;
    }
    return split;
}

/// A sound has one name: what the typical beat calls a click, a snap or an S3 is no part of S2.
AusSplit aus_split_heeding(AusSplit split, AusSplitContext context);

/// Writes an estimate into `split`. Its onset counts from `zero_s`.
void aus_split_take(AusSplit* split, AusSplitEstimate estimate, double zero_s);
