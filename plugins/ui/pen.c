// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/pen.h"

#include "dsp/base/units.h"

#include <string.h>

#define LINE_BYTES 256
#define LINE_PITCH 1.2 // of the type's size
#define LEAST_TYPE 9.0
#define CAPITAL_HEIGHT 0.73 // of the type's size
#define CORNER 6.0
#define DASH 6.0
#define BUTTON_TYPE 20.0 // at most

// S1 is blue and S2 orange, the pair that most colour-blind eyes tell apart.
const AusTheme* aus_theme(bool dark)
{
    static const AusTheme themes[] = {
        {
            .backdrop = 0xE4E7EB,
            .paper = 0xFFFFFF,
            .grid = 0xD3D8DE,
            .ink = 0x12181F,
            .soft_ink = 0x4A5561,
            .s1 = 0x0B5FA5,
            .s1_wash = 0xC5DFF6,
            .s2 = 0xB34D00,
            .s2_wash = 0xFCDAB8,
            .systole_wash = 0xE9ECF0,
            .envelope = 0x0A7560,
            .murmur = 0x7A2C9E,
            .murmur_wash = 0xE9D5F5,
            .extra = 0x0A6B3C,
            .extra_wash = 0xC6EBD0,
            .warning = 0xC01528,
            .focus = 0x1A8CFF,
            .heat = {0xFFFFFF, 0xFBD9A0, 0xE8694F, 0x7E2479, 0x120D31},
        },
        {
            .backdrop = 0x0B0E12,
            .paper = 0x181D24,
            .grid = 0x38414C,
            .ink = 0xF3F6F9,
            .soft_ink = 0xAEB9C5,
            .s1 = 0x6DBBFA,
            .s1_wash = 0x1B3851,
            .s2 = 0xFFAB57,
            .s2_wash = 0x4A3119,
            .systole_wash = 0x242B34,
            .envelope = 0x45D3B0,
            .murmur = 0xDBA6FA,
            .murmur_wash = 0x3E2852,
            .extra = 0x6FDD9A,
            .extra_wash = 0x1A4430,
            .warning = 0xFF7580,
            .focus = 0x1A8CFF,
            .heat = {0x181D24, 0x4A2272, 0xB5397A, 0xF98F55, 0xFDF6C3},
        },
    };
    return &themes[dark];
}

int aus_pen_pixels(const AusPen* pen, double units)
{
    return (int)fmax(1.0, round(units * pen->unit));
}

void aus_pen_colour(const AusPen* pen, uint32_t colour)
{
    cairo_set_source_rgb(pen->cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                         (colour & 0xFF) / 255.0);
}

void aus_pen_fill(const AusPen* pen, AusBox box, uint32_t colour)
{
    aus_pen_colour(pen, colour);
    cairo_rectangle(pen->cr, box.x, box.y, box.width, box.height);
    cairo_fill(pen->cr);
}

void aus_pen_fill_rounded(const AusPen* pen, AusBox box, uint32_t colour)
{
    const double radius = fmin(CORNER * pen->unit, fmin(box.width, box.height) / 2.0);
    for (int corner = 0; corner < 4; ++corner) { // clockwise from the bottom right
        cairo_arc(pen->cr, corner % 3 == 0 ? aus_box_right(box) - radius : box.x + radius,
                  corner < 2 ? aus_box_bottom(box) - radius : box.y + radius, radius,
                  corner * AUS_PI / 2, (corner + 1) * AUS_PI / 2);
    }
    aus_pen_colour(pen, colour);
    cairo_fill(pen->cr);
}

void aus_pen_dashes(const AusPen* pen, AusBox box, uint32_t colour)
{
    const int dash = aus_pen_pixels(pen, DASH);
    const bool across = box.width > box.height;
    const int length = across ? box.width : box.height;
    for (int at = 0; at < length; at += dash + dash / 2 + 1) {
        const int part = length - at < dash ? length - at : dash;
        if (across) {
            cairo_rectangle(pen->cr, box.x + at, box.y, part, box.height);
        } else {
            cairo_rectangle(pen->cr, box.x, box.y + at, box.width, part);
        }
    }
    aus_pen_colour(pen, colour);
    cairo_fill(pen->cr);
}

void aus_pen_clip(const AusPen* pen, AusBox box)
{
    cairo_save(pen->cr);
    cairo_rectangle(pen->cr, box.x, box.y, box.width, box.height);
    cairo_clip(pen->cr);
}

// Leaves the font chosen.
double aus_pen_text_width(const AusPen* pen, AusType type, const char* text)
{
    cairo_select_font_face(pen->cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           type.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen->cr, aus_pen_pixels(pen, type.size));
    cairo_text_extents_t extents;
    cairo_text_extents(pen->cr, text, &extents);
    return extents.x_advance;
}

double aus_pen_text(const AusPen* pen, double x, double y, AusType type, const char* text)
{
    const double width = aus_pen_text_width(pen, type, text);
    aus_pen_colour(pen, type.colour);
    cairo_move_to(pen->cr, round(x - width * type.align / 2.0),
                  round(y + CAPITAL_HEIGHT * type.size * pen->unit / 2.0));
    cairo_show_text(pen->cr, text);
    cairo_new_path(pen->cr);
    return width;
}

