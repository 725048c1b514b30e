// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the window's cmocka programs share.

#pragma once

#include "host-test/window/rig.h"
#include "plugins/ui/scene.h"

#include <dlfcn.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/// A binary of the built bundle, to dlclose().
static inline void* aus_load_binary(const char* name)
{
    char path[4096];
    snprintf(path, sizeof(path), "%s/lv2/auscult.lv2/%s", aus_rig_build(), name);
    void* library = dlopen(path, RTLD_NOW);
    assert_non_null(library);
    return library;
}

/// An empty view for that rig's window, the same one each time.
static inline AusView* aus_fresh_view(const AusRig* rig)
{
    static AusView view;
    memset(&view, 0, sizeof(view));
    aus_view_init(&view, rig->kind);
    return &view;
}

static inline AusView* aus_watch(const char* chain, double seconds)
{
    AusRig* rig = aus_rig_new(chain);
    AusView* view = aus_fresh_view(rig);
    aus_rig_watch(rig, view, seconds);
    aus_rig_free(rig);
    return view;
}

static inline cairo_surface_t* aus_draw_view(const AusView* view, int width, int height)
{
    cairo_surface_t* image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    AusScene* scene = aus_scene_new();
    AusBox drawn[AUS_SCENE_BOXES];
    assert_int_equal(aus_scene_draw(scene, view, image, true, drawn), 1);
    aus_scene_free(scene);
    return image;
}

static inline uint32_t aus_pixel(cairo_surface_t* image, int x, int y)
{
    const unsigned char* row =
        cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image);
    return ((const uint32_t*)row)[x] & 0xFFFFFF;
}

static inline int aus_count_colour(const AusView* view, AusBox box, uint32_t colour)
{
    const AusBox size = aus_plain_size(view->kind);
    cairo_surface_t* image = aus_draw_view(view, size.width, size.height);
    int count = 0;
    for (int i = 0; i < box.width * box.height; ++i) {
        count += aus_pixel(image, box.x + i % box.width, box.y + i / box.width) == colour;
    }
    cairo_surface_destroy(image);
    return count;
}
