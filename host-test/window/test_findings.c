// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The sentence and the typical beat, from the plugin to the picture.

#include "host-test/window/check.h"

#include "plugins/ui/panel.h"

#define PATIENT "lesson source=patient patient="

static bool says(const AusView* view, const char* words)
{
    char text[AUS_CAPTION_BYTES];
    aus_caption(view, text);
    return strstr(text, words) != NULL;
}

// The mean column of that colour in the typical beat's card, or NaN.
static double place_of(const AusView* view, uint32_t colour)
{
    const AusBox size = aus_plain_size(view->kind);
    const AusBox box = aus_layout(view->kind, size.width, size.height).beat;
    cairo_surface_t* image = aus_draw_view(view, size.width, size.height);
    double sum = 0.0;
    int count = 0;
    for (int i = 0; i < box.width * box.height; ++i) {
        if (aus_pixel(image, box.x + i % box.width, box.y + i / box.width) == colour) {
            sum += i % box.width;
            ++count;
        }
    }
    cairo_surface_destroy(image);
    return count > 100 ? sum / count : NAN;
}

static void both_windows_say_and_shade_each_finding_in_its_place(void** state)
{
    (void)state;
    const AusTheme* theme = aus_theme(false);
    const struct {
        const char *chain, *words;
        uint32_t wash;
        bool systolic;
    } cases[] = {
        {PATIENT "aortic-stenosis", "diamond-shaped systolic murmur", theme->murmur_wash, true},
        {PATIENT "s3 listen=s1", "An S3", theme->extra_wash, false},
        {"heart preset=mid-systolic-click scope", "mid-systolic click", theme->extra_wash, true},
        {"heart preset=aortic-regurgitation scope", "diastolic murmur", theme->murmur_wash, false},
    };
    for (size_t i = 0; i < AUS_COUNT(cases); ++i) {
        const AusView* view = aus_watch(cases[i].chain, 9);
        assert_true(says(view, cases[i].words));
        const double after_s2 = place_of(view, cases[i].wash) - place_of(view, theme->s2_wash);
        assert_true(cases[i].systolic ? after_s2 < -20 : after_s2 > 20);
    }
    const AusView* view = aus_watch(PATIENT "fixed-split", 20);
    assert_true(says(view, "nothing else. S2 has a fixed split."));
    assert_true(isnan(place_of(view, theme->murmur_wash)));
    assert_true(isnan(place_of(view, theme->extra_wash)));
}

static void a_new_patient_replaces_them_unless_the_view_is_frozen(void** state)
{
    (void)state;
    const uint32_t wash = aus_theme(false)->murmur_wash;
    AusRig* rig = aus_rig_new(PATIENT "aortic-stenosis");
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 8);
    aus_view_freeze(view, true);
    rig->scope->values[AUS_LESSON_PATIENT] = 0;
    aus_rig_watch(rig, view, 0.5);
    aus_view_freeze(view, true); // as each drag of a frozen view does
    assert_true(says(view, "murmur") && place_of(view, wash) > 0);
    aus_view_freeze(view, false);
    assert_true(says(view, "Listening") && isnan(place_of(view, wash)));
    aus_rig_watch(rig, view, 6);
    assert_true(says(view, "nothing else"));
    aus_rig_free(rig);
}

static void the_typical_beat_is_sent_on_opening_and_then_about_once_a_beat(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("heart rate=60 scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_play(rig, 10);
    assert_int_equal(rig->portraits_sent, 0);
    aus_rig_watch(rig, view, 0.04);
    assert_float_equal(aus_typical_cycle_ms(&view->live.portrait.beat), 1000, 80);
    aus_rig_watch(rig, view, 10);
    assert_in_range(rig->portraits_sent, 5, 12);
    aus_rig_free(rig);
}

static void a_beat_that_cannot_be_drawn_is_refused(void** state)
{
    (void)state;
    AusView* view = aus_watch("scope", 0.1);
    static const AusPortrait wrong[] = {
        {.beat = {.points = AUS_MOST_POINTS + 1}},
        {.beat = {.event_count = AUS_MOST_EVENTS + 1}},
        {.beat = {.event_count = 1, .events = {{.kind = AUS_EVENT_KINDS}}}},
    };
    for (size_t i = 0; i < AUS_COUNT(wrong); ++i) {
        assert_false(aus_view_receive_portrait(view, &wrong[i], sizeof(wrong[i])));
    }
    assert_false(aus_view_receive_portrait(view, &(AusPortrait){0}, sizeof(AusPortrait) - 8));
    assert_true(aus_view_receive_portrait(view, &(AusPortrait){0}, sizeof(AusPortrait)));
}

static AusRegularity rhythm_of_loop(const char* patient, double lap_s, bool marked)
{
    AusRig* source = aus_rig_new(patient);
    const size_t blocks = (size_t)(lap_s * AUS_RIG_HZ / AUS_RIG_BLOCK);
    float* clip = calloc(blocks * AUS_RIG_BLOCK, sizeof(float));
    for (size_t i = 0; i < blocks; ++i) {
        aus_stage_run(source->chain->stages[0], clip + i * AUS_RIG_BLOCK, AUS_RIG_BLOCK);
    }
    AusRig* rig = aus_rig_new("lesson");
    for (size_t i = 0; i < 30 * AUS_RIG_HZ / AUS_RIG_BLOCK; ++i) {
        float out[AUS_RIG_BLOCK];
        rig->scope->values[AUS_LESSON_SEAM] = marked && i % blocks == 0 ? 1.0F : 0.0F;
        aus_chain_process(rig->chain, clip + i % blocks * AUS_RIG_BLOCK, out, AUS_RIG_BLOCK);
    }
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 0.04);
    free(clip);
    aus_rig_free(source);
    aus_rig_free(rig);
    return aus_tape_at(&view->live, view->live.end - 1)->findings.regularity;
}

static void the_seam_of_a_loop_is_no_irregular_rhythm(void** state)
{
    (void)state;
    assert_int_equal(rhythm_of_loop("heart scope", 4, false), AUS_IRREGULAR);
    assert_int_not_equal(rhythm_of_loop("heart scope", 2.1, true), AUS_IRREGULAR);
    static const double laps_s[] = {4, 4.2, 4.4, 4.6, 5.5, 8};
    for (size_t i = 0; i < AUS_COUNT(laps_s); ++i) {
        assert_int_equal(rhythm_of_loop("heart scope", laps_s[i], true), AUS_REGULAR);
    }
    assert_int_equal(rhythm_of_loop("heart preset=atrial-fibrillation scope", 8, true),
                     AUS_IRREGULAR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_windows_say_and_shade_each_finding_in_its_place),
        cmocka_unit_test(a_new_patient_replaces_them_unless_the_view_is_frozen),
        cmocka_unit_test(the_typical_beat_is_sent_on_opening_and_then_about_once_a_beat),
        cmocka_unit_test(a_beat_that_cannot_be_drawn_is_refused),
        cmocka_unit_test(the_seam_of_a_loop_is_no_irregular_rhythm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
