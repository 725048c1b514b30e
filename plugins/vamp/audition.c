// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/vamp/audition.h"

#include "dsp/base/units.h"
#include "dsp/channel/judge.h"
#include "plugins/adapter/instance.h"

#include <stdlib.h>

#define BLOCK 1024

struct AusAudition {
    int count;
    int heart;
    int ecg;
    AusJudge* judge; // NULL once `heart` is chosen
    AusHearing* hearings[AUS_VAMP_MOST_CHANNELS];
};

AusAudition* aus_audition_new(double rate_hz, int count, int heart, int ecg)
{
    AusAudition* audition = calloc(1, sizeof(AusAudition));
    if (!audition) {
        return NULL;
    }
    *audition = (AusAudition){.count = count, .heart = count == 1 ? 0 : heart, .ecg = ecg};
    const bool open = audition->heart < 0;
    audition->judge = open ? aus_judge_new(rate_hz, count) : NULL;
    bool made = !open || audition->judge;
    for (int k = 0; made && k < count; ++k) {
        if (open ? k != ecg : k == audition->heart) {
            audition->hearings[k] = aus_hearing_new(rate_hz, ecg >= 0);
            made = audition->hearings[k] != NULL;
        }
    }
    if (!made) {
        aus_audition_free(audition);
        return NULL;
    }
    return audition;
}

void aus_audition_free(AusAudition* audition)
{
    if (audition) {
        aus_judge_free(audition->judge);
        for (int k = 0; k < audition->count; ++k) {
            aus_hearing_free(audition->hearings[k]);
        }
        free(audition);
    }
}

AusHearing* aus_audition_chosen(AusAudition* audition)
{
    if (audition->judge) {
        // The judge hears the ECG as silence, and so names it only if all are silent.
        const int heart = aus_judge_verdict(audition->judge).heart;
        audition->heart = heart == audition->ecg ? (heart + 1) % audition->count : heart;
        aus_judge_free(audition->judge);
        audition->judge = NULL;
        for (int k = 0; k < audition->count; ++k) {
            if (k != audition->heart) {
                aus_hearing_free(audition->hearings[k]);
                audition->hearings[k] = NULL;
            }
        }
    }
    return audition->hearings[audition->heart];
}

static const float* mended(const float* in, float* out, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        out[i] = aus_mend_sample(in[i]);
    }
    return out;
}

void aus_audition_feed(AusAudition* audition, const float* const* buffers, size_t first, size_t end)
{
    static const float silence[BLOCK];
    for (size_t at = first; at < end; at += BLOCK) {
        const size_t count = aus_min_size(end - at, BLOCK);
        float rooms[2][BLOCK];
        const float* ecg =
            audition->ecg >= 0 ? mended(buffers[audition->ecg] + at, rooms[0], count) : NULL;
        for (int k = 0; k < audition->count; ++k) {
            const float* sound = silence;
            if (audition->hearings[k]) {
                sound = mended(buffers[k] + at, rooms[1], count);
                aus_hearing_feed(audition->hearings[k], sound, ecg, count);
            }
            if (audition->judge) {
                aus_judge_feed(audition->judge, k, sound, count);
            }
        }
        if (audition->judge && aus_judge_settled(audition->judge)) {
            aus_audition_chosen(audition);
        }
    }
}
