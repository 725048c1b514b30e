// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/naming.h"

#include "dsp/base/units.h"
#include "dsp/features/murmur.h"
#include "dsp/net/layer.h"

#include <string.h>

// An event lasts while its log odds are above 0, or within this of their peak.
#define EDGE_BELOW_PEAK 2.0F

// How far from the detector's marks S1 and S2 are looked for, in places.
#define BEFORE_MARK 6
#define AFTER_MARK 14

// Of the time from the start of S1 to the start of S2.
#define EJECTION_SHARE 0.42F
#define LATE_SHARE 0.7F
#define LATEST_EJECTION_MS 125.0F

#define MURMURS_FROM_HZ 200.0F
#define SHARP_SOUNDS_FROM_HZ 240.0F

// In places from the mark of S1; it may begin before 0 and end after the cycle.
typedef struct {
    int first, peak, end;
    float logit;
} Run;

typedef struct {
    const AusReader* reader;
    int places;
    Run runs[AUS_EVENT_KINDS];
} Naming;

static float logit_at(const Naming* naming, int place, size_t which)
{
    return naming->reader->logits[(place + 2 * naming->places) % naming->places][which];
}

// A murmur is one event even if it pauses, as a rumble does before it swells again.
static Run find_run(const Naming* naming, size_t which, int from, int to, bool pauses)
{
    Run run = {from, from, from + 1, -INFINITY};
    for (int place = from; place < to; ++place) {
        if (logit_at(naming, place, which) > run.logit) {
            run = (Run){place, place, place + 1, logit_at(naming, place, which)};
        }
    }
    const float edge = fminf(run.logit - EDGE_BELOW_PEAK, 0.0F);
    for (int place = run.peak - 1; place >= from && (pauses || place == run.first - 1); --place) {
        run.first = logit_at(naming, place, which) > edge ? place : run.first;
    }
    for (int place = run.peak + 1; place < to && (pauses || place == run.end); ++place) {
        run.end = logit_at(naming, place, which) > edge ? place + 1 : run.end;
    }
    return run;
}

static void find_runs(Naming* naming, int s2_mark)
{
    Run* runs = naming->runs;
    const int s1_to = AFTER_MARK + BEFORE_MARK < s2_mark ? AFTER_MARK + BEFORE_MARK : s2_mark;
    runs[AUS_EVENT_S1] = find_run(naming, AUS_EVENT_S1, -BEFORE_MARK, s1_to - 1, false);
    const int s1 = runs[AUS_EVENT_S1].first;
    const int end = s1 + naming->places;
    const int s2_from = s2_mark - AFTER_MARK > runs[AUS_EVENT_S1].end ? s2_mark - AFTER_MARK
                                                                      : runs[AUS_EVENT_S1].end;
    const int s2_to = s2_mark + AFTER_MARK < end ? s2_mark + AFTER_MARK : end;
    runs[AUS_EVENT_S2] = find_run(naming, AUS_EVENT_S2, s2_from, s2_to, true);
    if (runs[AUS_EVENT_S2].logit < 0.0F) { // it is buried, and the detector knows best
        runs[AUS_EVENT_S2].first = s2_mark > s2_from ? s2_mark : s2_from;
        runs[AUS_EVENT_S2].end = runs[AUS_EVENT_S2].first + BEFORE_MARK;
    }
    const int s2 = runs[AUS_EVENT_S2].first;
    runs[AUS_EVENT_SPLIT_S1] = find_run(naming, AUS_EVENT_SPLIT_S1, s1, s2, false);
    runs[AUS_EVENT_CLICK] = find_run(naming, AUS_EVENT_CLICK, s1, s2, false);
    runs[AUS_EVENT_SYSTOLIC_MURMUR] =
        find_run(naming, AUS_EVENT_SYSTOLIC_MURMUR, s1, runs[AUS_EVENT_S2].end, true);
    for (size_t kind = AUS_EVENT_SNAP; kind < AUS_EVENT_KINDS; ++kind) {
        runs[kind] = find_run(naming, kind, s2, end, kind == AUS_EVENT_DIASTOLIC_MURMUR);
    }
}

// A sound has one name: of two that claim it, the less likely is not heard.
static void choose(Run* a, Run* b)
{
    Run* weaker = a->logit < b->logit ? a : b;
    const Run* stronger = a->logit < b->logit ? b : a;
    if (weaker->logit >= 0.0F && weaker->peak >= stronger->first && weaker->peak < stronger->end) {
        weaker->logit = fminf(weaker->logit - stronger->logit, -0.1F);
    }
}

static void turn(AusTypicalBeat* beat, int points)
{
    int16_t turned[AUS_MOST_POINTS][AUS_BANDS];
    for (int point = 0; point < (int)beat->points; ++point) {
        memcpy(turned[point], aus_typical_at(beat, point + points), sizeof(turned[point]));
    }
    memcpy(beat->levels, turned, beat->points * sizeof(turned[0]));
    beat->s1_mark_ms -= (float)(points * AUS_POINT_MS);
    beat->s2_mark_ms -= (float)(points * AUS_POINT_MS);
}

