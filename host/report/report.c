// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/report.h"

#include "host/files/text.h"
#include "host/page/page.h"
#include "host/report/data.h"
#include "host/report/findings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

AUS_EMBED(aus_report_html, "host/report/page/report.html");
AUS_EMBED(aus_report_css, "host/report/page/report.css");
AUS_EMBED(aus_report_lanes_js, "host/report/page/lanes.js");
AUS_EMBED(aus_report_charts_js, "host/report/page/charts.js");
AUS_EMBED(aus_report_typical_js, "host/report/page/typical.js");
AUS_EMBED(aus_report_view_js, "host/report/page/view.js");
AUS_EMBED(aus_report_controls_js, "host/report/page/controls.js");

typedef struct {
    const AusAnalysis* analysis;
    const char* name;
} Report;

static void write_name(FILE* file, const void* context)
{
    aus_html_text(file, ((const Report*)context)->name);
}

static void write_extent(FILE* file, const void* context)
{
    const AusAnalysis* analysis = ((const Report*)context)->analysis;
    const long seconds = lround(analysis->duration_s);
    if (seconds < 60) {
        fprintf(file, "%.1f s", analysis->duration_s);
    } else {
        fprintf(file, "%ld min %ld s", seconds / 60, seconds % 60);
    }
    fprintf(file, ", %zu beat%s", analysis->beat_count, analysis->beat_count == 1 ? "" : "s");
    if (analysis->summary.labels) {
        fputs(", from the labels that were given", file);
    } else if (!isnan(analysis->summary.ecg.r_to_s1_ms)) {
        fputs(", from the ECG", file);
    }
}

static void write_sentence(FILE* file, const void* context)
{
    const AusAnalysis* analysis = ((const Report*)context)->analysis;
    if (analysis->summary.has_features && analysis->beat_count > 0) {
        char sentence[AUS_SENTENCE_SIZE];
        aus_summary_sentence(&analysis->summary, sentence);
        aus_html_text(file, sentence);
    }
}

// Without the file's path, which is of no use to those who are sent the page.
static void write_warnings(FILE* file, const void* context)
{
    const AusSummary* summary = &((const Report*)context)->analysis->summary;
    const char* path = aus_path_shown(summary->file);
    const size_t length = strlen(path);
    for (size_t i = 0; i < summary->warnings.count; ++i) {
        const char* warning = summary->warnings.paths[i];
        const bool named = strncmp(warning, path, length) == 0 && warning[length] == ':';
        char* cause = aus_text_to_utf8(named ? warning + length + 1 : warning);
        fputs("<li><strong>A warning about this recording:</strong> ", file);
        aus_html_text(file, cause);
        fputs("</li>", file);
        free(cause);
    }
}

static void write_typical(FILE* file, const void* context)
{
    const unsigned beats = ((const Report*)context)->analysis->summary.reading.typical.beats;
    fprintf(file, beats == 1 ? "%u beat" : "%u beats laid over one another", beats);
}

static void write_findings(FILE* file, const void* context)
{
    aus_report_findings(file, ((const Report*)context)->analysis);
}

static void write_features(FILE* file, const void* context)
{
    aus_report_features(file, ((const Report*)context)->analysis);
}

static void write_scripts(FILE* file, const void* context)
{
    (void)context;
    aus_page_scripts(file, (const char* const[]){aus_report_lanes_js, aus_report_charts_js,
                                                 aus_report_typical_js, aus_report_view_js,
                                                 aus_report_controls_js, NULL});
}

bool aus_report_write(FILE* file, const AusAnalysis* analysis, const char* name)
{
    char* beats = aus_report_beats(analysis);
    char* samples = aus_report_samples(analysis);
    const bool ready = beats && samples;
    const AusSlot slots[] = {
        {"name", .write = write_name},         {"extent", .write = write_extent},
        {"sentence", .write = write_sentence}, {"warnings", .write = write_warnings},
        {"typical", .write = write_typical},   {"findings", .write = write_findings},
        {"features", .write = write_features}, {"data", .text = beats},
        {"samples", .text = samples},          {"report.css", .text = aus_report_css},
        {"scripts", .write = write_scripts},   {0},
    };
    if (ready) {
        aus_page_write(file, aus_report_html, slots, &(Report){analysis, name});
    }
    free(beats);
    free(samples);
    return ready;
}
