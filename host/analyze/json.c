// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/json.h"

#include "dsp/features/catalogue.h"
#include "host/files/text.h"
#include "host/util/memory.h"

#include <string.h>

#define DIGITS 8

// `key` has a dot after each object, and those are made as needed.
static void put(json_t* object, const char* key, json_t* value)
{
    for (const char* dot; (dot = strchr(key, '.')); key = dot + 1) {
        const size_t length = (size_t)(dot - key);
        if (!json_is_object(json_object_getn(object, key, length))) {
            json_object_setn_new(object, key, length, aus_need(json_object()));
        }
        object = json_object_getn(object, key, length);
    }
    json_object_set_new(object, key, aus_need(value));
}

static json_t* exact(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

// A score just under the threshold is not rounded up to it, where it would read as heard.
static json_t* rounded(double value)
{
    const double nearest = round(value * 1000.0) / 1000.0;
    return exact(value < AUS_HEARD && nearest == AUS_HEARD ? nearest - 0.001 : nearest);
}

static json_t* text(const char* bytes)
{
    char* valid = bytes ? aus_text_to_utf8(bytes) : NULL;
    json_t* value = valid ? json_string(valid) : json_null();
    free(valid);
    return value;
}

static void put_recording(json_t* root, const AusSummary* summary)
{
    static const char* const detectors[] = {[AUS_DETECTOR_TRACKER] = "tracker",
                                            [AUS_DETECTOR_TEAGER] = "teager",
                                            [AUS_DETECTOR_NONE] = NULL};
    const double rate_hz = summary->sample_rate_hz;
    put(root, "file", text(summary->file));
    put(root, "format", text(summary->format));
    put(root, "sample_rate_hz",
        rate_hz == floor(rate_hz) ? json_integer((json_int_t)rate_hz) : exact(rate_hz));
    put(root, "channels", json_integer(summary->channels));
    put(root, "channel", json_integer(summary->channel));
    put(root, "duration_s", json_real(summary->duration_s));
    put(root, "warning", text(summary->warning));
    put(root, "version", text(AUS_VERSION));
    put(root, "detector", text(summary->labels ? "labels" : detectors[summary->detector]));
    put(root, "edges", text(summary->network_edges ? "network" : "tracker"));
    put(root, "beats", json_integer((json_int_t)summary->beats));
    put(root, "heart_rate_bpm", rounded(summary->reading.findings.heart_rate_bpm));
}

static void put_split(json_t* root, const AusSplitSummary* split)
{
    put(root, "split.pattern", text(aus_pattern_name(split->pattern)));
    put(root, "split.mean_ms", rounded(split->mean_ms));
    put(root, "split.sd_ms", rounded(split->sd_ms));
    put(root, "split.min_ms", rounded(split->min_ms));
    put(root, "split.max_ms", rounded(split->max_ms));
    put(root, "split.single_share", rounded(split->single_share));
    put(root, "split.p2_a2_ratio", rounded(split->ratio));
    put(root, "split.confidence", rounded(split->confidence));
    put(root, "split.breathing_correlation", rounded(split->breathing));
    put(root, "split.beats", json_integer((json_int_t)split->beats));
    put(root, "split.beats_measured", json_integer((json_int_t)split->measured));
    put(root, "split.presence", text(aus_presence_name(split->presence)));
}

static json_t* events(const AusTypicalBeat* typical)
{
    json_t* list = aus_need(json_array());
    for (const AusEvent* event = typical->events; event < typical->events + typical->event_count;
         ++event) {
        json_t* entry = aus_need(json_object());
        put(entry, "name", text(aus_event_name(event->kind)));
        put(entry, "start_ms", rounded(event->start_ms));
        put(entry, "end_ms", rounded(event->end_ms));
        json_array_append_new(list, entry);
    }
    return list;
}

static void put_features(json_t* root, const AusSummary* summary)
{
    // Released keys keep their order, which is not that of the ports.
    static const char* const leading[] = {"quality", "rhythm", "murmur",         "s1_s2_db",
                                          "s3",      "s4",     "feature_window", "features"};
    for (size_t i = 0; i < AUS_COUNT(leading); ++i) {
        put(root, leading[i], json_null());
    }
    const AusFindings* findings = &summary->reading.findings;
    for (size_t i = 0; i < AUS_FINDING_COUNT; ++i) {
        const AusFinding* finding = aus_finding_at(i);
        const AusChoice* choice = aus_finding_choice(finding, findings);
        put(root, finding->key,
            finding->choices ? text(choice ? choice->symbol : NULL)
                             : rounded(aus_finding_value(finding, findings)));
    }
    put(root, "feature_window", text(summary->beat_window ? "beat" : "long"));
    json_t* features = aus_need(json_object());
    for (int i = 0; i < AUS_FEATURE_COUNT; ++i) {
        const float value = summary->reading.features[i];
        put(features, aus_feature_name((AusFeature)i),
            i == AUS_FEATURE_HEART_RATE ? rounded(value) : exact(value));
    }
    put(root, "features", features);
    char sentence[AUS_SENTENCE_SIZE];
    aus_summary_sentence(summary, sentence);
    put(root, "sentence", text(sentence));
    put(root, "events", events(&summary->reading.typical));
}

static void put_circumstances(json_t* root, const AusSummary* summary)
{
    const AusEcgSummary* ecg = &summary->ecg;
    put(root, "labels", text(summary->labels));
    put(root, "ecg.channel", ecg->channel > 0 ? json_integer(ecg->channel) : json_null());
    put(root, "ecg.share", rounded(ecg->share));
    put(root, "ecg.r_to_s1_ms", rounded(ecg->r_to_s1_ms));
    put(root, "ecg.r_to_s2_ms", rounded(ecg->r_to_s2_ms));
    put(root, "clipped_share", exact(round(summary->clipped_share * 1e5) / 1e5));
    put(root, "hum.mains_hz", rounded(summary->hum.mains_hz));
    put(root, "hum.share", rounded(summary->hum.share));
    json_t* warnings = aus_need(json_array());
    for (size_t i = 0; i < summary->warnings.count; ++i) {
        json_array_append_new(warnings, text(summary->warnings.paths[i]));
    }
    put(root, "warnings", warnings);
}

json_t* aus_summary_json(const AusSummary* summary)
{
    json_t* root = aus_need(json_object());
    put_recording(root, summary);
    if (summary->has_split) {
        put_split(root, &summary->split);
    }
    if (summary->has_features) {
        put_features(root, summary);
    }
    put_circumstances(root, summary);
    return root;
}

json_t* aus_failure_json(const char* file, const char* cause)
{
    json_t* root = aus_need(json_object());
    put(root, "file", text(file));
    put(root, "error", text(cause));
    return root;
}

void aus_json_write(FILE* stream, const json_t* root, bool one_line)
{
    json_dumpf(root, stream, JSON_INDENT(one_line ? 0 : 2) | JSON_REAL_PRECISION(DIGITS));
    putc('\n', stream);
}
