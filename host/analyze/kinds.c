// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/kinds.h"

#include "dsp/base/units.h"
#include "host/analyze/cuts.h"
#include "host/analyze/json.h"
#include "host/files/csv.h"
#include "host/files/labels.h"
#include "host/files/path.h"
#include "host/report/report.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

#define TIME_DECIMALS 6

static void write_rows(FILE* stream, const AusAnalysis* analysis, AusLabelFormat format)
{
    AusLabels labels =
        aus_labels_from_sounds(analysis->sounds, analysis->sound_count, analysis->duration_s);
    aus_labels_write(stream, &labels, format);
    aus_labels_free(&labels);
}

static void write_tsv(FILE* stream, const AusAnalysis* analysis)
{
    write_rows(stream, analysis, AUS_LABELS_TSV);
}

static void write_audacity(FILE* stream, const AusAnalysis* analysis)
{
    write_rows(stream, analysis, AUS_LABELS_AUDACITY);
}

static void write_beats(FILE* stream, const AusAnalysis* analysis)
{
    AusCsv csv = {stream, false};
    for (size_t k = 0; k < analysis->column_count; ++k) {
        aus_csv_text(&csv, analysis->columns[k]);
    }
    aus_csv_end_row(&csv);
    const double* value = analysis->table;
    for (size_t i = 0; i < analysis->beat_count; ++i) {
        for (size_t k = 0; k < analysis->column_count; ++k, ++value) {
            // Hours into a recording, seven digits would no longer give milliseconds.
            if (aus_column_is_time(analysis->columns[k])) {
                aus_csv_fixed(&csv, *value, TIME_DECIMALS);
            } else {
                aus_csv_number(&csv, *value);
            }
        }
        aus_csv_end_row(&csv);
    }
}

static void write_json(FILE* stream, const AusAnalysis* analysis)
{
    json_t* summary = aus_summary_json(&analysis->summary);
    aus_json_write(stream, summary, false);
    json_decref(summary);
}

static void write_html(FILE* stream, const AusAnalysis* analysis)
{
    const char* path = analysis->summary.file;
    if (!aus_report_write(stream, analysis, aus_path_shown(aus_path_name(path)))) {
        aus_need(NULL);
    }
}

static const AusKind table[] = {
    {"tsv", ".tsv", "start, end and state (0 none, 1 S1, 2 systole, 3 S2, 4 diastole)", 0,
     .write = write_tsv},
    {"labels", ".labels.txt", "labels for Audacity", 0, .write = write_audacity},
    {"beats", ".beats.csv", "a row a beat", AUS_NEEDS_SPLIT | AUS_NEEDS_FEATURES,
     .write = write_beats},
    {"json", ".json", "the summary", AUS_NEEDS_SPLIT | AUS_NEEDS_FEATURES, .write = write_json},
    {"html", ".html", "a page to see and hear it on",
     AUS_NEEDS_SPLIT | AUS_NEEDS_FEATURES | AUS_NEEDS_SIGNAL, .write = write_html},
    {"cuts", AUS_CUTS_ENDING, "a folder with a WAV for each beat; not among all", AUS_NEEDS_FILE,
     .save = aus_cuts_save},
};

const AusKind* aus_kind_at(size_t index)
{
    return index < AUS_COUNT(table) ? &table[index] : NULL;
}

static bool add_kind(const char* name, unsigned* kinds, AusError* error)
{
    char known[128] = "";
    unsigned named = 0;
    for (size_t i = 0; i < AUS_COUNT(table); ++i) {
        const bool implied = table[i].write && aus_same_name(name, "all");
        named |= implied || aus_same_name(name, table[i].name) ? 1U << i : 0;
        aus_list_word(known, sizeof(known), table[i].name);
    }
    *kinds |= named;
    return named || aus_fail(error, "--write takes %s or all, not '%s'", known, name);
}

bool aus_kinds_parse(const char* list, unsigned* kinds, AusError* error)
{
    char* copy = aus_format("%s", list);
    bool valid = true;
    *kinds = 0;
    for (char* rest = copy; valid && rest;) {
        valid = add_kind(strsep(&rest, ","), kinds, error);
    }
    free(copy);
    return valid;
}
