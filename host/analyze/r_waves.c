// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/r_waves.h"

#include "dsp/base/stats.h"
#include "host/util/memory.h"

enum { R_PEAK, RR_MS, R_TO_S1_MS, R_TO_S2_MS, COLUMNS };

const char* const aus_r_wave_columns[] = {"r_peak", "rr_ms", "r_to_s1_ms", "r_to_s2_ms", NULL};

static double known(double seconds)
{
    return seconds > 0.0 ? seconds : NAN;
}

void aus_r_waves_add(AusRWaves* waves, const AusFrame* frame)
{
    waves->waves = aus_grow(waves->waves, waves->count, sizeof(AusBeatWave));
    waves->waves[waves->count++] =
        (AusBeatWave){known(frame->r_wave_s), known(frame->r_interval_s)};
}

static double* cells(const AusAnalysis* analysis, size_t beat)
{
    return analysis->table + (beat + 1) * analysis->column_count - COLUMNS;
}

static float median(const AusAnalysis* analysis, size_t column)
{
    float* values = aus_allocate(analysis->beat_count, sizeof(float));
    size_t count = 0;
    for (size_t i = 0; i < analysis->beat_count; ++i) {
        if (!isnan(cells(analysis, i)[column])) {
            values[count++] = (float)cells(analysis, i)[column];
        }
    }
    const float middle = aus_median(values, count);
    free(values);
    return middle;
}

void aus_r_waves_finish(AusRWaves* waves, AusAnalysis* analysis)
{
    for (size_t i = 0; i < waves->count; ++i) {
        const AusBeatWave* wave = &waves->waves[i];
        double* row = cells(analysis, i);
        row[R_PEAK] = wave->peak_s;
        row[RR_MS] = 1000.0 * wave->interval_s;
        row[R_TO_S1_MS] = 1000.0 * (analysis->beats[i].s1_start_s - wave->peak_s);
        row[R_TO_S2_MS] = 1000.0 * (analysis->beats[i].s2_start_s - wave->peak_s);
    }
    analysis->summary.ecg.r_to_s1_ms = median(analysis, R_TO_S1_MS);
    analysis->summary.ecg.r_to_s2_ms = median(analysis, R_TO_S2_MS);
    free(waves->waves);
    *waves = (AusRWaves){0};
}
