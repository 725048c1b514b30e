// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/plugin.h"

#include "dsp/features/exam.h"
#include "dsp/split/context.h"
#include "dsp/split/meter.h"

#include <stdlib.h>
#include <string.h>

enum {
    METHOD = AUS_FIRST_PORT,
    INPUT,
    RESET,
    SPLIT,
    RATIO,
    CONFIDENCE,
    SPLIT_MEAN,
    SPLIT_SD,
    SPLIT_MIN,
    SPLIT_MAX,
    PATTERN,
    BEATS,
    PRESENCE,
    PORT_COUNT
};

static const AusChoice methods[] = {
    [AUS_SPLIT_BEST] = {"best", "Best"},
    [AUS_SPLIT_WVD] = {"wvd", "Wigner-Ville"},
    [AUS_SPLIT_STFT] = {"stft", "Short-time Fourier"},
    [AUS_SPLIT_CWT] = {"cwt", "Morlet wavelet"},
};

static const AusChoice inputs[] = {
    [AUS_SPLIT_INPUT_HEART] = {"heart", "Whole heartbeats"},
    [AUS_SPLIT_INPUT_S2] = {"s2", "S2 only"},
};

static const AusChoice patterns[] = {
    [AUS_PATTERN_UNKNOWN] = {"unknown", "Unknown"},
    [AUS_PATTERN_SINGLE] = {"single", "Single"},
    [AUS_PATTERN_PHYSIOLOGICAL] = {"physiological", "Physiological"},
    [AUS_PATTERN_WIDE] = {"wide", "Wide"},
    [AUS_PATTERN_FIXED] = {"fixed", "Fixed"},
    [AUS_PATTERN_PARADOXICAL] = {"paradoxical", "Paradoxical"},
};

static const AusChoice presences[] = {
    [AUS_PRESENCE_UNKNOWN] = {"unknown", "Unknown"},
    [AUS_PRESENCE_NEVER] = {"never", "Never split"},
    [AUS_PRESENCE_SOMETIMES] = {"sometimes", "Split in some beats"},
    [AUS_PRESENCE_ALWAYS] = {"always", "Split in every beat"},
};

// 0 ms is a single S2, so "don't know" has to be another value.
#define SPLIT_RANGE                                                                                \
    .unit = AUS_UNIT_MS, .flags = AUS_IDLES, .minimum = -1, .maximum = AUS_SPLIT_MAX_MS,           \
    .initial = -1

#define LAST_BEAT "Last beat"
#define HALF_MINUTE "Last half minute"

static const AusPort ports[PORT_COUNT] = {
    AUS_COMMON_PORTS,
    [METHOD] = {AUS_CONTROL, "method", "Method",
                "The trained estimator, or the valley of the instantaneous frequency in one of "
                "three published transforms.",
                AUS_CHOICES(methods)},
    [INPUT] = {AUS_CONTROL, "input", "Input",
               "With S2 only, every sound is taken for an S2: use it after a gate that passes "
               "nothing else, or on a cut-out S2.",
               AUS_CHOICES(inputs)},
    [RESET] = {AUS_CONTROL, "reset", "Reset", "Forgets the beats so far, as for a new patient.",
               .flags = AUS_TRIGGER, .maximum = 1},
    [SPLIT] = {AUS_METER, "split", "Split",
               "The time between the onsets of A2 and P2; 0 for a single S2.", LAST_BEAT,
               SPLIT_RANGE},
    [RATIO] = {AUS_METER, "ratio", "P2/A2", "The peak amplitude of P2 over that of A2.", LAST_BEAT,
               .flags = AUS_IDLES, .maximum = 10},
    [CONFIDENCE] = {AUS_METER, "confidence", "Confidence",
                    "How sure the method is of this beat's split.", LAST_BEAT, .maximum = 1},
    [SPLIT_MEAN] = {AUS_METER, "split_mean", "Mean split", "A single S2 counts as 0.", HALF_MINUTE,
                    SPLIT_RANGE},
    [SPLIT_SD] = {AUS_METER, "split_sd", "Spread", "The standard deviation of the split.",
                  HALF_MINUTE, SPLIT_RANGE},
    [SPLIT_MIN] = {AUS_METER, "split_min", "Narrowest", "The narrowest split.", HALF_MINUTE,
                   SPLIT_RANGE},
    [SPLIT_MAX] = {AUS_METER, "split_max", "Widest", "The widest split.", HALF_MINUTE, SPLIT_RANGE},
    [PATTERN] = {AUS_METER, "pattern", "Pattern", "How the split moves with breathing.",
                 HALF_MINUTE, AUS_CHOICES(patterns)},
    [BEATS] = {AUS_METER, "beats", "Beats measured", "How many beats these figures rest on.",
               HALF_MINUTE, .flags = AUS_INTEGER, .maximum = 128},
    [PRESENCE] = {AUS_METER, "presence", "Presence",
                  "In how many beats S2 is split. It is known sooner than the pattern.",
                  HALF_MINUTE, AUS_CHOICES(presences)},
};

