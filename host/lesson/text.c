// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/text.h"

#include "host/files/text.h"
#include "host/util/memory.h"

#include <string.h>

// Cairo refuses a few characters that are valid UTF-8, and draws nothing ever after.
static char* drawable(const AusPen* pen, const char* bytes)
{
    char* text = aus_text_to_utf8(bytes);
    cairo_glyph_t* glyphs = NULL;
    int count = 0;
    const bool refused =
        cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(pen->cr), 0, 0, text, -1, &glyphs,
                                         &count, NULL, NULL, NULL) != CAIRO_STATUS_SUCCESS;
    cairo_glyph_free(glyphs);
    for (char* byte = text; *byte; ++byte) {
        if ((unsigned char)*byte < ' ' || (refused && (unsigned char)*byte > '~')) {
            *byte = '?';
        }
    }
    return text;
}

static size_t start_of_character(const char* text, size_t at)
{
    while (at > 0 && ((unsigned char)text[at] & 0xC0U) == 0x80U) {
        --at;
    }
    return at;
}

double aus_draw_any_text(const AusPen* pen, AusBox box, AusType type, const char* bytes)
{
    char* text = drawable(pen, bytes);
    char* shown = aus_format("%s", text);
    const size_t length = strlen(text);
    for (size_t half = length / 2; half > 0 && aus_pen_text_width(pen, type, shown) > box.width;) {
        half -= 1 + half / 16;
        free(shown);
        shown = aus_format("%.*s…%s", (int)start_of_character(text, half), text,
                           text + start_of_character(text, length - half));
    }
    const double width = aus_pen_text(pen, box.x + box.width * (type.align / 2.0),
                                      box.y + box.height / 2.0, type, shown);
    free(shown);
    free(text);
    return width;
}
