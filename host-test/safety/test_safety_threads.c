// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Instances that are made, run and freed on several threads at once do not disturb each other.

#include "host-test/safety/rig.h"

#include "dsp/base/units.h"
#include "plugins/inline/display.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { THREADS = 8, EACH = 4, RATE = 4000, COUNT = 5 * RATE };

typedef struct {
    const Subject* subject;
    const float* input;
    pthread_barrier_t* start;
    float outputs[EACH][COUNT];
    float values[EACH][AUS_MAX_PORTS];
} Job;

static void* work(void* argument)
{
    Job* job = argument;
    if (job->start) {
        pthread_barrier_wait(job->start);
    }
    Rig* rigs[EACH];
    for (unsigned k = 0; k < EACH; ++k) {
        rigs[k] = rig_new(job->subject, RATE);
    }
    for (unsigned k = 0; k < EACH; ++k) {
        rig_use_setting(rigs[k], k);
        rig_run_blocks(rigs[k], job->input, job->outputs[k], COUNT, 64);
        memcpy(job->values[k], rigs[k]->values, sizeof(job->values[k]));
        rig_free(rigs[k]);
    }
    return NULL;
}

static void thirty_two_instances_on_eight_threads(void** state)
{
    float* input = rig_patient(RATE, COUNT);
    Job* jobs = calloc(THREADS + 1, sizeof(Job));
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, THREADS);
    pthread_t threads[THREADS];
    for (size_t t = 0; t <= THREADS; ++t) {
        jobs[t].subject = *state;
        jobs[t].input = input;
        jobs[t].start = t < THREADS ? &start : NULL;
    }
    for (size_t t = 0; t < THREADS; ++t) {
        assert_int_equal(pthread_create(&threads[t], NULL, work, &jobs[t]), 0);
    }
    for (size_t t = 0; t < THREADS; ++t) {
        pthread_join(threads[t], NULL);
    }
    const Job* alone = &jobs[THREADS];
    work(&jobs[THREADS]);
    for (size_t t = 0; t < THREADS; ++t) {
        assert_memory_equal(jobs[t].outputs, alone->outputs, sizeof(alone->outputs));
        assert_memory_equal(jobs[t].values, alone->values, sizeof(alone->values));
    }
    pthread_barrier_destroy(&start);
    free(jobs);
    free(input);
}

typedef struct {
    const AusInlineInterface* display;
    void* handle;
    atomic_bool stop;
    atomic_size_t pictures;
} Painter;

static void* paint(void* argument)
{
    Painter* painter = argument;
    do {
        painter->pictures += painter->display->render(painter->handle, 100, 60) != NULL;
    } while (!painter->stop);
    return NULL;
}

// A host draws an inline display on its own thread, whatever the audio thread is doing.
static void drawing_leaves_the_audio_alone(void** state)
{
    const Subject* subject = *state;
    float* input = rig_patient(RATE, COUNT);
    static float expected[COUNT];
    static float found[COUNT];
    Rig* rig = rig_new(subject, RATE);
    rig_run_blocks(rig, input, expected, COUNT, 64);
    rig_reactivate(rig);

    Painter painter = {.handle = rig->handle};
    painter.display = subject->featured ? subject->lv2->extension_data(AUS_INLINE_INTERFACE) : NULL;
    pthread_t thread;
    const bool drawn = painter.display && pthread_create(&thread, NULL, paint, &painter) == 0;
    rig_run_blocks(rig, input, found, COUNT, 64);
    if (drawn) {
        painter.stop = true;
        pthread_join(thread, NULL);
    }
    rig_free(rig);
    free(input);
    assert_true(!painter.display || painter.pictures > 0);
    assert_memory_equal(found, expected, sizeof(found));
}

static void* plan_as_a_stranger(void* stop)
{
    static float samples[1024];
    for (int size = 2; !*(atomic_bool*)stop; size = 2 + size % 1000) {
        fftwf_destroy_plan(fftwf_plan_r2r_1d(size, samples, samples, FFTW_R2HC, FFTW_ESTIMATE));
    }
    return NULL;
}

// With a shared FFTW, the host's other plugins use the same planner and do not take our lock.
static void others_may_plan_transforms_meanwhile(void** state)
{
    atomic_bool stop = false;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, plan_as_a_stranger, &stop), 0);
    for (int i = 0; i < 50; ++i) {
        Rig* rig = rig_new(*state, RATE);
        assert_non_null(rig->handle);
        rig_free(rig);
    }
    stop = true;
    pthread_join(thread, NULL);
}

int main(int argc, char** argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thirty_two_instances_on_eight_threads),
        cmocka_unit_test(drawing_leaves_the_audio_alone),
        cmocka_unit_test(others_may_plan_transforms_meanwhile),
    };
    return rig_main(argc, argv, tests, AUS_COUNT(tests));
}
