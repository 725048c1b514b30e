// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Every plugin as LV2. No host feature is required: without `urid:map` a window gets nothing, and
// without `queue_draw` nothing is recorded for an inline display.

#include "dsp/base/units.h"
#include "plugins/adapter/instance.h"
#include "plugins/adapter/link.h"
#include "plugins/inline/display.h"

#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const AusPlugin* plugin;
    AusInstance* instance;
    AusDisplay* display; // or NULL
    bool linked;
    AusLink link;
    float* out;
} Adapter;

static void cleanup(LV2_Handle handle)
{
    Adapter* self = handle;
    aus_display_free(self->display);
    aus_instance_free(self->instance);
    free(self);
}

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features)
{
    (void)bundle;
    Adapter* self = calloc(1, sizeof(Adapter));
    if (!self) {
        return NULL;
    }
    self->plugin = aus_plugin_find(descriptor->URI);
    self->instance = aus_instance_new(self->plugin, rate);
    if (!self->instance) {
        cleanup(self);
        return NULL;
    }
    const AusInlineHost* host = lv2_features_data(features, AUS_INLINE_QUEUE_DRAW);
    if (host) {
        self->display =
            aus_display_new(self->plugin, aus_instance_object(self->instance), rate, host);
    }
    const LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    self->linked = map && self->plugin->tape;
    if (self->linked) {
        aus_link_init(&self->link, map, rate);
    }
    return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* buffer)
{
    Adapter* self = handle;
    if (port >= self->plugin->port_count) {
        return;
    }
    const AusPortKind kind = self->plugin->ports[port].kind;
    if (kind == AUS_FROM_WINDOW) {
        self->link.from_window = buffer;
    } else if (kind == AUS_TO_WINDOW) {
        self->link.to_window = buffer;
    } else {
        self->out = port == AUS_PORT_OUT ? buffer : self->out;
        aus_instance_connect(self->instance, port, buffer);
    }
}

static void activate(LV2_Handle handle)
{
    Adapter* self = handle;
    aus_instance_reset(self->instance);
    if (self->display) {
        aus_display_reset(self->display);
    }
}

// Cuts the block where the display's columns end, so that its picture is the same at any block
// size, as the audio is.
static void run_displayed(Adapter* self, size_t count)
{
    size_t done = 0;
    do {
        const size_t part = aus_min_size(count - done, aus_display_room(self->display));
        aus_instance_run_part(self->instance, done, part);
        aus_display_record(self->display, self->out ? self->out + done : NULL, part);
        done += part;
    } while (done < count);
}

static void run(LV2_Handle handle, uint32_t count)
{
    Adapter* self = handle;
    if (self->display) {
        run_displayed(self, count);
    } else {
        aus_instance_run(self->instance, count);
    }
    if (self->linked) {
        aus_link_run(&self->link, self->plugin->tape(aus_instance_object(self->instance)), count);
    }
}

static AusInlineImage* render(void* handle, uint32_t width, uint32_t greatest_height)
{
    Adapter* self = handle;
    return self->display ? aus_display_render(self->display, width, greatest_height) : NULL;
}

static const void* extension_data(const AusPlugin* plugin, const char* uri)
{
    static const AusInlineInterface display = {render};
    return aus_picture_find(plugin) && strcmp(uri, AUS_INLINE_INTERFACE) == 0 ? &display : NULL;
}

// A host asks for extension data without saying of which plugin, so each needs its own function.
#define EXTENSION_DATA(name)                                                                       \
    static const void* data_of_##name(const char* uri)                                             \
    {                                                                                              \
        return extension_data(&aus_plugin_##name, uri);                                            \
    }
AUS_EACH_PLUGIN(EXTENSION_DATA)

#define DESCRIPTOR(name)                                                                           \
    {AUS_URI_PREFIX #name, instantiate, connect_port, activate, run, NULL, cleanup, data_of_##name},

static const LV2_Descriptor descriptors[] = {AUS_EACH_PLUGIN(DESCRIPTOR)};

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index)
{
    return aus_plugin_at(index) ? &descriptors[index] : NULL;
}
