// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The lesson's controls by pointer and by key, on an image with no screen.

#include "host-test/window/check.h"

#include "dsp/filter/band.h"
#include "dsp/gate/gate.h"
#include "plugins/ui/widgets.h"

#define PATIENT "lesson source=patient "

static AusLayout layout_of(const AusView* view)
{
    const AusBox size = aus_plain_size(view->kind);
    return aus_layout(view->kind, size.width, size.height);
}

static const AusWidgets* widgets_of(const AusView* view)
{
    static AusWidgets widgets;
    const AusLayout layout = layout_of(view);
    aus_list_widgets(view, &layout, &widgets);
    return &widgets;
}

static void act(AusView* view, AusInput input)
{
    const AusLayout layout = layout_of(view);
    aus_view_handle(view, &layout, input);
}

static void type(AusView* view, int key)
{
    act(view, (AusInput){AUS_INPUT_KEY, -1, -1, key});
}

static int find(const AusView* view, const char* label)
{
    const AusWidgets* widgets = widgets_of(view);
    for (int i = widgets->count; i-- > 0;) {
        if (strcmp(widgets->at[i].label, label) == 0) {
            return i;
        }
    }
    fail_msg("there is no button '%s'", label);
    return 0;
}

static void click(AusView* view, const char* label)
{
    const AusBox box = widgets_of(view)->at[find(view, label)].box;
    act(view, (AusInput){AUS_INPUT_PRESS, box.x + box.width / 2, box.y + box.height / 2, 0});
}

static void tab_to(AusView* view, const char* label)
{
    for (int tabs = 0; view->controls.focused != find(view, label); ++tabs) {
        assert_true(tabs < widgets_of(view)->count);
        type(view, AUS_KEY_TAB);
    }
    type(view, AUS_KEY_ENTER);
}

static int value(const AusView* view, uint32_t port)
{
    return (int)aus_view_port(view, port);
}

static void each_button_sets_its_port_by_pointer_and_by_tab(void** state)
{
    (void)state;
    static const struct {
        const char* label;
        uint32_t port;
        int value;
    } steps[] = {
        {"Choose a patient", AUS_LESSON_SOURCE, AUS_LESSON_SOURCE_INPUT},
        {"Aortic stenosis", AUS_LESSON_PATIENT, 22},
        {"Pulmonary", AUS_LESSON_SITE, AUS_SITE_PULMONARY},
        {"Mitral", AUS_LESSON_SITE, AUS_SITE_MITRAL},
        {"Best site", AUS_LESSON_SITE, AUS_SITE_BEST},
        {"Bedside noise", AUS_LESSON_BEDSIDE, 100},
        {"Diastole", AUS_LESSON_LISTEN, AUS_LISTEN_DIASTOLE},
        {"S2", AUS_LESSON_LISTEN, AUS_LISTEN_S2},
        {"Bell", AUS_LESSON_BAND, AUS_BAND_BELL},
        {"Diaphragm", AUS_LESSON_BAND, AUS_BAND_DIAPHRAGM},
        {"Small speakers", AUS_LESSON_OUTPUT, AUS_LESSON_SPEAKERS},
        {"+", AUS_LESSON_VOLUME, 3},
        {"Hide the answers", AUS_LESSON_HIDE, 1},
        {"Show the answers", AUS_LESSON_HIDE, 0},
        {"Dark", AUS_LESSON_THEME, 1},
        {"Aortic stenosis", AUS_LESSON_SOURCE, AUS_LESSON_SOURCE_PATIENT},
        {"No patient: listen to the input", AUS_LESSON_SOURCE, AUS_LESSON_SOURCE_INPUT},
    };
    for (int way = 0; way < 2; ++way) {
        AusView* view = aus_watch("lesson", 0.1);
        for (size_t i = 0; i < AUS_COUNT(steps); ++i) {
            (way == 0 ? click : tab_to)(view, steps[i].label);
            assert_int_equal(value(view, steps[i].port), steps[i].value);
        }
    }
}

static void a_key_steps_through_its_group(void** state)
{
    (void)state;
    AusView* view = aus_watch(PATIENT, 0.1);
    for (int step = 1; step <= 6; ++step) {
        type(view, 'b');
        type(view, 's');
        assert_int_equal(value(view, AUS_LESSON_BAND), step % 4);
        assert_int_equal(value(view, AUS_LESSON_SITE), step % 5);
    }
}

