// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <string.h>

#define SOUND_TYPE 17.0
#define GAP_TYPE 13.0
#define MARK_HEIGHT 6.0

// The distance between sounds, in units, that their names need; and their numbers alone.
#define ROOM_FOR_NAMES 27.0
#define ROOM_FOR_NUMBERS 13.0

// A gap's name may reach half a short sound into those on either side.
#define OVERHANG_S 0.09

// The gap at the left edge follows a sound that lies at most this long before it.
#define LONGEST_GAP_S 4.0

typedef struct {
    AusPhase phase;
    double start_s;
    double end_s;
} Band;

// From an S1 to its S2, in units: a third of a second at rest, and less in a fast heart.
static double sound_spacing(const AusEasel* easel)
{
    const AusTapeFrame* frame = aus_view_frame(easel->view);
    const double period_s = frame ? 60.0 / frame->findings.heart_rate_bpm : NAN;
    const double second = easel->layout->plots.width / easel->pen->unit / easel->view->span_s;
    return second * fmin(0.33, 0.45 * period_s);
}

// S1's mark is solid and S2's is a double line, so that they differ without colour or a name.
static void mark_sound(const AusEasel* easel, AusPhase phase, AusBox band, bool whole)
{
    const AusPen* pen = easel->pen;
    const uint32_t colour = phase == AUS_S1 ? pen->theme->s1 : pen->theme->s2;
    const int third = aus_pen_pixels(pen, MARK_HEIGHT / 3);
    const AusBox mark = {band.x, band.y - 3 * third, band.width, 3 * third};
    aus_pen_fill(pen, mark, colour);
    if (phase == AUS_S2) {
        aus_pen_fill(pen, (AusBox){mark.x, mark.y + third, mark.width, third}, pen->theme->paper);
    }
    const double spacing = sound_spacing(easel);
    if (whole && spacing >= ROOM_FOR_NUMBERS) {
        const char* name = phase == AUS_S1 ? "S1" : "S2";
        aus_pen_text(pen, band.x + band.width / 2.0, easel->layout->phases.y + 10 * pen->unit,
                     (AusType){SOUND_TYPE, true, colour, AUS_CENTRE},
                     name + (spacing < ROOM_FOR_NAMES));
    }
}

static void name_gap(const AusPen* pen, AusPhase phase, AusBox band, double overhang)
{
    static const char* const names[][2] = {{"systole", "sys"}, {"diastole", "dia"}};
    const AusType type = {GAP_TYPE, false, pen->theme->soft_ink, AUS_CENTRE};
    for (size_t i = 0; i < 2 && band.width + overhang > GAP_TYPE * pen->unit; ++i) {
        const char* name = names[phase == AUS_DIASTOLE][i];
        if (aus_pen_text_width(pen, type, name) <= band.width + overhang) {
            aus_pen_text(pen, band.x + band.width / 2.0, aus_box_bottom(band) - 9 * pen->unit, type,
                         name);
            return;
        }
    }
}

// The washes go on first, and then the names, which may be wider than their bands.
static void draw_band(const AusEasel* easel, Band band, bool names)
{
    const AusTheme* theme = easel->pen->theme;
    const AusTimeline line = aus_view_timeline(easel->view, easel->layout->waveform);
    AusBox box = line.box;
    box.x = aus_timeline_pixel(&line, band.start_s);
    box.width = aus_timeline_pixel(&line, band.end_s) - box.x;
    if (box.width <= 0 || band.phase < AUS_S1 || band.phase > AUS_DIASTOLE) {
        return;
    }
    const bool inside = box.x > line.box.x && aus_box_right(box) < aus_box_right(line.box);
    if (!names && band.phase != AUS_DIASTOLE) {
        const uint32_t washes[] = {0, theme->s1_wash, theme->systole_wash, theme->s2_wash};
        aus_pen_fill(easel->pen, (AusBox){box.x, box.y, box.width, 1}, washes[band.phase]);
    } else if (names && aus_phase_is_sound(band.phase)) {
        mark_sound(easel, band.phase, box, inside || box.width > 24 * easel->pen->unit);
    } else if (names) {
        name_gap(easel->pen, band.phase, box,
                 inside ? OVERHANG_S * line.box.width / line.span_s : 0.0);
    }
}

