// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The split meter's part of an analysis. Its summary covers the whole recording.

#include "host/analyze/measure.h"

#include "dsp/split/context.h"
#include "dsp/split/meter.h"
#include "host/util/spares.h"

#include <math.h>
#include <stdlib.h>

enum { SPLIT_MS, A2_START, P2_START, RATIO, CONFIDENCE };

static const char* const columns[] = {"split_ms",    "a2_start",         "p2_start",
                                      "p2_a2_ratio", "split_confidence", NULL};

typedef struct {
    AusSplitMeter* meter;
    AusSplitContext context;
    AusPattern pattern;
    AusSplit* splits; // in order of time
    size_t count;
    size_t capacity;
} Measure;

static AusSpares spare_meters;

static void destroy(void* self)
{
    Measure* measure = self;
    if (measure) {
        if (!aus_spares_leave(&spare_meters, measure->meter)) {
            aus_split_meter_free(measure->meter);
        }
        free(measure->splits);
        free(measure);
    }
}

static AusSplitMeter* take_meter(void)
{
    AusSplitMeter* meter = aus_spares_take(&spare_meters);
    if (!meter) {
        return aus_split_meter_new();
    }
    aus_split_meter_reset(meter);
    return meter;
}

static void* create(const AusAnalysisOptions* options)
{
    Measure* measure = calloc(1, sizeof(Measure));
    if (!measure) {
        return NULL;
    }
    measure->meter = take_meter();
    if (!measure->meter) {
        destroy(measure);
        return NULL;
    }
    const AusSplitSettings settings = {
        .method = (AusSplitMethod)options->split_method,
        .input =
            options->detector == AUS_DETECTOR_NONE ? AUS_SPLIT_INPUT_S2 : AUS_SPLIT_INPUT_HEART,
    };
    aus_split_meter_configure(measure->meter, &settings);
    return measure;
}

static bool step(void* self, const AusFrame* frame)
{
    Measure* measure = self;
    const AusSplit* split = aus_split_meter_step(measure->meter, frame);
    if (!split) {
        return true;
    }
    if (measure->count == measure->capacity) {
        const size_t capacity = 2 * measure->capacity + 64;
        AusSplit* splits = realloc(measure->splits, capacity * sizeof(AusSplit));
        if (!splits) {
            return false;
        }
        measure->splits = splits;
        measure->capacity = capacity;
    }
    measure->splits[measure->count++] = *split;
    return true;
}

// The findings, if they were measured, are in the summary already.
static void summarize(void* self, AusSummary* summary)
{
    Measure* measure = self;
    measure->context = aus_split_context(&summary->reading.findings);
    summary->has_split = true;
    summary->split = aus_split_summarize(measure->splits, measure->count, measure->context);
    measure->pattern = summary->split.pattern;
}

static int compare_start(const void* start_s, const void* split)
{
    const double difference = *(const double*)start_s - ((const AusSplit*)split)->s2_start_s;
    return (difference > 0.0) - (difference < 0.0);
}

static void describe_beat(const void* self, const AusBeat* beat, double* values)
{
    const Measure* measure = self;
    const AusSplit* found = measure->count > 0
                                ? bsearch(&beat->s2_start_s, measure->splits, measure->count,
                                          sizeof(AusSplit), compare_start)
                                : NULL;
    const AusSplit split =
        found ? aus_split_ordered(aus_split_heeding(*found, measure->context), measure->pattern)
              : AUS_NO_SPLIT;
    values[SPLIT_MS] = split.split_ms;
    values[A2_START] = split.a2_s;
    values[P2_START] = split.p2_s;
    values[RATIO] = split.ratio;
    values[CONFIDENCE] = split.confidence;
}

const AusMeasure aus_measure_split = {
    .columns = columns,
    .create = create,
    .destroy = destroy,
    .step = step,
    .summarize = summarize,
    .describe_beat = describe_beat,
};
