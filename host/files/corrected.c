// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/corrected.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "host/util/memory.h"

// Times that were rounded may overlap a little, and a codec may move the end.
#define OVERLAP_S 0.002
#define PAST_END_S 0.1

// The longest gaps that are taken for a phase without a label that says so. Where other gaps are
// labelled, the limit is a multiple of their median.
#define LONGEST_SYSTOLE_S 0.7
#define LONGEST_DIASTOLE_S 2.0
#define LONGEST_GAP_RATIO 1.5

typedef struct {
    AusLabel label;
    size_t line;
} Row;

typedef struct {
    const char* name;
    Row* rows; // in order of time
    size_t count;
    double longest_gap_s[AUS_DIASTOLE + 1];
} Sheet;

static int by_start(const void* a, const void* b)
{
    const Row* first = a;
    const Row* second = b;
    const double later_s = first->label.start_s - second->label.start_s;
    return later_s != 0.0 ? (later_s > 0.0) - (later_s < 0.0)
                          : (first->line > second->line) - (first->line < second->line);
}

static double longest_gap_s(const AusLabels* labels, AusPhase phase, double otherwise_s)
{
    float* lengths_s = aus_allocate(labels->count, sizeof(float));
    size_t count = 0;
    for (size_t i = 0; i < labels->count; ++i) {
        const AusLabel* row = &labels->rows[i];
        if (row->phase == phase) {
            lengths_s[count++] = (float)(row->end_s - row->start_s);
        }
    }
    const double limit_s =
        count > 0 ? LONGEST_GAP_RATIO * aus_median(lengths_s, count) : otherwise_s;
    free(lengths_s);
    return limit_s;
}

static bool check_bounds(const char* name, const AusLabels* labels, double duration_s,
                         double rate_hz, AusError* error)
{
    if (!aus_labels_check_seconds(name, labels, error)) {
        return aus_fail(error, "%s, which here is %.6g Hz", error->text, rate_hz);
    }
    for (size_t i = 0; i < labels->count; ++i) {
        const AusLabel* row = &labels->rows[i];
        const bool sound = aus_phase_is_sound(row->phase);
        if (row->phase != AUS_NO_PHASE &&
            (row->start_s < -OVERLAP_S || row->end_s > duration_s + PAST_END_S)) {
            return aus_fail(error,
                            "%s, line %zu: %s from %.6g to %.6g s runs past the %s of the "
                            "recording, which lasts %.6g s",
                            name, labels->lines[i], aus_phase_name(row->phase), row->start_s,
                            row->end_s, row->start_s < 0.0 ? "start" : "end", duration_s);
        }
        if (sound && row->end_s == row->start_s) {
            return aus_fail(error, "%s, line %zu: %s has no length; label the whole of the sound",
                            name, labels->lines[i], aus_phase_name(row->phase));
        }
    }
    return true;
}

// Two sounds in one place are an error. A gap has no times of its own, so there the sound counts.
static bool check_overlaps(const Sheet* sheet, AusCorrected* corrected, AusError* error)
{
    const Row* furthest[2] = {NULL, NULL}; // of the gaps, and of the sounds
    bool warned = false;
    for (const Row* row = sheet->rows; row < sheet->rows + sheet->count; ++row) {
        const bool sound = aus_phase_is_sound(row->label.phase);
        for (int kind = 1; kind >= 0 && row->label.phase != AUS_NO_PHASE; --kind) {
            const Row* other = furthest[kind];
            if (other && row->label.start_s < other->label.end_s - OVERLAP_S &&
                (!warned || (sound && kind))) {
                aus_error_set(error, "%s, line %zu: %s at %.3f s overlaps %s on line %zu",
                              sheet->name, row->line, aus_phase_name(row->label.phase),
                              row->label.start_s, aus_phase_name(other->label.phase), other->line);
                if (sound && kind) {
                    return false;
                }
                aus_error_set(error, "%s; the times of S1 and S2 were kept", error->text);
                aus_paths_add(&corrected->warnings, error->text);
                warned = true;
            }
        }
        if (row->label.phase != AUS_NO_PHASE &&
            (!furthest[sound] || row->label.end_s > furthest[sound]->label.end_s)) {
            furthest[sound] = row;
        }
    }
    return true;
}

// `gap` is the last row before `sound` that is no sound, or NULL.
static bool is_joined(const Sheet* sheet, const AusSound* previous, const AusLabel* gap,
                      const AusLabel* sound)
{
    const double length_s = sound->start_s - previous->end_s;
    const double labelled_s =
        gap ? fmin(gap->end_s, sound->start_s) - fmax(gap->start_s, previous->end_s) : 0.0;
    if (gap && labelled_s > 0.5 * length_s) {
        return gap->phase != AUS_NO_PHASE;
    }
    return sound->phase != previous->phase &&
           length_s <= sheet->longest_gap_s[aus_phase_next(previous->phase)];
}

static void gather_sounds(const Sheet* sheet, double duration_s, AusCorrected* corrected)
{
    AusSound* sounds = corrected->sounds = aus_allocate(sheet->count, sizeof(AusSound));
    const AusSound* previous = NULL;
    const AusLabel* gap = NULL;
    bool broken = false; // by unlabelled time since the last sound
    for (const Row* row = sheet->rows; row < sheet->rows + sheet->count; ++row) {
        const AusLabel* label = &row->label;
        const double start_s = fmax(label->start_s, previous ? previous->end_s : 0.0);
        const double end_s = fmin(label->end_s, duration_s);
        if (!aus_phase_is_sound(label->phase)) {
            gap = label;
            broken |= label->phase == AUS_NO_PHASE && end_s - start_s > OVERLAP_S;
        } else if (end_s > start_s) {
            const bool joined = previous && !broken && is_joined(sheet, previous, gap, label);
            sounds[corrected->count++] = (AusSound){
                .phase = label->phase, .start_s = start_s, .end_s = end_s, .joined = joined};
            previous = &sounds[corrected->count - 1];
            broken = false;
        }
    }
}

bool aus_corrected_make(const char* name, const AusLabels* labels, double duration_s,
                        double rate_hz, AusCorrected* corrected, AusError* error)
{
    *corrected = (AusCorrected){0};
    if (!check_bounds(name, labels, duration_s, rate_hz, error)) {
        return false;
    }
    Sheet sheet = {name,
                   aus_allocate(labels->count, sizeof(Row)),
                   labels->count,
                   {[AUS_SYSTOLE] = longest_gap_s(labels, AUS_SYSTOLE, LONGEST_SYSTOLE_S),
                    [AUS_DIASTOLE] = longest_gap_s(labels, AUS_DIASTOLE, LONGEST_DIASTOLE_S)}};
    for (size_t i = 0; i < labels->count; ++i) {
        sheet.rows[i] = (Row){labels->rows[i], labels->lines[i]};
    }
    qsort(sheet.rows, sheet.count, sizeof(Row), by_start);
    const bool apart = check_overlaps(&sheet, corrected, error);
    gather_sounds(&sheet, duration_s, corrected);
    free(sheet.rows);
    if (!apart || corrected->count == 0) {
        aus_corrected_free(corrected);
        return apart && aus_fail(error, "%s: no row labels an S1 or an S2", name);
    }
    corrected->path = aus_format("%s", name);
    if (aus_labels_note_others(name, labels, error)) {
        aus_paths_add(&corrected->warnings, error->text);
    }
    return true;
}

void aus_corrected_free(AusCorrected* corrected)
{
    free(corrected->sounds);
    free(corrected->path);
    aus_paths_free(&corrected->warnings);
    *corrected = (AusCorrected){0};
}
