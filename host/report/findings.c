// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/report/findings.h"

#include "dsp/base/units.h"
#include "dsp/features/catalogue.h"
#include "host/analyze/readings.h"
#include "host/page/page.h"
#include "host/util/message.h"
#include "host/util/words.h"

#include <stdarg.h>
#include <string.h>

// A difference between S1 and S2 that a listener notices.
#define NOTICEABLE_DB 3.0

typedef struct {
    const char* name; // as the summary has it
    const char* headline;
    const char* explanation;
} Wording;

static const Wording patterns[] = {
    {"single", "Single", "One sound, with no split to hear."},
    {"physiological", "Physiological split", "Opens on breathing in, closes on breathing out."},
    {"wide", "Wide split", "Stays open, and moves with breathing."},
    {"fixed", "Fixed split", "Stays open, and does not move with breathing."},
    {"paradoxical", "Paradoxical split", "Narrows on breathing in."},
};

static const Wording presences[] = {
    {"never", "Not split", "No beat shows a split."},
    {"sometimes", "Split in some beats", "No pattern is clear."},
    {"always", "Split in every beat", "No pattern is clear."},
};

static const Wording* find_wording(const Wording* wordings, size_t count, const char* name)
{
    for (size_t i = 0; name && i < count; ++i) {
        if (strcmp(wordings[i].name, name) == 0) {
            return &wordings[i];
        }
    }
    return NULL;
}

// The explanation is written between this and end_card().
AUS_PRINTF(3, 4) static void begin_card(FILE* file, const char* topic, const char* headline, ...)
{
    va_list arguments;
    va_start(arguments, headline);
    fprintf(file, "<div><dt>%s</dt><dd><strong>", topic);
    vfprintf(file, headline, arguments);
    fputs("</strong> ", file);
    va_end(arguments);
}

static void end_card(FILE* file)
{
    fputs("</dd></div>\n", file);
}

static void write_card(FILE* file, const char* topic, const char* headline, const char* explanation)
{
    begin_card(file, topic, "%s", headline);
    fputs(explanation, file);
    end_card(file);
}

static void write_rate(FILE* file, const AusSummary* summary)
{
    const double rate_bpm = summary->reading.findings.heart_rate_bpm;
    const double systole_ms = summary->reading.findings.systole_ms;
    const double diastole_ms = summary->reading.findings.diastole_ms;
    const char* regularity = aus_regularity_name(summary->reading.findings.regularity);
    if (isnan(rate_bpm)) {
        write_card(file, "Heart rate", "Not known", "Too few beats follow each other.");
        return;
    }
    begin_card(file, "Heart rate", "%.0f a minute", rate_bpm);
    if (regularity) {
        fprintf(file, "The rhythm is %s. ", regularity);
    }
    if (!isnan(systole_ms + diastole_ms)) {
        fprintf(file, "Systole %.0f&nbsp;ms, diastole %.0f&nbsp;ms.", systole_ms, diastole_ms);
    }
    end_card(file);
}

static void write_balance(FILE* file, const AusSummary* summary)
{
    const double db = summary->reading.findings.s1_s2_db;
    if (fabs(db) >= NOTICEABLE_DB) {
        begin_card(file, "S1 and S2", "%s is louder", db > 0.0 ? "S1" : "S2");
        fprintf(file, "Its peak is %.0f&nbsp;dB above that of %s.", fabs(db),
                db > 0.0 ? "S2" : "S1");
        end_card(file);
    } else if (!isnan(db)) {
        write_card(file, "S1 and S2", "Equally loud", "Tell them apart by their timing.");
    }
}

static void write_split(FILE* file, const AusSummary* summary)
{
    const double mean_ms = summary->split.mean_ms;
    const Wording* pattern =
        find_wording(patterns, AUS_COUNT(patterns), aus_pattern_name(summary->split.pattern));
    if (!pattern) {
        pattern = find_wording(presences, AUS_COUNT(presences),
                               aus_presence_name(summary->split.presence));
    }
    if (isnan(mean_ms)) {
        write_card(file, "Second sound", "Not measured", "No S2 was clear enough.");
    } else if (pattern == &patterns[0] || pattern == &presences[0]) {
        write_card(file, "Second sound", pattern->headline, pattern->explanation);
    } else {
        begin_card(file, "Second sound", "%s", pattern ? pattern->headline : "No clear pattern");
        fprintf(file, "%s The mean split is %.0f&nbsp;ms.", pattern ? pattern->explanation : "",
                mean_ms);
        end_card(file);
    }
}

static void write_murmur(FILE* file, const char* topic, const AusMurmur* murmur)
{
    const char* timing = murmur->timing ? aus_murmur_timings[murmur->timing].label : "Heard";
    begin_card(file, topic, "%s", timing);
    if (murmur->shape) {
        fprintf(file, "%s. ", aus_murmur_shapes[murmur->shape].label);
    }
    if (!isnan(murmur->pitch_hz)) {
        fprintf(file, "About %.0f&nbsp;Hz. ", 10.0 * round(murmur->pitch_hz / 10.0));
    }
    fprintf(file, "Score %.2f of&nbsp;1.", murmur->score);
    end_card(file);
}

