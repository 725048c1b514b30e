// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/voices.h"

#include "dsp/heart/chest.h"

#define NOMINAL_HZ 100.0  // the pitch at which the timbres below are as written
#define BEAT_TO_BEAT 0.15 // beats differ by this share of what patients do
#define SHORTEST_S 0.01
#define MOST_GRAIN 0.13

// How far a sound's level and timbre stray from beat to beat at the bedside, fitted as in
// bedside.c.
#define BEDSIDE_SWING_DB 2.2
#define BEDSIDE_VARIETY 0.035

#define S3_AFTER_A2_S 0.15
#define S4_BEFORE_S1_S 0.11
#define SNAP_AFTER_A2_S 0.085
#define GALLOP_S 0.07
#define GALLOP_HZ 42.0
#define CLICK_S 0.022
#define CLICK_HZ 190.0

// The first two are the published constants.
static const AusTimbre aortic = {24.3, 225.7, 8.0, 16.0, NOMINAL_HZ, 0.0};
static const AusTimbre pulmonary = {21.83, 178.17, 8.0, 16.0, 0.85 * NOMINAL_HZ, 0.0};
static const AusTimbre inflow = {55.0, 220.0, 8.0, 18.0, NOMINAL_HZ, 0.0};

typedef struct {
    AusVoices* voices;
    const AusPatient* patient;
    AusTrueBeat* beat;
    AusRandom build;
    AusRandom* random;
} Plan;

typedef struct {
    AusPart part;
    AusSoundShape shape;
    const AusTimbre* timbre;
    double pitch_hz, start_s, length_s, peak;
} Note;

// A recorded sound has a far wider spectrum than a chirp, and keeps its fine shape from beat to
// beat. So the noise that widens it is the patient's own, and the same each time.
static void roughen(AusTransient* sound, const AusPatient* patient, double pitch_hz, AusRandom own)
{
    if (sound->shape == AUS_SHAPE_CHIRP && patient->variety > 0.0) {
        sound->grain = fmin(1.5 * patient->variety, MOST_GRAIN);
        aus_turbulence_reset(&sound->grain_noise, 0.2 * pitch_hz, 3.0 * pitch_hz, own);
    }
}

// Returns the factor on the sound's level. `random` is a copy, so the textbook's numbers stay put.
static double unsettle(AusTransient* sound, double bedside, AusRandom random)
{
    random.state = ~random.state;
    sound->timbre = aus_timbre_vary(sound->timbre, 1.0, BEDSIDE_VARIETY * bedside, &random);
    return aus_db_to_gain(
        (float)(BEDSIDE_SWING_DB * bedside * aus_random_uniform(&random, -1.0, 1.0)));
}

// Keeps the events in order of their starts. Returns whether the part is to be played.
static bool record(Plan* plan, AusTrueEvent event)
{
    AusTrueBeat* beat = plan->beat;
    if (event.part == AUS_PART_S1 && beat->event_count > 0) { // its first note spans the others
        beat->events[0].loudness = fmax(beat->events[0].loudness, event.loudness);
    } else {
        size_t k = beat->event_count++;
        for (; k > 0 && beat->events[k - 1].start_s > event.start_s; --k) {
            beat->events[k] = beat->events[k - 1];
        }
        beat->events[k] = event;
    }
    return !(plan->patient->muted & AUS_PART_BIT(event.part));
}

// Draws its numbers even for a sound that is left out, so that the others keep their timbre.
static void add(Plan* plan, Note note)
{
    const double variety = plan->patient->variety;
    const AusTimbre own =
        aus_timbre_vary(*note.timbre, note.pitch_hz / NOMINAL_HZ, variety, &plan->build);
    AusTransient sound = {.shape = note.shape,
                          .timbre = aus_timbre_vary(own, 1.0, BEAT_TO_BEAT * variety, plan->random),
                          .start_s = note.start_s,
                          .length_s = fmin(note.length_s, plan->beat->edges.end_s - note.start_s)};
    const double swing = 1.0 + aus_random_uniform(plan->random, -variety, variety);
    const AusRandom grain = {aus_random_bits(&plan->build)};
    const double peak = note.peak * swing *
                        unsettle(&sound, plan->patient->bedside, *plan->random) *
                        aus_chest_gain(plan->patient, note.part);
    if (peak > 0.0 && sound.length_s >= SHORTEST_S &&
        record(plan,
               (AusTrueEvent){note.part, sound.start_s, sound.start_s + sound.length_s, peak})) {
        aus_transient_scale(&sound, peak);
        roughen(&sound, plan->patient, note.pitch_hz, grain);
        plan->voices->transients[plan->voices->transient_count++] = sound;
    }
}

