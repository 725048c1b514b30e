// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The inner loops, in whichever form this processor runs.

#include "dsp/test/check.h"

#include "dsp/base/random.h"
#include "dsp/base/vector.h"

enum { LONGEST = 75, STRIDE = 11, OUTPUTS = 8 };

static void products_taken_together_equal_those_taken_singly(void** state)
{
    (void)state;
    float values[2 * LONGEST + OUTPUTS * STRIDE];
    AusRandom random = {1};
    for (size_t i = 0; i < AUS_COUNT(values); ++i) {
        values[i] = (float)(aus_random_bits(&random) % 2001) / 1000.0F - 1.0F;
    }
    const float* others = values + LONGEST;
    for (size_t count = 0; count <= LONGEST; ++count) {
        for (size_t outputs = 0; outputs < OUTPUTS; ++outputs) {
            float out[OUTPUTS];
            out[outputs] = 123.0F;
            aus_dots(values, others, count, STRIDE, out, outputs);
            assert_near(out[outputs], 123, 0);
            for (size_t k = 0; k < outputs; ++k) {
                double sum = 0.0;
                for (size_t i = 0; i < count; ++i) {
                    sum += (double)values[i] * others[k * STRIDE + i];
                }
                assert_near(out[k], sum, 1e-5);
                assert_near(out[k], aus_dot(values, others + k * STRIDE, count), 0);
            }
        }
    }
}

static void the_largest_magnitude_is_found_anywhere_and_nan_is_not_hidden(void** state)
{
    (void)state;
    for (size_t place = 0; place < LONGEST; ++place) {
        float values[LONGEST] = {[3] = 0.5F, [60] = -0.25F};
        values[place] = -2.0F;
        assert_near(aus_largest_magnitude(values, LONGEST), 2, 0);
        values[place] = NAN;
        assert_true(isnan(aus_largest_magnitude(values, LONGEST)));
    }
}

static void the_largest_is_found_among_values_of_either_sign(void** state)
{
    (void)state;
    for (size_t place = 0; place < LONGEST; ++place) {
        float values[LONGEST];
        for (size_t i = 0; i < LONGEST; ++i) {
            values[i] = i % 7 == 0 ? -INFINITY : -3.0F - (float)i;
        }
        values[place] = -2.0F;
        assert_near(aus_largest(values, LONGEST), -2, 0);
        values[place] = 0.5F;
        assert_near(aus_largest(values, LONGEST), 0.5, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_taken_together_equal_those_taken_singly),
        cmocka_unit_test(the_largest_magnitude_is_found_anywhere_and_nan_is_not_hidden),
        cmocka_unit_test(the_largest_is_found_among_values_of_either_sign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
