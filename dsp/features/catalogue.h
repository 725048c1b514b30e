// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Every finding, described once. The ports of `features`, the terminal summary, JSON, the table,
// the report, the windows and `study` all take their findings from this list. To add one, give
// AusFindings a field and add a line at the end here.

#pragma once

#include "dsp/base/quantity.h"
#include "dsp/base/units.h"
#include "dsp/features/findings.h"

#include <stdbool.h>

static const AusChoice aus_murmur_timings[AUS_TIMING_COUNT] = {
    [AUS_TIMING_NONE] = {"none", "None"},
    [AUS_TIMING_EARLY_SYSTOLIC] = {"early-systolic", "Early systolic"},
    [AUS_TIMING_MID_SYSTOLIC] = {"mid-systolic", "Mid-systolic"},
    [AUS_TIMING_LATE_SYSTOLIC] = {"late-systolic", "Late systolic"},
    [AUS_TIMING_HOLOSYSTOLIC] = {"holosystolic", "Holosystolic"},
    [AUS_TIMING_EARLY_DIASTOLIC] = {"early-diastolic", "Early diastolic"},
    [AUS_TIMING_MID_DIASTOLIC] = {"mid-diastolic", "Mid-diastolic"},
    [AUS_TIMING_LATE_DIASTOLIC] = {"late-diastolic", "Late diastolic"},
    [AUS_TIMING_HOLODIASTOLIC] = {"holodiastolic", "Holodiastolic"},
};

static const AusChoice aus_regularities[] = {
    [AUS_REGULARITY_UNKNOWN] = {"unknown", "Unknown"},
    [AUS_REGULAR] = {"regular", "Regular"},
    [AUS_IRREGULAR] = {"irregular", "Irregular"},
};

static const AusChoice aus_murmur_shapes[] = {
    [AUS_MURMUR_SHAPE_NONE] = {"none", "None"},
    [AUS_MURMUR_PLATEAU] = {"plateau", "Plateau"},
    [AUS_MURMUR_DIAMOND] = {"diamond", "Diamond"},
    [AUS_MURMUR_CRESCENDO] = {"crescendo", "Crescendo"},
    [AUS_MURMUR_DECRESCENDO] = {"decrescendo", "Decrescendo"},
};

static const AusChoice aus_click_timings[] = {
    [AUS_CLICK_TIMING_NONE] = {"none", "None"},
    [AUS_CLICK_TIMING_EJECTION] = {"ejection", "Ejection"},
    [AUS_CLICK_TIMING_MID] = {"mid-systolic", "Mid-systolic"},
    [AUS_CLICK_TIMING_LATE] = {"late-systolic", "Late systolic"},
};

static const AusChoice aus_troubles[] = {
    [AUS_TROUBLE_NONE] = {"none", "None"},
    [AUS_TROUBLE_NO_HEART] = {"no-heart", "No heart"},
    [AUS_TROUBLE_FAINT] = {"faint", "Faint: press more firmly"},
    [AUS_TROUBLE_OVERLOADED] = {"overloaded", "Overloaded: lower the gain"},
    [AUS_TROUBLE_NOISY] = {"noisy", "Noisy: find a quieter room"},
    [AUS_TROUBLE_RUBBING] = {"rubbing", "Rubbing: hold still"},
    [AUS_TROUBLE_GATED] = {"gated", "Behind a gate"},
    [AUS_TROUBLE_NARROW] = {"narrow", "Low sample rate"},
};

typedef enum {
    AUS_FINDING_NUMBER, ///< a float, NaN if unknown; its port then idles at `minimum`
    AUS_FINDING_GRADE,  ///< a float from 0 to 1 that is always known
    AUS_FINDING_SCORE,  ///< a number from 0 to 1: from AUS_HEARD up, what `name` says is heard
    AUS_FINDING_CHOICE, ///< an enum, whose 0 is "none" or "unknown", and null in JSON
} AusFindingKind;

// clang-format off
#define AUS_NUMBER(unit, low, high) AUS_FINDING_NUMBER, unit, low, high, NULL
#define AUS_GRADE AUS_FINDING_GRADE, AUS_UNIT_NONE, 0, 1, NULL
#define AUS_SCORE AUS_FINDING_SCORE, AUS_UNIT_NONE, 0, 1, NULL
#define AUS_ONE_OF(list) AUS_FINDING_CHOICE, AUS_UNIT_NONE, 0, (int)AUS_COUNT(list) - 1, list

