// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the feature meter tells a listener. NaN is "don't know", as it is with no heart.

#pragma once

typedef enum { AUS_REGULARITY_UNKNOWN, AUS_REGULAR, AUS_IRREGULAR } AusRegularity;

/// Where in the cycle a murmur is heard.
typedef enum {
    AUS_TIMING_NONE,
    AUS_TIMING_EARLY_SYSTOLIC,
    AUS_TIMING_MID_SYSTOLIC,
    AUS_TIMING_LATE_SYSTOLIC,
    AUS_TIMING_HOLOSYSTOLIC,
    AUS_TIMING_EARLY_DIASTOLIC,
    AUS_TIMING_MID_DIASTOLIC,
    AUS_TIMING_LATE_DIASTOLIC,
    AUS_TIMING_HOLODIASTOLIC,
    AUS_TIMING_COUNT
} AusMurmurTiming;

/// How a murmur's loudness runs.
typedef enum {
    AUS_MURMUR_SHAPE_NONE,
    AUS_MURMUR_PLATEAU,
    AUS_MURMUR_DIAMOND,
    AUS_MURMUR_CRESCENDO,
    AUS_MURMUR_DECRESCENDO,
} AusMurmurShape;

typedef enum {
    AUS_CLICK_TIMING_NONE,
    AUS_CLICK_TIMING_EJECTION,
    AUS_CLICK_TIMING_MID,
    AUS_CLICK_TIMING_LATE,
} AusClickTiming;

/// Why findings are missing. sentence.h has the words for each, with what to do about it.
typedef enum {
    AUS_TROUBLE_NONE,
    AUS_TROUBLE_NO_HEART,
    AUS_TROUBLE_FAINT,
    AUS_TROUBLE_OVERLOADED,
    AUS_TROUBLE_NOISY,
    AUS_TROUBLE_RUBBING,
    AUS_TROUBLE_GATED,  ///< a gate has taken a part of each beat away
    AUS_TROUBLE_NARROW, ///< the recording's sample rate cannot carry every finding
} AusTrouble;

/// All but the score are none or NaN while the score is below AUS_HEARD.
typedef struct {
    float score;
    AusMurmurTiming timing;
    AusMurmurShape shape;
    float pitch_hz; ///< the centre of its power
    float level_db; ///< its loudest 50 ms over the loudest 20 ms of S1 and S2
} AusMurmur;

/// A score from this up says that the murmur or the sound is there.
#define AUS_HEARD 0.5F

/// A recording whose quality is below this is poor.
#define AUS_GOOD_QUALITY 0.5F

typedef struct {
    float quality; ///< 0 to 1, and never NaN

    float heart_rate_bpm;
    float sdnn_ms;
    float rmssd_ms;
    AusRegularity regularity;
    float systole_ms;  ///< from the start of S1 to the start of S2
    float diastole_ms; ///< from there to the start of the next S1

    float s1_s2_db;    ///< S1's peak over S2's
    float systole_db;  ///< the power between S1 and S2 over the power of those two
    float diastole_db; ///< likewise between S2 and S1

    // Read off the typical beat. The scores run from 0 to 1.
    float murmur;                  ///< the higher score of the two murmurs
    AusMurmurTiming murmur_timing; ///< of the louder one
    float s3;
    float s4;
    AusMurmur systolic;
    AusMurmur diastolic;
    float continuous; ///< the two are one murmur, which runs through S2
    float click;
    AusClickTiming click_timing;
    float snap;
    float s1_split;
    float s2_absent;

    AusTrouble trouble;

    /// For the split meter: how far the nearest click, snap or S3 starts from S2, or 0.
    float neighbour_ms;
} AusFindings;

/// "regular" or "irregular"; NULL if unknown.
const char* aus_regularity_name(AusRegularity regularity);

/// "early-systolic", "holosystolic" and so on; NULL for none.
const char* aus_murmur_timing_name(AusMurmurTiming timing);
