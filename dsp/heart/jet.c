// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/jet.h"

#define CREST_FACTOR 2.5 // a murmur's loudness is that of its usual peaks
#define EDGE_S 0.012
#define OVERLAP_S 0.015        // a murmur that touches a sound starts or ends inside it
#define LONGEST_DIASTOLE_S 0.6 // a slow heart's filling is over by then
#define ATRIAL_S 0.16          // the longest murmur that the atria make

#define RUB_HZ 330.0
#define RUB_BREATHING_DB 3.0 // a rub is this much softer on breathing out
#define SLIPS_HZ 110.0
#define SLIP_S 0.004

// A murmur's span, in shares of its gap.
typedef struct {
    double from, to;
    AusContour contour;
} Span;

static const Span systolic_spans[] = {
    [AUS_FLOW_EARLY] = {0.0, 0.55, AUS_CONTOUR_DECRESCENDO},
    [AUS_FLOW_MID] = {0.1, 0.9, AUS_CONTOUR_DIAMOND},
    [AUS_FLOW_LATE] = {0.5, 1.0, AUS_CONTOUR_CRESCENDO},
    [AUS_FLOW_HOLO] = {0.0, 1.0, AUS_CONTOUR_PLATEAU},
};

static const Span diastolic_spans[] = {
    [AUS_FLOW_EARLY] = {0.0, 0.65, AUS_CONTOUR_DECRESCENDO},
    [AUS_FLOW_MID] = {0.15, 0.75, AUS_CONTOUR_DIAMOND},
    [AUS_FLOW_LATE] = {0.6, 1.0, AUS_CONTOUR_CRESCENDO},
    [AUS_FLOW_HOLO] = {0.0, 1.0, AUS_CONTOUR_PLATEAU},
};

static void place(AusJet* jet, AusFlowTime time, AusPhase phase, const AusBeat* edges)
{
    const bool systolic = phase == AUS_SYSTOLE;
    const Span span = systolic ? systolic_spans[time] : diastolic_spans[time];
    const double open_s = systolic ? edges->s1_end_s : edges->s2_end_s;
    const double close_s = systolic ? edges->s2_start_s : edges->end_s;
    const double gap_s =
        span.to < 1.0 ? fmin(close_s - open_s, LONGEST_DIASTOLE_S) : close_s - open_s;
    jet->start_s = span.from > 0.0 ? open_s + span.from * gap_s : open_s - OVERLAP_S;
    if (!systolic && time == AUS_FLOW_LATE) {
        jet->start_s = fmax(jet->start_s, close_s - ATRIAL_S);
    }
    jet->length_s = open_s + span.to * gap_s - jet->start_s;
    jet->contour = span.contour;
}

static void tune(AusJet* jet, double pitch_hz, AusRandom* random)
{
    aus_turbulence_reset(&jet->noise, 0.55 * pitch_hz, 1.2 * pitch_hz,
                         (AusRandom){aus_random_bits(random)});
    aus_butterworth_lowpass(&jet->chest, 1, 2.2 * pitch_hz, AUS_HEART_HZ);
}

static double rms(double loudness, double inspiration_db, const AusTrueBeat* beat)
{
    const double softer_db = inspiration_db * (1.0 - beat->inspiration);
    return loudness * beat->strength * aus_db_to_gain((float)-softer_db) / CREST_FACTOR;
}

static void plan_one(AusJet* jet, const AusFlow* flow, AusFlowTime time, AusPhase phase,
                     const AusTrueBeat* beat, AusRandom* random)
{
    *jet = (AusJet){.rms = rms(flow->loudness, flow->inspiration_db, beat)};
    place(jet, time, phase, &beat->edges);
    if (flow->contour != AUS_CONTOUR_TYPICAL) {
        jet->contour = flow->contour;
    }
    tune(jet, flow->pitch_hz, random);
}

size_t aus_jet_plan(AusJet* jets, const AusFlow* flow, AusPhase phase, const AusTrueBeat* beat,
                    AusRandom* random)
{
    size_t count = 0;
    const bool both = flow->time == AUS_FLOW_MID_LATE;
    if (flow->time != AUS_FLOW_NONE) {
        plan_one(&jets[count++], flow, both ? AUS_FLOW_MID : flow->time, phase, beat, random);
    }
    if (both && beat->atrial_kick) {
        plan_one(&jets[count++], flow, AUS_FLOW_LATE, phase, beat, random);
    }
    return count;
}