void aus_pen_tag(const AusPen* pen, double x, double y, AusType type, uint32_t ground,
                 const char* text)
{
    const double width = aus_pen_text_width(pen, type, text);
    const double margin = 0.35 * type.size * pen->unit;
    const double height = 1.45 * type.size * pen->unit;
    const AusBox patch = {(int)lround(x - width * type.align / 2.0 - margin),
                          (int)lround(y - height / 2.0), (int)lround(width + 2.0 * margin),
                          (int)lround(height)};
    aus_pen_fill_rounded(pen, patch, ground);
    aus_pen_text(pen, x, y, type, text);
}

AusType aus_pen_fit(const AusPen* pen, AusType type, double room, const char* text)
{
    const double width = aus_pen_text_width(pen, type, text);
    if (width > room) {
        type.size = floor(aus_pen_pixels(pen, type.size) * room / width) / pen->unit;
    }
    return type;
}

// False if they had to be cut short. Cairo stops drawing for good at half a UTF-8 character.
static bool copy_whole_characters(char line[LINE_BYTES], const char* text, size_t bytes)
{
    size_t kept = aus_min_size(bytes, LINE_BYTES - 1);
    while (kept > 0 && ((unsigned char)text[kept] & 0xC0U) == 0x80U) {
        --kept;
    }
    memcpy(line, text, kept);
    line[kept] = '\0';
    return kept == bytes;
}

// Copies as many whole words as fit in `room`, but at least one, and returns the rest of the text.
static const char* take_line(const AusPen* pen, AusType type, int room, const char* text,
                             char line[LINE_BYTES])
{
    size_t length = 0;
    while (text[length]) {
        size_t longer = length + strspn(text + length, " ");
        longer += strcspn(text + longer, " ");
        if (!copy_whole_characters(line, text, longer) ||
            aus_pen_text_width(pen, type, line) > room) {
            length = length > 0 ? length : longer;
            break;
        }
        length = longer;
    }
    copy_whole_characters(line, text, length);
    return text + length + strspn(text + length, " ");
}

// How high the text is in pixels, or infinity if one of its words is too wide.
static double paragraph_height(const AusPen* pen, AusType type, int room, const char* text)
{
    double height = 0.0;
    for (char line[LINE_BYTES]; *text;) {
        text = take_line(pen, type, room, text, line);
        height += aus_pen_text_width(pen, type, line) > room ? INFINITY : LINE_PITCH * type.size;
    }
    return height * pen->unit;
}

void aus_pen_paragraph(const AusPen* pen, AusBox box, AusType type, const char* text)
{
    while (type.size > LEAST_TYPE && paragraph_height(pen, type, box.width, text) > box.height) {
        type.size -= 1.0;
    }
    const double pitch = LINE_PITCH * type.size * pen->unit;
    const double height = fmin(paragraph_height(pen, type, box.width, text), box.height);
    double y = box.y + (box.height - (type.size > LEAST_TYPE ? height : fmin(height, pitch))) / 2.0;
    aus_pen_clip(pen, box);
    for (char line[LINE_BYTES]; *text; y += pitch) {
        text = take_line(pen, type, box.width, text, line);
        aus_pen_text(pen, box.x + box.width * type.align / 2.0, y + pitch / 2.0, type, line);
    }
    cairo_restore(pen->cr);
}

void aus_pen_button(const AusPen* pen, AusBox box, const char* label, unsigned flags)
{
    const AusTheme* theme = pen->theme;
    const bool focused = flags & AUS_BUTTON_FOCUSED;
    const float faint = flags & AUS_BUTTON_DISABLED ? 0.6F : 0.0F;
    const uint32_t strong = aus_colour_mix(theme->ink, theme->paper, faint);
    const uint32_t ink = flags & AUS_BUTTON_ON ? theme->paper : strong;
    const uint32_t ground = flags & AUS_BUTTON_ON ? strong : theme->paper;
    aus_pen_fill_rounded(pen, box,
                         focused ? theme->focus : aus_colour_mix(theme->backdrop, strong, 0.4F));
    aus_pen_fill_rounded(pen, aus_box_inset(box, aus_pen_pixels(pen, focused ? 4 : 1)),
                         aus_colour_mix(ground, ink, flags & AUS_BUTTON_HOVERED ? 0.12F : 0.0F));
    const double size = fmin(fmax(0.46 * box.height / pen->unit, AUS_SMALL_TYPE), BUTTON_TYPE);
    const AusType type = {size, true, ink, AUS_CENTRE};
    const int margin = aus_pen_pixels(pen, 5);
    aus_pen_paragraph(pen, (AusBox){box.x + margin, box.y, box.width - 2 * margin, box.height},
                      type, label);
}

void aus_pen_card(const AusPen* pen, AusBox box, const char* title)
{
    aus_pen_fill(pen, box, pen->theme->backdrop);
    aus_pen_fill_rounded(pen, box, pen->theme->paper);
    aus_pen_text(pen, box.x + 12 * pen->unit, box.y + 17 * pen->unit,
                 (AusType){AUS_TITLE_TYPE, true, pen->theme->soft_ink, AUS_LEFT}, title);
}

uint32_t* aus_pen_raster(const AusPen* pen, AusBox box, int* stride)
{
    cairo_surface_t* surface = cairo_get_target(pen->cr);
    cairo_surface_flush(surface);
    *stride = cairo_image_surface_get_stride(surface) / (int)sizeof(uint32_t);
    return (uint32_t*)cairo_image_surface_get_data(surface) + box.y * *stride + box.x;
}
