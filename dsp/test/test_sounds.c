// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// From a detector's opinions to sounds, live and with hindsight, on opinions that are made up.

#include "dsp/base/units.h"
#include "dsp/features/beat.h"
#include "dsp/review/path.h"
#include "dsp/review/replay.h"
#include "dsp/segment/beats.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

// A letter is a frame: S1 or S2 by its digit, or the gap after it. The heart is sure at the end.
static size_t live_sounds(const char* frames, AusSound* sounds)
{
    AusBeats beats;
    aus_beats_reset(&beats);
    AusPhase phase = AUS_DIASTOLE;
    size_t count = 0;
    for (int i = 0; i < 100; ++i, frames += *frames != '\0') {
        const AusPhase gap = phase == AUS_S1 || phase == AUS_SYSTOLE ? AUS_SYSTOLE : AUS_DIASTOLE;
        const AusPhase sound = *frames == '1' ? AUS_S1 : AUS_S2;
        const AusPhase next = *frames == '1' || *frames == '2' ? sound : gap;
        const AusDetection detection = {.settled = {phase, next, 0.0F}, .heart = !*frames};
        aus_beats_step(&beats, &detection, i * AUS_FRAME_S, INFINITY);
        if (beats.has_sound) {
            sounds[count++] = beats.sound;
        }
        phase = next;
    }
    return count;
}

static void the_second_sound_mends_the_first(void** state)
{
    (void)state;
    AusSound sounds[4] = {0};
    assert_int_equal(live_sounds("..2222..........2222..", sounds), 2);
    assert_true(sounds[0].phase == AUS_S1 && sounds[1].phase == AUS_S2);

    // No gap is that short, so these are one sound.
    assert_int_equal(live_sounds("..11.11..", sounds), 1);
    assert_true(fabs(sounds[0].end_s - sounds[0].start_s - 5 * AUS_FRAME_S) < 1e-9);
}

// Finding a heart again takes more evidence than this one sound is.
static void a_recording_may_begin_in_a_heart(void** state)
{
    (void)state;
    AusEvidence points[14];
    for (size_t i = 0; i < AUS_COUNT(points); ++i) {
        points[i] = (AusEvidence){.heart = 0.5F};
        points[i].phase[i < 4 ? 3 : i > 8] = 1.0F;
    }
    const AusPassage passage = {points, AUS_COUNT(points), AUS_NO_PHASE, true};
    static AusPath path;
    static AusMark marks[AUS_MOST_MARKS];
    AusDurations durations;
    aus_durations_learn(&durations, marks, 0);
    aus_path_prepare(&path, &passage);
    assert_int_equal(aus_path_find(&path, &passage, &durations, marks), 1);
    assert_true(marks[0].phase == AUS_S1 && marks[0].centre == 6);
}

static void no_interval_spans_an_unreadable_stretch_of_ecg(void** state)
{
    (void)state;
    const AusRWave waves[] = {{1.0, false}, {1.8, true}, {3.0, false}, {3.9, true}};
    const double intervals_s[] = {0.0, 0.8, 0.0, 0.9};
    AusSound sounds[AUS_COUNT(waves)];
    for (size_t i = 0; i < AUS_COUNT(waves); ++i) {
        sounds[i] = (AusSound){AUS_S1, waves[i].time_s + 0.02, waves[i].time_s + 0.12, i > 0};
    }
    AusScript script = {sounds, AUS_COUNT(sounds), waves, AUS_COUNT(waves), 0.0};
    AusReplay* replay = aus_replay_new();
    for (size_t given = 0; given < AUS_COUNT(sounds);) {
        const AusFrame* frame = aus_replay_step(replay, &(AusHeldFrame){0}, &script);
        if (frame->sound) {
            assert_true(fabs(frame->r_interval_s - intervals_s[given++]) < 1e-9);
        }
    }
    aus_replay_free(replay);
}

static void sounds_that_cannot_be_aligned_are_as_far_apart_as_their_edges(void** state)
{
    (void)state;
    AusBands* unheard = aus_bands_new();
    aus_bands_reset(unheard);
    assert_true(aus_sounds_apart_ms(unheard, 1.0, 1.75) == 750.0F);
    aus_bands_free(unheard);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_second_sound_mends_the_first),
        cmocka_unit_test(a_recording_may_begin_in_a_heart),
        cmocka_unit_test(no_interval_spans_an_unreadable_stretch_of_ecg),
        cmocka_unit_test(sounds_that_cannot_be_aligned_are_as_far_apart_as_their_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