// Full lungs muffle the heart.
static double muffling(const Plan* plan)
{
    return 1.0 - 1.5 * plan->patient->variety * (plan->beat->inspiration - 0.5);
}

// The mitral and the tricuspid closure. With chirps they ride on the slow thud of the ventricles
// and are never quite together, as in a recording; the plainer shapes are as in teaching clips.
static void add_s1(Plan* plan)
{
    const AusPatient* patient = plan->patient;
    const AusSoundShape shape = patient->shape;
    const bool lifelike = shape == AUS_SHAPE_CHIRP;
    const double start_s = plan->beat->edges.s1_start_s;
    const double whole_s = plan->beat->edges.s1_end_s - start_s;
    const double split_s =
        whole_s * patient->s1_split_s / (patient->s1_length_s + patient->s1_split_s);
    const double lead_s = lifelike ? 0.12 * (whole_s - split_s) : 0.0;
    const double lag_s = split_s > 0.0 ? split_s : 1.5 * lead_s;
    const double length_s = whole_s - lead_s - lag_s;
    const double hz = patient->s1_pitch_hz;
    // A valve that is still wide open after a short diastole shuts harder.
    const double peak = patient->s1_loudness * muffling(plan) / sqrt(plan->beat->strength);

    add(plan, (Note){AUS_PART_S1, AUS_SHAPE_TONE, &inflow, 0.6 * hz, start_s, whole_s,
                     lifelike * 0.35 * peak});
    add(plan, (Note){AUS_PART_S1, shape, &inflow, hz, start_s + lead_s, length_s,
                     lifelike ? 0.8 * peak : peak});
    add(plan,
        (Note){split_s > 0.0 ? AUS_PART_T1 : AUS_PART_S1, shape, &inflow, 1.15 * hz,
               start_s + lead_s + lag_s, length_s, (split_s > 0.0 ? 0.7 : lifelike * 0.45) * peak});
}

static void add_s2(Plan* plan)
{
    const AusPatient* patient = plan->patient;
    const AusTrueBeat* beat = plan->beat;
    const double length_s = beat->edges.s2_end_s - fmax(beat->a2_s, beat->p2_s);
    const double peak = beat->strength * muffling(plan);
    const double p2_peak = beat->p2_s == beat->a2_s ? 0.0 : peak * patient->p2_loudness;
    const double hz = patient->s2_pitch_hz;
    add(plan, (Note){AUS_PART_A2, patient->shape, &aortic, hz, beat->a2_s, length_s, peak});
    add(plan, (Note){AUS_PART_P2, patient->shape, &pulmonary, hz, beat->p2_s, length_s, p2_peak});
}

// As diastole shortens, S3 and S4 close in on its middle and merge: a summation gallop.
static void add_gallops(Plan* plan)
{
    const AusTrueBeat* beat = plan->beat;
    const double gap_s = beat->edges.end_s - beat->edges.s2_end_s;
    const double length_s = fmin(GALLOP_S, 0.7 * gap_s);
    const double middle_s = beat->edges.s2_end_s + (gap_s - length_s) / 2.0;
    const double s3_s = fmin(fmax(beat->a2_s + S3_AFTER_A2_S, beat->edges.s2_end_s), middle_s);
    const double s4_s = fmax(beat->edges.end_s - S4_BEFORE_S1_S, middle_s);
    add(plan, (Note){AUS_PART_S3, AUS_SHAPE_TONE, &inflow, GALLOP_HZ, s3_s - 0.15 * length_s,
                     length_s, plan->patient->s3_loudness});
    add(plan, (Note){AUS_PART_S4, AUS_SHAPE_TONE, &inflow, GALLOP_HZ, s4_s, length_s,
                     beat->atrial_kick ? plan->patient->s4_loudness : 0.0});
}