// Frame `number` as the detector last named it: settled if it has got that far, or else predicted.
static AusStretch stretch_of(const AusTape* tape, int64_t number)
{
    const AusTapeFrame* later = aus_tape_at(tape, number - 1 + AUS_LOOKAHEAD_FRAMES);
    const AusTapeFrame* earlier = aus_tape_at(tape, number - 1);
    if (later) {
        return later->detection.heart ? later->detection.settled : (AusStretch){0};
    }
    return earlier && earlier->detection.heart ? earlier->detection.live : (AusStretch){0};
}

// From the last sound that has been given out up to the present.
static void draw_unfinished(const AusEasel* easel, Band band, bool names)
{
    const AusTape* tape = aus_view_tape(easel->view);
    const double first = fmax(floor(band.start_s / AUS_FRAME_S) + 1, (double)aus_tape_begin(tape));
    for (int64_t number = (int64_t)fmin(first, (double)tape->end); number < tape->end; ++number) {
        const AusStretch stretch = stretch_of(tape, number);
        if (stretch.to != band.phase) {
            band.end_s =
                ((double)number + (stretch.from != stretch.to ? stretch.edge : 0.0)) * AUS_FRAME_S;
            draw_band(easel, band, names);
            band = (Band){stretch.to, band.end_s, 0.0};
        }
    }
    band.end_s = (double)tape->end * AUS_FRAME_S;
    draw_band(easel, band, names);
}

static void draw_bands(const AusEasel* easel, bool names)
{
    if (aus_view_hides(easel->view)) {
        return;
    }
    const AusTape* tape = aus_view_tape(easel->view);
    Band gap = {AUS_NO_PHASE, 0.0, 0.0};
    const double first_s = easel->view->end_s - easel->view->span_s - LONGEST_GAP_S;
    for (int64_t number = (int64_t)(first_s / AUS_FRAME_S); number < tape->end; ++number) {
        const AusTapeFrame* frame = aus_tape_at(tape, number);
        if (frame && aus_phase_is_sound(frame->sound.phase)) {
            const AusSound* sound = &frame->sound;
            gap.end_s = sound->start_s;
            if (sound->joined) {
                draw_band(easel, gap, names);
            }
            draw_band(easel, (Band){sound->phase, sound->start_s, sound->end_s}, names);
            gap = (Band){aus_phase_next(sound->phase), sound->end_s, 0.0};
        }
    }
    draw_unfinished(easel, gap, names);
}

static void copy_down(const AusPen* pen, AusBox row, int top, int bottom)
{
    int stride = 0;
    uint32_t* pixels = aus_pen_raster(pen, row, &stride);
    for (int y = top; y < bottom; ++y) {
        memcpy(pixels + (y - row.y) * stride, pixels, (size_t)row.width * sizeof(uint32_t));
    }
    cairo_surface_mark_dirty(cairo_get_target(pen->cr));
}

// The washes are drawn on one row and copied, which is much faster than filling tall, thin boxes.
void aus_draw_phases(const AusEasel* easel)
{
    const AusBox waveform = easel->layout->waveform;
    const AusBox envelope = easel->layout->envelope;
    const AusBox row = {waveform.x, waveform.y, waveform.width, 1};
    aus_pen_fill(easel->pen, row, easel->pen->theme->paper);
    draw_bands(easel, false);
    copy_down(easel->pen, row, waveform.y + 1, aus_box_bottom(waveform));
    copy_down(easel->pen, row, envelope.y, aus_box_bottom(envelope));
    draw_bands(easel, true);
}