static void the_rate_starts_from_the_patients_own_and_keeps_to_its_range(void** state)
{
    (void)state;
    AusView* view = aus_watch(PATIENT "patient=bradycardia site=aortic", 0.1);
    type(view, ']');
    assert_int_equal(value(view, AUS_LESSON_RATE), 50);
    for (int i = 0; i < 9; ++i) {
        type(view, '[');
    }
    assert_int_equal(value(view, AUS_LESSON_RATE), AUS_LESSON_LEAST_RATE_BPM);
    click(view, "Next");
    assert_true(value(view, AUS_LESSON_RATE) == 0 &&
                value(view, AUS_LESSON_SITE) == AUS_SITE_AORTIC);
}

static void next_and_back_follow_the_list_which_has_every_patient(void** state)
{
    (void)state;
    AusView* view = aus_watch(PATIENT, 0.1);
    type(view, 'p');
    const AusWidgets list = *widgets_of(view);
    type(view, AUS_KEY_ESCAPE);
    int met = 0;
    for (const AusWidget* widget = list.at; widget < list.at + list.count; ++widget) {
        if (widget->deed == AUS_DO_PATIENT && widget->value >= 0) {
            const int patient = value(view, AUS_LESSON_PATIENT);
            assert_string_equal(widget->label,
                                aus_plugin_lesson.ports[AUS_LESSON_PATIENT].choices[patient].label);
            click(view, "Back");
            click(view, "Next");
            click(view, "Next");
            ++met;
        }
    }
    assert_int_equal(met, AUS_LESSON_PATIENTS);
    assert_int_equal(value(view, AUS_LESSON_PATIENT), 0);
}

static void the_arrows_move_about_the_list(void** state)
{
    (void)state;
    AusView* view = aus_watch(PATIENT "patient=normal-child", 0.1);
    const int keys[] = {'p', AUS_KEY_RIGHT, AUS_KEY_DOWN, AUS_KEY_ENTER};
    for (size_t i = 0; i < AUS_COUNT(keys); ++i) {
        type(view, keys[i]);
    }
    assert_string_equal(aus_case_at((size_t)value(view, AUS_LESSON_PATIENT))->name, "wide-split");
    assert_false(view->controls.choosing);
}

static void a_mystery_is_any_other_patient_with_the_answers_hidden(void** state)
{
    (void)state;
    AusView* view = aus_watch("lesson", 0.1);
    int times[AUS_LESSON_PATIENTS] = {0};
    for (int i = 0; i < 20 * AUS_LESSON_PATIENTS; ++i) {
        const int before = value(view, AUS_LESSON_PATIENT);
        aus_view_set_port(view, AUS_LESSON_HIDE, 0);
        click(view, "Mystery");
        assert_true(aus_view_hides(view) && aus_view_simulates(view));
        assert_int_not_equal(value(view, AUS_LESSON_PATIENT), before);
        ++times[value(view, AUS_LESSON_PATIENT)];
    }
    for (int patient = 0; patient < AUS_LESSON_PATIENTS; ++patient) {
        assert_in_range(times[patient], 5, 45);
    }
}

static bool same_picture(const AusView* one, const AusView* other)
{
    cairo_surface_t* images[] = {aus_draw_view(one, 640, 350), aus_draw_view(other, 640, 350)};
    const size_t bytes = 350 * (size_t)cairo_image_surface_get_stride(images[0]);
    const bool same = memcmp(cairo_image_surface_get_data(images[0]),
                             cairo_image_surface_get_data(images[1]), bytes) == 0;
    cairo_surface_destroy(images[0]);
    cairo_surface_destroy(images[1]);
    return same;
}

// The second view has the same sound, but another name and other findings.
static void hidden_answers_leave_no_trace_in_the_picture(void** state)
{
    (void)state;
    static AusView other;
    AusView* view = aus_watch(PATIENT "patient=aortic-stenosis", 12);
    other = *view;
    aus_view_set_port(&other, AUS_LESSON_PATIENT, 0);
    for (AusTapeFrame* frame = other.live.frames; frame < other.live.frames + other.live.end;
         ++frame) {
        frame->findings.murmur = frame->findings.s3 = 0.7F;
        frame->findings.regularity = AUS_IRREGULAR;
        frame->sound.phase = aus_phase_next(aus_phase_next(frame->sound.phase));
        frame->split.split_ms = 55;
    }
    for (int shown = 0; shown < 8; ++shown) {
        for (int k = 0; k < 2; ++k) {
            AusView* each = k == 0 ? view : &other;
            aus_view_set_port(each, AUS_LESSON_HIDE, (float)(shown & 1));
            aus_view_set_port(each, AUS_LESSON_SOURCE, shown & 2 ? 0.0F : 1.0F);
            each->controls.choosing = shown & 4;
        }
        const bool list_without_patient = (shown & 6) == 6;
        assert_int_equal(same_picture(view, &other), (shown & 1) || list_without_patient);
    }
}

