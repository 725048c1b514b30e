// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// However a host cuts, places and restarts the audio, and at whatever rate, the result is the same.

#include "host-test/safety/rig.h"

#include "dsp/base/random.h"

#include <stdlib.h>
#include <string.h>

#define SECONDS 12
#define LONGEST_BLOCK 8192
#define RANDOM_SIZES 0

// One for each setting, mostly low to save time.
static const double rates_hz[] = {44100, 1000, 8000, 2000, 11025, 1500, 4000, 3001};

typedef struct {
    float* audio;
    float meters[2][AUS_MAX_PORTS]; // halfway and at the end
} Result;

typedef struct {
    unsigned setting;
    double rate_hz;
    size_t count;
    float* input;
    Result expected;
    Result found;
} Trial;

static void run_half(Rig* rig, const float* in, float* out, size_t count, size_t block)
{
    AusRandom random = {count};
    for (size_t done = 0; done < count;) {
        size_t size = block;
        if (block == RANDOM_SIZES) {
            rig_run(rig, in + done, out + done, 0);
            size = (size_t)pow(LONGEST_BLOCK, aus_random_uniform(&random, 0.0, 1.0));
        }
        size = aus_min_size(size, count - done);
        rig_run(rig, in + done, out + done, size);
        done += size;
    }
}

// Every control moves halfway through, so that the fades are covered too.
static void play(Rig* rig, const Trial* trial, const float* in, size_t block, Result* result)
{
    const size_t half = trial->count / 2;
    for (unsigned k = 0; k < 2; ++k) {
        rig_use_setting(rig, trial->setting + k);
        run_half(rig, in + k * half, result->audio + k * half, half, block);
        memcpy(result->meters[k], rig->values, sizeof(rig->values));
    }
}

static Trial begin_trial(const Subject* subject, unsigned setting)
{
    Trial trial = {.setting = setting, .rate_hz = rates_hz[setting % AUS_COUNT(rates_hz)]};
    trial.count = (size_t)(SECONDS * trial.rate_hz);
    trial.input = rig_patient(trial.rate_hz, trial.count);
    trial.expected.audio = calloc(trial.count, sizeof(float));
    trial.found.audio = calloc(trial.count, sizeof(float));
    Rig* rig = rig_new(subject->bare, trial.rate_hz);
    play(rig, &trial, trial.input, 256, &trial.expected);
    rig_free(rig);
    return trial;
}

static void end_trial(Trial* trial)
{
    free(trial->input);
    free(trial->expected.audio);
    free(trial->found.audio);
}

static void compare(const Subject* subject, const Trial* trial, size_t block)
{
    for (size_t i = 0; i < trial->count; ++i) {
        if (trial->found.audio[i] != trial->expected.audio[i]) {
            fail_msg("setting %u, blocks of %zu: the audio differs at %.4f s", trial->setting,
                     block, (double)i / trial->rate_hz);
        }
    }
    for (size_t k = 0; k < 2; ++k) {
        for (uint32_t i = 0; i < subject->plugin->port_count; ++i) {
            if (trial->found.meters[k][i] != trial->expected.meters[k][i]) {
                fail_msg("setting %u, blocks of %zu: %s differs", trial->setting, block,
                         subject->plugin->ports[i].symbol);
            }
        }
    }
}

static void any_block_size_in_place_or_not(void** state)
{
    static const size_t blocks[] = {1, 17, 64, 1152, LONGEST_BLOCK, RANDOM_SIZES};
    const Subject* subject = *state;
    for (unsigned setting = 0; setting < rig_setting_count(subject); ++setting) {
        Trial trial = begin_trial(subject, setting);
        const size_t bytes = trial.count * sizeof(float);
        float* copy = memcpy(malloc(bytes), trial.input, bytes);
        for (size_t b = 0; b < AUS_COUNT(blocks); ++b) {
            const bool in_place = (b + setting) % 2;
            memcpy(trial.found.audio, trial.input, bytes);
            if (!in_place) {
                memset(trial.found.audio, 0xFF, bytes); // NaN, wherever nothing is written
            }
            Rig* rig = rig_new(subject, trial.rate_hz);
            play(rig, &trial, in_place ? trial.found.audio : copy, blocks[b], &trial.found);
            rig_free(rig);
            compare(subject, &trial, blocks[b]);
            assert_int_equal(memcmp(copy, trial.input, bytes), 0);
        }
        free(copy);
        end_trial(&trial);
    }
}

