// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The inline displays, through the built binary as Ardour and Carla use it.

#include "host-test/window/check.h"

#include "plugins/inline/extension.h"

#include <pthread.h>
#include <stdatomic.h>

#define SECONDS 8
#define SAMPLES ((size_t)SECONDS * AUS_RIG_HZ)
#define WIDTH 120
#define HEIGHT 75

static const char* const displayed[] = {"envelope", "gate", "scope", "split"};
static void* library;
static float patient[SAMPLES];

typedef struct {
    const LV2_Descriptor* descriptor;
    const AusInlineInterface* display;
    LV2_Handle handle;
    int requests;
    atomic_bool done;
} Hosted;

static void queue_draw(void* hosted)
{
    ++((Hosted*)hosted)->requests;
}

static void start(Hosted* hosted, const char* name, bool with_feature)
{
    const LV2_Descriptor_Function describe =
        (LV2_Descriptor_Function)dlsym(library, "lv2_descriptor");
    uint32_t index = 0;
    while (strcmp(describe(index)->URI + strlen(AUS_URI_PREFIX), name) != 0) {
        ++index;
    }
    AusInlineHost host = {hosted, queue_draw};
    const LV2_Feature feature = {AUS_INLINE_QUEUE_DRAW, &host};
    const LV2_Feature* features[] = {with_feature ? &feature : NULL, NULL};
    *hosted = (Hosted){.descriptor = describe(index)};
    hosted->display = hosted->descriptor->extension_data(AUS_INLINE_INTERFACE);
    hosted->handle = hosted->descriptor->instantiate(hosted->descriptor, AUS_RIG_HZ, "", features);
    hosted->descriptor->activate(hosted->handle);
}

// In place, and the audio must come out as it went in.
static void play(Hosted* hosted, size_t block)
{
    static float signal[SAMPLES];
    memcpy(signal, patient, sizeof(signal));
    for (size_t done = 0; done < SAMPLES; done += block) {
        hosted->descriptor->connect_port(hosted->handle, AUS_PORT_IN, signal + done);
        hosted->descriptor->connect_port(hosted->handle, AUS_PORT_OUT, signal + done);
        hosted->descriptor->run(hosted->handle, (uint32_t)aus_min_size(block, SAMPLES - done));
    }
    assert_memory_equal(signal, patient, sizeof(signal));
}

static void snap(Hosted* hosted, uint32_t* pixels)
{
    const AusInlineImage* image = hosted->display->render(hosted->handle, WIDTH, 200);
    assert_true(image->width == WIDTH && image->height == HEIGHT && image->stride == 4 * WIDTH);
    memcpy(pixels, image->pixels, sizeof(uint32_t) * WIDTH * HEIGHT);
}

static void a_heart_changes_the_picture_alike_at_any_block_size(void** state)
{
    (void)state;
    static uint32_t empty[WIDTH * HEIGHT], first[WIDTH * HEIGHT], second[WIDTH * HEIGHT];
    for (size_t i = 0; i < AUS_COUNT(displayed); ++i) {
        Hosted hosted;
        start(&hosted, displayed[i], true);
        snap(&hosted, empty);
        play(&hosted, 8192);
        snap(&hosted, first);
        assert_in_range(hosted.requests, 10 * SECONDS, 25 * SECONDS);
        int changed = 0;
        for (size_t k = 0; k < AUS_COUNT(first); ++k) {
            assert_int_equal(first[k] >> 24, 0xFF);
            changed += first[k] != empty[k];
        }
        assert_true(changed > 300);

        hosted.descriptor->activate(hosted.handle);
        snap(&hosted, second);
        assert_memory_equal(second, empty, sizeof(empty));
        play(&hosted, 37);
        snap(&hosted, second);
        assert_memory_equal(second, first, sizeof(first));
        hosted.descriptor->cleanup(hosted.handle);
    }
}

static void* render_at_every_size(void* argument)
{
    Hosted* hosted = argument;
    bool fits = true;
    for (uint32_t i = 0; i < 400 || !hosted->done; ++i) {
        const uint32_t width = i * 7 % 211;
        const uint32_t height = i % 97;
        const AusInlineImage* image = hosted->display->render(hosted->handle, width, height);
        fits &= image ? image->width == (int)width && image->height <= (int)height
                      : width == 0 || height == 0;
    }
    return fits ? argument : NULL;
}

static void it_is_drawn_at_any_size_while_the_audio_runs(void** state)
{
    (void)state;
    for (size_t i = 0; i < AUS_COUNT(displayed); ++i) {
        Hosted hosted;
        pthread_t thread = 0;
        void* result = NULL;
        start(&hosted, displayed[i], true);
        assert_int_equal(pthread_create(&thread, NULL, render_at_every_size, &hosted), 0);
        play(&hosted, 128);
        hosted.done = true;
        pthread_join(thread, &result);
        assert_non_null(result);
        hosted.descriptor->cleanup(hosted.handle);
    }
}

static void there_is_none_without_the_feature_or_a_picture(void** state)
{
    (void)state;
    Hosted hosted;
    start(&hosted, "gate", false);
    play(&hosted, 256);
    assert_null(hosted.display->render(hosted.handle, WIDTH, HEIGHT));
    hosted.descriptor->cleanup(hosted.handle);

    start(&hosted, "features", true);
    play(&hosted, 256);
    assert_true(!hosted.display && hosted.requests == 0);
    hosted.descriptor->cleanup(hosted.handle);
}

int main(void)
{
    AusRig* rig = aus_rig_new("heart split_pattern=fixed split=50 scope");
    aus_chain_process(rig->chain, patient, patient, SAMPLES);
    aus_rig_free(rig);
    library = aus_load_binary("auscult.so");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_heart_changes_the_picture_alike_at_any_block_size),
        cmocka_unit_test(it_is_drawn_at_any_size_while_the_audio_runs),
        cmocka_unit_test(there_is_none_without_the_feature_or_a_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
