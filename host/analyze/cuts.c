// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/analyze/cuts.h"

#include "dsp/base/stats.h"
#include "dsp/base/units.h"
#include "host/analyze/results.h"
#include "host/files/audio_out.h"
#include "host/util/memory.h"

#include <string.h>

// A cut lies about this long before S1, which is before an S4 as well. In a short diastole it lies
// at a share of it.
#define LEAD_S 0.16
#define LEAD_SHARE 0.35
#define LEEWAY 0.25 // of the lead, either way, to find the quietest moment
#define QUIET_S 0.005
#define USUAL_DIASTOLE_S 0.45
#define DIGITS 4

// The recording's samples from `first` on.
typedef struct {
    AusAudioIn* in;
    double rate_hz;
    float* samples;
    int64_t first;
    size_t count;
} Reel;

// Returns how far the reel then reaches, which is less than `end` at the recording's end.
static int64_t read_to(Reel* reel, int64_t end)
{
    const int64_t missing = end - reel->first - (int64_t)reel->count;
    if (missing > 0) {
        reel->samples =
            aus_need(realloc(reel->samples, (reel->count + (size_t)missing) * sizeof(float)));
        reel->count += aus_audio_in_read(reel->in, reel->samples + reel->count, (size_t)missing);
    }
    return reel->first + (int64_t)reel->count;
}

// A second at a time, since there may be hours without a beat.
static void drop_to(Reel* reel, int64_t first)
{
    for (size_t dropped = 1; reel->first < first && dropped > 0;) {
        const size_t wanted = aus_min_size((size_t)(first - reel->first), (size_t)reel->rate_hz);
        read_to(reel, reel->first + (int64_t)wanted);
        dropped = aus_min_size(wanted, reel->count);
        reel->count -= dropped;
        reel->first += (int64_t)dropped;
        memmove(reel->samples, reel->samples + dropped, reel->count * sizeof(float));
    }
}

static int64_t sample_at(const Reel* reel, double time_s)
{
    const int64_t sample = llround(time_s * reel->rate_hz);
    return sample > reel->first ? sample : reel->first;
}

// The quietest moment near the usual place, in the gap from `quiet_s` to an S1.
static int64_t find_cut(Reel* reel, double quiet_s, double s1_s)
{
    const double lead_s = fmin(LEAD_S, LEAD_SHARE * (s1_s - quiet_s));
    const int64_t from = sample_at(reel, s1_s - (1.0 + LEEWAY) * lead_s);
    const int64_t to = sample_at(reel, s1_s - (1.0 - LEEWAY) * lead_s);
    const int64_t reach = read_to(reel, to);
    const int64_t width = (int64_t)fmax(4.0, QUIET_S * reel->rate_hz);
    int64_t cut = reach < to ? reach : (from + to) / 2;
    float least = INFINITY;
    for (int64_t start = from; reach >= to && start + width <= to; start += width / 2) {
        const float swing = aus_deviation(reel->samples + (start - reel->first), (size_t)width);
        if (swing < least) {
            least = swing;
            cut = start + width / 2;
        }
    }
    return cut;
}

static double usual_diastole_s(const AusAnalysis* analysis)
{
    float* gaps_s = aus_allocate(analysis->beat_count, sizeof(float));
    size_t count = 0;
    for (const AusBeat* beat = analysis->beats; beat < analysis->beats + analysis->beat_count;
         ++beat) {
        if (!isnan(beat->end_s)) {
            gaps_s[count++] = (float)(beat->end_s - beat->s2_end_s);
        }
    }
    const double usual_s = count > 0 ? aus_median(gaps_s, count) : USUAL_DIASTOLE_S;
    free(gaps_s);
    return usual_s;
}

static char* cut_path(const char* folder, size_t index)
{
    return aus_format("%s/%0*zu.wav", folder, DIGITS, index + 1);
}

static bool save_cut(const Reel* reel, int64_t end, const char* path, const char* recording,
                     AusError* error)
{
    size_t size = 0;
    char* wav = aus_audio_out_wav(reel->samples, (size_t)(end - reel->first), reel->rate_hz, &size);
    const bool saved = aus_result_save(path, wav, size, recording, error);
    free(wav);
    return saved;
}

static bool save_cuts(const char* folder, const AusAnalysis* analysis, AusError* error)
{
    Reel reel = {analysis->in, analysis->summary.sample_rate_hz,
                 .samples = aus_allocate(1, sizeof(float))};
    const double diastole_s = usual_diastole_s(analysis);
    const AusSound* last_sound = analysis->sounds + analysis->sound_count - 1;
    const AusSound* s1 = analysis->sounds;
    bool saved = true;
    for (size_t i = 0; saved && i < analysis->beat_count; ++i) {
        const AusBeat* beat = &analysis->beats[i];
        while (s1 < last_sound && s1->start_s < beat->s1_start_s) {
            ++s1;
        }
        if (i == 0 || beat[-1].end_s != beat->s1_start_s) {
            const double quiet_s = s1 > analysis->sounds ? s1[-1].end_s : -INFINITY;
            drop_to(&reel, sample_at(&reel, beat->s1_start_s - 2.0 * LEAD_S));
            drop_to(&reel, find_cut(&reel, quiet_s, beat->s1_start_s));
        }
        const double next_s = last_sound - s1 >= 2 ? s1[2].start_s : INFINITY;
        const double end_s =
            isnan(beat->end_s) ? fmin(beat->s2_end_s + diastole_s, next_s) : beat->end_s;
        const int64_t end = find_cut(&reel, beat->s2_end_s, end_s);
        char* path = cut_path(folder, i);
        saved = save_cut(&reel, end, path, analysis->summary.file, error);
        free(path);
        drop_to(&reel, end);
    }
    free(reel.samples);
    return saved;
}

static bool is_cut_name(const char* name)
{
    const size_t digits = strspn(name, "0123456789");
    return digits >= DIGITS && strcmp(name + digits, ".wav") == 0;
}

static bool withdraw_others(const char* folder, const AusAnalysis* analysis, AusError* error)
{
    AusPaths cuts = {0};
    bool done = aus_find_files(folder, is_cut_name, &cuts, error);
    for (size_t i = 0; done && i < cuts.count; ++i) {
        const size_t number = strtoul(aus_path_name(cuts.paths[i]), NULL, 10);
        char* path = cut_path(folder, number - 1);
        if (number > analysis->beat_count && aus_same_file(path, cuts.paths[i])) {
            done = aus_result_withdraw(path, analysis->summary.file, error);
        }
        free(path);
    }
    aus_paths_free(&cuts);
    return done;
}

bool aus_cuts_save(const char* folder, const AusAnalysis* analysis, AusError* error)
{
    return aus_make_folder(folder, error) &&
           (analysis->beat_count == 0 || (aus_audio_in_rewind_to_file_rate(analysis->in, error) &&
                                          save_cuts(folder, analysis, error))) &&
           withdraw_others(folder, analysis, error);
}
