// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/columns.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <ctype.h>
#include <string.h>

#define PROBE_LINES 400
#define MOST_TITLE_LINES 1000
#define FEWEST_PROBE_LINES 50
#define DIGITS "0123456789"

// One more field than the limit tells that a row is over it.
typedef struct {
    char* fields[AUS_MAX_CHANNELS + 1];
    int count;
} Row;

typedef struct {
    char separator;
    bool wordy[AUS_MAX_CHANNELS + 1]; // the columns that hold words, and are passed over
} Dialect;

// Arduino's serial monitor puts "12:34:56.789 -> " before a line: when it came, not when it was
// sampled.
static char* content_of(char* line)
{
    char* arrow = strstr(line, " -> ");
    line = arrow && isdigit((unsigned char)*line) ? arrow + 4 : line;
    return line + strspn(line, " ");
}

// "0,25" is one number and "12,511" may be two. A fraction soon shows itself by a leading zero, a
// sign before a bare 0, a single digit throughout, or the whole numbers among the others.
static bool commas_are_decimal(char* const* lines, size_t count)
{
    size_t whole = 0;
    size_t wide = 0;
    size_t telling = 0;
    for (size_t i = 0; i < count; ++i) {
        const char* line = content_of(lines[i]);
        const char* digits = line + (*line == '-' || *line == '+');
        const char* comma = digits + strspn(digits, DIGITS);
        const size_t length = *comma == ',' ? strspn(comma + 1, DIGITS) : 0;
        if (comma == digits || *comma != ',') {
            whole += comma > digits && *comma == '\0';
            if (strchr(line, ',') && (comma > digits || *line == '"')) {
                return false;
            }
        } else if (length == 0 || strpbrk(comma + 1, ".,") ||
                   (*digits == '0' && comma > digits + 1)) {
            return false;
        } else {
            wide += length > 1;
            telling += (length > 1 && comma[1] == '0') || strncmp(line, "-0,", 3) == 0;
        }
    }
    return telling > 0 || wide == 0 || whole > count / 20;
}

// By the lines in the middle, which are neither titles nor cut off.
static char choose_separator(const AusText* text)
{
    const size_t count = aus_min_size(text->count - text->count / 2, PROBE_LINES);
    char* const* lines = text->lines + text->count / 2;
    for (const char* separator = "\t;,|"; *separator; ++separator) {
        size_t filled = 0;
        size_t with = 0;
        for (size_t i = 0; i < count; ++i) {
            filled += lines[i][0] != '\0';
            with += strchr(lines[i], *separator) != NULL;
        }
        if (2 * with > filled && (*separator != ',' || !commas_are_decimal(lines, count))) {
            return *separator;
        }
    }
    return ' ';
}

static Row split_row(char* line, const Dialect* dialect)
{
    Row row = {.count = 0};
    line = content_of(line);
    for (int column = 0; line && *line && column <= AUS_MAX_CHANNELS; ++column) {
        line += strspn(line, " ");
        char* closing = *line == '"' || *line == '\'' ? strchr(line + 1, *line) : NULL;
        char* end = strchr(closing ? closing : line, dialect->separator);
        if (end) {
            *end = '\0';
        }
        if (closing) {
            *closing = '\0';
        }
        row.fields[row.count] = aus_trim(line + (closing != NULL));
        row.count += !dialect->wordy[column];
        line = end ? end + 1 : NULL;
    }
    while (row.count > 0 && !*row.fields[row.count - 1]) {
        --row.count;
    }
    return row;
}

// [DATE ][H:]M:S, perhaps in square brackets.
static bool parse_clock(const char* field, double* seconds)
{
    const char* start = strchr(field, ':');
    while (start > field && isdigit((unsigned char)start[-1])) {
        --start;
    }
    char copy[32];
    snprintf(copy, sizeof(copy), "%.*s", (int)strspn(start, DIGITS ":.,"), start);
    *seconds = 0.0;
    for (char* rest = copy; rest;) {
        double part = 0.0;
        if (!aus_parse_number(strsep(&rest, ":"), &part)) {
            return false;
        }
        *seconds = 60.0 * *seconds + part;
    }
    return true;
}

// Arduino's plotter takes "name:511". Sets `*clock` if it is a time of day.
static bool parse_field(const char* field, double* value, bool* clock)
{
    const char* colon = strpbrk(field, ":=");
    if (!colon) {
        *value = NAN;
        return aus_parse_number(field, value) || !*field || aus_same_name(field, "nan") ||
               aus_same_name(field, "na");
    }
    if (isalpha((unsigned char)*field)) {
        return aus_parse_number(colon + 1, value);
    }
    *clock = *colon == ':' && parse_clock(field, value);
    return *clock;
}

// Returns the first field that is no number, or NULL.
static const char* parse_row(const Row* row, double* values, bool* clock)
{
    for (int i = 0; i < row->count; ++i) {
        if (!parse_field(row->fields[i], &values[i], &clock[i])) {
            return row->fields[i];
        }
    }
    return NULL;
}

static bool is_remark(const Row* row)
{
    return row->count == 0 ||
           (row->fields[0][0] == '#' && !isupper((unsigned char)row->fields[0][1]));
}

