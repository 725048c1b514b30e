// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What cannot be shown with recordings: the study's statistics on made-up numbers.
// test_study.py compares the command's figures with SciPy's.

#include "host/study/classify.h"
#include "host/study/compare.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define ROWS 120
#define FEATURES 40

static double values[ROWS][FEATURES];
static const AusMethod method = {.draws = 3, .folds = 5, .seed = 1, .p_to_enter = 0.05};

// Pure noise, a third of it positive. A patient's rows are all alike.
static AusSample noise(uint64_t seed, size_t rows_each)
{
    AusRandom random = {seed};
    AusSample sample = {.features = FEATURES};
    for (size_t i = 0; i < ROWS; ++i) {
        for (size_t j = 0; j < FEATURES; ++j) {
            values[i][j] = i % rows_each ? values[i - 1][j] : aus_random_normal(&random);
        }
        aus_sample_add(&sample, (AusRow){values[i], i < ROWS / 3, i / rows_each});
    }
    return sample;
}

static double mean_area(size_t rows_each, bool patients_known, AusClassifier classifier)
{
    const uint64_t trials = 12;
    double sum = 0.0;
    for (uint64_t seed = 0; seed < trials; ++seed) {
        AusSample sample = noise(seed, rows_each);
        for (size_t i = 0; !patients_known && i < ROWS; ++i) {
            sample.rows[i].patient = i;
        }
        AusValidation validation = aus_validate(&sample, &method);
        sum += validation.roc[classifier].area;
        aus_validation_free(&validation);
        aus_sample_free(&sample);
    }
    return sum / (double)trials;
}

static void noise_is_classified_at_chance(void** state)
{
    (void)state;
    assert_float_equal(mean_area(1, true, AUS_THRESHOLD), 0.5, 0.07);
    assert_float_equal(mean_area(1, true, AUS_DISCRIMINANT), 0.5, 0.07);
}

static void a_patient_is_not_recognised_across_folds(void** state)
{
    (void)state;
    assert_true(mean_area(4, false, AUS_DISCRIMINANT) > 0.9);
    assert_float_equal(mean_area(4, true, AUS_DISCRIMINANT), 0.5, 0.1);
}

static void draws_are_balanced_and_fair(void** state)
{
    (void)state;
    AusSample sample = noise(1, 1);
    AusRandom random = {1};
    size_t times[ROWS] = {0};
    for (int i = 0; i < 400; ++i) {
        AusSample draw = aus_sample_draw(&sample, &random);
        assert_int_equal(aus_sample_patients(&draw, true), ROWS / 3);
        assert_int_equal(aus_sample_patients(&draw, false), ROWS / 3);
        assert_int_equal(draw.count, 2 * ROWS / 3);
        for (size_t row = 0; row < draw.count; ++row) {
            ++times[draw.rows[row].patient];
        }
        aus_sample_free(&draw);
    }
    for (size_t row = ROWS / 3; row < ROWS; ++row) {
        assert_in_range(times[row], 160, 240);
    }
    aus_sample_free(&sample);
}

// Feature 2 is a noisy mean of features 0 and 1: the best alone, and needless beside both.
static void a_feature_made_needless_leaves(void** state)
{
    (void)state;
    AusSample sample = noise(2, 1);
    sample.features = 3;
    for (size_t i = 0; i < ROWS; ++i) {
        values[i][0] += 3.0 * sample.rows[i].positive;
        values[i][1] += 3.0 * sample.rows[i].positive;
        values[i][2] = values[i][0] + values[i][1] + values[i][2];
    }
    const double fillers[3] = {0};
    AusStepwise result = aus_stepwise(&sample, fillers, 0.01);
    assert_int_equal(result.step_count, 4);
    assert_true(result.steps[0].feature == 2 && !result.steps[0].removed);
    assert_true(result.steps[3].feature == 2 && result.steps[3].removed);
    assert_true(result.weights[0] > 0.0 && result.weights[1] > 0.0 && result.weights[2] == 0.0);
    aus_stepwise_free(&result);
    aus_sample_free(&sample);
}

static void degenerate_features_do_no_harm(void** state)
{
    (void)state;
    enum { CONSTANT, UNKNOWN, RARE, PERFECT, COPY };
    AusSample sample = noise(3, 1);
    for (size_t i = 0; i < ROWS; ++i) {
        values[i][CONSTANT] = 0.1;
        values[i][UNKNOWN] = NAN;
        values[i][RARE] = i % 10 ? NAN : (double)sample.rows[i].positive;
        values[i][PERFECT] = values[i][COPY] = -1e-12 * sample.rows[i].positive;
    }
    assert_true(isnan(aus_compare(&sample, CONSTANT).p));
    assert_true(isnan(aus_compare(&sample, UNKNOWN).fisher));

    AusModel model = aus_model_fit(&sample, &method);
    assert_int_equal(model.feature, PERFECT);
    for (size_t feature = CONSTANT; feature <= COPY; ++feature) {
        assert_int_equal(aus_model_times_kept(&model, feature), feature == PERFECT ? 3 : 0);
    }
    AusValidation validation = aus_validate(&sample, &method);
    assert_float_equal(validation.confusion[AUS_THRESHOLD].accuracy, 1.0, 0.0);
    assert_float_equal(validation.confusion[AUS_DISCRIMINANT].accuracy, 1.0, 0.0);
    aus_validation_free(&validation);
    aus_model_free(&model);
    aus_sample_free(&sample);
}

// From 3 patients a group, with more features than rows and most values missing or tied.
static void any_small_sample_gives_finite_scores(void** state)
{
    (void)state;
    const AusMethod lenient = {.draws = 2, .folds = 10, .p_to_enter = 0.45};
    for (uint64_t seed = 0; seed < 60; ++seed) {
        AusRandom random = {seed};
        AusSample sample = {.features = FEATURES};
        for (size_t i = 0; i < 6 + seed % 12; ++i) {
            for (size_t j = 0; j < FEATURES; ++j) {
                const double value = aus_random_normal(&random);
                values[i][j] = value > 0.8 ? NAN : seed % 2 ? round(value) : value;
            }
            aus_sample_add(&sample, (AusRow){values[i], i % 2, seed % 3 ? i : i / 2});
        }
        AusValidation validation = aus_validate(&sample, &lenient);
        for (size_t i = 0; i < sample.count; ++i) {
            assert_true(isfinite(validation.scores[AUS_THRESHOLD][i]));
            assert_true(isfinite(validation.scores[AUS_DISCRIMINANT][i]));
        }
        aus_validation_free(&validation);
        aus_sample_free(&sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_is_classified_at_chance),
        cmocka_unit_test(a_patient_is_not_recognised_across_folds),
        cmocka_unit_test(draws_are_balanced_and_fair),
        cmocka_unit_test(a_feature_made_needless_leaves),
        cmocka_unit_test(degenerate_features_do_no_harm),
        cmocka_unit_test(any_small_sample_gives_finite_scores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
