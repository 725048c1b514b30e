// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The whole picture, on any image surface. It remembers what it has drawn, and draws again only
// the panels that have changed.

#pragma once

#include "plugins/ui/view.h"

#define AUS_SCENE_BOXES (AUS_TILE_COUNT + 6)

typedef struct AusScene AusScene;

/// NULL when out of memory.
AusScene* aus_scene_new(void);
void aus_scene_free(AusScene* scene);

/// `image` is RGB24, of a size that aus_layout() takes. Without `all` it holds the last picture,
/// and nothing but time has moved the view since. Writes the boxes that were drawn to `drawn`, and
/// returns how many.
int aus_scene_draw(AusScene* scene, const AusView* view, cairo_surface_t* image, bool all,
                   AusBox drawn[AUS_SCENE_BOXES]);

/// A pen for that image and view, as the scene itself draws with. Destroy its `cr`.
AusPen aus_scene_pen(const AusView* view, cairo_surface_t* image, double unit);
