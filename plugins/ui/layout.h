// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Where everything lies in a window of some size.

#pragma once

#include "plugins/ui/pen.h"

typedef enum {
    AUS_SCOPE_WINDOW,
    AUS_LESSON_WINDOW,
    AUS_DESK_WINDOW, ///< the lesson's, under the bar of `auscult lesson` (desk.h)
} AusWindowKind;

/// The least and the greatest size that is drawn.
#define AUS_LEAST_WIDTH 560
#define AUS_LEAST_HEIGHT 350
#define AUS_GREATEST_SIDE 8192

/// Between cards, in units.
#define AUS_GAP 8

/// The scope's.
typedef enum {
    AUS_BUTTON_FREEZE,
    AUS_BUTTON_ZOOM_OUT,
    AUS_BUTTON_ZOOM_IN,
    AUS_BUTTON_THEME,
    AUS_BUTTON_COUNT
} AusButton;

typedef enum {
    AUS_TILE_RATE,
    AUS_TILE_SPLIT,
    AUS_TILE_MURMUR,
    AUS_TILE_QUALITY,
    AUS_TILE_LEVEL,
    AUS_TILE_COUNT
} AusTile;

/// No box reaches outside the window. One that this kind of window does not have is all zeros.
typedef struct {
    double unit;
    AusBox whole;
    AusBox desk;
    AusBox page; ///< all that is under the desk's bar, less a margin

    AusBox tiles[AUS_TILE_COUNT]; ///< in a lesson, all but the first take the place of `chest`
    AusBox sentence;
    AusBox beat;

    double strip_unit; ///< a lesson's strip has larger type
    AusBox strip;      ///< the panel that scrolls
    AusBox moving;     ///< its plots and its axis
    AusBox plots;      ///< the next four, and their titles
    AusBox phases;
    AusBox waveform;
    AusBox envelope;
    AusBox spectrogram;
    AusBox axis;

    AusBox s2;
    AusBox s2_plots; ///< both of these:
    AusBox s2_waveform;
    AusBox s2_frequency;

    AusBox splits;
    AusBox splits_plot;
    AusBox toolbar;
    AusBox buttons[AUS_BUTTON_COUNT];

    AusBox patient;
    AusBox chest; ///< the card that holds these:
    AusBox rate;
    AusBox torso;
    AusBox breath;
    AusBox chest_buttons;
} AusLayout;

/// The size at which a unit is one pixel.
AusBox aus_plain_size(AusWindowKind kind);

/// The size is within the limits above.
AusLayout aus_layout(AusWindowKind kind, int width, int height);
