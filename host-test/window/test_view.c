// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The window's behaviour and its picture, on an image with no screen.

#include "host-test/window/check.h"

#include "dsp/base/random.h"
#include "plugins/ui/scene.h"

static AusLayout plain_layout(void)
{
    return aus_layout(AUS_SCOPE_WINDOW, AUS_RIG_WIDTH, AUS_RIG_HEIGHT);
}

static void act(AusView* view, AusInputKind kind, int x, int y)
{
    const AusLayout layout = plain_layout();
    aus_view_handle(view, &layout, (AusInput){kind, x, y, 0});
}

static void each_sound_is_marked_where_it_lies(void** state)
{
    (void)state;
    const AusView* view = aus_watch("heart rate=75 scope", 12);
    const AusTimeline line = aus_view_timeline(view, plain_layout().waveform);
    const AusTheme* theme = aus_theme(false);
    cairo_surface_t* image = aus_draw_view(view, AUS_RIG_WIDTH, AUS_RIG_HEIGHT);
    int sounds = 0;
    for (int64_t number = 0; number < view->live.end; ++number) {
        const AusSound* sound = &aus_tape_at(&view->live, number)->sound;
        if (sound->start_s > line.start_s) {
            const int middle = aus_timeline_pixel(&line, (sound->start_s + sound->end_s) / 2);
            const int after = aus_timeline_pixel(&line, sound->end_s + 0.04);
            const bool s1 = sound->phase == AUS_S1;
            assert_int_equal(aus_pixel(image, middle, line.box.y),
                             s1 ? theme->s1_wash : theme->s2_wash);
            assert_int_equal(aus_pixel(image, after, line.box.y),
                             s1 ? theme->systole_wash : theme->paper);
            ++sounds;
        }
    }
    assert_in_range(sounds, 8, 10);
    cairo_surface_destroy(image);
}

static void no_audio_no_heart_and_clipping_have_their_notices(void** state)
{
    (void)state;
    const AusBox box = plain_layout().waveform;
    const AusTheme* theme = aus_theme(false);
    const int notice = 5000; // pixels of its ground
    AusView* view = aus_watch("heart scope", 8);
    assert_true(aus_count_colour(view, box, theme->soft_ink) < notice);
    assert_int_equal(aus_count_colour(view, box, theme->warning), 0);
    for (int i = 0; i < 60; ++i) { // the host stops running the plugin
        aus_view_advance(view, 0.033);
    }
    assert_true(aus_count_colour(view, box, theme->soft_ink) > notice);

    view = aus_watch("scope", 2);
    assert_true(aus_count_colour(view, box, theme->soft_ink) > notice);
    assert_int_equal(aus_count_colour(view, box, theme->s1_wash), 0);

    view = aus_watch("heart filter gain=24 scope", 8);
    assert_true(aus_count_colour(view, box, theme->warning) > notice);
}

static void the_picture_does_not_depend_on_the_level(void** state)
{
    (void)state;
    const AusBox box = plain_layout().waveform;
    const int loud =
        aus_count_colour(aus_watch("heart level=-12 scope", 8), box, aus_theme(false)->ink);
    const int soft =
        aus_count_colour(aus_watch("heart level=-48 scope", 8), box, aus_theme(false)->ink);
    assert_true(loud > 2000);
    assert_in_range(soft, loud * 95 / 100, loud * 105 / 100);
}

