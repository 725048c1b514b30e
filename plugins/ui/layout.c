// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/layout.h"

#include "plugins/ui/desk.h"

// In units.
#define TILE_HEIGHT 104
#define SCALE_WIDTH 44
#define TITLE_HEIGHT 26
#define AXIS_HEIGHT 28

#define SCOPE_SENTENCE_HEIGHT 42
#define SCOPE_BEAT_HEIGHT 176
#define SCOPE_TOOLBAR_HEIGHT 34
#define SCOPE_SIDE_WIDTH 330

#define LESSON_TOOLBAR_HEIGHT 90
#define LESSON_SIDE_WIDTH 300
#define LESSON_PATIENT_HEIGHT 138
#define LESSON_RATE_WIDTH 190
#define LESSON_SPLITS_WIDTH 250
#define LESSON_ROW_HEIGHT 36
#define LESSON_STRIP_SCALE 1.15

AusBox aus_plain_size(AusWindowKind kind)
{
    static const AusBox sizes[] = {
        [AUS_SCOPE_WINDOW] = {0, 0, 1200, 750},
        [AUS_LESSON_WINDOW] = {0, 0, 1280, 640},
        [AUS_DESK_WINDOW] = {0, 0, 1280, 640 + AUS_DESK_HEIGHT},
    };
    return sizes[kind];
}

// Returns what is left for the plots under the names of the phases.
static AusBox lay_out_strip(AusLayout* layout, double left_margin)
{
    const double unit = layout->strip_unit;
    AusBox rest = layout->strip;
    aus_take_left(&rest, left_margin * unit);
    aus_take_right(&rest, 12 * unit);
    aus_take_top(&rest, 8 * unit);
    layout->moving = rest;
    layout->axis = aus_take_bottom(&rest, AXIS_HEIGHT * unit);
    layout->plots = rest;
    layout->phases = aus_take_top(&rest, 28 * unit);
    return rest;
}

static AusBox plot_on(AusBox card, double unit, double top, double bottom)
{
    aus_take_left(&card, SCALE_WIDTH * unit);
    aus_take_right(&card, 12 * unit);
    aus_take_top(&card, top * unit);
    aus_take_bottom(&card, bottom * unit);
    return card;
}

static void lay_out_scope_plots(AusLayout* layout)
{
    const double unit = layout->unit;
    AusBox rest = lay_out_strip(layout, SCALE_WIDTH);
    const double shared = rest.height - 2 * TITLE_HEIGHT * unit;
    layout->waveform = aus_take_top(&rest, 0.52 * shared);
    aus_take_top(&rest, TITLE_HEIGHT * unit);
    layout->envelope = aus_take_top(&rest, 0.16 * shared);
    aus_take_top(&rest, TITLE_HEIGHT * unit);
    layout->spectrogram = rest;

    rest = layout->s2_plots = plot_on(layout->s2, unit, 34, AXIS_HEIGHT);
    layout->s2_waveform = aus_take_top(&rest, 0.52 * rest.height);
    aus_take_top(&rest, TITLE_HEIGHT * unit);
    layout->s2_frequency = rest;
}

static void lay_out_scope(AusLayout* layout, int gap)
{
    static const double widths[AUS_BUTTON_COUNT] = {104, 104, 104, 76};
    const double unit = layout->unit;
    AusBox rest = layout->page;
    AusBox row = aus_take_top(&rest, TILE_HEIGHT * unit);
    for (int i = 0; i < AUS_TILE_COUNT; ++i) {
        const int pitch = (row.width + gap) / (AUS_TILE_COUNT - i);
        layout->tiles[i] = aus_take_left(&row, pitch - gap);
        aus_take_left(&row, gap);
    }
    aus_take_top(&rest, gap);
    layout->sentence = aus_take_top(&rest, SCOPE_SENTENCE_HEIGHT * unit);
    aus_take_top(&rest, gap);

    row = layout->toolbar = aus_take_bottom(&rest, SCOPE_TOOLBAR_HEIGHT * unit);
    for (int i = 0; i < AUS_BUTTON_COUNT; ++i) {
        layout->buttons[i] = aus_take_left(&row, widths[i] * unit);
        aus_take_left(&row, gap);
    }
    aus_take_bottom(&rest, gap);

    layout->s2 = aus_take_right(&rest, SCOPE_SIDE_WIDTH * unit);
    aus_take_right(&rest, gap);
    layout->beat = aus_take_bottom(&rest, SCOPE_BEAT_HEIGHT * unit);
    aus_take_bottom(&rest, gap);
    layout->strip = rest;
    layout->splits = aus_take_bottom(&layout->s2, layout->beat.height);
    aus_take_bottom(&layout->s2, gap);
    layout->strip_unit = unit;
    lay_out_scope_plots(layout);
}

