// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The vector loops, in both their forms, and the network layers, against sums in doubles.

#include "dsp/test/check.h"

#include "dsp/base/random.h"
#include "dsp/base/vector.h"
#include "dsp/net/layer.h"

#include <stdlib.h>

#define FULL_SCALE 2047

typedef struct {
    AusLayer layer;
    int16_t weights[AUS_LAYER_MAX * AUS_LAYER_MAX];
    float scales[AUS_LAYER_MAX];
    float biases[AUS_LAYER_MAX];
} Stored;

static void fill(AusRandom* random, float* values, size_t count, double size)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = (float)aus_random_uniform(random, -size, size);
    }
}

static size_t padded(size_t inputs)
{
    return (inputs + 15) / 16 * 16;
}

static Stored* random_layer(AusRandom* random, size_t inputs, size_t outputs)
{
    Stored* s = calloc(1, sizeof(Stored));
    s->layer = (AusLayer){inputs, outputs, s->weights, s->scales, s->biases};
    fill(random, s->biases, outputs, 0.5);
    for (size_t row = 0; row < outputs; ++row) {
        s->scales[row] =
            (float)(aus_random_uniform(random, 1, 2) / FULL_SCALE / sqrt((double)inputs));
        for (size_t i = 0; i < inputs; ++i) {
            s->weights[row * padded(inputs) + i] =
                (int16_t)aus_random_uniform(random, -FULL_SCALE, FULL_SCALE);
        }
    }
    return s;
}

static double exact_output(const Stored* s, const float* in, size_t row)
{
    double sum = 0.0;
    for (size_t i = 0; i < s->layer.inputs; ++i) {
        sum += s->weights[row * padded(s->layer.inputs) + i] * (double)in[i];
    }
    return sum * s->scales[row] + s->biases[row];
}

static void dot_products_and_peaks_at_every_length_and_alignment(void** state)
{
    (void)state;
    AusRandom random = {1};
    float a[140];
    float b[140];
    for (size_t count = 0; count <= 130; ++count) {
        fill(&random, a, AUS_COUNT(a), 1);
        fill(&random, b, AUS_COUNT(b), 1);
        const float* from = a + count % 9;
        double sum = 0.0;
        float peak = 0.0F;
        for (size_t i = 0; i < count; ++i) {
            sum += (double)from[i] * b[i];
            peak = fmaxf(peak, fabsf(from[i]));
        }
        assert_near(aus_dot(from, b, count), sum, 1e-5);
        assert_near(aus_dot_portable(from, b, count), sum, 1e-5);
        assert_near(aus_largest_magnitude(from, count), peak, 0);
    }
}

static void both_matrix_products_are_exact_up_to_the_largest_sum(void** state)
{
    (void)state;
    enum { ROWS = 24 };
    AusRandom random = {2};
    for (size_t columns = 16; columns <= AUS_LAYER_MAX; columns += 16) {
        Stored* s = random_layer(&random, columns, ROWS);
        int16_t in[AUS_LAYER_MAX];
        for (size_t i = 0; i < columns; ++i) {
            in[i] = s->weights[i] = aus_random_bits(&random) % 2 ? FULL_SCALE : -FULL_SCALE;
        }
        int32_t chosen[ROWS];
        int32_t portable[ROWS];
        aus_matrix_product(s->weights, in, chosen, ROWS, columns);
        aus_matrix_product_portable(s->weights, in, portable, ROWS, columns);
        assert_memory_equal(chosen, portable, sizeof(chosen));
        assert_int_equal(chosen[0], columns * FULL_SCALE * FULL_SCALE);
        free(s);
    }
}

static void a_layer_is_right_to_12_bits_at_any_size_and_level(void** state)
{
    (void)state;
    static const size_t sizes[] = {1, 7, 16, 33, AUS_LAYER_MAX};
    static const double levels[] = {0, 1e-3, 1, 1e6};
    AusRandom random = {3};
    for (size_t k = 0; k < AUS_COUNT(sizes) * AUS_COUNT(sizes); ++k) {
        Stored* s = random_layer(&random, sizes[k / AUS_COUNT(sizes)], sizes[k % AUS_COUNT(sizes)]);
        const double level = levels[k % AUS_COUNT(levels)];
        float in[AUS_LAYER_MAX];
        float out[AUS_LAYER_MAX + 1];
        fill(&random, in, s->layer.inputs, level);
        out[s->layer.outputs] = 42.0F;
        aus_layer_apply(&s->layer, in, out);
        for (size_t row = 0; row < s->layer.outputs; ++row) {
            assert_near(out[row], exact_output(s, in, row), 1e-3 * level);
        }
        assert_near(out[s->layer.outputs], 42, 0);
        aus_layer_apply(&s->layer, in, in);
        assert_memory_equal(in, out, s->layer.outputs * sizeof(float));
        free(s);
    }
}

static double logistic(double x)
{
    return 1.0 / (1.0 + exp(-x));
}

static void activations_equal_their_formulas(void** state)
{
    (void)state;
    for (int i = -2000; i <= 2000; ++i) {
        const float x = (float)i / 100.0F;
        float values[] = {x, x, x + 500.0F, 500.0F};
        aus_tanh(values, 1);
        aus_relu(values + 1, 1);
        aus_softmax(values + 2, 2);
        assert_near(values[0], tanhf(x), 1e-4);
        assert_near(values[1], fmaxf(x, 0), 0);
        assert_near(values[2], logistic(x), 1e-4);
        assert_near(aus_sigmoid(x), logistic(x), 1e-4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dot_products_and_peaks_at_every_length_and_alignment),
        cmocka_unit_test(both_matrix_products_are_exact_up_to_the_largest_sum),
        cmocka_unit_test(a_layer_is_right_to_12_bits_at_any_size_and_level),
        cmocka_unit_test(activations_equal_their_formulas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
