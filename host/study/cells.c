// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/study/cells.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <iconv.h>
#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <uninorm.h>
#include <wchar.h>
#include <wctype.h>

#define EN_DASH 0x2013
#define MINUS_SIGN 0x2212

// Integers up to this are exact in the 15 digits of a key.
#define LARGEST_NUMBER 1e15

typedef struct {
    const AusText* text;
    size_t line;
    const char* next;
    char separator;
    char* buffer; // with room for the whole text
} Reader;

static size_t fold_wide(wchar_t* wide)
{
    size_t length = 0;
    for (const wchar_t* c = wide; *c; ++c) {
        if (!iswspace((wint_t)*c)) {
            wide[length++] =
                *c == EN_DASH || *c == MINUS_SIGN ? L'-' : (wchar_t)towlower((wint_t)*c);
        } else if (length > 0 && c[1] && !iswspace((wint_t)c[1])) {
            wide[length++] = L' ';
        }
    }
    wide[length] = L'\0';
    return length;
}

static locale_t unicode;

static void open_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

// Returns the locale to go back to.
static locale_t use_unicode(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_unicode);
    return uselocale(unicode);
}

// One accented letter, or a letter and then its accent, are the same on the page.
static char* compose(const char* text)
{
    size_t size = 0;
    uint8_t* composed =
        u8_normalize(UNINORM_NFC, (const uint8_t*)text, strlen(text) + 1, NULL, &size);
    return aus_need(composed ? (char*)composed : strdup(text));
}

char* aus_fold(const char* typed)
{
    char* text = compose(typed);
    const locale_t before = use_unicode();
    const size_t size = strlen(text) + 1;
    wchar_t* wide = aus_allocate(size, sizeof(wchar_t));
    char* folded = NULL;
    if (mbstowcs(wide, text, size) != (size_t)-1) {
        const size_t room = fold_wide(wide) * MB_CUR_MAX;
        folded = aus_allocate(room + 1, 1);
        wcstombs(folded, wide, room);
    }
    uselocale(before);
    free(wide);
    free(folded ? text : NULL);
    return folded ? folded : text;
}

char* aus_fold_accents(const char* text)
{
    char* folded = aus_fold(text);
    size_t left = strlen(folded);
    size_t room = 2 * left;
    if (aus_text_width(folded) == left) {
        return folded;
    }
    const locale_t before = use_unicode();
    iconv_t converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    char* plain = aus_allocate(room + 1, 1);
    char* in = folded;
    char* out = plain;
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
    }
    uselocale(before);
    const bool spelt = left == 0 && !strchr(plain, '?');
    free(spelt ? folded : plain);
    return spelt ? plain : folded;
}

size_t aus_text_width(const char* text)
{
    size_t width = 0;
    for (; *text; ++text) {
        width += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return width;
}

char* aus_cell_key(const char* text)
{
    char* key = aus_fold(text);
    double number = 0.0;
    if (!aus_parse_number(key, &number) || fabs(number) >= LARGEST_NUMBER) {
        return key;
    }
    free(key);
    return aus_format("%.15g", number);
}

bool aus_key_missing(const char* key)
{
    static const char* const words[] = {"", "na", "n/a", "#n/a", "nan", "null", "-", "?"};
    bool missing = false;
    for (size_t i = 0; i < AUS_COUNT(words); ++i) {
        missing |= strcmp(key, words[i]) == 0;
    }
    return missing;
}

static bool has_key(const char* text, const char* key)
{
    char* own = aus_cell_key(text);
    const bool same = strcmp(own, key) == 0;
    free(own);
    return same;
}

bool aus_key_listed(const char* key, const char* list)
{
    char* copy = aus_need(strdup(list));
    bool found = has_key(list, key);
    for (char* rest = copy; rest && !found;) {
        found = has_key(strsep(&rest, ","), key);
    }
    free(copy);
    return found;
}

// Copies up to the closing quotation mark, which may be on a later line. False if there is none.
static bool read_quoted(Reader* reader, size_t* length)
{
    for (;;) {
        const char c = *reader->next;
        if (c == '\0' && reader->line + 1 == reader->text->count) {
            return false;
        }
        reader->next = c ? reader->next + 1 : reader->text->lines[++reader->line];
        if (c == '"' && *reader->next != '"') {
            return true;
        }
        reader->next += c == '"';
        reader->buffer[(*length)++] = c ? c : ' ';
    }
}

// Stops at the separator or the end of the line.
static bool read_cell(Reader* reader, AusCellRow* row)
{
    size_t length = 0;
    reader->next += strspn(reader->next, reader->separator == '\t' ? " " : " \t");
    if (*reader->next == '"') {
        ++reader->next;
        if (!read_quoted(reader, &length)) {
            return false;
        }
    }
    while (*reader->next && *reader->next != reader->separator) {
        reader->buffer[length++] = *reader->next++;
    }
    reader->buffer[length] = '\0';
    const char* text = aus_trim(reader->buffer);
    row->cells = aus_grow(row->cells, row->count, sizeof(AusCell));
    row->cells[row->count] = (AusCell){aus_need(strdup(text)), aus_cell_key(text)};
    row->filled += row->cells[row->count++].key[0] != '\0';
    return true;
}

static void free_row(AusCellRow* row)
{
    for (size_t i = 0; i < row->count; ++i) {
        free(row->cells[i].text);
        free(row->cells[i].key);
    }
    free(row->cells);
}

AusCells aus_cells_split(const AusText* text, char separator)
{
    size_t size = 1;
    for (size_t i = 0; i < text->count; ++i) {
        size += strlen(text->lines[i]) + 1;
    }
    Reader reader = {text, .separator = separator, .buffer = aus_allocate(size, 1)};
    AusCells cells = {0};
    for (size_t number = 1; reader.line < text->count; ++reader.line, ++number) {
        AusCellRow row = {.number = number};
        reader.next = text->lines[reader.line];
        do {
            cells.unclosed = read_cell(&reader, &row) ? 0 : number;
        } while (*reader.next++);
        if (row.filled == 0) {
            free_row(&row);
            continue;
        }
        cells.rows = aus_grow(cells.rows, cells.count, sizeof(AusCellRow));
        cells.rows[cells.count++] = row;
        cells.width = row.count > cells.width ? row.count : cells.width;
    }
    free(reader.buffer);
    return cells;
}

void aus_cells_free(AusCells* cells)
{
    for (size_t i = 0; i < cells->count; ++i) {
        free_row(&cells->rows[i]);
    }
    free(cells->rows);
    *cells = (AusCells){0};
}

const AusCell* aus_cell(const AusCellRow* row, size_t column)
{
    static const AusCell empty = {"", ""};
    return column < row->count ? &row->cells[column] : &empty;
}

size_t aus_cells_heading(const AusCellRow* row, const char* heading)
{
    char* key = aus_cell_key(heading);
    size_t found = AUS_NOWHERE;
    for (size_t column = 0; row && column < row->count && found == AUS_NOWHERE; ++column) {
        found = aus_same_name(row->cells[column].key, key) ? column : found;
    }
    free(key);
    return found;
}
