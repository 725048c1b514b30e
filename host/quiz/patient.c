// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/patient.h"

#include "dsp/heart/cases.h"
#include "dsp/heart/heart.h"
#include "host/quiz/loop.h"
#include "host/util/memory.h"

#include <stdio.h>

#define LOOP_S 5.0 // about; it is one breath and a whole number of beats
#define SPARE_S 2.0
#define MOST_BEATS 24
#define BLOCK 40

#define LARGEST_SEED 99999
#define SCRAPE_PEAK 0.3F // beside that of A2; the rest of the bedside seldom reaches it

#define GAIN 4096.0F // leaves room for sounds of eight times the peak of A2
#define BREATH_PERCENT 4.0F

// A part is labelled if it has this share of the peak of A2 where the stethoscope is.
#define LABELLED 0.1
#define HEARD_SPLIT_MS 25.0

#define NORMAL_PARTS                                                                               \
    (AUS_PART_BIT(AUS_PART_S1) | AUS_PART_BIT(AUS_PART_A2) | AUS_PART_BIT(AUS_PART_P2) |           \
     AUS_PART_BIT(AUS_PART_BACKGROUND))

typedef struct {
    AusTrueBeat beats[MOST_BEATS];
    size_t count;
    double full_s; ///< a time at which the lungs are full
} Truth;

static float draw(AusRandom* random, double low, double high)
{
    return (float)aus_random_uniform(random, low, high);
}

static void give_finding(float* values, const AusQuizFinding* finding, AusBody* body)
{
    size_t forms = 1;
    while (forms < AUS_MOST_FORMS && finding->forms[forms][0].given) {
        ++forms;
    }
    const AusRange* ranges = finding->forms[body->form % forms];
    for (size_t i = 0; i < AUS_MOST_RANGES && ranges[i].given; ++i) {
        values[ranges[i].setting] = draw(&body->random, ranges[i].low, ranges[i].high);
    }
}

// A named patient has one value for each setting, and no two people have.
static void vary_murmurs(float* values, AusRandom* random)
{
    values[AUS_SET_SYSTOLIC_PITCH] *= draw(random, 0.88, 1.12);
    values[AUS_SET_DIASTOLIC_PITCH] *= draw(random, 0.88, 1.12);
    values[AUS_SET_CONTINUOUS_PITCH] *= draw(random, 0.88, 1.12);
    values[AUS_SET_SYSTOLIC_LEVEL] += draw(random, -1.0, 2.0);
    values[AUS_SET_DIASTOLIC_LEVEL] += draw(random, 0.0, 3.0);
}

static AusPatient patient_of(const AusQuizTopic* topic, const AusQuizFinding* finding, AusBody body,
                             size_t beats)
{
    AusPatientSettings settings =
        finding->named ? aus_case_settings(aus_case_find(finding->named)) : aus_patient_defaults();
    float* values = settings.values;
    values[AUS_SET_RATE] = (float)body.rate_bpm;
    values[AUS_SET_BREATH_RATE] = (float)(body.rate_bpm / (double)beats);
    values[AUS_SET_BEDSIDE] = (float)(100.0 * body.bedside);
    values[AUS_SET_LUNGS] = topic->breathing ? BREATH_PERCENT : 0.0F;
    values[AUS_SET_LEVEL] = 0.0F;
    values[AUS_SET_SEED] = (float)body.seed;
    values[AUS_SET_VARIABILITY] = draw(&body.random, 2.0, 6.0);
    values[AUS_SET_S1_PITCH] *= draw(&body.random, 0.9, 1.25);
    values[AUS_SET_S2_PITCH] *= draw(&body.random, 0.9, 1.2);
    values[AUS_SET_S1_LENGTH] *= draw(&body.random, 0.75, 1.0);
    values[AUS_SET_S2_LENGTH] *= draw(&body.random, 0.8, 1.0);
    if (finding->named) {
        vary_murmurs(values, &body.random);
    } else {
        values[AUS_SET_SPLIT_PATTERN] = AUS_S2_SINGLE;
        give_finding(values, finding, &body);
    }
    return aus_patient_from(&settings);
}

