// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What a plugin and its window say to each other. Each message is an atom whose type is one of
// these URIs. Both ends come in one bundle, so a frame travels as the bytes of its struct.

#pragma once

#include "plugins/plugin.h"

#include <lv2/atom/atom.h>
#include <lv2/urid/urid.h>

/// A window's URI is its plugin's and this.
#define AUS_WINDOW_URI_END "#window"

/// From the window, as an AusWindowMessage: it has opened and has nothing yet; it is still open; it
/// closes.
#define AUS_MESSAGE_OPEN AUS_URI_PREFIX "scope#Open"
#define AUS_MESSAGE_RENEW AUS_URI_PREFIX "scope#Renew"
#define AUS_MESSAGE_CLOSE AUS_URI_PREFIX "scope#Close"

/// To the window: an AusTapeFrame; an AusPortrait.
#define AUS_MESSAGE_FRAME AUS_URI_PREFIX "scope#Frame"
#define AUS_MESSAGE_PORTRAIT AUS_URI_PREFIX "scope#Portrait"

/// A window that has not renewed for this much audio is taken to have gone.
#define AUS_LEASE_S 3.0

/// The body means nothing. It is there because Carla drops an atom that has none.
typedef struct {
    LV2_Atom atom;
    uint64_t body;
} AusWindowMessage;

static inline AusWindowMessage aus_window_message(LV2_URID type)
{
    return (AusWindowMessage){.atom = {sizeof(uint64_t), type}};
}

typedef struct {
    LV2_URID open;
    LV2_URID renew;
    LV2_URID close;
    LV2_URID frame;
    LV2_URID portrait;
} AusMessageTypes;

static inline AusMessageTypes aus_message_types(const LV2_URID_Map* map)
{
    return (AusMessageTypes){
        .open = map->map(map->handle, AUS_MESSAGE_OPEN),
        .renew = map->map(map->handle, AUS_MESSAGE_RENEW),
        .close = map->map(map->handle, AUS_MESSAGE_CLOSE),
        .frame = map->map(map->handle, AUS_MESSAGE_FRAME),
        .portrait = map->map(map->handle, AUS_MESSAGE_PORTRAIT),
    };
}
