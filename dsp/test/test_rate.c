// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/units.h"
#include "dsp/segment/rate.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void add(AusRate* rate, double period_s, float trust)
{
    aus_rate_add(rate, &(AusBeat){.end_s = period_s}, trust);
}

static AusRate rate_of(const double* periods_s, size_t count)
{
    AusRate rate = {0};
    for (size_t i = 0; i < count; ++i) {
        add(&rate, periods_s[i], 1.0F);
    }
    return rate;
}

static void assert_both_rates(AusRate rate, float bpm)
{
    assert_true(fabsf(aus_rate_overall_bpm(&rate) - bpm) < 0.01F);
    assert_true(fabsf(aus_rate_recent_bpm(&rate) - bpm) < 0.01F);
}

static void survives_missed_and_extra_beats(void** state)
{
    (void)state;
    const double periods_s[] = {0.8, 0.8, 1.6, 0.8, 0.35, 0.45, 0.8, NAN, 0.8, 2.4, 0.8};
    assert_both_rates(rate_of(periods_s, AUS_COUNT(periods_s)), 75.0F);
}

static void counts_every_beat_of_an_irregular_rhythm(void** state)
{
    (void)state;
    const double periods_s[] = {0.5, 0.5, 0.5, 0.6, 0.6, 0.85, 0.9, 0.9, 0.65};
    assert_both_rates(rate_of(periods_s, AUS_COUNT(periods_s)), 90.0F);
    const double bigeminy_s[] = {0.5, 1.1, 0.5, 1.1, 0.5, 1.1};
    assert_both_rates(rate_of(bigeminy_s, AUS_COUNT(bigeminy_s)), 75.0F);
    assert_both_rates(rate_of(bigeminy_s, 2), 75.0F);
}

static void follows_the_trusted_beats(void** state)
{
    (void)state;
    AusRate rate = rate_of((double[]){0.8, 0.8}, 2);
    add(&rate, 0.6, 1e-4F);
    add(&rate, 0.6, 1e-4F);
    assert_both_rates(rate, 75.0F);
}

static void needs_a_period_and_live_two(void** state)
{
    (void)state;
    AusRate rate = rate_of((double[]){NAN, 3.5, 0.1}, 3);
    assert_true(isnan(aus_rate_overall_bpm(&rate)));
    add(&rate, 1.0, 1.0F);
    assert_true(aus_rate_overall_bpm(&rate) == 60.0F && isnan(aus_rate_recent_bpm(&rate)));
}

static void the_recent_rate_forgets_and_the_overall_does_not(void** state)
{
    (void)state;
    AusRate rate = {0};
    for (int i = 0; i < 2 * AUS_RATE_RECENT; ++i) {
        add(&rate, i < AUS_RATE_RECENT ? 1.0 : 0.5, 1.0F);
    }
    assert_true(aus_rate_recent_bpm(&rate) == 120.0F);
    aus_rate_restart(&rate);
    assert_true(isnan(aus_rate_recent_bpm(&rate)) && aus_rate_overall_bpm(&rate) == 80.0F);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(survives_missed_and_extra_beats),
        cmocka_unit_test(counts_every_beat_of_an_irregular_rhythm),
        cmocka_unit_test(follows_the_trusted_beats),
        cmocka_unit_test(needs_a_period_and_live_two),
        cmocka_unit_test(the_recent_rate_forgets_and_the_overall_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