static bool overlap(AusBox a, AusBox b)
{
    return a.x < aus_box_right(b) && b.x < aus_box_right(a) && a.y < aus_box_bottom(b) &&
           b.y < aus_box_bottom(a);
}

static void check_widgets(const AusView* view, int width, int height)
{
    static AusWidgets widgets;
    const AusLayout layout = aus_layout(view->kind, width, height);
    aus_list_widgets(view, &layout, &widgets);
    for (int i = 0; i < widgets.count; ++i) {
        const AusBox box = widgets.at[i].box;
        assert_true(fmin(box.width, box.height) >= 32 * layout.unit);
        assert_true(aus_box_holds(layout.page, box.x, box.y) &&
                    aus_box_holds(layout.page, aus_box_right(box) - 1, aus_box_bottom(box) - 1));
        for (int k = 0; k < i; ++k) {
            assert_false(overlap(box, widgets.at[k].box));
        }
    }
}

static void at_any_size_the_widgets_are_large_apart_and_inside(void** state)
{
    (void)state;
    AusView* view = aus_watch(PATIENT, 0.1);
    AusRandom random = {5};
    for (int i = 0; i < 400; ++i) {
        view->kind = i & 1 ? AUS_DESK_WINDOW : AUS_LESSON_WINDOW;
        view->controls.choosing = i & 2;
        check_widgets(view, (int)aus_random_uniform(&random, AUS_LEAST_WIDTH, 4000),
                      (int)aus_random_uniform(&random, AUS_LEAST_HEIGHT, 2400));
    }
}

static void the_window_holds_each_control_to_the_plugins_range(void** state)
{
    (void)state;
    AusView* view = aus_watch("lesson", 0.1);
    for (uint32_t index = AUS_LESSON_SPAN; index <= AUS_LESSON_HIDE; ++index) {
        const AusPort* port = &aus_plugin_lesson.ports[index];
        const float pairs[][2] = {
            {INFINITY, port->maximum}, {-1e30F, port->minimum}, {NAN, port->initial}};
        for (size_t i = 0; i < AUS_COUNT(pairs); ++i) {
            aus_view_set_port(view, index, pairs[i][0]);
            assert_true(aus_view_port(view, index) == pairs[i][1]);
        }
    }
    assert_false(aus_view_set_port(view, 1000, 1));
}

static void any_input_leaves_a_window_that_can_be_drawn(void** state)
{
    (void)state;
    static const int keys[] = {AUS_KEY_TAB,   AUS_KEY_BACK_TAB,
                               AUS_KEY_ENTER, AUS_KEY_ESCAPE,
                               AUS_KEY_LEFT,  AUS_KEY_RIGHT,
                               AUS_KEY_UP,    AUS_KEY_DOWN,
                               'p',           'm',
                               'h',           ' '};
    AusView* view = aus_watch(PATIENT, 8);
    AusRandom random = {6};
    for (int i = 0; i < 3000; ++i) {
        type(view, keys[aus_random_bits(&random) % AUS_COUNT(keys)]);
        act(view, (AusInput){(AusInputKind)(aus_random_bits(&random) % AUS_INPUT_KEY),
                             (int)aus_random_uniform(&random, -50, 1330),
                             (int)aus_random_uniform(&random, -50, 690), 0});
        aus_view_set_port(view, AUS_LESSON_SOURCE, (float)(i / 7 % 2));
        assert_non_null(aus_view_frame(view));
        if (i % 150 == 0) {
            cairo_surface_destroy(
                aus_draw_view(view, (int)aus_random_uniform(&random, AUS_LEAST_WIDTH, 1600),
                              (int)aus_random_uniform(&random, AUS_LEAST_HEIGHT, 1000)));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_button_sets_its_port_by_pointer_and_by_tab),
        cmocka_unit_test(a_key_steps_through_its_group),
        cmocka_unit_test(the_rate_starts_from_the_patients_own_and_keeps_to_its_range),
        cmocka_unit_test(next_and_back_follow_the_list_which_has_every_patient),
        cmocka_unit_test(the_arrows_move_about_the_list),
        cmocka_unit_test(a_mystery_is_any_other_patient_with_the_answers_hidden),
        cmocka_unit_test(hidden_answers_leave_no_trace_in_the_picture),
        cmocka_unit_test(at_any_size_the_widgets_are_large_apart_and_inside),
        cmocka_unit_test(the_window_holds_each_control_to_the_plugins_range),
        cmocka_unit_test(any_input_leaves_a_window_that_can_be_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
