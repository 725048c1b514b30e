// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/analysis.h"

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/features/catalogue.h"
#include "dsp/review/review.h"
#include "dsp/segment/rate.h"
#include "host/analyze/edges.h"
#include "host/analyze/measure.h"
#include "host/analyze/r_waves.h"
#include "host/analyze/warnings.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <string.h>

#define BLOCK 4096
#define MOST_MEASURES 2

typedef struct {
    const AusMeasure* calls;
    void* self;
    size_t first_column;
} Measure;

typedef struct {
    const AusAnalysisOptions* options;
    AusAnalysis* result;
    Measure measures[MOST_MEASURES];
    size_t measure_count;
    AusEdges edges;
    AusRate rate;
    AusCorrected labels;
    bool has_ecg;
    AusRWaves waves;
    AusHumFound hum;
    double led_s;     // by the ECG
    size_t skipped_s; // of silence at the start, which the frames' times leave out
} Work;

bool aus_column_is_time(const char* name)
{
    return aus_ends_with(name, "_start") || aus_ends_with(name, "_end") ||
           aus_ends_with(name, "_peak");
}

static void add_columns(AusAnalysis* result, const char* const* columns)
{
    for (; columns && *columns; ++columns) {
        result->columns = aus_grow(result->columns, result->column_count, sizeof(char*));
        result->columns[result->column_count++] = *columns;
    }
}

static void add_measure(Work* work, const AusMeasure* calls)
{
    work->measures[work->measure_count++] =
        (Measure){calls, aus_need(calls->create(work->options)), work->result->column_count};
    add_columns(work->result, calls->columns);
}

static void start_measures(Work* work)
{
    static const char* const columns[] = {"s1_start", "s1_end", "s2_start", "s2_end", NULL};
    add_columns(work->result, columns);
    if (work->options->split) {
        add_measure(work, &aus_measure_split);
    }
    if (work->options->features) {
        add_measure(work, work->options->beat_window ? &aus_measure_beat_features
                                                     : &aus_measure_features);
    }
    add_columns(work->result, work->has_ecg ? aus_r_wave_columns : NULL);
}

// `count` samples are there already. Without `samples` it adds silence.
static float* append_frame(float* signal, size_t count, const float* samples)
{
    static const float silence[AUS_FRAME_SAMPLES];
    signal = aus_grow(signal, count / AUS_FRAME_SAMPLES, sizeof(silence));
    memcpy(signal + count, samples ? samples : silence, sizeof(silence));
    return signal;
}

static void take_frame(void* context, const AusFrame* frame, const float* ecg)
{
    Work* work = context;
    AusAnalysis* result = work->result;
    if (frame->sound) {
        result->sounds = aus_grow(result->sounds, result->sound_count, sizeof(AusSound));
        result->sounds[result->sound_count++] = *frame->sound;
    }
    if (frame->beat) {
        aus_rate_add(&work->rate, frame->beat, aus_detection_trust(&frame->detection));
        result->beats = aus_grow(result->beats, result->beat_count, sizeof(AusBeat));
        result->beats[result->beat_count++] = *frame->beat;
        if (work->has_ecg) {
            aus_r_waves_add(&work->waves, frame);
        }
    }
    if (work->options->network_edges) {
        aus_edges_step(&work->edges, frame, result);
    }
    if (work->options->keep_signal) {
        result->signal = append_frame(result->signal, result->signal_count,
                                      aus_history_last(frame->history, AUS_FRAME_SAMPLES));
        result->ecg = work->has_ecg ? append_frame(result->ecg, result->signal_count, ecg) : NULL;
        result->signal_count += AUS_FRAME_SAMPLES;
    }
    for (size_t i = 0; i < work->measure_count; ++i) {
        if (!work->measures[i].calls->step(work->measures[i].self, frame)) {
            aus_need(NULL);
        }
    }
}

static void listen_to(Work* work, AusAudioIn* in, const char* path)
{
    const AusAudioInfo* info = aus_audio_in_info(in);
    const AusBacklogSettings beats = {
        .has_ecg = work->has_ecg,
        .labelled = work->labels.count > 0,
        .labels = work->labels.sounds,
        .label_count = work->labels.count,
        .take_frame = take_frame,
        .context = work,
    };
    AusReview* review = aus_need(
        aus_review_new(&(AusReviewSettings){info->rate_hz, work->options->detector, beats}));

    float sound[BLOCK];
    float ecg[BLOCK];
    int64_t frames = 0;
    for (size_t count = 0; (count = aus_audio_in_read_with_ecg(in, sound, ecg, BLOCK)) > 0;) {
        aus_review_feed(review, sound, work->has_ecg ? ecg : NULL, count);
        frames += (int64_t)count;
        if (work->options->progress && info->frames > 0) {
            aus_progress(aus_path_name(path), (double)frames / (double)info->frames);
        }
    }
    aus_review_finish(review);
    work->skipped_s = (size_t)aus_review_skipped_s(review);
    work->hum = aus_review_hum(review);
    work->led_s = aus_review_ecg_share(review) * aus_review_length_s(review);
    aus_review_free(review);
    work->result->duration_s = (double)frames / info->rate_hz;
}

static void shift_times(AusAnalysis* result, double by_s)
{
    for (size_t i = 0; i < result->sound_count; ++i) {
        result->sounds[i].start_s += by_s;
        result->sounds[i].end_s += by_s;
    }
    for (size_t i = 0; i < result->beat_count; ++i) {
        const AusBeat beat = result->beats[i];
        result->beats[i] =
            (AusBeat){beat.s1_start_s + by_s, beat.s1_end_s + by_s, beat.s2_start_s + by_s,
                      beat.s2_end_s + by_s, beat.end_s + by_s};
        for (size_t k = 0; k < result->column_count; ++k) {
            result->table[i * result->column_count + k] +=
                aus_column_is_time(result->columns[k]) ? by_s : 0.0;
        }
    }
}

