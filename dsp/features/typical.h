// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The typical beat: beats laid over one another, and what is heard in them. It is plain data of a
// fixed size, to be copied and drawn. All zeros is "no typical beat".

#pragma once

#include <stddef.h>
#include <stdint.h>

#define AUS_BANDS 8

/// Band `i` runs from edge `i` to edge `i + 1`.
#define AUS_BAND_EDGES_HZ 20, 45, 80, 125, 180, 260, 380, 550, 800

#define AUS_POINT_MS 5
#define AUS_MOST_POINTS 400 ///< a longer cycle loses the middle of its diastole
#define AUS_MOST_EVENTS 10

/// Levels are kept in steps of 0.01 dB, and what is deeper than this below the loudest is silence.
#define AUS_STEPS_A_DB 100
#define AUS_TYPICAL_DEPTH_DB 80

typedef enum {
    AUS_EVENT_S1,
    AUS_EVENT_SPLIT_S1, ///< in place of AUS_EVENT_S1, over both its parts
    AUS_EVENT_CLICK,
    AUS_EVENT_SYSTOLIC_MURMUR,
    AUS_EVENT_S2,
    AUS_EVENT_SNAP,
    AUS_EVENT_S3,
    AUS_EVENT_DIASTOLIC_MURMUR,
    AUS_EVENT_S4,
    AUS_EVENT_KINDS
} AusEventKind;

/// Times are from the start of S1, and lie within the cycle. A click, a snap, an S3 or an S4 may
/// lie inside a murmur.
typedef struct {
    AusEventKind kind;
    float start_ms;
    float end_ms;
} AusEvent;

typedef struct {
    uint32_t beats;  ///< how many it is made of
    uint32_t points; ///< point `i` is the 5 ms from `5 i` ms after the start of S1; then it repeats

    /// Where the starts of an AusBeat's S1 and S2 lie in the picture. To find an event in a real
    /// beat, keep its distance from the nearest of that beat's S1, S2 and end.
    float s1_mark_ms;
    float s2_mark_ms;

    float scatter_db; ///< how far a beat's levels usually lie from these; near 0 in a loop

    uint32_t event_count;
    AusEvent events[AUS_MOST_EVENTS]; ///< in order of their starts

    int16_t levels[AUS_MOST_POINTS][AUS_BANDS]; ///< of the power; the loudest is 0
} AusTypicalBeat;

static inline float aus_typical_cycle_ms(const AusTypicalBeat* beat)
{
    return (float)(beat->points * AUS_POINT_MS);
}

/// The levels of any point, since the picture repeats: -10 is 50 ms before S1. Needs a beat.
static inline const int16_t* aus_typical_at(const AusTypicalBeat* beat, int point)
{
    const int points = (int)beat->points;
    return beat->levels[(point % points + points) % points];
}

/// The power of `count` bands from `first` at any point, where the loudest single band has 1. Its
/// square root is the envelope.
float aus_typical_power(const AusTypicalBeat* beat, int point, size_t first, size_t count);

/// The beat's event of this kind, or NULL.
const AusEvent* aus_typical_event(const AusTypicalBeat* beat, AusEventKind kind);

/// For JSON: "s1", "s1_split", "click", "systolic_murmur", "s2", "snap" and so on.
const char* aus_event_name(AusEventKind kind);

/// For people: "S1", "Split S1", "Click", "Systolic murmur", "S2", "Opening snap" and so on.
const char* aus_event_title(AusEventKind kind);