static void add_clicks(Plan* plan)
{
    // In shares of the gap from S1 to S2.
    static const double times[] = {
        [AUS_CLICK_EJECTION] = 0.02, [AUS_CLICK_MID] = 0.42, [AUS_CLICK_LATE] = 0.68};
    const AusPatient* patient = plan->patient;
    const AusBeat* edges = &plan->beat->edges;
    const double click_s =
        edges->s1_end_s + times[patient->click] * (edges->s2_start_s - edges->s1_end_s);
    // Breathing in opens a narrow pulmonary valve a little before systole, so it clicks less.
    const bool fades =
        patient->click == AUS_CLICK_EJECTION && patient->systolic.valve == AUS_VALVE_PULMONARY;
    const double peak =
        patient->click_loudness * (fades ? 1.0 - 0.6 * plan->beat->inspiration : 1.0);
    add(plan, (Note){AUS_PART_CLICK, AUS_SHAPE_DAMPED, &inflow, CLICK_HZ, click_s, CLICK_S,
                     patient->click == AUS_CLICK_NONE ? 0.0 : peak});
    add(plan, (Note){AUS_PART_SNAP, AUS_SHAPE_DAMPED, &inflow, 0.8 * CLICK_HZ,
                     plan->beat->a2_s + SNAP_AFTER_A2_S, CLICK_S, patient->snap_loudness});
}

static void add_jets(Plan* plan, AusPart part, AusJet* jets, size_t count)
{
    for (AusJet* jet = jets; jet < jets + count; ++jet) {
        jet->rms *= aus_chest_gain(plan->patient, part);
        if (record(plan, (AusTrueEvent){part, jet->start_s, jet->start_s + jet->length_s,
                                        aus_jet_loudness(jet)})) {
            plan->voices->jets[plan->voices->jet_count++] = *jet;
        }
    }
}

// Each has its own random numbers, so that one leaves the others as they were.
static void add_murmurs(Plan* plan)
{
    const AusPatient* patient = plan->patient;
    const AusTrueBeat* beat = plan->beat;
    AusRandom systolic = {aus_random_bits(plan->random)};
    AusRandom diastolic = {aus_random_bits(plan->random)};
    AusRandom continuous = {~systolic.state};
    AusRandom rub = {~diastolic.state};
    AusJet jets[AUS_JETS_PER_RUB];
    add_jets(plan, AUS_PART_SYSTOLIC, jets,
             aus_jet_plan(jets, &patient->systolic, AUS_SYSTOLE, beat, &systolic));
    add_jets(plan, AUS_PART_DIASTOLIC, jets,
             aus_jet_plan(jets, &patient->diastolic, AUS_DIASTOLE, beat, &diastolic));
    if (patient->continuous_loudness > 0.0) {
        aus_jet_plan_continuous(jets, patient->continuous_pitch_hz, patient->continuous_loudness,
                                beat, &continuous);
        add_jets(plan, AUS_PART_CONTINUOUS, jets, 1);
    }
    if (patient->rub_loudness > 0.0) {
        add_jets(plan, AUS_PART_RUB, jets,
                 aus_jet_plan_rub(jets, patient->rub_loudness, beat, &rub));
    }
}

void aus_voices_plan(AusVoices* voices, const AusPatient* patient, AusTrueBeat* beat,
                     AusRandom build, AusRandom* random)
{
    Plan plan = {voices, patient, beat, build, random};
    voices->transient_count = voices->jet_count = beat->event_count = 0;
    add_s1(&plan);
    add_s2(&plan);
    add_gallops(&plan);
    add_clicks(&plan);
    add_murmurs(&plan);
}

void aus_voices_add(AusVoices* voices, int64_t first, float* out, size_t count)
{
    for (size_t k = 0; k < voices->transient_count; ++k) {
        aus_transient_add(&voices->transients[k], first, out, count);
    }
    for (size_t k = 0; k < voices->jet_count; ++k) {
        aus_jet_add(&voices->jets[k], first, out, count);
    }
}