static void add_event(AusTypicalBeat* beat, AusEventKind kind, int first, int end)
{
    const float cycle_ms = aus_typical_cycle_ms(beat);
    const AusEvent event = {kind, fminf((float)(first * AUS_PLACE_MS), cycle_ms - AUS_PLACE_MS),
                            fminf((float)(end * AUS_PLACE_MS), cycle_ms)};
    size_t at = beat->event_count++;
    for (; at > 0 && beat->events[at - 1].start_ms > event.start_ms; --at) {
        beat->events[at] = beat->events[at - 1];
    }
    beat->events[at] = event;
}

static void add_events(const Naming* naming, AusTypicalBeat* beat, bool s2_absent)
{
    const Run* runs = naming->runs;
    const int s1 = runs[AUS_EVENT_S1].first;
    const bool split = runs[AUS_EVENT_SPLIT_S1].logit >= 0.0F;
    const bool longer = split && runs[AUS_EVENT_SPLIT_S1].end > runs[AUS_EVENT_S1].end;
    turn(beat, s1 * AUS_PLACE_POINTS);
    add_event(beat, split ? AUS_EVENT_SPLIT_S1 : AUS_EVENT_S1, 0,
              runs[longer ? AUS_EVENT_SPLIT_S1 : AUS_EVENT_S1].end - s1);
    for (size_t kind = AUS_EVENT_CLICK; kind < AUS_EVENT_KINDS; ++kind) {
        if (kind == AUS_EVENT_S2 ? !s2_absent : runs[kind].logit >= 0.0F) {
            add_event(beat, (AusEventKind)kind, runs[kind].first - s1, runs[kind].end - s1);
        }
    }
}

// The likeliest of four classes, where the murmur is.
static int vote(const Naming* naming, AusEventKind kind, size_t first_logit)
{
    float votes[4] = {0};
    int best = 0;
    for (int place = 0; place < naming->places; ++place) {
        const float weight = aus_sigmoid(logit_at(naming, place, kind));
        for (size_t i = 0; i < AUS_COUNT(votes); ++i) {
            votes[i] += weight * logit_at(naming, place, first_logit + i);
        }
    }
    for (int i = 1; i < (int)AUS_COUNT(votes); ++i) {
        best = votes[i] > votes[best] ? i : best;
    }
    return best;
}

static AusMurmur describe_murmur(const Naming* naming, const AusTypicalBeat* beat,
                                 AusEventKind kind, AusMurmurTiming early)
{
    AusMurmur murmur = AUS_NO_MURMUR;
    murmur.score = aus_sigmoid(naming->runs[kind].logit);
    const AusEvent* event = aus_typical_event(beat, kind);
    if (event) {
        murmur.timing = (AusMurmurTiming)((int)early + vote(naming, kind, AUS_LOGIT_TIMING));
        murmur.shape = (AusMurmurShape)(AUS_MURMUR_PLATEAU + vote(naming, kind, AUS_LOGIT_SHAPE));
        aus_murmur_measure(beat, event, naming->reader->quietest_db, &murmur);
    }
    return murmur;
}

static void describe_murmurs(const Naming* naming, const AusTypicalBeat* beat, AusFindings* found)
{
    found->systolic =
        describe_murmur(naming, beat, AUS_EVENT_SYSTOLIC_MURMUR, AUS_TIMING_EARLY_SYSTOLIC);
    found->diastolic =
        describe_murmur(naming, beat, AUS_EVENT_DIASTOLIC_MURMUR, AUS_TIMING_EARLY_DIASTOLIC);
    const bool diastolic = found->systolic.timing == AUS_TIMING_NONE ||
                           found->diastolic.level_db > found->systolic.level_db;
    found->murmur = fmaxf(found->systolic.score, found->diastolic.score);
    found->murmur_timing = diastolic ? found->diastolic.timing : found->systolic.timing;
    const Run joint = find_run(naming, AUS_LOGIT_CONTINUOUS, 0, naming->places, false);
    found->continuous =
        fminf(aus_sigmoid(joint.logit), fminf(found->systolic.score, found->diastolic.score));
}

static AusClickTiming click_timing(const Run* runs)
{
    const float ms =
        (float)((runs[AUS_EVENT_CLICK].first - runs[AUS_EVENT_S1].first) * AUS_PLACE_MS);
    const float s2_ms =
        (float)((runs[AUS_EVENT_S2].first - runs[AUS_EVENT_S1].first) * AUS_PLACE_MS);
    if (runs[AUS_EVENT_CLICK].logit < 0.0F) {
        return AUS_CLICK_TIMING_NONE;
    }
    if (ms <= fminf(EJECTION_SHARE * s2_ms, LATEST_EJECTION_MS)) {
        return AUS_CLICK_TIMING_EJECTION;
    }
    return ms < LATE_SHARE * s2_ms ? AUS_CLICK_TIMING_MID : AUS_CLICK_TIMING_LATE;
}

