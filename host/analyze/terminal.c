// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/kinds.h"

#include "dsp/features/catalogue.h"
#include "host/files/path.h"

#include <string.h>

#define ROW "  %-12s"

static void print_file(FILE* stream, const AusSummary* summary)
{
    aus_print_plain(stream, aus_path_shown(summary->file));
    fprintf(stream, ": %.1f s, %s, %.6g Hz", summary->duration_s, summary->format,
            summary->sample_rate_hz);
    if (summary->channels > 1) {
        const char* side = summary->channel == 1 ? " (left)" : " (right)";
        fprintf(stream, ", channel %d of %d%s", summary->channel, summary->channels,
                summary->channels == 2 ? side : "");
    }
    putc('\n', stream);
}

static void print_source_of_beats(FILE* stream, const AusSummary* summary)
{
    const AusEcgSummary* ecg = &summary->ecg;
    if (summary->labels) {
        fprintf(stream, ROW, "labels");
        aus_print_plain(stream, summary->labels);
        putc('\n', stream);
    }
    if (!isnan(ecg->r_to_s1_ms)) {
        fprintf(stream, ROW "channel %d, R to S1 %.0f ms, R to S2 %.0f ms\n", "ECG", ecg->channel,
                ecg->r_to_s1_ms, ecg->r_to_s2_ms);
    }
}

static void print_split(FILE* stream, const AusSplitSummary* split)
{
    if (isnan(split->mean_ms)) {
        fprintf(stream, ROW "not measured\n", "S2 split");
        return;
    }
    fprintf(stream, ROW "%.0f ms", "S2 split", split->mean_ms);
    if (split->max_ms > split->min_ms) {
        fprintf(stream, " (%.0f to %.0f)", split->min_ms, split->max_ms);
    }
    if (split->pattern != AUS_PATTERN_UNKNOWN) {
        fprintf(stream, ", %s", aus_pattern_name(split->pattern));
    } else if (split->presence != AUS_PRESENCE_UNKNOWN) {
        fprintf(stream, ", %s split", aus_presence_name(split->presence));
    }
    putc('\n', stream);
}

// Every score that says "heard", but for the murmurs', which have their own row.
static void print_extra_sounds(FILE* stream, const AusFindings* findings)
{
    const char* names[AUS_FINDING_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < AUS_FINDING_COUNT; ++i) {
        const AusFinding* finding = aus_finding_at(i);
        if (aus_finding_heard(finding, findings) && !strstr(finding->key, "murmur.")) {
            names[count++] = finding->name;
        }
    }
    for (size_t i = 0; i < count; ++i) {
        fprintf(stream, i == 0 ? ROW : "%s",
                i == 0          ? "also heard"
                : i + 1 < count ? ", "
                                : " and ");
        fprintf(stream, "%s%s", names[i], i + 1 == count ? "\n" : "");
    }
}

void aus_summary_print(FILE* stream, const AusAnalysis* analysis)
{
    const AusSummary* summary = &analysis->summary;
    const AusFindings* findings = &summary->reading.findings;
    const bool cut_out = summary->detector == AUS_DETECTOR_NONE;
    const bool heart = !isnan(findings->heart_rate_bpm);

    print_file(stream, summary);
    if (summary->has_features && summary->beats > 0) {
        char sentence[AUS_SENTENCE_SIZE];
        aus_summary_sentence(summary, sentence);
        fprintf(stream, "  %s\n", sentence);
    }
    if (heart) {
        fprintf(stream, ROW "%.0f bpm over %zu beats\n", "heart rate", findings->heart_rate_bpm,
                summary->beats);
    } else if (!cut_out) {
        fputs(summary->beats > 0 ? "  too few beats for a heart rate\n"
                                 : "  no heart sound found\n",
              stream);
    }
    print_source_of_beats(stream, summary);
    const char* regularity = aus_regularity_name(findings->regularity);
    if (regularity && !isnan(findings->sdnn_ms)) {
        fprintf(stream, ROW "%s, SDNN %.0f ms\n", "rhythm", regularity, findings->sdnn_ms);
    }
    if (summary->has_split && (heart || cut_out)) {
        print_split(stream, &summary->split);
    }
    if (!isnan(findings->murmur)) {
        const char* timing = aus_murmur_timing_name(findings->murmur_timing);
        fprintf(stream, ROW "%.2f", "murmur", findings->murmur);
        fprintf(stream, timing ? ", %s\n" : "\n", timing);
    }
    print_extra_sounds(stream, findings);
    if (summary->has_features) {
        fprintf(stream, ROW "%.2f\n", "quality", findings->quality);
    }
}