static void write_murmurs(FILE* file, const AusFindings* findings)
{
    if (isnan(findings->murmur)) {
        write_card(file, "Murmur", "Not known", "Too few clear beats to tell.");
    } else if (findings->murmur < AUS_HEARD) {
        begin_card(file, "Murmur", "None heard");
        fprintf(file, "Score %.2f of&nbsp;1.", findings->murmur);
        end_card(file);
    }
    if (findings->systolic.score >= AUS_HEARD) {
        write_murmur(file, "Systolic murmur", &findings->systolic);
    }
    if (findings->diastolic.score >= AUS_HEARD) {
        write_murmur(file, "Diastolic murmur", &findings->diastolic);
    }
}

// Every score but the murmurs' is of a sound.
static void write_other_sounds(FILE* file, const AusFindings* findings)
{
    char heard[256] = "";
    bool known = false;
    for (size_t i = 0; i < AUS_FINDING_COUNT; ++i) {
        const AusFinding* finding = aus_finding_at(i);
        if (finding->kind == AUS_FINDING_SCORE && !strstr(finding->key, "murmur.") &&
            !isnan(aus_finding_value(finding, findings))) {
            known = true;
            if (aus_finding_heard(finding, findings)) {
                aus_list_word(heard, sizeof(heard), finding->name);
            }
        }
    }
    if (*heard) {
        write_card(file, "Other findings", heard, "");
    } else if (known) {
        write_card(file, "Other findings", "None heard", "");
    } else {
        write_card(file, "Other findings", "Not known", "Too few clear beats to tell.");
    }
}

static void write_ecg(FILE* file, const AusEcgSummary* ecg)
{
    if (!isnan(ecg->r_to_s1_ms)) {
        begin_card(file, "ECG", "R to S1 %.0f&nbsp;ms", ecg->r_to_s1_ms);
        fprintf(file, "R to S2 %.0f&nbsp;ms.", ecg->r_to_s2_ms);
        end_card(file);
    }
}

static void write_quality(FILE* file, const AusSummary* summary)
{
    const double quality = summary->reading.findings.quality;
    const bool good = quality >= AUS_GOOD_QUALITY;
    begin_card(file, "Recording", "%s quality", good ? "Good" : "Poor");
    fprintf(file, "%s Score %.2f of&nbsp;1.", good ? "" : "Do not rely on the findings.", quality);
    end_card(file);
}

void aus_report_findings(FILE* file, const AusAnalysis* analysis)
{
    const bool cut_out = analysis->summary.detector == AUS_DETECTOR_NONE;
    if (cut_out) {
        write_split(file, &analysis->summary);
        return;
    }
    if (analysis->beat_count == 0) {
        write_card(file, "Recording", "No heartbeat found",
                   "It may be too short or too noisy, or hold another sound. You can still look "
                   "and listen.");
        return;
    }
    write_rate(file, &analysis->summary);
    write_balance(file, &analysis->summary);
    write_split(file, &analysis->summary);
    write_murmurs(file, &analysis->summary.reading.findings);
    write_other_sounds(file, &analysis->summary.reading.findings);
    write_ecg(file, &analysis->summary.ecg);
    write_quality(file, &analysis->summary);
}

static void write_readings(FILE* file, const AusSummary* summary, size_t from, size_t to)
{
    for (size_t i = from; i < to; ++i) {
        const AusPort* port = aus_reading_port(i);
        const double value = aus_reading_value(summary, i);
        fputs("<tr>", file);
        aus_html_element(file, "td", port->name);
        if (isnan(value)) {
            fputs("<td class=\"number\">not known</td>", file);
        } else {
            fprintf(file,
                    fabs(value) < 100.0 ? "<td class=\"number\">%.3g %s</td>"
                                        : "<td class=\"number\">%.0f %s</td>",
                    value, aus_unit_symbol(port->unit));
        }
        aus_html_element(file, "td", aus_reading_meaning(i));
        fputs("</tr>\n", file);
    }
}

void aus_report_features(FILE* file, const AusAnalysis* analysis)
{
    static const char head[] = "<table><thead><tr><th>Feature</th><th class=\"number\">Value</th>"
                               "<th>Meaning</th></tr></thead><tbody>\n";
    static const char foot[] = "</tbody></table>";
    if (analysis->beat_count == 0) {
        return;
    }
    fprintf(file, "<h2>Features</h2>\n%s", head);
    write_readings(file, &analysis->summary, 0, AUS_FEATURE_FUNDAMENTAL);
    write_readings(file, &analysis->summary, AUS_FEATURE_COUNT, AUS_READING_COUNT);
    fprintf(file, "%s\n<details><summary>Voice features (Nourian-Zavareh et al.)</summary>%s", foot,
            head);
    write_readings(file, &analysis->summary, AUS_FEATURE_FUNDAMENTAL, AUS_FEATURE_C1);
    fprintf(file,
            "%s</details>\n<details><summary>Spectral features (Lejkowski et al.)</summary>%s",
            foot, head);
    write_readings(file, &analysis->summary, AUS_FEATURE_C1, AUS_FEATURE_COUNT);
    fprintf(file, "%s</details>\n", foot);
}
