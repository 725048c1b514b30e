// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/scene.h"

#include "plugins/ui/panel.h"

#include <stdlib.h>
#include <string.h>

// Numbers that change faster than this cannot be read.
#define READINGS_S 0.25

// The side panels follow each S2, and in between catch up with frames from before the opening.
#define SIDE_S 1.0

struct AusScene {
    AusSpectrogram* spectrogram;
    AusTfr* tfr;
    double readings_at_s;
    double side_at_s;
    double s2_start_s;
    bool s2_whole;
    uint64_t portrait;
    char caption[AUS_CAPTION_BYTES];
};

AusScene* aus_scene_new(void)
{
    AusScene* scene = calloc(1, sizeof(AusScene));
    if (!scene) {
        return NULL;
    }
    scene->spectrogram = aus_spectrogram_new();
    scene->tfr = aus_tfr_new();
    if (!scene->spectrogram || !scene->tfr) {
        aus_scene_free(scene);
        return NULL;
    }
    return scene;
}

void aus_scene_free(AusScene* scene)
{
    if (scene) {
        aus_spectrogram_free(scene->spectrogram);
        aus_tfr_free(scene->tfr);
        free(scene);
    }
}

static void draw_strip(AusScene* scene, const AusEasel* easel, bool all)
{
    const AusPen pen = {easel->pen->cr, easel->pen->theme, easel->layout->strip_unit};
    const AusEasel strip = {&pen, easel->view, easel->layout};
    if (all) {
        aus_draw_strip_frame(&strip);
    }
    aus_draw_strip(&strip, scene->spectrogram);
}

// Each of the next two writes the boxes that it has drawn, and returns how many.

static int draw_measures(AusScene* scene, const AusEasel* easel, bool all, AusBox* drawn)
{
    const AusView* view = easel->view;
    const AusLayout* layout = easel->layout;
    int count = 0;
    const AusSplit* s2 = aus_view_s2(view);
    const double s2_start_s = s2 ? s2->s2_start_s : -1.0;
    const bool next_s2 = all || s2_start_s != scene->s2_start_s;
    scene->s2_start_s = s2_start_s;
    if ((next_s2 || !scene->s2_whole) && layout->s2.width > 0) {
        scene->s2_whole = aus_draw_s2(easel, scene->tfr);
        drawn[count++] = layout->s2;
    }
    if (next_s2 || fabs(view->end_s - scene->side_at_s) >= SIDE_S) {
        aus_draw_splits(easel);
        scene->side_at_s = view->end_s;
        drawn[count++] = layout->splits;
    }
    if (next_s2 || fabs(view->end_s - scene->readings_at_s) >= READINGS_S) {
        for (AusTile tile = 0; tile < AUS_TILE_COUNT; ++tile) {
            if (aus_tile_shown(easel, tile)) {
                aus_draw_tile(easel, tile);
                drawn[count++] = layout->tiles[tile];
            }
        }
        scene->readings_at_s = view->end_s;
    }
    return count;
}

static int draw_findings(AusScene* scene, const AusEasel* easel, bool all, AusBox* drawn)
{
    int count = 0;
    const AusPortrait* shown = &aus_view_tape(easel->view)->portrait;
    const uint64_t portrait = (uint64_t)shown->take << 32U | shown->serial;
    if (all || portrait != scene->portrait) {
        aus_draw_beat(easel);
        scene->portrait = portrait;
        drawn[count++] = easel->layout->beat;
    }
    char caption[AUS_CAPTION_BYTES];
    aus_caption(easel->view, caption);
    if (all || strcmp(caption, scene->caption) != 0) {
        aus_draw_sentence(easel);
        memcpy(scene->caption, caption, strlen(caption) + 1);
        drawn[count++] = easel->layout->sentence;
    }
    return count;
}

static int draw_panels(AusScene* scene, const AusEasel* easel, bool all, AusBox* drawn)
{
    int count = 0;
    draw_strip(scene, easel, all);
    drawn[count++] = easel->layout->moving;
    count += draw_measures(scene, easel, all, drawn + count);
    count += draw_findings(scene, easel, all, drawn + count);
    if (aus_view_simulates(easel->view)) {
        aus_draw_breath(easel);
        drawn[count++] = easel->layout->breath;
    }
    return count;
}

AusPen aus_scene_pen(const AusView* view, cairo_surface_t* image, double unit)
{
    const AusPen pen = {cairo_create(image), aus_theme(view->dark), unit};

    // Coloured fringes suit one kind of screen, and no projector or screenshot.
    cairo_font_options_t* options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(pen.cr, options);
    cairo_font_options_destroy(options);
    return pen;
}

int aus_scene_draw(AusScene* scene, const AusView* view, cairo_surface_t* image, bool all,
                   AusBox drawn[AUS_SCENE_BOXES])
{
    if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS) {
        return 0;
    }
    const AusLayout layout = aus_layout(view->kind, cairo_image_surface_get_width(image),
                                        cairo_image_surface_get_height(image));
    const AusPen pen = aus_scene_pen(view, image, layout.unit);
    const AusEasel easel = {&pen, view, &layout};
    if (all) {
        aus_pen_fill(&pen, layout.whole, pen.theme->backdrop);
        (view->kind == AUS_SCOPE_WINDOW ? aus_draw_toolbar : aus_draw_controls)(&easel);
    }
    const int count = view->controls.choosing ? 0 : draw_panels(scene, &easel, all, drawn);
    cairo_destroy(pen.cr);
    if (all) {
        drawn[0] = layout.whole;
    }
    return all ? 1 : count;
}