// The typical beat tells a snap or an S3 from a P2. Those do not come and go quickly.
#define READING_REST_S 3.0F

typedef struct {
    AusListener* listener;
    AusExam* exam;
    bool whole_beats;
    AusSplitMeter* meter;
    bool reset_held;
} Split;

static void destroy(void* self)
{
    Split* split = self;
    aus_listener_free(split->listener);
    aus_exam_free(split->exam);
    aus_split_meter_free(split->meter);
    free(split);
}

static void* create(double rate_hz)
{
    Split* split = calloc(1, sizeof(Split));
    if (!split) {
        return NULL;
    }
    split->listener = aus_listener_new(rate_hz);
    split->meter = aus_split_meter_new();
    split->exam = aus_exam_new();
    if (!split->listener || !split->meter || !split->exam) {
        destroy(split);
        return NULL;
    }
    aus_exam_configure(split->exam, (AusExamSettings){.rest_s = READING_REST_S});
    return split;
}

static void reset(void* self)
{
    Split* split = self;
    aus_listener_reset(split->listener);
    aus_exam_reset(split->exam);
    aus_split_meter_reset(split->meter);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    (void)at_once;
    Split* split = self;
    const AusSplitSettings settings = {.method = (AusSplitMethod)values[METHOD],
                                       .input = (AusSplitInput)values[INPUT]};
    split->whole_beats = settings.input == AUS_SPLIT_INPUT_HEART;
    aus_listener_set_detector(split->listener,
                              split->whole_beats ? AUS_DETECTOR_TRACKER : AUS_DETECTOR_NONE);
    aus_split_meter_configure(split->meter, &settings);
    if (values[RESET] > 0 && !split->reset_held) {
        aus_split_meter_reset(split->meter);
    }
    split->reset_held = values[RESET] > 0;
    return 0;
}

static void take_frame(Split* split, const AusFrame* frame)
{
    if (aus_exam_step(split->exam, frame) != AUS_EXAM_IDLE && split->whole_beats &&
        frame->detection.heart) {
        const AusFindings findings = aus_exam_now(split->exam);
        aus_split_meter_heed(split->meter, aus_split_context(&findings));
    }
    aus_split_meter_step(split->meter, frame);
}

static void process(void* self, const float* in, float* out, size_t count)
{
    Split* split = self;
    memcpy(out, in, count * sizeof(float));
    for (size_t done = 0; done < count;) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(split->listener, in + done, count - done, &frame);
        if (frame) {
            take_frame(split, frame);
        }
    }
}

static void read_meters(const void* self, float* values)
{
    const Split* split = self;
    const AusSplit* latest = aus_split_meter_latest(split->meter);
    const AusSplitSummary* summary = aus_split_meter_summary(split->meter);
    values[SPLIT] = latest->split_ms;
    values[RATIO] = latest->ratio;
    values[CONFIDENCE] = latest->confidence;
    values[SPLIT_MEAN] = summary->mean_ms;
    values[SPLIT_SD] = summary->sd_ms;
    values[SPLIT_MIN] = summary->min_ms;
    values[SPLIT_MAX] = summary->max_ms;
    values[PATTERN] = (float)summary->pattern;
    values[BEATS] = (float)summary->measured;
    values[PRESENCE] = (float)summary->presence;
}

const AusPlugin aus_plugin_split = {
    .name = "split",
    .title = "Auscult Split",
    .comment = "Measures the split of each second heart sound, and how it moves with breathing.",
    .lv2_class = "AnalyserPlugin",
    .ladspa_id = AUS_LADSPA_BLOCK + 4,
    .ports = ports,
    .port_count = PORT_COUNT,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
};