// A column of notes, or the "value:" of "value: 511", has a word in nearly every line.
static Dialect choose_dialect(const AusText* text)
{
    Dialect dialect = {.separator = choose_separator(text)};
    size_t words[AUS_COUNT(dialect.wordy)] = {0};
    size_t lines = 0;
    for (size_t i = text->count / 2; i < aus_min_size(text->count, text->count / 2 + PROBE_LINES);
         ++i) {
        char* line = aus_format("%s", text->lines[i]);
        const Row row = split_row(line, &dialect);
        for (int column = 0; column < row.count; ++column) {
            double value = 0.0;
            bool clock = false;
            words[column] += !parse_field(row.fields[column], &value, &clock);
        }
        lines += row.count > 0;
        free(line);
    }
    for (size_t column = 0; lines >= FEWEST_PROBE_LINES && column < AUS_MAX_CHANNELS; ++column) {
        dialect.wordy[column] = 10 * words[column] > 9 * lines;
    }
    return dialect;
}

// The commonest width in the middle of the text, or 0 if most lines there are not numbers.
static int usual_width(const AusText* text, const Dialect* dialect)
{
    size_t votes[AUS_MAX_CHANNELS + 2] = {0};
    for (size_t i = text->count / 2; i < aus_min_size(text->count, text->count / 2 + PROBE_LINES);
         ++i) {
        char* line = aus_format("%s", text->lines[i]);
        const Row row = split_row(line, dialect);
        double values[AUS_COUNT(row.fields)];
        bool clock[AUS_COUNT(row.fields)];
        votes[parse_row(&row, values, clock) ? 0 : row.count] += !is_remark(&row);
        free(line);
    }
    int width = 0;
    for (int i = 1; i < (int)AUS_COUNT(votes); ++i) {
        width = votes[i] > votes[width] ? i : width;
    }
    return width;
}

// A header has a field for each column; the line under it may give their units.
static void take_headings(AusColumns* columns, const Row* row, bool under_another)
{
    for (int i = 0; i < row->count; ++i) {
        const char* field = row->fields[i] + strspn(row->fields[i], "# ");
        const bool unit = under_another && columns->count > 1 && columns->headings[i][0];
        char* heading =
            unit ? aus_format("%s (%s)", columns->headings[i], field) : aus_format("%s", field);
        aus_text_copy(columns->headings[i], sizeof(columns->headings[i]), heading);
        free(heading);
    }
}

static void add_row(AusColumns* columns, const Row* row, const double* values, size_t line)
{
    for (int i = 0; i < columns->count; ++i) {
        char* name_end =
            columns->rows == 0 && i < row->count ? strpbrk(row->fields[i], ":=") : NULL;
        if (name_end && isalpha((unsigned char)row->fields[i][0])) {
            *name_end = '\0';
            aus_text_copy(columns->headings[i], sizeof(columns->headings[i]), row->fields[i]);
        }
        columns->values[columns->rows * (size_t)columns->count + (size_t)i] =
            i < row->count ? values[i] : NAN;
    }
    columns->lines[columns->rows++] = (uint32_t)line;
}

// A fault counts only if more rows follow it: a capture ends in a remark or in half a line.
static bool read_rows(AusText* text, const Dialect* dialect, AusColumns* columns, AusError* error)
{
    bool faulty = false;
    size_t header_line = 0;
    for (size_t line = 1; line <= text->count; ++line) {
        const Row row = split_row(text->lines[line - 1], dialect);
        double values[AUS_COUNT(row.fields)];
        bool clock[AUS_COUNT(row.fields)] = {false};
        const char* word = parse_row(&row, values, clock);
        const bool whole = row.count == columns->count;
        if (columns->rows == 0 && (word || !whole)) {
            if (word && whole) {
                take_headings(columns, &row, header_line > 0 && header_line + 1 == line);
                header_line = line;
            }
            if (line > MOST_TITLE_LINES) {
                return aus_fail(error, "no samples in its first %d lines", MOST_TITLE_LINES);
            }
        } else if (is_remark(&row) || (word && strcmp(word, columns->headings[0]) == 0)) {
            continue;
        } else if (word && !faulty) {
            faulty = true;
            aus_error_set(error, "line %zu: '%.80s' is not a number", line, word);
        } else if (!whole && !faulty) {
            faulty = true;
            aus_error_set(error, "line %zu has %d values, and most lines have %d", line, row.count,
                          columns->count);
        } else if (!word && whole) {
            if (faulty) {
                return false;
            }
            memcpy(columns->clock, clock, sizeof(columns->clock));
            add_row(columns, &row, values, line);
        }
    }
    return columns->rows > 0 || aus_fail(error, "it holds no samples");
}

bool aus_columns_parse(AusText* text, AusColumns* columns, AusError* error)
{
    *columns = (AusColumns){0};
    if (text->count == 0) {
        return aus_fail(error, "it holds no samples");
    }
    const Dialect dialect = choose_dialect(text);
    columns->count = usual_width(text, &dialect);
    if (columns->count == 0) {
        return aus_fail(error, "not audio, nor a text column of samples");
    }
    if (columns->count > AUS_MAX_CHANNELS) {
        return aus_fail(error,
                        "its columns are over the limit of %d; put each sample on a line "
                        "of its own",
                        AUS_MAX_CHANNELS);
    }
    // A whole row has a character for each column, so blank lines need no room.
    size_t most_rows = 0;
    for (size_t i = 0; i < text->count; ++i) {
        most_rows += strlen(text->lines[i]) >= (size_t)columns->count;
    }
    columns->values = aus_allocate(most_rows, (size_t)columns->count * sizeof(double));
    columns->lines = aus_allocate(most_rows, sizeof(uint32_t));
    if (!read_rows(text, &dialect, columns, error)) {
        aus_columns_free(columns);
        return false;
    }
    return true;
}

void aus_columns_free(AusColumns* columns)
{
    free(columns->values);
    free(columns->lines);
    *columns = (AusColumns){0};
}
