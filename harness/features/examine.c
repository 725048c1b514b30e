// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Runs the feature meter over a recording for examine.py, which mirrors these types.

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/features/meter.h"
#include "dsp/features/quality.h"

#include <string.h>

#define BEAT_LAG_S 0.4 // about when a detector would give the beat

typedef struct {
    AusFindings findings;
    float features[AUS_FEATURE_COUNT];
} Reading;

typedef struct {
    Reading reading; // as the ports show it
    int32_t work;    // an AusExamWork, which says whether the indices are new
    float indices[AUS_SQI_COUNT];
} Step;

typedef struct {
    AusFeatureMeter* meter; // NULL if the findings are enough
    AusExam* exam;
    const AusBeat* beats; // NULL to use the tracker
    size_t beats_left;
    Step* next;
} Run;

static void take_frame(Run* run, AusFrame frame)
{
    if (run->beats) {
        frame.detection = (AusDetection){.confidence = 1.0F, .heart = true};
        const bool due = run->beats_left > 0 &&
                         frame.time_s >= fmax(run->beats->s2_end_s, run->beats->end_s) + BEAT_LAG_S;
        frame.beat = due ? run->beats++ : NULL;
        run->beats_left -= due;
    }
    Step* step = run->next++;
    if (run->meter) {
        aus_feature_meter_step(run->meter, &frame);
        const AusFeatureReading* now = aus_feature_meter_now(run->meter);
        step->reading.findings = now->findings;
        memcpy(step->reading.features, now->features, sizeof(now->features));
        return;
    }
    step->work = aus_exam_step(run->exam, &frame);
    step->reading.findings = aus_exam_now(run->exam);
    for (size_t i = 0; step->work == AUS_EXAM_QUALITY && i < AUS_SQI_COUNT; ++i) {
        step->indices[i] = aus_exam_quality_indices(run->exam)[i];
    }
}

static void listen_to(Run* run, AusListener* listener, const float* audio, size_t count)
{
    const uint64_t mode = aus_denormal_flush();
    aus_listener_set_detector(listener, run->beats ? AUS_DETECTOR_NONE : AUS_DETECTOR_TRACKER);
    const AusFrame* frame = NULL;
    for (size_t done = 0; done < count;) {
        done += aus_listener_feed(listener, audio + done, count - done, &frame);
        if (frame) {
            take_frame(run, *frame);
        }
    }
    while ((frame = aus_listener_drain(listener))) {
        take_frame(run, *frame);
    }
    aus_denormal_restore(mode);
}

/// `window` is an AusFeatureWindow, or negative for the findings alone. `steps` has room for every
/// frame. Returns their number, or -1 when out of memory.
int64_t aus_examine(const float* audio, int64_t count, const AusBeat* beats, int64_t beat_count,
                    int64_t window, const AusExamSettings* settings, Step* steps,
                    AusFeatureReading* overall);

int64_t aus_examine(const float* audio, int64_t count, const AusBeat* beats, int64_t beat_count,
                    int64_t window, const AusExamSettings* settings, Step* steps,
                    AusFeatureReading* overall)
{
    AusListener* listener = aus_listener_new(AUS_ANALYSIS_HZ);
    Run run = {.meter = window >= 0 ? aus_feature_meter_new() : NULL,
               .exam = window >= 0 ? NULL : aus_exam_new(),
               .beats = beats,
               .beats_left = (size_t)beat_count,
               .next = steps};
    if (listener && run.meter) {
        aus_feature_meter_configure(run.meter, (AusFeatureWindow)window);
        aus_feature_meter_configure_exam(run.meter, *settings);
        listen_to(&run, listener, audio, (size_t)count);
        *overall = aus_feature_meter_overall(run.meter);
    } else if (listener && run.exam) {
        aus_exam_configure(run.exam, *settings);
        listen_to(&run, listener, audio, (size_t)count);
        overall->findings = aus_exam_overall(run.exam, &overall->typical);
    }
    aus_listener_free(listener);
    aus_feature_meter_free(run.meter);
    aus_exam_free(run.exam);
    return run.next > steps ? run.next - steps : -1;
}