static void lay_out_chest(AusLayout* layout, int gap)
{
    const double unit = layout->unit;
    AusBox rest = aus_box_inset(layout->chest, (int)lround(10 * unit));
    layout->rate = aus_take_top(&rest, LESSON_ROW_HEIGHT * unit);
    aus_take_top(&rest, gap);
    layout->chest_buttons = aus_take_bottom(&rest, LESSON_ROW_HEIGHT * unit);
    aus_take_bottom(&rest, gap);
    layout->breath = aus_take_bottom(&rest, 24 * unit);
    layout->torso = rest;

    rest = layout->chest;
    for (int i = AUS_TILE_MURMUR; i < AUS_TILE_COUNT; ++i) {
        const int pitch = (rest.height + gap) / (AUS_TILE_COUNT - i);
        layout->tiles[i] = aus_take_top(&rest, pitch - gap);
        aus_take_top(&rest, gap);
    }
}

static void lay_out_lesson(AusLayout* layout, int gap)
{
    const double unit = layout->unit;
    AusBox rest = layout->page;
    layout->toolbar = aus_take_bottom(&rest, LESSON_TOOLBAR_HEIGHT * unit);
    aus_take_bottom(&rest, gap);

    layout->chest = aus_take_left(&rest, LESSON_SIDE_WIDTH * unit);
    aus_take_left(&rest, gap);
    layout->patient = aus_take_top(&layout->chest, LESSON_PATIENT_HEIGHT * unit);
    aus_take_top(&layout->chest, gap);
    lay_out_chest(layout, gap);

    layout->sentence = aus_take_top(&rest, TILE_HEIGHT * unit);
    aus_take_top(&rest, gap);
    layout->tiles[AUS_TILE_RATE] = aus_take_right(&layout->sentence, LESSON_RATE_WIDTH * unit);
    aus_take_right(&layout->sentence, gap);

    layout->beat = aus_take_bottom(&rest, 0.51 * rest.height);
    aus_take_bottom(&rest, gap);
    layout->splits = aus_take_right(&layout->beat, LESSON_SPLITS_WIDTH * unit);
    aus_take_right(&layout->beat, gap);
    layout->strip = rest;
    layout->strip_unit = LESSON_STRIP_SCALE * unit;
    layout->waveform = lay_out_strip(layout, 12);
}

AusLayout aus_layout(AusWindowKind kind, int width, int height)
{
    const AusBox plain = aus_plain_size(kind);
    const double unit = fmin((double)width / plain.width, (double)height / plain.height);
    const int gap = (int)lround(AUS_GAP * unit);
    AusLayout layout = {.unit = unit, .whole = {0, 0, width, height}};
    AusBox rest = layout.whole;
    if (kind == AUS_DESK_WINDOW) {
        layout.desk = aus_take_top(&rest, AUS_DESK_HEIGHT * unit);
    }
    layout.page = aus_box_inset(rest, gap);
    if (kind == AUS_SCOPE_WINDOW) {
        lay_out_scope(&layout, gap);
    } else {
        lay_out_lesson(&layout, gap);
    }
    layout.splits_plot = plot_on(layout.splits, unit, 42, 32);
    return layout;
}
