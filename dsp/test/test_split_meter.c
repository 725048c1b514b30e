// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The split meter's bookkeeping: its statistics, its memory and its curve.

#include "dsp/base/units.h"
#include "dsp/split/meter.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define BEATS_A_BREATH 5.3

// Forty beats whose split moves from `out_ms` to `in_ms` with the breath, as the rate rises by
// `speeding`. `ratio` is the second component's over the first's.
static AusSplitSummary breathe(float out_ms, float in_ms, float ratio, double speeding)
{
    AusSplitTally tally = {0};
    double time_s = 0.0;
    for (int beat = 0; beat < 40; ++beat) {
        const double breath = 0.5 + 0.5 * sin(2.0 * AUS_PI * beat / BEATS_A_BREATH);
        const AusSplit split = {.beat_s = time_s,
                                .split_ms = out_ms + (in_ms - out_ms) * (float)breath,
                                .ratio = ratio};
        aus_split_tally_add(&tally, &split);
        time_s += 0.8 / (1.0 + speeding * breath);
    }
    return aus_split_tally_summary(&tally);
}

static void patterns_follow_their_definitions(void** state)
{
    (void)state;
    assert_int_equal(breathe(0, 0, NAN, 0.1).pattern, AUS_PATTERN_SINGLE);
    assert_int_equal(breathe(10, 40, 0.5F, 0.1).pattern, AUS_PATTERN_PHYSIOLOGICAL);
    assert_int_equal(breathe(10, 40, 1.5F, 0.1).pattern, AUS_PATTERN_PHYSIOLOGICAL);
    assert_int_equal(breathe(35, 55, 0.5F, 0.1).pattern, AUS_PATTERN_WIDE);
    assert_int_equal(breathe(44, 46, 0.5F, 0.1).pattern, AUS_PATTERN_FIXED);
    assert_int_equal(breathe(40, 10, 2.0F, 0.1).pattern, AUS_PATTERN_PARADOXICAL);
    assert_float_equal(breathe(40, 10, 2.0F, 0.1).ratio, 0.5F, 1e-5F);
}

static void missing_or_contrary_evidence_decides_nothing(void** state)
{
    (void)state;
    assert_int_equal(breathe(10, 40, 0.5F, 0.0).pattern, AUS_PATTERN_UNKNOWN);
    assert_int_equal(breathe(40, 10, 0.5F, 0.1).pattern, AUS_PATTERN_UNKNOWN);
    assert_int_equal(breathe(NAN, NAN, NAN, 0.1).pattern, AUS_PATTERN_UNKNOWN);
    assert_true(isnan(breathe(NAN, NAN, NAN, 0.1).mean_ms));
}

static void statistics_count_singles_and_skip_the_unmeasured(void** state)
{
    (void)state;
    const float splits_ms[] = {30.0F, NAN, 0.0F, 60.0F};
    AusSplitTally tally = {0};
    for (size_t i = 0; i < AUS_COUNT(splits_ms); ++i) {
        aus_split_tally_add(&tally, &(AusSplit){.split_ms = splits_ms[i], .ratio = 1.0F});
    }
    const AusSplitSummary summary = aus_split_tally_summary(&tally);
    assert_int_equal(summary.measured, 3);
    assert_true(summary.mean_ms == 30.0F && summary.sd_ms == 30.0F);
    assert_true(summary.min_ms == 0.0F && summary.max_ms == 60.0F);
}

static AusPresence presence(float split_ms, int measured_of_ten)
{
    AusSplitTally tally = {0};
    for (int beat = 0; beat < 10; ++beat) {
        const float found_ms = beat < measured_of_ten ? split_ms : NAN;
        aus_split_tally_add(&tally, &(AusSplit){.split_ms = found_ms, .ratio = 1.0F});
    }
    return aus_split_tally_summary(&tally).presence;
}

static void the_presence_claims_no_more_than_was_measured(void** state)
{
    (void)state;
    assert_int_equal(presence(40, 10), AUS_PRESENCE_ALWAYS);
    assert_int_equal(presence(40, 5), AUS_PRESENCE_SOMETIMES);
    assert_int_equal(presence(40, 3), AUS_PRESENCE_UNKNOWN);
    assert_int_equal(presence(0, 5), AUS_PRESENCE_NEVER);
    assert_int_equal(presence(0, 3), AUS_PRESENCE_UNKNOWN);
}