static AusHeart* new_heart(const AusPatient* patient)
{
    AusHeart* heart = aus_need(aus_heart_new(AUS_ANALYSIS_HZ));
    aus_heart_reset(heart);
    aus_heart_configure(heart, patient, true);
    return heart;
}

static bool scrapes(uint32_t seed)
{
    const AusPatientSettings settings = aus_patient_defaults();
    AusPatient patient = aus_patient_from(&settings);
    patient.seed = seed;
    patient.bedside = 1.0;
    patient.gain = 1.0F;
    patient.muted = ~AUS_PART_BIT(AUS_PART_BACKGROUND);
    AusHeart* heart = new_heart(&patient);
    float peak = 0.0F;
    for (size_t i = 0; i < (size_t)((LOOP_S + 1.0) * AUS_ANALYSIS_HZ); i += BLOCK) {
        float block[BLOCK] = {0};
        aus_heart_process(heart, block, block, BLOCK);
        for (size_t k = 0; k < BLOCK; ++k) {
            peak = fmaxf(peak, fabsf(block[k]));
        }
    }
    aus_heart_free(heart);
    return peak > SCRAPE_PEAK;
}

uint32_t aus_quiz_steady_seed(AusRandom* random)
{
    for (;;) {
        const uint32_t seed = (uint32_t)(aus_random_bits(random) % (LARGEST_SEED + 1));
        if (!scrapes(seed)) {
            return seed;
        }
    }
}

static void keep_beat(void* context, const AusTrueBeat* beat)
{
    Truth* truth = context;
    if (truth->count < MOST_BEATS) {
        truth->beats[truth->count++] = *beat;
    }
}

static AusLoop record(const AusPatient* patient, size_t beats, Truth* truth)
{
    const double length_s = (double)beats * 60.0 / patient->rate_bpm + SPARE_S;
    const size_t count = (size_t)(length_s * AUS_ANALYSIS_HZ) / BLOCK * BLOCK;
    float* signal = aus_allocate(count, sizeof(float));
    AusHeart* heart = new_heart(patient);
    *truth = (Truth){0};
    aus_heart_observe(heart, keep_beat, truth);
    float fullest = 0.0F;
    for (size_t i = 0; i < count; i += BLOCK) {
        aus_heart_process(heart, signal + i, signal + i, BLOCK);
        const float inspiration = aus_heart_reading(heart).inspiration;
        if (inspiration > fullest) {
            fullest = inspiration;
            truth->full_s = (double)(i + BLOCK) / AUS_ANALYSIS_HZ;
        }
    }
    aus_heart_free(heart);
    truth->count = aus_min_size(truth->count, beats);
    const AusLoop loop = aus_loop_cut(signal, count, truth->beats[0].edges.s1_start_s,
                                      truth->beats[beats - 1].edges.end_s);
    free(signal);
    return loop;
}

// The parts that are loud enough in some beat. P2 must also stand apart from A2.
static unsigned heard_parts(const Truth* truth)
{
    unsigned parts = AUS_PART_BIT(AUS_PART_S1) | AUS_PART_BIT(AUS_PART_A2);
    for (const AusTrueBeat* beat = truth->beats; beat < truth->beats + truth->count; ++beat) {
        for (size_t i = 0; i < beat->event_count; ++i) {
            const AusTrueEvent* event = &beat->events[i];
            const bool hidden =
                event->part == AUS_PART_P2 &&
                (aus_true_split_ms(beat) < HEARD_SPLIT_MS || event->loudness < 2.0 * LABELLED);
            parts |= event->loudness >= LABELLED && !hidden ? AUS_PART_BIT(event->part) : 0;
        }
    }
    return parts;
}

static const char* part_name(AusPart part, unsigned heard)
{
    static const char* const names[AUS_PART_COUNT] = {
        [AUS_PART_S1] = "S1",
        [AUS_PART_T1] = "Second part of S1",
        [AUS_PART_A2] = "A2",
        [AUS_PART_P2] = "P2",
        [AUS_PART_S3] = "S3",
        [AUS_PART_S4] = "S4",
        [AUS_PART_CLICK] = "Click",
        [AUS_PART_SNAP] = "Opening snap",
        [AUS_PART_SYSTOLIC] = "Systolic murmur",
        [AUS_PART_DIASTOLIC] = "Diastolic murmur",
        [AUS_PART_CONTINUOUS] = "Continuous murmur",
        [AUS_PART_RUB] = "Rub",
    };
    return part == AUS_PART_A2 && !(heard & AUS_PART_BIT(AUS_PART_P2)) ? "S2" : names[part];
}

