// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/filter/bandpass.h"

#include "dsp/base/units.h"
#include "dsp/base/vector.h"

#include <complex.h>

#define ORDER AUS_BANDPASS_SECTIONS
#define HIGHEST_EDGE 0.49 // of the rate
#define NARROWEST_RATIO 1.1

// One of each conjugate pair. A pole p of the low-pass prototype becomes the roots of
// s^2 - p (top - bottom) s + top bottom.
static void place_poles(double bottom, double top, double complex* poles)
{
    for (size_t k = 0; k < ORDER / 2; ++k) {
        const double angle = AUS_PI * (double)(2 * k + 1) / (2 * ORDER);
        const double complex middle = 0.5 * (top - bottom) * (-cos(angle) + I * sin(angle));
        const double complex spread = csqrt(middle * middle - top * bottom);
        poles[2 * k] = middle + spread;
        poles[2 * k + 1] = middle - spread;
    }
}

// Of (width s)^4 / product (s - pole), at one pole.
static double complex residue(const double complex* poles, size_t which, double width)
{
    const double complex s = poles[which];
    double complex product = 1.0;
    for (size_t k = 0; k < ORDER; ++k) {
        product *= width * s / ((k == which ? 1.0 : s - poles[k]) * (s - conj(poles[k])));
    }
    return product;
}

void aus_bandpass_design(AusBandpass* filter, double low_hz, double high_hz, double rate_hz,
                         double offset)
{
    *filter = (AusBandpass){0};
    aus_butterworth_highpass(&filter->offset_filter, 1, AUS_OFFSET_EDGE_HZ, rate_hz);
    aus_biquad_settle(&filter->offset_filter, offset);

    const double top_hz = fmin(fmax(low_hz, high_hz), HIGHEST_EDGE * rate_hz);
    const double bottom_hz = fmin(fmin(low_hz, high_hz), top_hz / NARROWEST_RATIO);
    const double top = tan(AUS_PI * top_hz / rate_hz);
    const double bottom = tan(AUS_PI * bottom_hz / rate_hz);
    double complex poles[ORDER];
    place_poles(bottom, top, poles);

    // The bilinear transform turns r / (s - p) into -r / (1 + p) + weight / (1 - pole / z).
    for (size_t k = 0; k < ORDER; ++k) {
        const double complex p = poles[k];
        const double complex r = residue(poles, k, top - bottom);
        const double complex weight = 2.0 * r / (1.0 - p * p);
        const double complex pole = (1.0 + p) / (1.0 - p);
        filter->direct -= 2.0 * creal(r / (1.0 + p));
        filter->b0[k] = 2.0 * creal(weight);
        filter->b1[k] = -2.0 * creal(weight * conj(pole));
        filter->a1[k] = -2.0 * creal(pole);
        filter->a2[k] = creal(pole * conj(pole));
    }
}

// Two sections at once, which SSE2 and NEON both have room for.
typedef double Pair __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));

static void run(AusBandpass* filter, const float* in, float* out, size_t count)
{
    AusBandpass f = *filter;
    Pair* last = (Pair*)f.last;
    Pair* before = (Pair*)f.before;
    for (size_t i = 0; i < count; ++i) {
        const double x = aus_biquad_next(&f.offset_filter, in[i]);
        Pair parts[2];
        for (size_t k = 0; k < 2; ++k) {
            const Pair now = (x - ((Pair*)f.a2)[k] * before[k]) - ((Pair*)f.a1)[k] * last[k];
            parts[k] = ((Pair*)f.b0)[k] * now + ((Pair*)f.b1)[k] * last[k];
            before[k] = last[k];
            last[k] = now;
        }
        const Pair sum = parts[0] + parts[1];
        out[i] = (float)(f.direct * x + (sum[0] + sum[1]));
    }
    *filter = f;
}

#ifdef AUS_HAVE_AVX2

#include <immintrin.h>

// Each recursion waits for a single fused multiply-add a sample. For that, the offset filter's
// output is put in terms of its input: z1' = (b1 - a1 b0) x + z2 - a1 z1, and likewise z2'.
AUS_AVX2 static void run_avx2(AusBandpass* f, const float* in, float* out, size_t count)
{
    const AusBiquad offset = f->offset_filter;
    const double into_z1 = offset.b1 - offset.a1 * offset.b0;
    const double into_z2 = offset.b2 - offset.a2 * offset.b0;
    const double direct = f->direct;
    const __m256d b0 = _mm256_loadu_pd(f->b0);
    const __m256d b1 = _mm256_loadu_pd(f->b1);
    const __m256d a1 = _mm256_loadu_pd(f->a1);
    const __m256d a2 = _mm256_loadu_pd(f->a2);
    __m256d last = _mm256_loadu_pd(f->last);
    __m256d before = _mm256_loadu_pd(f->before);
    double z1 = offset.z1;
    double z2 = offset.z2;
#pragma GCC unroll 2
    for (size_t i = 0; i < count; ++i) {
        const double sample = in[i];
        const double x = fma(offset.b0, sample, z1);
        const double next_z1 = fma(-offset.a1, z1, fma(into_z1, sample, z2));
        z2 = fma(-offset.a2, z1, into_z2 * sample);
        z1 = next_z1;

        const __m256d now =
            _mm256_fnmadd_pd(a1, last, _mm256_fnmadd_pd(a2, before, _mm256_set1_pd(x)));
        const __m256d parts = _mm256_fmadd_pd(b0, now, b1 * last);
        const __m128d sum = _mm256_castpd256_pd128(parts) + _mm256_extractf128_pd(parts, 1);
        out[i] = (float)fma(direct, x, sum[0] + sum[1]);
        before = last;
        last = now;
    }
    _mm256_storeu_pd(f->last, last);
    _mm256_storeu_pd(f->before, before);
    f->offset_filter.z1 = z1;
    f->offset_filter.z2 = z2;
}

#else
#define run_avx2 run
#endif

void aus_bandpass_process(AusBandpass* filter, const float* in, float* out, size_t count)
{
    if (aus_use_avx2()) {
        run_avx2(filter, in, out, count);
    } else {
        run(filter, in, out, count);
    }
}
