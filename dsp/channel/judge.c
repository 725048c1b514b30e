// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/channel/judge.h"

#include "dsp/base/units.h"
#include "dsp/channel/ecg_look.h"
#include "dsp/segment/listener.h"

#include <stdlib.h>

// The hearing ends this long after one channel has given enough, so that all end together.
#define ENOUGH_HEART_S 15.0
#define CLOSING_S 5.0

// A channel's merit is in log odds: for a heart that the tracker follows, less those of an ECG.
#define FOLLOWED_MERIT 6.0
#define FOLLOWED_S 2.0       // less than this counts for less, even if no channel has more
#define CLEARLY_SOUND (-3.0) // one clear sound is no better than another
#define AS_GOOD_MERIT 0.6
#define LOUDER_RATIO 1.05 // in power; more than rounding or a codec makes of equal channels

typedef struct {
    AusListener* listener;
    AusEcgLook look;
    double heard_s;
    double heart_s; // weighted by the tracker's confidence
    double energy;
} Candidate;

struct AusJudge {
    int count;
    double end_s;
    Candidate candidates[];
};

AusJudge* aus_judge_new(double rate_hz, int channels)
{
    AusJudge* judge = calloc(1, sizeof(AusJudge) + (size_t)channels * sizeof(Candidate));
    if (!judge) {
        return NULL;
    }
    judge->count = channels;
    for (int i = 0; i < channels; ++i) {
        judge->candidates[i].listener = aus_listener_new(rate_hz);
        if (!judge->candidates[i].listener) {
            aus_judge_free(judge);
            return NULL;
        }
    }
    aus_judge_reset(judge);
    return judge;
}

void aus_judge_free(AusJudge* judge)
{
    for (int i = 0; judge && i < judge->count; ++i) {
        aus_listener_free(judge->candidates[i].listener);
    }
    free(judge);
}

void aus_judge_reset(AusJudge* judge)
{
    judge->end_s = INFINITY;
    for (int i = 0; i < judge->count; ++i) {
        Candidate* candidate = &judge->candidates[i];
        aus_listener_reset(candidate->listener);
        aus_ecg_look_reset(&candidate->look);
        candidate->heard_s = candidate->heart_s = candidate->energy = 0.0;
    }
}

static void count_frame(Candidate* candidate, const AusFrame* frame)
{
    const float* samples = aus_history_last(frame->history, AUS_FRAME_SAMPLES);
    for (size_t i = 0; i < AUS_FRAME_SAMPLES; ++i) {
        candidate->energy += (double)samples[i] * samples[i];
    }
    if (frame->detection.heart) {
        candidate->heart_s += frame->detection.confidence * AUS_FRAME_S;
    }
    aus_ecg_look_step(&candidate->look, samples);
    candidate->heard_s = frame->time_s;
}

void aus_judge_feed(AusJudge* judge, int channel, const float* samples, size_t count)
{
    Candidate* candidate = &judge->candidates[channel];
    for (size_t done = 0; done < count && candidate->heard_s < judge->end_s;) {
        const AusFrame* frame = NULL;
        done += aus_listener_feed(candidate->listener, samples + done, count - done, &frame);
        if (frame) {
            count_frame(candidate, frame);
        }
        if (candidate->heart_s >= ENOUGH_HEART_S) {
            judge->end_s = fmin(judge->end_s, candidate->heard_s + CLOSING_S);
        }
    }
}

bool aus_judge_settled(const AusJudge* judge)
{
    return judge->candidates[judge->count - 1].heard_s >= judge->end_s;
}

static double merit(const Candidate* candidate, double most_heart_s)
{
    const double odds = aus_ecg_look_odds(&candidate->look);
    return isnan(odds)
               ? -INFINITY
               : FOLLOWED_MERIT * candidate->heart_s / most_heart_s - fmax(odds, CLEARLY_SOUND);
}

// The tracker ignores level, so it follows a heart in mere crosstalk too: of the channels that are
// about as good as the best, the loudest is the source.
AusVerdict aus_judge_verdict(const AusJudge* judge)
{
    double most_heart_s = FOLLOWED_S;
    for (int i = 0; i < judge->count; ++i) {
        most_heart_s = fmax(most_heart_s, judge->candidates[i].heart_s);
    }
    double best = -INFINITY;
    for (int i = 0; i < judge->count; ++i) {
        best = fmax(best, merit(&judge->candidates[i], most_heart_s));
    }
    AusVerdict verdict = {0, -1};
    double energy = -1.0;
    double most_odds = AUS_LIKE_ECG_ODDS;
    for (int i = 0; i < judge->count; ++i) {
        const Candidate* candidate = &judge->candidates[i];
        if (merit(candidate, most_heart_s) >= best - AS_GOOD_MERIT &&
            candidate->energy > LOUDER_RATIO * energy) {
            verdict.heart = i;
            energy = candidate->energy;
        }
        const double odds = aus_ecg_look_odds(&candidate->look);
        if (odds > most_odds) {
            verdict.ecg = i;
            most_odds = odds;
        }
    }
    return verdict;
}
