// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the plugin sends, and when.

#include "host-test/window/check.h"

#include "plugins/adapter/link.h"

static void assert_whole(const AusTape* tape)
{
    for (int64_t number = aus_tape_begin(tape); number < tape->end; ++number) {
        assert_non_null(aus_tape_at(tape, number));
    }
}

static void nothing_is_sent_while_the_window_is_closed(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("heart scope");
    aus_rig_play(rig, 2);
    assert_int_equal(rig->frames_sent, 0);

    aus_rig_say(rig, rig->types.open);
    aus_rig_play(rig, 1);
    assert_in_range(rig->frames_sent, 148, 151);

    rig->frames_sent = 0;
    aus_rig_say(rig, rig->types.close);
    aus_rig_play(rig, 2);
    assert_int_equal(rig->frames_sent, 0);
    aus_rig_free(rig);
}

static void a_window_that_dies_is_given_up(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    aus_rig_say(rig, rig->types.open);
    aus_rig_play(rig, 10);
    assert_float_equal((rig->frames_sent * AUS_FRAME_S), AUS_LEASE_S, 0.05);
    aus_rig_free(rig);
}

static void a_late_window_gets_the_present_first_and_then_the_past(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_play(rig, 50);
    aus_rig_watch(rig, view, 0.1);
    assert_true(view->live.end >= 2500);
    assert_in_range(rig->frames_sent, 30, 60);
    aus_rig_watch(rig, view, 6);
    assert_whole(&view->live);
    aus_rig_free(rig);
}

static void a_reset_plugin_starts_the_window_afresh(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 5);
    lilv_instance_deactivate(rig->scope->instance);
    lilv_instance_activate(rig->scope->instance);
    aus_rig_watch(rig, view, 1);
    assert_in_range(view->live.end, 48, 50);
    assert_float_equal(view->end_s, 0.9, 0.1);
    assert_whole(&view->live);
    aus_rig_free(rig);
}

static void a_small_port_is_not_overrun_and_loses_nothing(void** state)
{
    (void)state;
    static AusTape tape;
    for (int64_t number = 0; number < 20; ++number) {
        aus_tape_put(&tape, &(AusTapeFrame){.number = number, .take = 1});
    }
    static _Alignas(8) uint8_t bytes[4096];
    LV2_Atom_Sequence* port = (LV2_Atom_Sequence*)bytes;
    AusLink link = {
        .rate_hz = AUS_RIG_HZ, .to_window = port, .lease_s = 1, .take = 1, .earlier = -1};
    for (uint32_t size = 4; size < 2000; size += 4) {
        memset(bytes, 0xA5, sizeof(bytes));
        port->atom.size = size < 8 ? 0 : size; // 0 is a lone float
        link.next = 0;
        aus_link_run(&link, &tape, 0);
        for (size_t i = size < 8 ? 4 : (size < 16 ? 16 : size); i < sizeof(bytes); ++i) {
            assert_int_equal(bytes[i], 0xA5);
        }
        const size_t event = sizeof(LV2_Atom_Event) + sizeof(AusTapeFrame);
        assert_int_equal(link.next, size < 16 ? 0 : (size - 16) / event);
    }
}

static void the_window_shows_what_the_meters_read(void** state)
{
    (void)state;
    AusRig* rig = aus_rig_new("heart rate=90 split_pattern=fixed split=50 split features scope");
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, 15);
    const AusTapeFrame* frame = aus_tape_at(&view->live, view->live.end - 1);
    const struct {
        const char *plugin, *meter;
        float shown;
    } pairs[] = {{"split", "split_mean", frame->split_mean_ms},
                 {"split", "pattern", (float)frame->pattern},
                 {"features", "heart_rate", frame->findings.heart_rate_bpm},
                 {"features", "quality", frame->findings.quality},
                 {"features", "murmur", frame->findings.murmur},
                 {"scope", "heart_rate", frame->findings.heart_rate_bpm}};
    for (size_t i = 0; i < AUS_COUNT(pairs); ++i) {
        const AusStage* stage = aus_chain_find(rig->chain, pairs[i].plugin);
        const float read = aus_stage_reading(stage, aus_plugin_port(stage->table, pairs[i].meter));
        assert_true(read == pairs[i].shown || (isnan(read) && isnan(pairs[i].shown)));
    }
    assert_true(fabsf(frame->findings.heart_rate_bpm - 90) < 4);
    assert_true(fabsf(frame->split_mean_ms - 50) < 8);
    aus_rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_sent_while_the_window_is_closed),
        cmocka_unit_test(a_window_that_dies_is_given_up),
        cmocka_unit_test(a_late_window_gets_the_present_first_and_then_the_past),
        cmocka_unit_test(a_reset_plugin_starts_the_window_afresh),
        cmocka_unit_test(a_small_port_is_not_overrun_and_loses_nothing),
        cmocka_unit_test(the_window_shows_what_the_meters_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