static float neighbour_ms(const Run* runs)
{
    static const AusEventKind kinds[] = {AUS_EVENT_CLICK, AUS_EVENT_SNAP, AUS_EVENT_S3};
    float nearest_ms = INFINITY;
    for (size_t i = 0; i < AUS_COUNT(kinds); ++i) {
        const float ms =
            fabsf((float)(runs[kinds[i]].first - runs[AUS_EVENT_S2].first)) * AUS_PLACE_MS;
        nearest_ms = runs[kinds[i]].logit >= 0.0F ? fminf(ms, nearest_ms) : nearest_ms;
    }
    return isinf(nearest_ms) ? 0.0F : nearest_ms;
}

float aus_name_sounds(const AusReader* reader, AusTypicalBeat* beat, AusFindings* findings)
{
    Naming naming = {.reader = reader, .places = (int)beat->points / AUS_PLACE_POINTS};
    Run* runs = naming.runs;
    find_runs(&naming, (int)(beat->s2_mark_ms / AUS_PLACE_MS));
    choose(&runs[AUS_EVENT_SPLIT_S1], &runs[AUS_EVENT_CLICK]);
    choose(&runs[AUS_EVENT_SNAP], &runs[AUS_EVENT_S3]);
    choose(&runs[AUS_EVENT_S3], &runs[AUS_EVENT_S4]);

    findings->s1_split = aus_sigmoid(runs[AUS_EVENT_SPLIT_S1].logit);
    findings->click = aus_sigmoid(runs[AUS_EVENT_CLICK].logit);
    findings->snap = aus_sigmoid(runs[AUS_EVENT_SNAP].logit);
    findings->s3 = aus_sigmoid(runs[AUS_EVENT_S3].logit);
    findings->s4 = aus_sigmoid(runs[AUS_EVENT_S4].logit);
    findings->s2_absent =
        aus_sigmoid(find_run(&naming, AUS_LOGIT_S2_ABSENT, 0, naming.places, false).logit);
    findings->click_timing = click_timing(runs);
    findings->neighbour_ms = neighbour_ms(runs);
    add_events(&naming, beat, findings->s2_absent >= AUS_HEARD);
    describe_murmurs(&naming, beat, findings);

    float gated = 0.0F;
    for (int place = 0; place < naming.places; ++place) {
        gated += logit_at(&naming, place, AUS_LOGIT_GATED) / (float)naming.places;
    }
    return gated;
}

#define KIND(kind) (1U << (kind))
#define SHARP_SOUNDS (KIND(AUS_EVENT_SPLIT_S1) | KIND(AUS_EVENT_CLICK) | KIND(AUS_EVENT_SNAP))

static bool drop_events(AusTypicalBeat* beat, unsigned kinds)
{
    const uint32_t count = beat->event_count;
    bool dropped = false;
    beat->event_count = 0;
    for (uint32_t i = 0; i < count; ++i) {
        AusEvent event = beat->events[i];
        const bool drop = kinds & KIND(event.kind);
        dropped |= drop;
        event.kind = drop && event.kind == AUS_EVENT_SPLIT_S1 ? AUS_EVENT_S1 : event.kind;
        if (!drop || event.kind == AUS_EVENT_S1) {
            beat->events[beat->event_count++] = event;
        }
    }
    return dropped;
}

static void withhold_sharp_sounds(AusFindings* findings)
{
    findings->click = findings->snap = findings->s1_split = findings->s2_absent = NAN;
    findings->click_timing = AUS_CLICK_TIMING_NONE;
    findings->neighbour_ms = 0.0F;
}

bool aus_withhold_names(AusTypicalBeat* beat, AusFindings* findings)
{
    withhold_sharp_sounds(findings);
    findings->murmur = findings->continuous = findings->s3 = findings->s4 = NAN;
    findings->murmur_timing = AUS_TIMING_NONE;
    findings->systolic = findings->diastolic = AUS_NO_MURMUR;
    return drop_events(beat, ~(KIND(AUS_EVENT_S1) | KIND(AUS_EVENT_S2)));
}

// A low murmur that is heard stands, but no one can say that there is none.
void aus_limit_names(AusTypicalBeat* beat, AusFindings* findings, float bandwidth_hz)
{
    if (bandwidth_hz < SHARP_SOUNDS_FROM_HZ) {
        findings->trouble = AUS_TROUBLE_NARROW;
        withhold_sharp_sounds(findings);
        drop_events(beat, SHARP_SOUNDS);
    }
    float* scores[] = {&findings->murmur, &findings->continuous, &findings->systolic.score,
                       &findings->diastolic.score};
    for (size_t i = 0; bandwidth_hz < MURMURS_FROM_HZ && i < AUS_COUNT(scores); ++i) {
        *scores[i] = *scores[i] >= AUS_HEARD ? *scores[i] : NAN;
    }
}