static json_t* describe(const AusLoop* loop, const Truth* truth, bool breathing)
{
    const double from_s = truth->beats[0].edges.s1_start_s;
    const unsigned heard = heard_parts(truth);
    json_t* starts = json_array();
    json_t* events = json_array();
    size_t emptiest = 0;
    size_t fullest = 0;
    for (size_t k = 0; k < truth->count; ++k) {
        const AusTrueBeat* beat = &truth->beats[k];
        json_array_append_new(starts, aus_loop_time(beat->edges.s1_start_s - from_s));
        for (const AusTrueEvent* e = beat->events; e < beat->events + beat->event_count; ++e) {
            if (heard & AUS_PART_BIT(e->part)) {
                aus_loop_event(events, part_name(e->part, heard), e->start_s, e->end_s, from_s);
            }
        }
        emptiest = beat->inspiration < truth->beats[emptiest].inspiration ? k : emptiest;
        fullest = beat->inspiration > truth->beats[fullest].inspiration ? k : fullest;
    }
    json_t* clip = aus_need(json_pack("{so so so}", "samples", aus_loop_json(loop, GAIN), "starts",
                                      starts, "events", events));
    json_object_set_new(clip, "shown",
                        breathing ? json_pack("[ii]", (int)emptiest, (int)fullest)
                                  : json_pack("[i]", 1));
    if (breathing) {
        json_object_set_new(clip, "full", aus_loop_time(truth->full_s - from_s));
    }
    return clip;
}

static bool has_part(const AusTrueBeat* beat, unsigned parts)
{
    bool found = false;
    for (size_t i = 0; i < beat->event_count; ++i) {
        found |= (AUS_PART_BIT(beat->events[i].part) & parts) != 0;
    }
    return found;
}

// Adds the mean square of the whole sound to `*power`.
static json_t* make_clip(AusPatient patient, size_t beats, unsigned alone, bool breathing,
                         double* power)
{
    Truth truth;
    AusLoop loop = record(&patient, beats, &truth);
    *power += aus_loop_power(&loop);
    json_t* clip = describe(&loop, &truth, breathing);
    free(loop.samples);
    if (has_part(&truth.beats[0], alone)) {
        patient.muted = ~alone;
        loop = record(&patient, beats, &truth);
        json_object_set_new(clip, "alone", aus_loop_json(&loop, GAIN));
        free(loop.samples);
    }
    return clip;
}

json_t* aus_quiz_patient(const AusQuizTopic* topic, const AusQuizFinding* finding, AusBody body)
{
    const size_t beats = (size_t)lround(body.rate_bpm * LOOP_S / 60.0);
    const size_t sites = topic->four_sites ? AUS_SITE_COUNT - AUS_SITE_AORTIC : 1;
    AusPatient patient = patient_of(topic, finding, body, beats);
    json_t* clips = json_array();
    double power = 0.0;
    for (size_t i = 0; i < sites; ++i) {
        patient.site = topic->four_sites ? (AusSite)(AUS_SITE_AORTIC + i) : AUS_SITE_BEST;
        json_array_append_new(clips, make_clip(patient, beats,
                                               finding->alone ? finding->alone : ~NORMAL_PARTS,
                                               topic->breathing, &power));
    }
    const int best =
        topic->four_sites ? (int)aus_case_find(finding->named)->site - AUS_SITE_AORTIC : 0;
    char note[64];
    snprintf(note, sizeof(note), "%.0f beats a minute, %s", body.rate_bpm,
             body.bedside < 0.1   ? "as clear as in a textbook"
             : body.bedside < 0.7 ? "with some background"
                                  : "as at the bedside");
    return aus_need(json_pack("{so si sf ss}", "clips", clips, "best", best, "loud",
                              aus_loop_loud(power / (double)sites, GAIN), "note", note));
}