void aus_jet_plan_continuous(AusJet* jet, double pitch_hz, double loudness, const AusTrueBeat* beat,
                             AusRandom* random)
{
    const AusBeat* edges = &beat->edges;
    const double length_s = edges->end_s - edges->s1_start_s;
    *jet = (AusJet){.summit = (edges->s2_start_s - edges->s1_start_s) / length_s,
                    .start_s = edges->s1_start_s,
                    .length_s = length_s,
                    .rms = rms(loudness, 0.0, beat)};
    tune(jet, pitch_hz, random);
}

size_t aus_jet_plan_rub(AusJet* jets, double loudness, const AusTrueBeat* beat, AusRandom* random)
{
    const AusBeat* edges = &beat->edges;
    const double systole_s = edges->s2_start_s - edges->s1_end_s;
    const double diastole_s = fmin(edges->end_s - edges->s2_end_s, 0.4);
    const struct {
        double start_s, length_s, share;
    } scratches[AUS_JETS_PER_RUB] = {
        {edges->s1_end_s + 0.1 * systole_s, 0.75 * systole_s, 1.0},
        {edges->s2_end_s + 0.15 * diastole_s, 0.28 * diastole_s, 0.6},
        {edges->end_s - 0.3 * diastole_s, 0.25 * diastole_s, 0.75},
    };
    const size_t count = beat->atrial_kick ? AUS_JETS_PER_RUB : AUS_JETS_PER_RUB - 1;
    for (size_t k = 0; k < count; ++k) {
        const double share = scratches[k].share * aus_random_uniform(random, 0.8, 1.2);
        jets[k] = (AusJet){.contour = AUS_CONTOUR_PLATEAU,
                           .start_s = scratches[k].start_s,
                           .length_s = scratches[k].length_s,
                           .rms = 0.7 * rms(share * loudness, RUB_BREATHING_DB, beat),
                           .scratchy = true};
        tune(&jets[k], RUB_HZ, random);
    }
    return count;
}

double aus_jet_loudness(const AusJet* jet)
{
    return jet->rms * CREST_FACTOR;
}

double aus_jet_jerk(double* jerk, AusRandom* random)
{
    const bool slips = aus_random_uniform(random, 0.0, AUS_HEART_HZ) < SLIPS_HZ;
    *jerk = slips ? 1.0 : *jerk * (1.0 - 1.0 / (SLIP_S * AUS_HEART_HZ));
    return 0.25 + 1.85 * *jerk;
}

static double contour(const AusJet* jet, double along)
{
    if (jet->summit > 0.0) {
        const double near =
            along < jet->summit ? along / jet->summit : (1.0 - along) / (1.0 - jet->summit);
        return 0.15 + 0.85 * near;
    }
    switch (jet->contour) {
    case AUS_CONTOUR_CRESCENDO:
        return 0.15 + 0.85 * along;
    case AUS_CONTOUR_DECRESCENDO:
        return 1.0 - 0.95 * along;
    case AUS_CONTOUR_DIAMOND:
        return 1.0 - 1.9 * fabs(along - 0.5);
    default:
        return 1.0;
    }
}

void aus_jet_add(AusJet* jet, int64_t first, float* out, size_t count)
{
    const double offset_s = (double)first / AUS_HEART_HZ - jet->start_s;
    for (size_t i = 0; i < count; ++i) {
        const double time_s = offset_s + (double)i / AUS_HEART_HZ;
        const double left_s = jet->length_s - time_s;
        if (time_s > 0.0 && left_s > 0.0) {
            const double nearest_s = time_s < left_s ? time_s : left_s;
            const double edge = nearest_s < EDGE_S ? nearest_s / EDGE_S : 1.0;
            const double jerk = jet->scratchy ? aus_jet_jerk(&jet->jerk, &jet->noise.random) : 1.0;
            out[i] +=
                (float)(jet->rms * edge * contour(jet, time_s / jet->length_s) *
                        aus_biquad_next(&jet->chest, jerk * aus_turbulence_next(&jet->noise)));
        }
    }
}
