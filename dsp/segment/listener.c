// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/listener.h"

#include "dsp/base/units.h"
#include "dsp/filter/biquad.h"
#include "dsp/filter/decimator.h"
#include "dsp/segment/beats.h"
#include "dsp/segment/teager.h"
#include "dsp/segment/tracker.h"

#include <stdlib.h>

#define OFFSET_EDGE_HZ 5.0
#define DRAIN_FRAMES (AUS_LOOKAHEAD_FRAMES + 50)

struct AusListener {
    double rate_hz;
    AusDetector detector;
    AusDecimator* decimator;
    AusHistory* history;
    AusTeagerDetector* teager;
    AusTracker tracker;
    AusBiquad offset_filter;
    AusBeats beats;
    AusFrame frame;
    float samples[AUS_FRAME_SAMPLES];
    size_t filled;
    uint64_t inputs;
    float last_input;
    size_t drained;
};

static AusListener* new_listener(double rate_hz, bool teager)
{
    AusListener* listener = calloc(1, sizeof(AusListener));
    if (!listener) {
        return NULL;
    }
    listener->rate_hz = rate_hz;
    listener->decimator = aus_decimator_new(rate_hz);
    listener->history = aus_history_new(AUS_HISTORY_S * AUS_ANALYSIS_HZ);
    listener->teager = teager ? aus_teager_detector_new() : NULL;
    if (!listener->decimator || !listener->history || (teager && !listener->teager)) {
        aus_listener_free(listener);
        return NULL;
    }
    aus_butterworth_highpass(&listener->offset_filter, 1, OFFSET_EDGE_HZ, AUS_ANALYSIS_HZ);
    aus_listener_reset(listener);
    return listener;
}

AusListener* aus_listener_new(double rate_hz)
{
    return new_listener(rate_hz, true);
}

AusListener* aus_listener_new_for(double rate_hz, AusDetector detector)
{
    AusListener* listener = new_listener(rate_hz, detector == AUS_DETECTOR_TEAGER);
    if (listener) {
        aus_listener_set_detector(listener, detector);
    }
    return listener;
}

void aus_listener_free(AusListener* listener)
{
    if (listener) {
        aus_decimator_free(listener->decimator);
        aus_history_free(listener->history);
        aus_teager_detector_free(listener->teager);
        free(listener);
    }
}

static void restart_detector(AusListener* listener)
{
    if (listener->teager) {
        aus_teager_detector_reset(listener->teager);
    }
    aus_tracker_reset(&listener->tracker);
    aus_beats_reset(&listener->beats);
}

void aus_listener_reset(AusListener* listener)
{
    aus_decimator_reset(listener->decimator);
    aus_history_reset(listener->history);
    restart_detector(listener);
    listener->frame = (AusFrame){.history = listener->history, .heart_rate_bpm = NAN};
    listener->filled = 0;
    listener->inputs = 0;
    listener->last_input = 0.0F;
    listener->drained = 0;
}

void aus_listener_set_detector(AusListener* listener, AusDetector detector)
{
    if (detector != listener->detector) {
        listener->detector = detector;
        restart_detector(listener);
    }
}

static AusDetection detect(AusListener* listener)
{
    switch (listener->detector) {
    case AUS_DETECTOR_TRACKER:
        return aus_tracker_step(&listener->tracker, listener->samples);
    case AUS_DETECTOR_TEAGER:
        return aus_teager_detector_step(listener->teager, listener->history);
    default:
        return (AusDetection){0};
    }
}

static const AusFrame* analyse_frame(AusListener* listener)
{
    if (aus_history_end(listener->history) == 0) {
        aus_biquad_settle(&listener->offset_filter, listener->samples[0]);
    }
    aus_biquad_process(&listener->offset_filter, 1, listener->samples, listener->samples,
                       AUS_FRAME_SAMPLES);
    aus_history_push(listener->history, listener->samples, AUS_FRAME_SAMPLES);

    AusFrame* frame = &listener->frame;
    AusBeats* beats = &listener->beats;
    frame->time_s = (double)aus_history_end(listener->history) / AUS_ANALYSIS_HZ;
    frame->detection = detect(listener);
    frame->belief = listener->tracker.hearing ? &listener->tracker.belief : NULL;
    aus_beats_step(beats, &frame->detection, frame->time_s - AUS_LOOKAHEAD_FRAMES * AUS_FRAME_S,
                   (double)listener->inputs / listener->rate_hz);
    frame->heart_rate_bpm = beats->pairing.heart_rate_bpm;
    frame->sound = beats->has_sound ? &beats->sound : NULL;
    frame->beat = beats->has_beat ? &beats->pairing.beat : NULL;
    listener->filled = 0;
    return frame;
}

static size_t fill_frame(AusListener* listener, const float* in, size_t count)
{
    size_t written = 0;
    const size_t taken =
        aus_decimator_process(listener->decimator, in, count, listener->samples + listener->filled,
                              AUS_FRAME_SAMPLES - listener->filled, &written);
    listener->filled += written;
    return taken;
}

size_t aus_listener_feed(AusListener* listener, const float* in, size_t count,
                         const AusFrame** frame)
{
    const size_t taken = fill_frame(listener, in, count);
    if (taken > 0) {
        listener->inputs += taken;
        listener->last_input = in[taken - 1];
    }
    *frame = listener->filled == AUS_FRAME_SAMPLES ? analyse_frame(listener) : NULL;
    return taken;
}

const AusFrame* aus_listener_drain(AusListener* listener)
{
    if (listener->drained == DRAIN_FRAMES) {
        return NULL;
    }
    ++listener->drained;
    listener->frame.draining = true;

    // Holding the last value makes no step, which could pass for a sound.
    float padding[AUS_FRAME_SAMPLES];
    for (size_t i = 0; i < AUS_COUNT(padding); ++i) {
        padding[i] = listener->last_input;
    }
    while (listener->filled < AUS_FRAME_SAMPLES) {
        fill_frame(listener, padding, AUS_COUNT(padding));
    }
    return analyse_frame(listener);
}
