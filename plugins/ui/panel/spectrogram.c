// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A short-time spectrum for each column of pixels. Columns are numbered from the start of the
// tape and kept in a ring, so scrolling computes only the new ones.

#include "plugins/ui/panel.h"

#include "dsp/base/fft.h"
#include "dsp/base/window.h"

#include <stdlib.h>

#define WINDOW_SAMPLES 96 // 48 ms
#define FFT_SIZE 256
#define BINS (FFT_SIZE * AUS_SPECTROGRAM_TOP_HZ / AUS_ANALYSIS_HZ)

// A level is a byte: LEVELS_A_DB steps for each dB above FLOOR_DB.
#define LEVELS 256
#define LEVELS_A_DB 1.6F
#define FLOOR_DB (-150.0F)

// The colours cover this range, downwards from a tone this far below the waveform's full scale.
#define RANGE_DB 48.0F
#define TOP_DB (-6.0F)

#define NO_COLUMN INT64_MIN

struct AusSpectrogram {
    AusFft* fft;
    float window[WINDOW_SAMPLES];

    // What the ring was made for.
    int width, height;
    double span_s;
    uint32_t take;

    int64_t* numbers; // of the column in each slot, if all its signal was there
    uint8_t* levels;  // row after row
};

AusSpectrogram* aus_spectrogram_new(void)
{
    AusSpectrogram* self = calloc(1, sizeof(AusSpectrogram));
    AusFft* fft = self ? aus_fft_new(AUS_FFT_REAL_FORWARD, FFT_SIZE) : NULL;
    if (!fft) {
        free(self);
        return NULL;
    }
    self->fft = fft;
    for (int i = 0; i < WINDOW_SAMPLES; ++i) { // scaled so that a tone reads its amplitude
        const double position = (2.0 * i + 1.0) / WINDOW_SAMPLES - 1.0;
        self->window[i] = (float)(aus_window_hann(position) * 4.0 / WINDOW_SAMPLES);
    }
    return self;
}

void aus_spectrogram_free(AusSpectrogram* spectrogram)
{
    if (spectrogram) {
        aus_fft_free(spectrogram->fft);
        free(spectrogram->numbers);
        free(spectrogram->levels);
        free(spectrogram);
    }
}

static bool fit_ring(AusSpectrogram* self, const AusTimeline* line, uint32_t take)
{
    const AusBox box = line->box;
    if (box.width != self->width || box.height != self->height || line->span_s != self->span_s ||
        take != self->take) {
        free(self->numbers);
        free(self->levels);
        self->numbers = malloc((size_t)box.width * sizeof(int64_t));
        self->levels = malloc((size_t)box.width * (size_t)box.height);
        self->width = box.width;
        self->height = box.height;
        self->span_s = line->span_s;
        self->take = take;
        for (int i = 0; self->numbers && i < box.width; ++i) {
            self->numbers[i] = NO_COLUMN;
        }
    }
    return self->numbers && self->levels;
}

static bool find_levels(AusSpectrogram* self, const AusTape* tape, double time_s, float* levels)
{
    float* samples = self->fft->real;
    const int64_t first = llround(time_s * AUS_ANALYSIS_HZ) - WINDOW_SAMPLES / 2;
    if (!aus_tape_read(tape, AUS_TRACK_SIGNAL, first, WINDOW_SAMPLES, samples)) {
        return false;
    }
    for (int i = 0; i < WINDOW_SAMPLES; ++i) {
        samples[i] *= self->window[i];
    }
    aus_fft_run(self->fft);
    for (int bin = 0; bin <= BINS; ++bin) {
        const float db = aus_gain_to_db(cabsf(self->fft->spectrum[bin]));
        levels[bin] = aus_clamp((db - FLOOR_DB) * LEVELS_A_DB, 0.0F, LEVELS - 1);
    }
    return true;
}

static int slot_of(const AusSpectrogram* self, int64_t number)
{
    return (int)((number % self->width + self->width) % self->width);
}

static void compute_column(AusSpectrogram* self, const AusTape* tape, int64_t number)
{
    const int slot = slot_of(self, number);
    float levels[BINS + 1] = {0};
    const double time_s = ((double)number + 0.5) * self->span_s / self->width;
    self->numbers[slot] = find_levels(self, tape, time_s, levels) ? number : NO_COLUMN;
    for (int row = 0; row < self->height; ++row) {
        const float place = ((float)(self->height - row) - 0.5F) / (float)self->height * (int)BINS;
        const int bin = (int)place;
        self->levels[row * self->width + slot] =
            (uint8_t)(levels[bin] + (place - (float)bin) * (levels[bin + 1] - levels[bin]));
    }
}

static void mix_palette(const AusTheme* theme, float full_scale, uint32_t* palette)
{
    const int last = (int)AUS_COUNT(theme->heat) - 1;
    const float faintest_db = aus_gain_to_db(full_scale) + TOP_DB - RANGE_DB;
    palette[0] = theme->heat[0]; // silence, however far the scale has come down
    for (int level = 1; level < LEVELS; ++level) {
        const float share = ((float)level / LEVELS_A_DB + FLOOR_DB - faintest_db) / RANGE_DB;
        const float place = aus_clamp(share, 0.0F, 0.999F) * (float)last;
        const int stop = (int)place;
        palette[level] =
            aus_colour_mix(theme->heat[stop], theme->heat[stop + 1], place - (float)stop);
    }
}

// Paints columns whose slots follow one another.
static void paint_run(const AusSpectrogram* self, const uint32_t* palette, int slot, int count,
                      uint32_t* pixels, int stride)
{
    for (int row = 0; row < self->height; ++row) {
        const uint8_t* levels = self->levels + row * self->width + slot;
        uint32_t* out = pixels + row * stride;
        for (int i = 0; i < count; ++i) {
            out[i] = palette[levels[i]];
        }
    }
}

void aus_draw_spectrogram(const AusEasel* easel, AusSpectrogram* spectrogram)
{
    const AusTape* tape = aus_view_tape(easel->view);
    const AusTimeline line = aus_view_timeline(easel->view, easel->layout->spectrogram);
    if (!fit_ring(spectrogram, &line, tape->take)) {
        aus_pen_fill(easel->pen, line.box, easel->pen->theme->paper);
        return;
    }
    uint32_t palette[LEVELS];
    mix_palette(easel->pen->theme, easel->view->full_scale, palette);
    int stride = 0;
    uint32_t* pixels = aus_pen_raster(easel->pen, line.box, &stride);
    const int width = line.box.width;
    const int64_t first = llround(line.start_s / line.span_s * width);
    for (int x = 0; x < width; ++x) {
        if (spectrogram->numbers[slot_of(spectrogram, first + x)] != first + x) {
            compute_column(spectrogram, tape, first + x);
        }
    }
    const int oldest = slot_of(spectrogram, first);
    paint_run(spectrogram, palette, oldest, width - oldest, pixels, stride);
    paint_run(spectrogram, palette, 0, oldest, pixels + width - oldest, stride);
    cairo_surface_mark_dirty(cairo_get_target(easel->pen->cr));
}