static void reactivation_forgets_everything(void** state)
{
    const Subject* subject = *state;
    for (unsigned setting = 0; setting < rig_setting_count(subject); ++setting) {
        Trial trial = begin_trial(subject, setting);
        Rig* rig = rig_new(subject, trial.rate_hz);

        // Other audio and other settings, stopped in the middle of a frame and of every fade.
        rig_use_setting(rig, setting + 2);
        rig_run_blocks(rig, trial.input + 333, trial.found.audio, trial.count - 777, 512);
        rig_use_setting(rig, setting + 3);
        rig->values[AUS_PORT_ENABLED] = 0.0F;
        rig_run(rig, trial.input, trial.found.audio, 7);

        rig_reactivate(rig);
        play(rig, &trial, trial.input, 256, &trial.found);
        rig_free(rig);
        compare(subject, &trial, 256);
        end_trial(&trial);
    }
}

static void an_empty_block_gives_the_meters(void** state)
{
    const Subject* subject = *state;
    Rig* rig = rig_new(subject, 48000);
    for (uint32_t i = 0; i < subject->plugin->port_count; ++i) {
        rig->values[i] = subject->plugin->ports[i].kind == AUS_METER ? NAN : rig->values[i];
    }
    rig_run(rig, NULL, NULL, 0);
    for (uint32_t i = 0; i < subject->plugin->port_count; ++i) {
        const AusPort* port = &subject->plugin->ports[i];
        assert_false(isnan(rig->values[i]));
        assert_true(!(port->flags & AUS_IDLES) || rig->values[i] == port->initial);
    }
    rig_free(rig);
}

static void rates_from_1_to_384_khz_and_no_others(void** state)
{
    static const double good_hz[] = {1000, 1999, 22050, 96000, 176400, 383999, 384000};
    static const double bad_hz[] = {0, 1, 999, 384001, 1e9, -48000, NAN, INFINITY};
    const Subject* subject = *state;
    for (size_t r = 0; r < AUS_COUNT(good_hz); ++r) {
        const size_t count = (size_t)(good_hz[r] / 2);
        float* input = rig_patient(good_hz[r], count);
        float* output = calloc(count, sizeof(float));
        Rig* rig = rig_new(subject, good_hz[r]);
        assert_non_null(rig);
        for (unsigned setting = 0; setting < rig_setting_count(subject); ++setting) {
            rig_use_setting(rig, setting);
            rig_run_blocks(rig, input, output, count, 4096);
            for (size_t i = 0; i < count; ++i) {
                assert_near(output[i], 0.0, 100.0);
            }
        }
        rig_free(rig);
        free(input);
        free(output);
    }
    for (size_t r = 0; r < AUS_COUNT(bad_hz); ++r) {
        assert_null(rig_new(subject, bad_hz[r]));
    }
}

static void bypass(const Subject* subject, unsigned setting)
{
    enum { RATE = 8000, COUNT = 5 * RATE, OFF = 3 * RATE + 123, ON = 4 * RATE };
    const double shortest_fade = 0.01 * RATE;
    float* input = rig_patient(RATE, COUNT);
    static float wet[COUNT];
    static float out[COUNT];
    Rig* rig = rig_new(subject, RATE);
    rig_use_setting(rig, setting);
    rig_run_blocks(rig, input, wet, COUNT, 64);
    const size_t latency = (size_t)rig->values[AUS_PORT_LATENCY];

    rig_reactivate(rig);
    rig_run_blocks(rig, input, out, OFF, 64);
    rig->values[AUS_PORT_ENABLED] = 0.0F;
    rig_run_blocks(rig, input + OFF, out + OFF, ON - OFF, 64);
    assert_int_equal(rig->values[AUS_PORT_LATENCY], latency);
    rig->values[AUS_PORT_ENABLED] = 1.0F;
    rig_run_blocks(rig, input + ON, out + ON, COUNT - ON, 64);
    rig_free(rig);

    // The output leaves one signal no faster than the shortest fade, and ends as the other.
    for (size_t i = OFF; i < COUNT; ++i) {
        const float dry = input[i - latency];
        const double age = (double)(i - (i < ON ? OFF : ON) + 1);
        const double reach = fabsf(wet[i] - dry) * fmin(age / shortest_fade, 1.0);
        assert_near(out[i], i < ON ? wet[i] : dry, reach + 1e-6);
        assert_true(age < 0.05 * RATE || out[i] == (i < ON ? dry : wet[i]));
    }
    free(input);
}

static void bypass_fades_and_keeps_the_latency(void** state)
{
    for (unsigned setting = 0; setting < rig_setting_count(*state); ++setting) {
        bypass(*state, setting);
    }
}

int main(int argc, char** argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_block_size_in_place_or_not),
        cmocka_unit_test(reactivation_forgets_everything),
        cmocka_unit_test(an_empty_block_gives_the_meters),
        cmocka_unit_test(rates_from_1_to_384_khz_and_no_others),
        cmocka_unit_test(bypass_fades_and_keeps_the_latency),
    };
    return rig_main(argc, argv, tests, AUS_COUNT(tests));
}
