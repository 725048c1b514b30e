// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the quiz relies on in each named patient: true times, and parts that can be heard alone.

#include "dsp/test/check.h"

#include "dsp/base/units.h"
#include "dsp/heart/cases.h"
#include "dsp/heart/heart.h"

#include <string.h>

enum { RATE_HZ = 2000, SAMPLES = 4 * RATE_HZ, MOST_BEATS = 16 };

#define RINGING_S 0.005 // of the resampler

typedef struct {
    float audio[SAMPLES];
    AusTrueBeat beats[MOST_BEATS];
    size_t beat_count;
} Take;

static void keep_beat(void* context, const AusTrueBeat* beat)
{
    Take* take = context;
    assert_true(take->beat_count < MOST_BEATS);
    take->beats[take->beat_count++] = *beat;
}

static void play(Take* take, const AusPatient* patient, unsigned muted)
{
    AusPatient heard = *patient;
    heard.muted = muted;
    memset(take, 0, sizeof(*take));
    AusHeart* heart = aus_heart_new(RATE_HZ);
    aus_heart_configure(heart, &heard, true);
    aus_heart_observe(heart, keep_beat, take);
    aus_heart_process(heart, take->audio, take->audio, SAMPLES);
    aus_heart_free(heart);
}

static AusPatient named(size_t index, AusSite site, float bedside)
{
    AusPatientSettings settings = aus_case_settings(aus_case_at(index));
    settings.values[AUS_SET_SITE] = (float)site;
    settings.values[AUS_SET_BEDSIDE] = bedside;
    return aus_patient_from(&settings);
}

// Every part at once, which fills the list of events.
static AusPatient crowded(float bedside)
{
    AusPatientSettings settings = aus_case_settings(aus_case_find("mitral-stenosis"));
    const AusSetting amounts[] = {AUS_SET_S1_SPLIT, AUS_SET_S3,    AUS_SET_S4, AUS_SET_CONTINUOUS,
                                  AUS_SET_RUB,      AUS_SET_LUNGS, AUS_SET_HUM};
    for (size_t k = 0; k < AUS_COUNT(amounts); ++k) {
        settings.values[amounts[k]] = 40;
    }
    settings.values[AUS_SET_SPLIT_PATTERN] = AUS_S2_PARADOXICAL;
    settings.values[AUS_SET_CLICK] = AUS_CLICK_MID;
    settings.values[AUS_SET_SYSTOLIC] = AUS_FLOW_LATE;
    settings.values[AUS_SET_BEDSIDE] = bedside;
    return aus_patient_from(&settings);
}

static double peak(const Take* take, double start_s, double end_s)
{
    double highest = 0.0;
    for (int i = (int)ceil(start_s * RATE_HZ); i < SAMPLES && i < end_s * RATE_HZ; ++i) {
        highest = fmax(highest, fabsf(take->audio[i]));
    }
    return highest;
}

static void a_part_alone_and_the_rest_add_up_to_the_whole(void** state)
{
    (void)state;
    static Take whole;
    static Take alone;
    static Take rest;
    const AusPatient patient = crowded(60);
    play(&whole, &patient, 0);
    for (unsigned part = 0; part < AUS_PART_COUNT; ++part) {
        play(&alone, &patient, ~AUS_PART_BIT(part));
        play(&rest, &patient, AUS_PART_BIT(part));
        assert_true(peak(&alone, 0.0, INFINITY) > 0.02);
        assert_int_equal(alone.beats[0].event_count, whole.beats[0].event_count);
        for (size_t i = 0; i < SAMPLES; ++i) {
            assert_near(alone.audio[i] + rest.audio[i], whole.audio[i], 1e-6);
        }
    }
}

static void check_events(const AusPatient* patient, AusPart part)
{
    static Take alone;
    play(&alone, patient, ~AUS_PART_BIT(part));
    double quiet_s = alone.beats[0].edges.s1_start_s;
    for (const AusTrueBeat* beat = alone.beats; beat + 1 < alone.beats + alone.beat_count; ++beat) {
        for (size_t k = 0; k < beat->event_count; ++k) {
            const AusTrueEvent* event = &beat->events[k];
            assert_true(k == 0 || event[-1].start_s <= event->start_s);
            if (event->part == part) {
                assert_near(peak(&alone, quiet_s + RINGING_S, event->start_s - RINGING_S), 0, 0);
                const double heard = peak(&alone, event->start_s, event->end_s) / patient->gain;
                assert_near(aus_gain_to_db((float)(heard / event->loudness)), 0, 9);
                quiet_s = event->end_s;
            }
        }
        assert_near(peak(&alone, quiet_s + RINGING_S, beat->edges.end_s - RINGING_S), 0, 0);
    }
}

static void each_part_sounds_in_its_events_and_nowhere_else(void** state)
{
    (void)state;
    for (unsigned part = 0; part < AUS_PART_BACKGROUND; ++part) {
        AusPatient patient = crowded(0);
        check_events(&patient, (AusPart)part);
        for (size_t i = 0; aus_case_at(i); ++i) {
            patient = named(i, aus_case_at(i)->site, 0);
            check_events(&patient, (AusPart)part);
        }
    }
}

static void the_beats_keep_their_times_and_nothing_clips_at_any_site(void** state)
{
    (void)state;
    static Take best;
    static Take other;
    for (size_t i = 0; aus_case_at(i); ++i) {
        AusPatient patient = named(i, AUS_SITE_BEST, 0);
        play(&best, &patient, 0);
        for (unsigned site = 0; site < AUS_SITE_COUNT; ++site) {
            patient = named(i, (AusSite)site, 100);
            play(&other, &patient, 0);
            assert_true(peak(&other, 0.0, INFINITY) < 1.0);
            assert_int_equal(other.beat_count, best.beat_count);
            for (size_t k = 0; k < best.beat_count; ++k) {
                assert_near(other.beats[k].a2_s, best.beats[k].a2_s, 0);
                assert_near(other.beats[k].edges.end_s, best.beats[k].edges.end_s, 0);
            }
        }
    }
}

static void a_patient_is_found_by_its_own_name_alone(void** state)
{
    (void)state;
    for (size_t i = 0; aus_case_at(i); ++i) {
        assert_ptr_equal(aus_case_find(aus_case_at(i)->name), aus_case_at(i));
    }
    assert_null(aus_case_find("nobody"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_alone_and_the_rest_add_up_to_the_whole),
        cmocka_unit_test(each_part_sounds_in_its_events_and_nowhere_else),
        cmocka_unit_test(the_beats_keep_their_times_and_nothing_clips_at_any_site),
        cmocka_unit_test(a_patient_is_found_by_its_own_name_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
