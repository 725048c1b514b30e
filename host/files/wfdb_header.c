// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/wfdb_header.h"

#include "host/files/wfdb_format.h"
#include "host/util/words.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#define DEFAULT_RATE_HZ 250.0
#define LONGEST 1e13 // frames or bytes, so that their products fit 64 bits

// Empty when the line has run out.
static char* next_field(char** line)
{
    char* field = *line + strspn(*line, " \t");
    char* end = field + strcspn(field, " \t");
    *line = *end ? end + 1 : end;
    *end = '\0';
    return field;
}

// Ends the field at `mark`, and returns what followed, or an empty string.
static const char* cut_at(char* field, char mark)
{
    char* found = strchr(field, mark);
    if (found) {
        *found = '\0';
    }
    return found ? found + 1 : "";
}

// An empty field leaves the value as it is.
static bool parse_whole(const char* field, const char* what, double least, double most,
                        int64_t* value, AusError* error)
{
    double number = (double)*value;
    if ((*field && !aus_parse_number(field, &number)) || number != floor(number) ||
        number < least || number > most) {
        return aus_fail(error, "%s is '%s', not a whole number from %.0f to %.0f", what, field,
                        least, most);
    }
    *value = (int64_t)number;
    return true;
}

static bool parse_int(const char* field, const char* what, int least, int most, int* value,
                      AusError* error)
{
    int64_t wide = *value;
    const bool valid = parse_whole(field, what, least, most, &wide, error);
    *value = (int)wide;
    return valid;
}

// NAME[/SEGMENTS] SIGNALS [RATE[/COUNTER[(BASE)]] [FRAMES [TIME [DATE]]]]
static bool parse_record(char* line, AusWfdbHeader* header, AusError* error)
{
    if (strchr(next_field(&line), '/')) {
        return aus_fail(error, "this is a multi-segment record, which cannot be read; name the "
                               "header of one segment");
    }
    if (!parse_int(next_field(&line), "the number of signals", 1, AUS_MAX_CHANNELS, &header->count,
                   error)) {
        return false;
    }
    char* rate = next_field(&line);
    cut_at(rate, '/');
    header->frame_rate_hz = DEFAULT_RATE_HZ;
    if (*rate && (!aus_parse_number(rate, &header->frame_rate_hz) || header->frame_rate_hz <= 0)) {
        return aus_fail(error, "'%s' is not a sampling frequency", rate);
    }
    return parse_whole(next_field(&line), "the number of samples", 0, LONGEST, &header->frames,
                       error);
}

// FORMAT[xSAMPLES][:SKEW][+OFFSET]
static bool parse_format(char* field, AusWfdbSignal* signal, AusError* error)
{
    const char* offset = cut_at(field, '+');
    const char* skew = cut_at(field, ':');
    const char* samples = cut_at(field, 'x');
    signal->format = -1;
    signal->samples_a_frame = 1;
    if (!parse_int(field, "the format", 0, 999, &signal->format, error)) {
        return false;
    }
    if (!aus_wfdb_format(signal->format)) {
        return aus_fail(error, "the signal is in format %d%s; those that can be read are %s",
                        signal->format, signal->format / 100 == 5 ? " (FLAC)" : "",
                        AUS_WFDB_FORMATS);
    }
    return parse_int(samples, "the number of samples a frame", 1, AUS_WFDB_MOST_SAMPLES_A_FRAME,
                     &signal->samples_a_frame, error) &&
           parse_whole(skew, "the skew", 0, LONGEST, &signal->skew, error) &&
           parse_whole(offset, "the byte offset", 0, LONGEST, &signal->offset, error);
}

// FILE FORMAT [GAIN[(BASELINE)][/UNITS] [BITS [ZERO [INITIAL [CHECKSUM [BLOCK [NAME]]]]]]]
static bool parse_signal(char* line, AusWfdbSignal* signal, AusError* error)
{
    const char* file = signal->file = next_field(&line);
    // A header from elsewhere must not put any file of the user's into a report.
    if (file[0] == '/' || strncmp(file, "../", 3) == 0 || strstr(file, "/../")) {
        return aus_fail(error, "the signal file '%s' lies outside the header's folder", file);
    }
    if (!parse_format(next_field(&line), signal, error)) {
        return false;
    }
    next_field(&line); // the gain: no measurement depends on level
    int unused = 0;
    if (!parse_int(next_field(&line), "the resolution", 0, 64, &unused, error) ||
        !parse_int(next_field(&line), "the zero", INT_MIN, INT_MAX, &signal->zero, error)) {
        return false;
    }
    signal->initial = signal->zero;
    const bool valid =
        parse_int(next_field(&line), "the first value", INT_MIN, INT_MAX, &signal->initial,
                  error) &&
        parse_int(next_field(&line), "the checksum", INT_MIN, INT_MAX, &signal->checksum, error) &&
        parse_int(next_field(&line), "the block size", INT_MIN, INT_MAX, &unused, error);
    signal->name = aus_trim(line);
    return valid;
}

// Signals that share a file are listed together, and the first one's byte offset holds for all.
static bool join_file(AusWfdbSignal* signals, int index, AusError* error)
{
    AusWfdbSignal* signal = &signals[index];
    int first = index;
    while (first > 0 && strcmp(signals[first - 1].file, signal->file) == 0) {
        --first;
    }
    for (int i = 0; i < first; ++i) {
        if (strcmp(signals[i].file, signal->file) == 0) {
            return aus_fail(error, "the signals of %s are not listed together", signal->file);
        }
    }
    if (signal->format != signals[first].format ||
        (signal->offset > 0 && signal->offset != signals[first].offset)) {
        return aus_fail(error, "the signals of %s differ in format or byte offset", signal->file);
    }
    signal->offset = signals[first].offset;
    signal->place_in_frame = signals[first].frame_size;
    for (int i = first; i <= index; ++i) {
        signals[i].frame_size = signal->place_in_frame + signal->samples_a_frame;
    }
    return true;
}

bool aus_wfdb_header_parse(AusText* text, AusWfdbHeader* header, AusError* error)
{
    *header = (AusWfdbHeader){0};
    int listed = -1; // until the record line
    for (size_t i = 0; i < text->count && listed < header->count; ++i) {
        char* line = aus_trim(text->lines[i]);
        if (*line == '\0' || *line == '#') {
            continue;
        }
        if (listed < 0 ? !parse_record(line, header, error)
                       : !parse_signal(line, &header->signals[listed], error) ||
                             !join_file(header->signals, listed, error)) {
            return aus_fail(error, "line %zu: %s", i + 1, error->text);
        }
        ++listed;
    }
    if (listed < 0) {
        return aus_fail(error, "it has no record line, so it is no WFDB header");
    }
    return listed == header->count ||
           aus_fail(error, "it announces %d signals and lists %d", header->count, listed);
}
