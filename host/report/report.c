// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/report.h"

#include "host/page/page.h"
#include "host/report/data.h"
#include "host/report/findings.h"

#include <math.h>
#include <stdlib.h>

AUS_EMBED(aus_report_html, "host/report/page/report.html");
AUS_EMBED(aus_report_css, "host/report/page/report.css");
AUS_EMBED(aus_report_lanes_js, "host/report/page/lanes.js");
AUS_EMBED(aus_report_charts_js, "host/report/page/charts.js");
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
                                                 aus_report_view_js, aus_report_controls_js, NULL});
}

bool aus_report_write(FILE* file, const AusAnalysis* analysis, const char* name)
{
    char* beats = aus_report_beats(analysis);
    char* samples = aus_report_samples(analysis);
    const bool ready = beats && samples;
    const AusSlot slots[] = {
        {"name", .write = write_name},
        {"extent", .write = write_extent},
        {"findings", .write = write_findings},
        {"features", .write = write_features},
        {"data", .text = beats},
        {"samples", .text = samples},
        {"report.css", .text = aus_report_css},
        {"scripts", .write = write_scripts},
        {0},
    };
    if (ready) {
        aus_page_write(file, aus_report_html, slots, &(Report){analysis, name});
    }
    free(beats);
    free(samples);
    return ready;
}
