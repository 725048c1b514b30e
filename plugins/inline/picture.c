// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/inline/picture.h"

#include "dsp/base/units.h"
#include "dsp/segment/phase.h"
#include "plugins/inline/canvas.h"

#include <stdio.h>
#include <string.h>

// Mixer strips are dark, so these follow the window's dark theme.
#define PAPER 0x181D24
#define INK 0xF3F6F9
#define SOFT_INK 0xAEB9C5
#define S1_INK 0x6DBBFA
#define S2_INK 0xFFAB57
#define ENVELOPE_INK 0x45D3B0

#define NEWEST (AUS_PICTURE_COLUMNS - 1)
#define SPLIT_TOP_MS 80.0F
#define AUDIBLE_SPLIT_MS 30.0F

// A line of text along the top, if there is room for one, and the plot below it.
typedef struct {
    int dot; // the text's size; 0 for none
    int top; // of the plot
    int height;
} Frame;

static Frame begin(AusInlineImage* image, const char* caption)
{
    const int lines =
        image->height / 44 < image->width / 76 ? image->height / 44 : image->width / 76;
    const int dot = image->height < 24 ? 0 : (lines > 1 ? lines : 1);
    const int top = (AUS_CANVAS_LETTER_HEIGHT + 5) * dot;
    aus_canvas_box(image, 0, 0, image->width, image->height, PAPER);
    aus_canvas_text(image, 4 * dot, 3 * dot, dot, caption, INK);
    return (Frame){dot, top, image->height - top};
}

// The first of the columns under pixel `x`.
static int column_at(const AusInlineImage* image, int x)
{
    return x * AUS_PICTURE_COLUMNS / image->width;
}

// The largest of `values` under pixel `x`; NaN if none is known.
static float largest_at(const AusInlineImage* image, int x, const float* values)
{
    float largest = values[column_at(image, x)];
    for (int i = column_at(image, x); i < column_at(image, x + 1); ++i) {
        largest = fmaxf(largest, values[i]);
    }
    return largest;
}

static int rise(float share, int height)
{
    return (int)lroundf(aus_clamp(share, 0.0F, 1.0F) * (float)height);
}

static void draw_bars(AusInlineImage* image, Frame frame, const float* shares, uint32_t colour)
{
    for (int x = 0; x < image->width; ++x) {
        const float share = largest_at(image, x, shares);
        const int height = isnan(share) ? 0 : 1 + rise(share, frame.height - 1);
        aus_canvas_box(image, x, image->height - height, 1, height, colour);
    }
}

static void draw_rule(AusInlineImage* image, Frame frame, float share)
{
    for (int x = 0; x < image->width; x += 5) {
        aus_canvas_box(image, x, image->height - 1 - rise(share, frame.height - 1), 3, 1, INK);
    }
}

static AusPhase phase_at(const AusInlineImage* image, int x, const AusColumn* columns)
{
    return (AusPhase)aus_clamp(columns[column_at(image, x)].meters[0], 0, AUS_DIASTOLE);
}

