// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The 8-bit layer, in both its forms, and the recurrent unit, against sums in doubles.

#include "dsp/test/check.h"

#include "dsp/base/random.h"
#include "dsp/net/gru.h"

#include <stdlib.h>

enum { MOST = AUS_BYTE_LAYER_MAX };

typedef struct {
    AusByteLayer layer;
    int8_t weights[MOST * MOST];
    float scales[MOST];
    float totals[MOST];
    float biases[MOST];
} Stored;

static int8_t* weight(Stored* s, size_t row, size_t column)
{
    const size_t down = row % AUS_BYTE_ROWS;
    const size_t across = column % AUS_BYTE_COLUMNS;
    return &s->weights[(row - down) * s->layer.inputs + (column - across) * AUS_BYTE_ROWS +
                       down * AUS_BYTE_COLUMNS + across];
}

// The first three rows have the heaviest pairs of weights that a layer may have.
static Stored* random_layer(AusRandom* random, size_t inputs, size_t outputs)
{
    static const int8_t heaviest[][2] = {{64, 64}, {-127, -1}, {127, -127}};
    Stored* s = calloc(1, sizeof(Stored));
    s->layer = (AusByteLayer){inputs, outputs, s->weights, s->scales, s->totals, s->biases};
    for (size_t row = 0; row < outputs; ++row) {
        s->biases[row] = (float)aus_random_uniform(random, -0.5, 0.5);
        s->scales[row] = (float)(aus_random_uniform(random, 1, 2) / 64 / sqrt((double)inputs));
        double total = 0.0;
        for (size_t i = 0; i < inputs; ++i) {
            int8_t* w = weight(s, row, i);
            *w = (int8_t)(row < 3 ? heaviest[row][i % 2] : aus_random_uniform(random, -64, 64));
            total += *w;
        }
        s->totals[row] = (float)total * s->scales[row];
    }
    return s;
}

static double exact_output(Stored* s, const float* in, size_t row)
{
    double sum = 0.0;
    for (size_t i = 0; i < s->layer.inputs; ++i) {
        sum += *weight(s, row, i) * (double)in[i];
    }
    return sum * s->scales[row] + s->biases[row];
}

static void fill(AusRandom* random, float* values, size_t count, double low, double high)
{
    for (size_t i = 0; i < count; ++i) {
        values[i] = (float)aus_random_uniform(random, low, high);
    }
}

static void check_both_forms(Stored* s, float* in, double tolerance)
{
    const size_t outputs = s->layer.outputs;
    float out[MOST + 1];
    float portable[MOST + 1];
    out[outputs] = portable[outputs] = 42.0F;
    aus_byte_layer_apply(&s->layer, in, out);
    aus_byte_layer_apply_portable(&s->layer, in, portable);
    assert_memory_equal(out, portable, (outputs + 1) * sizeof(float));
    assert_near(out[outputs], 42, 0);
    for (size_t row = 0; row < outputs; ++row) {
        assert_near(out[row], exact_output(s, in, row), tolerance);
    }
    aus_byte_layer_apply(&s->layer, in, in);
    assert_memory_equal(in, out, outputs * sizeof(float));
}

static void both_forms_agree_to_the_bit_and_are_right_to_8_bits(void** state)
{
    (void)state;
    static const size_t outputs[] = {1, 24, 65, MOST};
    static const double ranges[][2] = {{0, 0}, {-1e-3, 1e-3}, {-1, 3}, {5, 5}, {-1e6, 0}};
    AusRandom random = {3};
    for (size_t k = 0; k < 60; ++k) {
        Stored* s = random_layer(&random, 16 * (k / 4 + 1), outputs[k % 4]);
        const double* range = ranges[k % AUS_COUNT(ranges)];
        float in[MOST] = {0};
        fill(&random, in, s->layer.inputs, range[0], range[1]);
        check_both_forms(s, in, 0.012 * (range[1] - range[0]) + 1e-4 * fabs(range[0]));
        free(s);
    }
}

static void the_largest_products_do_not_saturate(void** state)
{
    (void)state;
    AusRandom random = {5};
    Stored* s = random_layer(&random, MOST, 3);
    float in[MOST];
    fill(&random, in, MOST, 1, 1);
    in[7] = 0.0F;
    check_both_forms(s, in, 1e-4);
    free(s);
}

static double logistic(double x)
{
    return 1.0 / (1.0 + exp(-x));
}

static void the_recurrent_unit_follows_its_equations(void** state)
{
    (void)state;
    enum { INPUTS = 16, SIZE = 32 };
    AusRandom random = {4};
    Stored* x = random_layer(&random, INPUTS, 3 * (size_t)SIZE);
    Stored* h = random_layer(&random, SIZE, 3 * (size_t)SIZE);
    float memory[SIZE] = {0};
    for (int step = 0; step < 50; ++step) {
        float in[INPUTS];
        fill(&random, in, INPUTS, -2, 2);
        float a[3][SIZE];
        float b[3][SIZE];
        aus_byte_layer_apply(&x->layer, in, (float*)a);
        aus_byte_layer_apply(&h->layer, memory, (float*)b);
        double expected[SIZE];
        for (size_t i = 0; i < SIZE; ++i) {
            const double r = logistic(a[0][i] + b[0][i]);
            const double z = logistic(a[1][i] + b[1][i]);
            expected[i] = (1 - z) * tanh(a[2][i] + r * b[2][i]) + z * memory[i];
        }
        aus_gru_step(&(AusGru){&x->layer, &h->layer}, in, memory);
        for (size_t i = 0; i < SIZE; ++i) {
            assert_near(memory[i], expected[i], 5e-4);
        }
    }
    free(x);
    free(h);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_forms_agree_to_the_bit_and_are_right_to_8_bits),
        cmocka_unit_test(the_largest_products_do_not_saturate),
        cmocka_unit_test(the_recurrent_unit_follows_its_equations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
