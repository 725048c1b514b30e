// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/list.h"

#include "dsp/base/units.h"
#include "host/lesson/text.h"

#include <X11/keysym.h>
#include <ctype.h>
#include <stdlib.h>

#define PAGE_ROWS 13

// In units.
#define CARD_WIDTH 840
#define MARGIN 16
#define ROW_HEIGHT 36
#define HEAD_HEIGHT 56
#define BUTTON_WIDTH 130
#define ROW_TYPE 18.0

void aus_list_free(AusList* list)
{
    free(list->title);
    aus_paths_free(&list->rows);
    *list = (AusList){0};
}

static int pixels(const AusList* list, double units)
{
    return (int)lround(units * list->unit);
}

static AusBox row_box(const AusList* list, double row)
{
    return (AusBox){list->card.x + pixels(list, MARGIN),
                    list->card.y + pixels(list, HEAD_HEIGHT + row * ROW_HEIGHT),
                    list->card.width - 2 * pixels(list, MARGIN), pixels(list, ROW_HEIGHT)};
}

static AusBox button_box(const AusList* list, AusListButton button)
{
    AusBox box = row_box(list, PAGE_ROWS + 0.3);
    box.x = aus_box_right(box) - pixels(list, (AUS_LIST_BUTTONS - button) * (BUTTON_WIDTH + 8) - 8);
    box.width = pixels(list, BUTTON_WIDTH);
    return box;
}

static size_t first_shown(const AusList* list)
{
    return list->marked / PAGE_ROWS * PAGE_ROWS;
}

static size_t count_shown(const AusList* list)
{
    return aus_min_size(list->rows.count - first_shown(list), PAGE_ROWS);
}

static void draw_buttons(const AusList* list, const AusPen* pen)
{
    static const char* const labels[AUS_LIST_BUTTONS] = {"Back", "More", "Cancel"};
    const size_t first = first_shown(list);
    const bool paged = list->rows.count > PAGE_ROWS;
    const bool useful[AUS_LIST_BUTTONS] = {first > 0, first + PAGE_ROWS < list->rows.count, true};
    for (AusListButton i = paged ? AUS_LIST_BACK : AUS_LIST_CANCEL; i < AUS_LIST_BUTTONS; ++i) {
        const unsigned hovered = list->hovered == i ? AUS_BUTTON_HOVERED : 0;
        aus_pen_button(pen, button_box(list, i), labels[i],
                       useful[i] ? hovered : AUS_BUTTON_DISABLED);
    }
    if (paged) {
        char place[64];
        snprintf(place, sizeof(place), "Page %zu of %zu", first / PAGE_ROWS + 1,
                 (list->rows.count - 1) / PAGE_ROWS + 1);
        aus_draw_any_text(pen, row_box(list, PAGE_ROWS + 0.3),
                          (AusType){AUS_TITLE_TYPE, false, pen->theme->soft_ink, AUS_LEFT}, place);
    }
}

void aus_list_draw(AusList* list, const AusPen* pen, AusBox area)
{
    const AusTheme* theme = pen->theme;
    list->unit = pen->unit;
    const int width = pixels(list, CARD_WIDTH);
    const int height = pixels(list, HEAD_HEIGHT + (PAGE_ROWS + 1.3) * ROW_HEIGHT + MARGIN);
    list->card =
        (AusBox){area.x + (area.width - width) / 2, area.y + pixels(list, 8), width, height};
    aus_pen_fill(pen, area, theme->backdrop);
    aus_pen_fill_rounded(pen, list->card, theme->paper);
    aus_draw_any_text(pen, row_box(list, -1.25),
                      (AusType){ROW_TYPE + 2, true, theme->ink, AUS_LEFT}, list->title);
    for (size_t i = 0; i < count_shown(list); ++i) {
        const size_t row = first_shown(list) + i;
        const bool marked = row == list->marked;
        const AusBox box = row_box(list, (double)i);
        if (marked) {
            aus_pen_fill_rounded(pen, box, theme->ink);
        }
        aus_draw_any_text(pen, aus_box_inset(box, pixels(list, 10)),
                          (AusType){ROW_TYPE, false, marked ? theme->paper : theme->ink, AUS_LEFT},
                          list->rows.paths[row]);
    }
    draw_buttons(list, pen);
}

static void move_mark(AusList* list, long rows)
{
    const long wanted = (long)list->marked + rows;
    list->marked = wanted < 0 ? 0 : aus_min_size((size_t)wanted, list->rows.count - 1);
}

static void mark_next_with(AusList* list, int initial)
{
    for (size_t i = 1; i <= list->rows.count; ++i) {
        const size_t row = (list->marked + i) % list->rows.count;
        if (tolower((unsigned char)list->rows.paths[row][0]) == initial) {
            list->marked = row;
            return;
        }
    }
}

AusListResult aus_list_key(AusList* list, KeySym key)
{
    static const struct {
        KeySym key;
        long rows;
    } moves[] = {{XK_Up, -1},
                 {XK_Down, 1},
                 {XK_Page_Up, -PAGE_ROWS},
                 {XK_Page_Down, PAGE_ROWS},
                 {XK_Home, -INT32_MAX},
                 {XK_End, INT32_MAX / 2}};
    if (key == XK_Escape || key == XK_Return || key == XK_KP_Enter) {
        return key == XK_Escape ? AUS_LIST_CANCELLED : AUS_LIST_CHOSEN;
    }
    for (size_t i = 0; i < AUS_COUNT(moves); ++i) {
        move_mark(list, moves[i].key == key ? moves[i].rows : 0);
    }
    if (key > XK_space && key <= XK_asciitilde) {
        mark_next_with(list, (int)key);
    }
    return AUS_LIST_OPEN;
}

AusListResult aus_list_point(AusList* list, int x, int y, bool pressed)
{
    static const KeySym keys[AUS_LIST_BUTTONS] = {XK_Page_Up, XK_Page_Down, XK_Escape};
    for (list->hovered = 0; list->hovered < AUS_LIST_BUTTONS; ++list->hovered) {
        if (aus_box_holds(button_box(list, list->hovered), x, y)) {
            return pressed ? aus_list_key(list, keys[list->hovered]) : AUS_LIST_OPEN;
        }
    }
    for (size_t i = 0; i < count_shown(list); ++i) {
        if (aus_box_holds(row_box(list, (double)i), x, y)) {
            list->marked = first_shown(list) + i;
            return pressed ? AUS_LIST_CHOSEN : AUS_LIST_OPEN;
        }
    }
    return pressed && !aus_box_holds(list->card, x, y) ? AUS_LIST_CANCELLED : AUS_LIST_OPEN;
}
