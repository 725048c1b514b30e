// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/tracker.h"

#include "dsp/base/units.h"

#include <string.h>

// Music and speech pass for a heart now and then, and a heart is drowned now and then. So the
// network's probability of a heart is summed over time, as far as it is above or below a neutral
// level: a strict one until the sum first says "heart", a lenient one until it is used up again.
#define NEUTRAL_UNSURE 0.85F
#define NEUTRAL_SURE 0.6F
#define SURE_EVIDENCE_S 0.8F
#define MOST_EVIDENCE_S 1.5F

// Phases are given sooner and withdrawn sooner than that, by the probability of the moment.
#define START_FOLLOWING 0.8F
#define KEEP_FOLLOWING 0.5F
#define KEEP_FOLLOWING_HEART 0.2F

#define SURENESS_RATE (float)(AUS_FRAME_S / 0.7)

void aus_tracker_reset(AusTracker* tracker)
{
    memset(tracker, 0, sizeof(*tracker));
    aus_cues_reset(&tracker->cues);
}

static void weigh_heart(AusTracker* tracker, float probability)
{
    const float neutral = tracker->heart ? NEUTRAL_SURE : NEUTRAL_UNSURE;
    const float weight = (probability - neutral) / (probability > neutral ? 1 - neutral : neutral);
    tracker->evidence =
        aus_clamp(tracker->evidence + weight * (float)AUS_FRAME_S, 0.0F, MOST_EVIDENCE_S);
    tracker->heart = tracker->evidence > (tracker->heart ? 0.0F : SURE_EVIDENCE_S);
    const float keep = tracker->heart ? KEEP_FOLLOWING_HEART : KEEP_FOLLOWING;
    tracker->following = probability > (tracker->following ? keep : START_FOLLOWING);
}

AusDetection aus_tracker_step(AusTracker* tracker, const float* samples)
{
    float cues[AUS_CUES];
    if (!aus_cues_step(&tracker->cues, samples, cues)) {
        const AusDetection nothing = {.live.from = tracker->live.phase,
                                      .settled.from = tracker->settled.phase};
        *tracker = (AusTracker){.cues = tracker->cues};
        return nothing;
    }
    const AusBelief* belief = &tracker->belief;
    aus_network_step(&tracker->network, cues, &tracker->belief);
    tracker->hearing = true;
    weigh_heart(tracker, belief->heart);

    float likeliest = 0.0F;
    for (size_t p = 0; p < 4; ++p) {
        likeliest = belief->phase[p][0] > likeliest ? belief->phase[p][0] : likeliest;
    }
    tracker->sureness += SURENESS_RATE * (likeliest * belief->heart - tracker->sureness);

    const bool following = tracker->following;
    const bool begun = tracker->cues.frames > AUS_MOMENT_NOW; // moment 0 is not before the start
    return (AusDetection){
        .live = aus_forecast_step(&tracker->live, belief, following),
        .settled = aus_hindsight_step(&tracker->settled, belief, following && begun),
        .imminent = following ? aus_forecast_imminent(belief) : AUS_NO_PHASE,
        .confidence = tracker->sureness,
        .heart = tracker->heart,
    };
}