// Puts back the silence, and drops the padding that drained the listener.
static float* fit(float* heard, size_t heard_count, size_t skipped, size_t count)
{
    float* signal = aus_allocate(count, sizeof(float));
    if (heard) {
        memcpy(signal + skipped, heard, aus_min_size(heard_count, count - skipped) * sizeof(float));
    }
    free(heard);
    return signal;
}

static void fit_signals(const Work* work)
{
    AusAnalysis* result = work->result;
    const size_t count = (size_t)llround(result->duration_s * AUS_ANALYSIS_HZ);
    const size_t skipped = work->skipped_s * AUS_ANALYSIS_HZ;
    result->signal = fit(result->signal, result->signal_count, skipped, count);
    result->ecg = work->has_ecg ? fit(result->ecg, result->signal_count, skipped, count) : NULL;
    result->signal_count = count;
}

static void summarize(Work* work, const char* path, const AusAudioIn* in)
{
    const AusAudioInfo* info = aus_audio_in_info(in);
    AusSummary* summary = &work->result->summary;
    *summary = (AusSummary){
        .file = aus_format("%s", path),
        .format = aus_format("%s", info->format),
        .sample_rate_hz = info->file_rate_hz,
        .channels = info->channels,
        .channel = info->channel,
        .duration_s = work->result->duration_s,
        .clipped_share = aus_audio_in_clipped_share(in),
        .hum = work->hum,
        .detector = work->options->detector,
        .network_edges = work->options->network_edges,
        .beats = work->result->beat_count,
        .labels = work->labels.path ? aus_format("%s", work->labels.path) : NULL,
        .ecg = {0, NAN, NAN, NAN},
        .reading.findings = aus_no_findings(),
    };
    if (work->has_ecg) {
        summary->ecg.channel = info->ecg_channel;
        summary->ecg.share = work->led_s / summary->duration_s;
    }
    summary->reading.findings.heart_rate_bpm = aus_rate_overall_bpm(&work->rate);
    for (size_t i = work->measure_count; i-- > 0;) { // the split heeds the findings
        work->measures[i].calls->summarize(work->measures[i].self, summary);
    }
}

static void fill_table(Work* work)
{
    AusAnalysis* result = work->result;
    result->table = aus_allocate(result->beat_count * result->column_count, sizeof(double));
    for (size_t i = 0; i < result->beat_count; ++i) {
        const AusBeat* beat = &result->beats[i];
        double* row = result->table + i * result->column_count;
        for (size_t k = 0; k < work->measure_count; ++k) {
            const Measure* measure = &work->measures[k];
            measure->calls->describe_beat(measure->self, beat, row + measure->first_column);
        }
    }
    aus_edges_finish(&work->edges, result, result->duration_s - (double)work->skipped_s);
    for (size_t i = 0; i < result->beat_count; ++i) {
        double* row = result->table + i * result->column_count;
        row[AUS_S1_START] = result->beats[i].s1_start_s;
        row[AUS_S1_END] = result->beats[i].s1_end_s;
        row[AUS_S2_START] = result->beats[i].s2_start_s;
        row[AUS_S2_END] = result->beats[i].s2_end_s;
    }
    if (work->has_ecg) {
        aus_r_waves_finish(&work->waves, result);
    }
}

bool aus_analyze_file(const char* path, const AusAnalysisOptions* options, AusAnalysis* analysis,
                      AusError* error)
{
    *analysis = (AusAnalysis){0};
    Work work = {.options = options, .result = analysis};
    AusAudioIn* in = aus_audio_in_open_with(path, &options->input.audio, error);
    const char* labels = options->input.labels;
    if (!in || (labels && !aus_corrected_read(labels, path, in, &work.labels, error))) {
        aus_audio_in_close(in);
        return false;
    }
    work.has_ecg =
        aus_audio_in_info(in)->ecg_channel > 0 && options->detector == AUS_DETECTOR_TRACKER;
    const uint64_t mode = aus_denormal_flush();
    start_measures(&work);
    listen_to(&work, in, path);
    summarize(&work, path, in);
    fill_table(&work);
    shift_times(analysis, (double)work.skipped_s);
    if (options->keep_signal) {
        fit_signals(&work);
    }
    aus_denormal_restore(mode);
    for (size_t i = 0; i < work.measure_count; ++i) {
        work.measures[i].calls->destroy(work.measures[i].self);
    }
    aus_summary_warn(&analysis->summary, options, in, &work.labels);
    aus_corrected_free(&work.labels);
    analysis->in = options->keep_open ? in : NULL;
    aus_audio_in_close(options->keep_open ? NULL : in);

    if (analysis->duration_s < AUS_SHORTEST_RECORDING_S && options->detector != AUS_DETECTOR_NONE) {
        aus_error_set(error, "%s: too short: it lasts %.3g s, and a beat needs at least %g s",
                      aus_path_shown(path), analysis->duration_s, AUS_SHORTEST_RECORDING_S);
        aus_analysis_free(analysis);
        return false;
    }
    return true;
}

void aus_analysis_free(AusAnalysis* analysis)
{
    free(analysis->sounds);
    free(analysis->beats);
    free(analysis->columns);
    free(analysis->table);
    free(analysis->summary.file);
    free(analysis->summary.format);
    free(analysis->summary.labels);
    free(analysis->summary.warning);
    aus_paths_free(&analysis->summary.warnings);
    free(analysis->signal);
    free(analysis->ecg);
    aus_audio_in_close(analysis->in);
    *analysis = (AusAnalysis){0};
}
