// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Reads label files as programs write them and as spreadsheets and people save them again.

#include "host/files/labels.h"

#include "host/util/memory.h"
#include "host/util/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define MOST_FIELDS 8
#define LONGEST_SOUND_S 2.0

enum { START, END, PHASE, FIELDS_NEEDED };

typedef struct {
    const char* fields[MOST_FIELDS];
    size_t count;
} Row;

// Commas part the fields only if nothing else does, since they may be decimal commas.
static const char* separators_of(const char* line)
{
    if (strchr(line, '\t')) {
        return "\t";
    }
    if (strchr(line, ';')) {
        return ";";
    }
    const char* space = strchr(line, ' ');
    const bool between_numbers = space && space > line && isdigit((unsigned char)space[-1]) &&
                                 isdigit((unsigned char)space[strspn(space, " ")]);
    return between_numbers || !strchr(line, ',') ? " " : ",";
}

// Empty fields are dropped: they are padding, or else the row comes out too short.
static Row split_row(char* line)
{
    Row row = {0};
    line = aus_trim(line);
    const char* separators = separators_of(line);
    while (line && row.count < MOST_FIELDS) {
        line += strspn(line, " ");
        const bool quoted = *line == '"';
        line += quoted;
        const char* field = aus_trim(strsep(&line, quoted ? "\"" : separators));
        if (*field) {
            row.fields[row.count++] = field;
        }
    }
    return row;
}

static bool parse_phase(const char* field, AusPhase* phase)
{
    double number = NAN;
    const bool numeric = aus_parse_number(field, &number);
    for (int i = AUS_NO_PHASE; i <= AUS_DIASTOLE; ++i) {
        if (numeric ? number == i : aus_same_name(field, aus_phase_name((AusPhase)i))) {
            *phase = (AusPhase)i;
            return true;
        }
    }
    return false;
}

static bool is_number(const char* field)
{
    double number = 0.0;
    return aus_parse_number(field, &number);
}

// A title or a header has no number where a time would be.
static bool is_heading(const Row* row)
{
    return !is_number(row->fields[START]) && (row->count <= END || !is_number(row->fields[END]));
}

// Audacity puts a label's frequency range on a line that starts with a backslash. A spreadsheet's
// "#VALUE!" in place of a time is no comment.
static bool is_remark(const Row* row)
{
    const char* first = row->fields[START];
    return row->count == 0 || first[0] == '\\' ||
           (first[0] == '#' && (!first[1] || is_heading(row)));
}

// Sets `*is_phase` to false for an Audacity label of the user's own, such as "cough".
static bool parse_row(const Row* row, AusLabel* label, bool* is_phase, AusError* error)
{
    if (row->count <= END) {
        return aus_fail(error, "'%s' is not a start, an end and a state", row->fields[START]);
    }
    double* const times[] = {[START] = &label->start_s, [END] = &label->end_s};
    for (size_t i = START; i <= END; ++i) {
        if (!aus_parse_number(row->fields[i], times[i])) {
            return aus_fail(error, "'%s' is not a time in seconds", row->fields[i]);
        }
    }
    if (row->count <= PHASE) {
        return aus_fail(error, "there is no state after the two times");
    }
    if (row->count > FIELDS_NEEDED && is_number(row->fields[FIELDS_NEEDED])) {
        return aus_fail(error, "there are more numbers than a start, an end and a state");
    }
    *is_phase = parse_phase(row->fields[PHASE], &label->phase);
    if (!*is_phase && is_number(row->fields[PHASE])) {
        return aus_fail(error, "the state is '%s', not 0, 1, 2, 3 or 4", row->fields[PHASE]);
    }
    if (*is_phase && label->phase != AUS_NO_PHASE && label->end_s < label->start_s) {
        return aus_fail(error, "it ends at %s s, before its start", row->fields[END]);
    }
    return true;
}

bool aus_labels_parse(const char* name, AusText* text, AusLabels* labels, AusError* error)
{
    *labels = (AusLabels){0};
    size_t passed_over = 0;
    for (size_t i = 0; i < text->count; ++i) {
        const Row row = split_row(text->lines[i]);
        if (is_remark(&row)) {
            continue;
        }
        AusLabel label = {0};
        bool is_phase = false;
        const bool heading = labels->count == 0 && is_heading(&row);
        if (!heading && !parse_row(&row, &label, &is_phase, error)) {
            aus_labels_free(labels);
            return aus_fail(error, "%s, line %zu: %s", name, i + 1, error->text);
        }
        if (is_phase) {
            labels->lines = aus_grow(labels->lines, labels->count, sizeof(size_t));
            labels->lines[labels->count] = i + 1;
            aus_labels_add(labels, label);
        } else {
            ++passed_over;
            labels->other_line = labels->other_line || heading ? labels->other_line : i + 1;
        }
    }
    return labels->count > 0 || passed_over == 0 ||
           aus_fail(error,
                    "%s: no row has a start, an end and a state (0 to 4, or S1, systole, "
                    "S2, diastole)",
                    name);
}

bool aus_labels_check_seconds(const char* name, const AusLabels* labels, AusError* error)
{
    size_t sounds = 0;
    size_t too_long = 0;
    size_t first = 0;
    for (size_t i = labels->count; i-- > 0;) {
        const AusLabel* row = &labels->rows[i];
        sounds += aus_phase_is_sound(row->phase);
        if (aus_phase_is_sound(row->phase) && row->end_s - row->start_s > LONGEST_SOUND_S) {
            ++too_long;
            first = i;
        }
    }
    if (2 * too_long <= sounds) {
        return true;
    }
    const AusLabel* row = &labels->rows[first];
    return aus_fail(
        error,
        "%s, line %zu: the times cannot be seconds, as this %s would last %.6g s. Divide "
        "milliseconds by 1000, and samples by the sample rate",
        name, labels->lines[first], aus_phase_name(row->phase), row->end_s - row->start_s);
}

bool aus_labels_note_others(const char* name, const AusLabels* labels, AusError* warning)
{
    if (labels->other_line > 0) {
        aus_error_set(
            warning, "%s, line %zu: labels other than S1, systole, S2 and diastole are passed over",
            name, labels->other_line);
    }
    return labels->other_line > 0;
}
