// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/base/fft.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

// The core's only static data. FFTW's planner is global and not thread-safe.
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

#ifdef AUS_SHARED_FFTW

// The host and its other plugins use the same planner, and know nothing of our lock. FFTW is asked
// for one of its own, and is never cleaned up, which would destroy their plans.
__attribute__((constructor)) static void share_planner(void)
{
    fftwf_make_planner_thread_safe();
}

static void count_plans(int change)
{
    (void)change;
}

#else

// What the planner keeps is released with the last plan, so that unloading leaks nothing.
static void count_plans(int change)
{
    static int count;
    count += change;
    if (count == 0) {
        fftwf_cleanup();
    }
}

#endif

static void* aligned_zeros(size_t bytes)
{
    void* memory = fftwf_malloc(bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

// FFTW_ESTIMATE picks the same algorithm every time, so that results repeat to the bit.
static fftwf_plan make_plan(const AusFft* fft, AusFftKind kind)
{
    const int size = (int)fft->size;
    switch (kind) {
    case AUS_FFT_REAL_FORWARD:
        return fftwf_plan_dft_r2c_1d(size, fft->real, fft->spectrum, FFTW_ESTIMATE);
    case AUS_FFT_REAL_INVERSE:
        return fftwf_plan_dft_c2r_1d(size, fft->spectrum, fft->real, FFTW_ESTIMATE);
    case AUS_FFT_COMPLEX_FORWARD:
        return fftwf_plan_dft_1d(size, fft->signal, fft->spectrum, FFTW_FORWARD, FFTW_ESTIMATE);
    default:
        return fftwf_plan_dft_1d(size, fft->spectrum, fft->signal, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
}

AusFft* aus_fft_new(AusFftKind kind, size_t size)
{
    AusFft* fft = size >= 2 && (size & (size - 1)) == 0 ? calloc(1, sizeof(AusFft)) : NULL;
    if (!fft) {
        return NULL;
    }
    fft->size = size;
    if (kind == AUS_FFT_REAL_FORWARD || kind == AUS_FFT_REAL_INVERSE) {
        fft->real = aligned_zeros(size * sizeof(float));
        fft->spectrum = aligned_zeros((size / 2 + 1) * sizeof(float complex));
    } else {
        fft->signal = aligned_zeros(size * sizeof(float complex));
        fft->spectrum = aligned_zeros(size * sizeof(float complex));
    }
    if (fft->spectrum && (fft->real || fft->signal)) {
        pthread_mutex_lock(&planner_lock);
        fft->plan = make_plan(fft, kind);
        count_plans(fft->plan != NULL);
        pthread_mutex_unlock(&planner_lock);
    }
    if (!fft->plan) {
        aus_fft_free(fft);
        return NULL;
    }
    return fft;
}

void aus_fft_free(AusFft* fft)
{
    if (!fft) {
        return;
    }
    if (fft->plan) {
        pthread_mutex_lock(&planner_lock);
        fftwf_destroy_plan(fft->plan);
        count_plans(-1);
        pthread_mutex_unlock(&planner_lock);
    }
    fftwf_free(fft->real);
    fftwf_free(fft->signal);
    fftwf_free(fft->spectrum);
    free(fft);
}

void aus_fft_run(AusFft* fft)
{
    fftwf_execute(fft->plan);
}
