// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The feature meter's part of an analysis. Its summary covers the whole recording.

#include "host/analyze/measure.h"

#include "dsp/features/meter.h"
#include "host/util/spares.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { INTERVAL_MS, S1_S2_DB, SYSTOLE_DB, DIASTOLE_DB, FIRST_FEATURE };

#define SPAN_FEATURES (AUS_FEATURE_COUNT - AUS_FEATURE_FUNDAMENTAL)
#define BEAT_COLUMNS "interval_ms", "s1_s2_db", "systole_db", "diastole_db"

static const char* const long_columns[] = {BEAT_COLUMNS, NULL};
static const char* const beat_columns[] = {BEAT_COLUMNS, AUS_SPAN_FEATURE_NAMES, NULL};

typedef struct {
    double s1_start_s;
    float values[FIRST_FEATURE + SPAN_FEATURES];
} Row;

typedef struct {
    AusFeatureMeter* meter;
    bool beat_window;
    Row* rows; // in order of time
    size_t count;
    size_t capacity;
} Measure;

static AusSpares spare_meters;

static void destroy(void* self)
{
    Measure* measure = self;
    if (measure) {
        if (!aus_spares_leave(&spare_meters, measure->meter)) {
            aus_feature_meter_free(measure->meter);
        }
        free(measure->rows);
        free(measure);
    }
}

static AusFeatureMeter* take_meter(void)
{
    AusFeatureMeter* meter = aus_spares_take(&spare_meters);
    if (!meter) {
        return aus_feature_meter_new();
    }
    aus_feature_meter_reset(meter);
    return meter;
}

static void* create(const AusAnalysisOptions* options)
{
    Measure* measure = calloc(1, sizeof(Measure));
    if (!measure) {
        return NULL;
    }
    *measure = (Measure){.meter = take_meter(), .beat_window = options->beat_window};
    if (!measure->meter) {
        destroy(measure);
        return NULL;
    }
    aus_feature_meter_configure(measure->meter, options->beat_window ? AUS_FEATURE_WINDOW_BEAT
                                                                     : AUS_FEATURE_WINDOW_LONG);
    aus_feature_meter_configure_exam(measure->meter, (AusExamSettings){.rest_s = INFINITY});
    return measure;
}

static int compare_start(const void* start_s, const void* row)
{
    const double difference = *(const double*)start_s - ((const Row*)row)->s1_start_s;
    return (difference > 0.0) - (difference < 0.0);
}

static Row* find_row(const Measure* measure, double s1_start_s)
{
    return measure->count > 0
               ? bsearch(&s1_start_s, measure->rows, measure->count, sizeof(Row), compare_start)
               : NULL;
}

static bool add_row(Measure* measure, const AusFrame* frame)
{
    const AusBeat* beat = frame->beat;
    if (measure->count == measure->capacity) {
        const size_t capacity = 2 * measure->capacity + 64;
        Row* rows = realloc(measure->rows, capacity * sizeof(Row));
        if (!rows) {
            return false;
        }
        measure->rows = rows;
        measure->capacity = capacity;
    }
    const AusBands* bands = aus_exam_bands(aus_feature_meter_exam(measure->meter));
    float measures[AUS_BEAT_MEASURES];
    aus_beat_measure(bands, beat, measures);
    Row* row = &measure->rows[measure->count++];
    *row = (Row){beat->s1_start_s,
                 {
                     [INTERVAL_MS] = aus_beat_interval_ms(bands, frame),
                     [S1_S2_DB] = measures[AUS_BEAT_S1_S2_DB],
                     [SYSTOLE_DB] = measures[AUS_BEAT_SYSTOLE_DB],
                     [DIASTOLE_DB] = measures[AUS_BEAT_DIASTOLE_DB],
                 }};
    for (size_t i = 0; i < SPAN_FEATURES; ++i) {
        row->values[FIRST_FEATURE + i] = NAN;
    }
    return true;
}

static bool step(void* self, const AusFrame* frame)
{
    Measure* measure = self;
    const AusSpanFeatures* span = aus_feature_meter_step(measure->meter, frame);
    if (frame->beat && !add_row(measure, frame)) {
        return false;
    }
    Row* row = span && measure->beat_window ? find_row(measure, span->s1_start_s) : NULL;
    if (row) {
        memcpy(row->values + FIRST_FEATURE, span->features + AUS_FEATURE_FUNDAMENTAL,
               SPAN_FEATURES * sizeof(float));
    }
    return true;
}

static void summarize(void* self, AusSummary* summary)
{
    const Measure* measure = self;
    summary->has_features = true;
    summary->beat_window = measure->beat_window;
    aus_feature_meter_configure_exam(
        measure->meter, (AusExamSettings){.bandwidth_hz = (float)summary->sample_rate_hz / 2.0F});
    summary->reading = aus_feature_meter_overall(measure->meter);
}

static void write_row(const Row* row, size_t count, double* values)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = row ? row->values[i] : NAN;
    }
}

static void describe_beat(const void* self, const AusBeat* beat, double* values)
{
    write_row(find_row(self, beat->s1_start_s), FIRST_FEATURE, values);
}

static void describe_beat_features(const void* self, const AusBeat* beat, double* values)
{
    write_row(find_row(self, beat->s1_start_s), FIRST_FEATURE + SPAN_FEATURES, values);
}

const AusMeasure aus_measure_features = {
    long_columns, create, destroy, step, summarize, describe_beat,
};

const AusMeasure aus_measure_beat_features = {
    beat_columns, create, destroy, step, summarize, describe_beat_features,
};