static void a_frozen_view_stands_still_and_misses_nothing(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("heart scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 6);
    act(view, AUS_INPUT_FREEZE, -1, -1);
    cairo_surface_t* before = aus_draw_view(view, AUS_LEAST_WIDTH, AUS_LEAST_HEIGHT);
    aus_rig_watch(rig, view, 45);
    cairo_surface_t* after = aus_draw_view(view, AUS_LEAST_WIDTH, AUS_LEAST_HEIGHT);
    assert_memory_equal(cairo_image_surface_get_data(before), cairo_image_surface_get_data(after),
                        (size_t)cairo_image_surface_get_stride(after) * AUS_LEAST_HEIGHT);
    act(view, AUS_INPUT_FREEZE, -1, -1);
    assert_float_equal(view->end_s, 51, 0.2);
    assert_non_null(aus_view_s2(view));
    cairo_surface_destroy(before);
    cairo_surface_destroy(after);
    aus_rig_free(rig);
}

static void the_cursor_reads_a_drag_or_two_clicks(void** state)
{
    (void)state;
    AusView* view = aus_watch("heart scope", 10);
    const AusCursor* cursor = &view->cursor;
    AusBox box = plain_layout().plots;
    act(view, AUS_INPUT_PRESS, box.x + 100, box.y + 50);
    act(view, AUS_INPUT_RELEASE, box.x + 100 + box.width / 2, box.y + 50);
    act(view, AUS_INPUT_MOVE, box.x, box.y);
    assert_true(view->frozen && cursor->state == AUS_CURSOR_SET);
    assert_float_equal((cursor->points_s[1] - cursor->points_s[0]), 2.0, 0.006);
    assert_float_equal(aus_view_s2(view)->s2_start_s, (cursor->points_s[0] - 0.4), 0.55);

    box = plain_layout().s2_plots;
    act(view, AUS_INPUT_PRESS, box.x + 10, box.y + 50);
    act(view, AUS_INPUT_RELEASE, box.x + 11, box.y + 50);
    assert_int_equal(cursor->state, AUS_CURSOR_OPEN);
    act(view, AUS_INPUT_PRESS, box.x + 10 + box.width / 4, box.y + 50);
    assert_int_equal(cursor->state, AUS_CURSOR_SET);
    assert_float_equal((cursor->points_s[1] - cursor->points_s[0]), 0.04, 0.001);
}

static void zooming_keeps_what_is_under_the_pointer(void** state)
{
    (void)state;
    AusView* view = aus_watch("heart scope", 10);
    const AusBox box = plain_layout().plots;
    act(view, AUS_INPUT_PRESS, box.x + 200, box.y + 50);
    for (int i = 0; i < 6; ++i) {
        act(view, AUS_INPUT_ZOOM_IN, box.x + 200, box.y + 50);
    }
    const AusTimeline line = aus_view_timeline(view, box);
    assert_true(view->span_s == AUS_SCOPE_LEAST_SPAN_S);
    assert_float_equal(aus_timeline_x(&line, view->cursor.points_s[0]), (box.x + 200), 2);
}

static void scrolling_is_even_although_frames_come_in_bursts(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 3);
    for (int i = 0; i < 30; ++i) {
        const double before_s = view->end_s;
        aus_rig_watch(rig, view, 0.032); // brings one frame of 20 ms, or two
        assert_float_equal((view->end_s - before_s), 0.032, 0.003);
    }
    aus_rig_free(rig);
}

// What is drawn piece by piece over a while ends as what is drawn at once.
static void drawing_only_the_changes_leaves_nothing_stale(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("heart scope");
    AusView* view = aus_fresh_view(rig);
    AusScene* scene = aus_scene_new();
    cairo_surface_t* image = aus_draw_view(view, AUS_LEAST_WIDTH, AUS_LEAST_HEIGHT);
    aus_rig_play(rig, 10);
    AusBox drawn[AUS_SCENE_BOXES];
    for (int i = 0, count = 0; i < 100 || count < 3 + AUS_TILE_COUNT; ++i) { // until all is due
        assert_true(i < 200);
        aus_rig_watch(rig, view, 0.032);
        count = aus_scene_draw(scene, view, image, false, drawn);
    }
    cairo_surface_t* fresh = aus_draw_view(view, AUS_LEAST_WIDTH, AUS_LEAST_HEIGHT);
    assert_memory_equal(cairo_image_surface_get_data(image), cairo_image_surface_get_data(fresh),
                        (size_t)cairo_image_surface_get_stride(fresh) * AUS_LEAST_HEIGHT);
    cairo_surface_destroy(fresh);
    cairo_surface_destroy(image);
    aus_scene_free(scene);
    aus_rig_free(rig);
}

static void any_input_at_any_size_keeps_the_view_on_the_tape(void** state)
{
    (void)state;
    AusView* view = aus_watch("heart scope", 10);
    AusRandom random = {3};
    for (int i = 0; i < 600; ++i) {
        act(view, (AusInputKind)aus_random_uniform(&random, 0, AUS_INPUT_CLEAR + 1),
            (int)aus_random_uniform(&random, -50, AUS_RIG_WIDTH + 50),
            (int)aus_random_uniform(&random, -50, AUS_RIG_HEIGHT + 50));
        assert_non_null(aus_view_frame(view));
        if (i % 20 == 0) {
            cairo_surface_destroy(
                aus_draw_view(view, (int)aus_random_uniform(&random, AUS_LEAST_WIDTH, 2000),
                              (int)aus_random_uniform(&random, AUS_LEAST_HEIGHT, 1200)));
        }
    }
    assert_false(aus_view_receive(view, &(AusTapeFrame){0}, sizeof(AusTapeFrame) - 8));
    assert_false(aus_view_receive(view, &(AusTapeFrame){.number = -1}, sizeof(AusTapeFrame)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_sound_is_marked_where_it_lies),
        cmocka_unit_test(no_audio_no_heart_and_clipping_have_their_notices),
        cmocka_unit_test(the_picture_does_not_depend_on_the_level),
        cmocka_unit_test(a_frozen_view_stands_still_and_misses_nothing),
        cmocka_unit_test(the_cursor_reads_a_drag_or_two_clicks),
        cmocka_unit_test(zooming_keeps_what_is_under_the_pointer),
        cmocka_unit_test(scrolling_is_even_although_frames_come_in_bursts),
        cmocka_unit_test(drawing_only_the_changes_leaves_nothing_stale),
        cmocka_unit_test(any_input_at_any_size_keeps_the_view_on_the_tape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
