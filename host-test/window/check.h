// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the window's cmocka programs share.

#pragma once

#include "host-test/window/rig.h"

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
