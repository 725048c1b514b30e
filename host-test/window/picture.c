// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Draws a window to a PNG file, with no screen.

#include "host-test/window/rig.h"
#include "plugins/ui/scene.h"

#include <stdlib.h>

static int side(const char* text, int least)
{
    return (int)aus_clamp(strtof(text, NULL), (float)least, AUS_GREATEST_SIDE);
}

int main(int argc, char** argv)
{
    if (argc != 6) {
        fputs("usage: picture OUT.png WIDTH HEIGHT SECONDS 'heart ... scope ...' or 'lesson ...'\n",
              stderr);
        return AUS_EXIT_USAGE;
    }
    static AusView view;
    AusRig* rig = aus_rig_new(argv[5]);
    aus_view_init(&view, rig->kind);
    aus_rig_watch(rig, &view, strtod(argv[4], NULL));
    aus_rig_free(rig);

    cairo_surface_t* image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, side(argv[2], AUS_LEAST_WIDTH), side(argv[3], AUS_LEAST_HEIGHT));
    AusScene* scene = aus_scene_new();
    AusBox drawn[AUS_SCENE_BOXES];
    const bool done = scene && aus_scene_draw(scene, &view, image, true, drawn) > 0 &&
                      cairo_surface_write_to_png(image, argv[1]) == CAIRO_STATUS_SUCCESS;
    aus_scene_free(scene);
    cairo_surface_destroy(image);
    if (!done) {
        aus_complain("cannot write %s", argv[1]);
    }
    return done ? AUS_EXIT_DONE : AUS_EXIT_FAILED;
}
