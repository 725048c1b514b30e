// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the panels draw with. Coordinates are the screen's own pixels, so that lines are sharp at
// any size; lengths are given in `unit`s, which grow with the window.

#pragma once

#include "plugins/ui/box.h"

#include <cairo.h>
#include <stdint.h>

/// Colours are 0xRRGGBB.
typedef struct {
    uint32_t backdrop;
    uint32_t paper; ///< of a panel
    uint32_t grid;
    uint32_t ink;
    uint32_t soft_ink;
    uint32_t s1, s1_wash;
    uint32_t s2, s2_wash;
    uint32_t systole_wash;
    uint32_t envelope;
    uint32_t murmur, murmur_wash;
    uint32_t extra, extra_wash; ///< a click, a snap, an S3 or an S4
    uint32_t warning;
    uint32_t focus;   ///< the ring on the button that keys act on
    uint32_t heat[5]; ///< the spectrogram, from faint to strong, monotonic in lightness
} AusTheme;

const AusTheme* aus_theme(bool dark);

typedef struct {
    cairo_t* cr; ///< on an RGB24 image surface
    const AusTheme* theme;
    double unit;
} AusPen;

typedef enum { AUS_LEFT, AUS_CENTRE, AUS_RIGHT } AusAlign;

typedef struct {
    double size; ///< in units
    bool bold;
    uint32_t colour;
    AusAlign align;
} AusType;

/// The size of labels and of a panel's title.
#define AUS_SMALL_TYPE 14.0
#define AUS_TITLE_TYPE 15.0

/// A length in whole pixels, at least one.
int aus_pen_pixels(const AusPen* pen, double units);

/// `share` (0 to 1) of the way from one colour to another.
static inline uint32_t aus_colour_mix(uint32_t from, uint32_t to, float share)
{
    // Red and blue are far enough apart to be weighted in one product.
    const uint32_t weight = (uint32_t)(share * 256.0F);
    const uint32_t outer = (from & 0xFF00FFU) * (256 - weight) + (to & 0xFF00FFU) * weight;
    const uint32_t green = (from & 0xFF00U) * (256 - weight) + (to & 0xFF00U) * weight;
    return ((outer >> 8) & 0xFF00FFU) | ((green >> 8) & 0xFF00U);
}

void aus_pen_colour(const AusPen* pen, uint32_t colour);
void aus_pen_fill(const AusPen* pen, AusBox box, uint32_t colour);
void aus_pen_fill_rounded(const AusPen* pen, AusBox box, uint32_t colour);

/// Fills `box`, a thin line either way, with dashes.
void aus_pen_dashes(const AusPen* pen, AusBox box, uint32_t colour);

/// Keeps drawing inside `box` until cairo_restore().
void aus_pen_clip(const AusPen* pen, AusBox box);

double aus_pen_text_width(const AusPen* pen, AusType type, const char* text);

/// `y` is the middle of a capital's height. Returns the text's width.
double aus_pen_text(const AusPen* pen, double x, double y, AusType type, const char* text);

/// The same on a rounded patch of `ground`, for text that lies over a trace.
void aus_pen_tag(const AusPen* pen, double x, double y, AusType type, uint32_t ground,
                 const char* text);

/// `type`, made smaller if `text` would be wider than `room` pixels in it.
AusType aus_pen_fit(const AusPen* pen, AusType type, double room, const char* text);

/// Text broken into lines to fit `box`, in smaller type if it has to be, and centred in its height.
void aus_pen_paragraph(const AusPen* pen, AusBox box, AusType type, const char* text);

enum {
    AUS_BUTTON_ON = 1U << 0,
    AUS_BUTTON_HOVERED = 1U << 1,
    AUS_BUTTON_FOCUSED = 1U << 2, ///< keys act on it
    AUS_BUTTON_DISABLED = 1U << 3,
};

/// Draws nothing outside `box`. The type grows with the box's height, as far as the label fits.
void aus_pen_button(const AusPen* pen, AusBox box, const char* label, unsigned flags);

/// A blank panel with its title.
void aus_pen_card(const AusPen* pen, AusBox box, const char* title);

/// The pixel at the top left of `box`, and in `*stride` the pixels from one row to the next. Call
/// cairo_surface_mark_dirty() after writing.
uint32_t* aus_pen_raster(const AusPen* pen, AusBox box, int* stride);