#define AUS_FINDING_ROW(X, ...) X(__VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): `which` is the name of a field
#define AUS_MURMUR_ROWS(X, which, Which)                                                           \
    AUS_FINDING_ROW(X, which, which.score, "murmur." #which ".score", Which " murmur",             \
        "From 0.5 up, a " #which " murmur is heard.", Which " murmur", AUS_SCORE)                  \
    AUS_FINDING_ROW(X, which##_timing, which.timing, "murmur." #which ".timing", Which " timing",  \
        "Where in the beat it is.", Which " murmur", AUS_ONE_OF(aus_murmur_timings))               \
    AUS_FINDING_ROW(X, which##_shape, which.shape, "murmur." #which ".shape", Which " shape",      \
        "How its loudness runs.", Which " murmur", AUS_ONE_OF(aus_murmur_shapes))                  \
    AUS_FINDING_ROW(X, which##_pitch, which.pitch_hz, "murmur." #which ".pitch_hz",                \
        Which " pitch", "The centre of its power.", Which " murmur",                               \
        AUS_NUMBER(AUS_UNIT_HZ, 0, 800))                                                           \
    AUS_FINDING_ROW(X, which##_level, which.level_db, "murmur." #which ".level_db",                \
        Which " level", "Its loudest part, relative to the louder of S1 and S2.", Which " murmur", \
        AUS_NUMBER(AUS_UNIT_DB, -90, 40))
// NOLINTEND(bugprone-macro-parentheses)

/// Calls X(symbol, field, key, name, comment, group, kind, unit, minimum, maximum, choices), with
/// the fields of AusFinding, in the order of the ports.
#define AUS_EACH_FINDING(X)                                                                        \
    AUS_FINDING_ROW(X, heart_rate, heart_rate_bpm, "heart_rate_bpm", "Heart rate",                 \
        "Over the last nine beats.", "Findings", AUS_NUMBER(AUS_UNIT_BPM, 0, 300))                 \
    AUS_FINDING_ROW(X, quality, quality, "quality", "Quality",                                     \
        "How clearly a heart is heard. Below 0.5, move the chest piece.", "Findings", AUS_GRADE)   \
    AUS_FINDING_ROW(X, murmur, murmur, "murmur.score", "Murmur",                                   \
        "From 0.5 up, a murmur is heard.", "Findings", AUS_SCORE)                                  \
    AUS_FINDING_ROW(X, murmur_timing, murmur_timing, "murmur.timing", "Murmur timing",             \
        "Where in the beat the murmur is.", "Findings", AUS_ONE_OF(aus_murmur_timings))            \
    AUS_FINDING_ROW(X, rhythm, regularity, "rhythm.regularity", "Rhythm",                          \
        "Over the last 30 beats. The swing that breathing causes is regular.", "Findings",         \
        AUS_ONE_OF(aus_regularities))                                                              \
    AUS_FINDING_ROW(X, s3, s3, "s3", "S3",                                                         \
        "From 0.5 up, a low third sound is heard after S2.", "Findings", AUS_SCORE)                \
    AUS_FINDING_ROW(X, s4, s4, "s4", "S4",                                                         \
        "From 0.5 up, a low fourth sound is heard before S1.", "Findings", AUS_SCORE)              \
    AUS_FINDING_ROW(X, sdnn, sdnn_ms, "rhythm.sdnn_ms", "SDNN",                                    \
        "The standard deviation of the last 30 beats' lengths.", "Times",                          \
        AUS_NUMBER(AUS_UNIT_MS, -1, 1000))                                                         \
    AUS_FINDING_ROW(X, rmssd, rmssd_ms, "rhythm.rmssd_ms", "RMSSD",                                \
        "The root mean square of the change in length from beat to beat.", "Times",                \
        AUS_NUMBER(AUS_UNIT_MS, -1, 1000))                                                         \
    AUS_FINDING_ROW(X, systole_ms, systole_ms, "rhythm.systole_ms", "Systole length",              \
        "From the start of S1 to the start of S2.", "Times", AUS_NUMBER(AUS_UNIT_MS, 0, 1000))     \
    AUS_FINDING_ROW(X, diastole_ms, diastole_ms, "rhythm.diastole_ms", "Diastole length",          \
        "From the start of S2 to the start of S1.", "Times", AUS_NUMBER(AUS_UNIT_MS, 0, 3000))     \
    AUS_FINDING_ROW(X, s1_s2_db, s1_s2_db, "s1_s2_db", "S1 over S2",                               \
        "Above 0, S1 has the higher peak.", "Loudness", AUS_NUMBER(AUS_UNIT_DB, -60, 60))          \
    AUS_FINDING_ROW(X, systole_db, systole_db, "murmur.systole_db", "Systole loudness",            \
        "The power between S1 and S2, relative to those sounds.", "Loudness",                      \
        AUS_NUMBER(AUS_UNIT_DB, -90, 40))                                                          \
    AUS_FINDING_ROW(X, diastole_db, diastole_db, "murmur.diastole_db", "Diastole loudness",        \
        "The power between S2 and S1, relative to those sounds.", "Loudness",                      \
        AUS_NUMBER(AUS_UNIT_DB, -90, 40))                                                          \
    AUS_MURMUR_ROWS(X, systolic, "Systolic")                                                       \
    AUS_MURMUR_ROWS(X, diastolic, "Diastolic")                                                     \
    AUS_FINDING_ROW(X, continuous, continuous, "murmur.continuous", "Continuous murmur",           \
        "From 0.5 up, the two murmurs are one that runs through S2.", "More findings", AUS_SCORE)  \
    AUS_FINDING_ROW(X, click, click, "click", "Click",                                             \
        "From 0.5 up, a short, high sound is heard in systole.", "More findings", AUS_SCORE)       \
    AUS_FINDING_ROW(X, click_timing, click_timing, "click_timing", "Click timing",                 \
        "Where in systole the click is.", "More findings", AUS_ONE_OF(aus_click_timings))          \
    AUS_FINDING_ROW(X, snap, snap, "snap", "Opening snap",                                         \
        "From 0.5 up, a short, high sound is heard just after S2.", "More findings", AUS_SCORE)    \
    AUS_FINDING_ROW(X, s1_split, s1_split, "s1_split", "Split S1",                                 \
        "From 0.5 up, S1 is heard as two like sounds.", "More findings", AUS_SCORE)                \
    AUS_FINDING_ROW(X, s2_absent, s2_absent, "s2_absent", "Absent S2",                             \
        "From 0.5 up, S2 cannot be heard.", "More findings", AUS_SCORE)                            \
    AUS_FINDING_ROW(X, trouble, trouble, "trouble", "Trouble",                                     \
        "Why findings are missing, and what to do about it.", "More findings",                     \
        AUS_ONE_OF(aus_troubles))
// clang-format on

/// A finding's place in the list, by its symbol: AUS_FINDING_ID(s3).
#define AUS_FINDING_ID(symbol) AUS_FINDING_ID_##symbol
#define AUS_FINDING_ENUMERATOR(symbol, ...) AUS_FINDING_ID(symbol),
enum { AUS_EACH_FINDING(AUS_FINDING_ENUMERATOR) AUS_FINDING_COUNT };

/// The findings up to here have their ports before those of the published features.
#define AUS_LEADING_FINDINGS (AUS_FINDING_ID(diastole_db) + 1)

typedef struct {
    const char* symbol; ///< of its port, and of its column in tables
    size_t offset;      ///< of its field in AusFindings
    const char* key;    ///< in JSON, with a dot after each object
    const char* name;
    const char* comment;
    const char* group; ///< a heading in a host's panel
    AusFindingKind kind;
    AusUnit unit;
    float minimum;
    float maximum;
    const AusChoice* choices;
} AusFinding;

/// NULL past the last.
const AusFinding* aus_finding_at(size_t index);

/// NaN for "don't know"; for a choice, its number.
float aus_finding_value(const AusFinding* finding, const AusFindings* findings);

/// The reverse, for findings that have travelled as numbers.
void aus_finding_set(const AusFinding* finding, AusFindings* findings, float value);

/// The words for a choice's value; NULL for its 0, and for a finding of another kind.
const AusChoice* aus_finding_choice(const AusFinding* finding, const AusFindings* findings);

/// Whether it is a score, and says "heard".
bool aus_finding_heard(const AusFinding* finding, const AusFindings* findings);

/// Nothing is known, and the quality is 0.
AusFindings aus_no_findings(void);
