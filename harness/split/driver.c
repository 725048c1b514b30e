// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The loops through which Python runs the split meter and its parts (harness/split/meter.py).

#include "dsp/base/denormal.h"
#include "dsp/split/meter.h"
#include "dsp/split/network.h"

#include <string.h>

#define SPLIT_FIELDS 6
#define SOUND_DELAY_S 0.3

void aus_drive_split_cut(const float* scenes, size_t count, size_t length, const double* edges_s,
                         float* clips, double* starts_s);
void aus_drive_split_odds(const float* samples, float* log_odds, float* log_ratios);
int aus_drive_split_meter(const float* audio, size_t count, double rate_hz, int64_t method,
                          int64_t input, const double* labels, int64_t label_count, double* rows,
                          size_t* row_count);

// A clip from each of `count` scenes, around its pair of edges.
void aus_drive_split_cut(const float* scenes, size_t count, size_t length, const double* edges_s,
                         float* clips, double* starts_s)
{
    for (size_t i = 0; i < count; ++i) {
        AusClip clip;
        aus_clip_cut(&clip, scenes + i * length, length, 0.0, edges_s[2 * i], edges_s[2 * i + 1]);
        memcpy(clips + i * AUS_CLIP_SAMPLES, clip.samples, sizeof(clip.samples));
        starts_s[i] = clip.start_s;
    }
}

// The network's outputs for one clip. Pairs that reach past its end are not written.
void aus_drive_split_odds(const float* samples, float* log_odds, float* log_ratios)
{
    AusClip clip = {0};
    AusSplitNetwork network;
    AusSplitOdds odds;
    memcpy(clip.samples, samples, sizeof(clip.samples));
    aus_split_network_begin(&network, &clip);
    while (!aus_split_network_step(&network, &odds)) {
    }
    for (size_t onset = 0; onset < AUS_SPLIT_ONSETS; ++onset) {
        for (size_t gap = 0; gap < AUS_SPLIT_GAPS && onset + gap < AUS_SPLIT_ONSETS; ++gap) {
            log_odds[onset * AUS_SPLIT_GAPS + gap] = aus_split_log_odds(&odds, onset, gap);
        }
    }
    memcpy(log_ratios, odds.log_ratio, sizeof(odds.log_ratio));
}

typedef struct {
    AusSplitMeter* meter;
    AusSplitTally tally;
    const double* labels; // rows of start, end and phase that stand in for the detector
    int64_t label_count;
    double* rows;
    size_t row_count;
} Run;

static void step(Run* run, const AusFrame* heard)
{
    AusFrame frame = *heard;
    AusSound sound;
    if (run->labels && run->label_count > 0 && run->labels[1] + SOUND_DELAY_S <= frame.time_s) {
        sound = (AusSound){(AusPhase)run->labels[2], run->labels[0], run->labels[1], true};
        frame.sound = &sound;
        run->labels += 3;
        --run->label_count;
    }
    const AusSplit* split = aus_split_meter_step(run->meter, &frame);
    if (split) {
        const double row[SPLIT_FIELDS] = {split->s2_start_s, split->a2_s,  split->p2_s,
                                          split->split_ms,   split->ratio, split->confidence};
        memcpy(run->rows + run->row_count++ * SPLIT_FIELDS, row, sizeof(row));
        aus_split_tally_add(&run->tally, split);
    }
}

static void listen_to(Run* run, AusListener* listener, const float* audio, size_t count)
{
    const uint64_t mode = aus_denormal_flush();
    const AusFrame* frame = NULL;
    for (size_t done = 0; done < count;) {
        done += aus_listener_feed(listener, audio + done, count - done, &frame);
        if (frame) {
            step(run, frame);
        }
    }
    while ((frame = aus_listener_drain(listener))) {
        step(run, frame);
    }
    aus_denormal_restore(mode);
}

// Writes a row for each S2 of a recording, and returns the pattern, or -1 when out of memory.
// Without labels the tracker finds the sounds, unless the input is S2 only.
int aus_drive_split_meter(const float* audio, size_t count, double rate_hz, int64_t method,
                          int64_t input, const double* labels, int64_t label_count, double* rows,
                          size_t* row_count)
{
    AusListener* listener = aus_listener_new(rate_hz);
    Run run = {.meter = aus_split_meter_new(), .labels = labels, .label_count = label_count};
    run.rows = rows;
    int pattern = -1;
    if (listener && run.meter) {
        if (labels || input == AUS_SPLIT_INPUT_S2) {
            aus_listener_set_detector(listener, AUS_DETECTOR_NONE);
        }
        const AusSplitSettings settings = {(AusSplitMethod)method, (AusSplitInput)input, false};
        aus_split_meter_configure(run.meter, &settings);
        listen_to(&run, listener, audio, count);
        *row_count = run.row_count;
        pattern = (int)aus_split_tally_summary(&run.tally).pattern;
    }
    aus_split_meter_free(run.meter);
    aus_listener_free(listener);
    return pattern;
}
