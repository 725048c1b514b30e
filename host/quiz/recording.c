// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/recording.h"

#include "dsp/base/units.h"
#include "host/analyze/analysis.h"
#include "host/page/samples.h"
#include "host/quiz/loop.h"
#include "host/util/memory.h"

// The loop is joined this long before the tracker's start of S1, so as not to cut into it.
#define LEAD_S 0.02

// Beats that were found in less than this share of a recording do not say where to loop it.
#define LEAST_TRACKED 0.3

// An RMS below this, of full scale, is less than one step of 24 bits.
#define SILENT 1e-7

static double beat_start_s(const AusBeat* beat)
{
    return fmax(0.0, beat->s1_start_s - LEAD_S);
}

// The stretch from one S1 to a later one that holds the most whole beats; or else the start.
static void choose_stretch(const AusAnalysis* analysis, double longest_s, AusQuizRecording* result)
{
    const AusBeat* beats = analysis->beats;
    double most_s = LEAST_TRACKED * fmin(analysis->duration_s, longest_s);
    double all_s = analysis->duration_s;
    result->from_s = 0.0;
    result->to_s = fmin(analysis->duration_s, longest_s);
    for (size_t first = 0; first < analysis->beat_count; ++first) {
        double tracked_s = 0.0;
        for (size_t i = first;
             i < analysis->beat_count && beats[i].s1_start_s - beats[first].s1_start_s < longest_s;
             ++i) {
            if (!(beats[i].end_s - beats[first].s1_start_s <= longest_s)) {
                continue;
            }
            tracked_s += beats[i].end_s - beats[i].s1_start_s;
            if (tracked_s > most_s) {
                most_s = tracked_s;
                all_s = beats[analysis->beat_count - 1].s1_start_s - beats[0].s1_start_s;
                result->from_s = beat_start_s(&beats[first]);
                result->to_s = beats[i].end_s - LEAD_S;
            }
        }
    }
    result->shortened = all_s > longest_s;
}

static json_t* describe(const AusAnalysis* analysis, double from_s, double to_s, json_t* samples)
{
    json_t* starts = json_array();
    json_t* events = json_array();
    json_t* whole = json_array(); // the numbers of the beats that can be shown
    for (size_t i = 0; i < analysis->beat_count; ++i) {
        const AusBeat* beat = &analysis->beats[i];
        if (beat_start_s(beat) < from_s || beat->s2_end_s > to_s) {
            continue;
        }
        if (isfinite(beat->end_s)) {
            json_array_append_new(whole, json_integer((json_int_t)json_array_size(starts)));
        }
        json_array_append_new(starts, aus_loop_time(beat_start_s(beat) - from_s));
        aus_loop_event(events, "S1", beat->s1_start_s, beat->s1_end_s, from_s);
        aus_loop_event(events, "Systole", beat->s1_end_s, beat->s2_start_s, from_s);
        aus_loop_event(events, "S2", beat->s2_start_s, beat->s2_end_s, from_s);
        if (isfinite(beat->end_s)) {
            aus_loop_event(events, "Diastole", beat->s2_end_s, beat->end_s - LEAD_S, from_s);
        }
    }
    const json_int_t shown = json_integer_value(json_array_get(whole, json_array_size(whole) / 2));
    json_decref(whole);
    return aus_need(json_pack("{so so so s[I]}", "samples", samples, "starts", starts, "events",
                              events, "shown", shown));
}

void aus_quiz_recording(const char* path, double longest_s, AusQuizRecording* recording)
{
    *recording = (AusQuizRecording){0};
    AusAnalysis analysis;
    const AusAnalysisOptions options = {.detector = AUS_DETECTOR_TRACKER, .keep_signal = true};
    if (!aus_analyze_file(path, &options, &analysis, &recording->error)) {
        return;
    }
    choose_stretch(&analysis, longest_s, recording);
    const AusLoop loop =
        aus_loop_cut(analysis.signal, analysis.signal_count, recording->from_s, recording->to_s);
    const double power = aus_loop_power(&loop);
    if (power > SILENT * SILENT) {
        const float gain = aus_page_gain(loop.samples, loop.count);
        json_t* clip =
            describe(&analysis, recording->from_s, recording->to_s, aus_loop_json(&loop, gain));
        recording->made = aus_need(json_pack("{s[o] si sf}", "clips", clip, "best", 0, "loud",
                                             aus_loop_loud(power, gain)));
        const char* warning = analysis.summary.warning;
        recording->warning = warning ? aus_format("%s", warning) : NULL;
    } else {
        aus_error_set(&recording->error, "%s: holds only silence", path);
    }
    free(loop.samples);
    aus_analysis_free(&analysis);
}