// A damped tone that starts at `start_s`.
static float knock(double time_s, double start_s, double hz)
{
    const double t = time_s - start_s;
    return t > 0.0 ? (float)(exp(-t / 0.01) * sin(2.0 * AUS_PI * hz * t)) : 0.0F;
}

// Plays a second with an S2 of that split in it, or with silence for NaN.
static void play(AusListener* listener, AusSplitMeter* meter, double split_ms)
{
    for (int i = 0; i < AUS_ANALYSIS_HZ; ++i) {
        const double time_s = (double)i / AUS_ANALYSIS_HZ;
        const float sample = isnan(split_ms) ? 0.0F
                                             : knock(time_s, 0.1, 120.0) +
                                                   knock(time_s, 0.1 + split_ms / 1000.0, 90.0);
        const AusFrame* frame = NULL;
        aus_listener_feed(listener, &sample, 1, &frame);
        if (frame) {
            aus_split_meter_step(meter, frame);
        }
    }
}

static void the_meter_forgets_after_half_a_minute(void** state)
{
    (void)state;
    AusListener* listener = aus_listener_new(AUS_ANALYSIS_HZ);
    AusSplitMeter* meter = aus_split_meter_new();
    aus_listener_set_detector(listener, AUS_DETECTOR_NONE);
    aus_split_meter_configure(meter, &(AusSplitSettings){.input = AUS_SPLIT_INPUT_S2});
    const AusSplitSummary* summary = aus_split_meter_summary(meter);

    for (int second = 0; second < 41; ++second) {
        play(listener, meter, second < 10 ? 70.0 : 40.0);
    }
    assert_true(summary->min_ms > 38.0F && summary->max_ms < 42.0F);
    assert_int_equal(summary->pattern, AUS_PATTERN_FIXED);

    for (int second = 0; second < 31; ++second) {
        assert_int_equal(isnan(aus_split_meter_latest(meter)->split_ms) != 0,
                         second >= AUS_SPLIT_HOLD_S);
        play(listener, meter, NAN);
    }
    assert_true(isnan(summary->mean_ms));
    assert_int_equal(summary->pattern, AUS_PATTERN_UNKNOWN);
    aus_split_meter_free(meter);
    aus_listener_free(listener);
}

// 200 Hz at 64 ms, falling by 0.8 Hz a millisecond.
static double sweep_hz(double ms)
{
    return 200.0 - 0.8 * (ms - 64.0);
}

static void each_transform_traces_a_sweep(void** state)
{
    (void)state;
    AusClip clip = {0};
    for (int t = 0; t < AUS_CLIP_SAMPLES; ++t) {
        const double turns = sweep_hz(t / 2.0) * t / AUS_CLIP_HZ;
        clip.samples[t] = (float)(sin(AUS_PI * t / AUS_CLIP_SAMPLES) * sin(2.0 * AUS_PI * turns));
    }
    // The first moment of a scalogram lies high, because its bands widen with frequency.
    const double tolerances[] = {
        [AUS_SPLIT_WVD] = 0.02, [AUS_SPLIT_STFT] = 0.02, [AUS_SPLIT_CWT] = 0.08};
    AusTfr* tfr = aus_tfr_new();
    for (AusSplitMethod method = AUS_SPLIT_WVD; method <= AUS_SPLIT_CWT; ++method) {
        AusSplitCurve curve;
        aus_tfr_begin(tfr, method, &clip);
        while (!aus_tfr_step(tfr, &curve)) {
        }
        for (int t = 64; t < 192; ++t) {
            assert_true(fabs(curve.frequency_hz[t] / sweep_hz(t) - 1.0) < tolerances[method]);
        }
    }
    aus_tfr_free(tfr);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_follow_their_definitions),
        cmocka_unit_test(missing_or_contrary_evidence_decides_nothing),
        cmocka_unit_test(statistics_count_singles_and_skip_the_unmeasured),
        cmocka_unit_test(the_presence_claims_no_more_than_was_measured),
        cmocka_unit_test(the_meter_forgets_after_half_a_minute),
        cmocka_unit_test(each_transform_traces_a_sweep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