// The meters are the phase and the heart rate. Each sound has its number under it.
static void paint_beats(AusInlineImage* image, const AusColumn* columns)
{
    static const uint32_t washes[] = {PAPER, 0x1B3851, 0x242B34, 0x4A3119, PAPER};
    static const uint32_t inks[] = {SOFT_INK, S1_INK, SOFT_INK, S2_INK, SOFT_INK};
    char caption[32] = "No heart";
    if (columns[NEWEST].meters[1] > 0.0F) {
        snprintf(caption, sizeof(caption), "%ld bpm", lroundf(columns[NEWEST].meters[1]));
    } else if (columns[NEWEST].meters[0] > 0.0F) {
        snprintf(caption, sizeof(caption), "- bpm");
    }
    const Frame frame = begin(image, caption);
    const int names = image->height >= 40 ? (AUS_CANVAS_LETTER_HEIGHT + 2) * frame.dot : 0;
    const int height = frame.height - names;

    float peaks[AUS_PICTURE_COLUMNS];
    float highest = 1e-5F;
    for (int i = 0; i < AUS_PICTURE_COLUMNS; ++i) {
        peaks[i] = columns[i].peak;
        highest = fmaxf(highest, peaks[i]);
    }
    for (int x = 0; x < image->width; ++x) {
        const AusPhase phase = phase_at(image, x, columns);
        const int half = rise(largest_at(image, x, peaks) / highest, (height - 1) / 2);
        aus_canvas_box(image, x, frame.top, 1, height, washes[phase]);
        aus_canvas_box(image, x, frame.top + (height - 1) / 2 - half, 1, 2 * half + 1, inks[phase]);
        if (names > 0 && x > 0 && aus_phase_is_sound(phase) &&
            phase != phase_at(image, x - 1, columns)) {
            aus_canvas_text(image, x - frame.dot, image->height - names + frame.dot, frame.dot,
                            phase == AUS_S1 ? "1" : "2", inks[phase]);
        }
    }
}

// The meters are the level and the threshold, in dB. They are drawn as amplitudes.
static void paint_envelope(AusInlineImage* image, const AusColumn* columns)
{
    const float threshold_db = columns[NEWEST].meters[1];
    float highest_db = threshold_db;
    for (int i = 0; i < AUS_PICTURE_COLUMNS; ++i) {
        highest_db = fmaxf(highest_db, columns[i].meters[0]);
    }
    char caption[32] = "- dB";
    const bool sounds = highest_db > aus_gain_to_db(1e-7F);
    if (sounds) {
        snprintf(caption, sizeof(caption), "%ld dB", lroundf(highest_db));
    }
    const Frame frame = begin(image, caption);
    float shares[AUS_PICTURE_COLUMNS];
    for (int i = 0; i < AUS_PICTURE_COLUMNS; ++i) {
        shares[i] = sounds ? aus_db_to_gain(columns[i].meters[0] - highest_db) : 0.0F;
    }
    draw_bars(image, frame, shares, ENVELOPE_INK);
    if (sounds) {
        draw_rule(image, frame, aus_db_to_gain(threshold_db - highest_db));
    }
}

// The meter is the last beat's split.
static void paint_split(AusInlineImage* image, const AusColumn* columns)
{
    const float split_ms = columns[NEWEST].meters[0];
    char caption[32] = "Split -";
    if (split_ms > 0.0F) {
        snprintf(caption, sizeof(caption), "Split %ld ms", lroundf(split_ms));
    } else if (split_ms == 0.0F) {
        snprintf(caption, sizeof(caption), "Single S2");
    }
    const Frame frame = begin(image, caption);
    float shares[AUS_PICTURE_COLUMNS];
    for (int i = 0; i < AUS_PICTURE_COLUMNS; ++i) {
        shares[i] = columns[i].meters[0] / SPLIT_TOP_MS;
    }
    draw_bars(image, frame, shares, S2_INK);
    draw_rule(image, frame, AUDIBLE_SPLIT_MS / SPLIT_TOP_MS);
}

const AusPicture* aus_picture_find(const AusPlugin* plugin)
{
    static const AusPicture pictures[] = {
        {"envelope", {"level", "threshold"}, 0.02, paint_envelope},
        {"gate", {"phase", "heart_rate"}, 0.02, paint_beats},
        {"lesson", {"phase", "heart_rate"}, 0.02, paint_beats},
        {"scope", {"phase", "heart_rate"}, 0.02, paint_beats},
        {"split", {"split", ""}, 0.1, paint_split},
    };
    for (size_t i = 0; i < AUS_COUNT(pictures); ++i) {
        if (strcmp(pictures[i].plugin, plugin->name) == 0) {
            return &pictures[i];
        }
    }
    return NULL;
}
