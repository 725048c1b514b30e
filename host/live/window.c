// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/window.h"

#include "host/util/memory.h"

#include <dlfcn.h>
#include <lv2/atom/util.h>
#include <lv2/ui/ui.h>
#include <string.h>

struct AusLiveWindow {
    AusRemote* remote;
    const AusStage* stage;
    uint32_t stage_index;
    LV2_URID event_transfer;
    void* library;
    const LV2UI_Descriptor* descriptor;
    const LV2UI_Show_Interface* show;
    const LV2UI_Idle_Interface* idle;
    const LV2_Feature* features[AUS_HOST_FEATURE_COUNT + 2];
    LV2UI_Handle handle;
    float told[AUS_MAX_PORTS]; // the controls and meters as the window knows them
};

static AusAddress address_of(const AusLiveWindow* window, uint32_t port)
{
    return (AusAddress){window->stage_index, port, &window->stage->table->ports[port]};
}

static void write_port(LV2UI_Controller self, uint32_t port, uint32_t bytes, uint32_t protocol,
                       const void* body)
{
    AusLiveWindow* window = self;
    if (port >= window->stage->table->port_count) {
        return;
    }
    if (protocol == 0 && bytes == sizeof(float)) {
        aus_remote_set(window->remote, address_of(window, port), *(const float*)body);
    } else if (protocol == window->event_transfer) {
        aus_remote_send(window->remote, address_of(window, port), body);
    }
}

static void tell_values(AusLiveWindow* window, bool all)
{
    for (uint32_t port = 0; port < window->stage->table->port_count; ++port) {
        const AusAddress address = address_of(window, port);
        const float value = aus_remote_value(window->remote, address);
        if ((address.facts->kind == AUS_CONTROL || address.facts->kind == AUS_METER) &&
            (all || value != window->told[port])) {
            window->told[port] = value;
            window->descriptor->port_event(window->handle, port, sizeof(value), 0, &value);
        }
    }
}

static bool load(AusLiveWindow* window, const LilvUI* ui, AusError* error)
{
    char* path = lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_binary_uri(ui)), NULL);
    window->library = dlopen(aus_need(path), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    lilv_free(path);
    if (!window->library) {
        return aus_fail(error, "cannot load the window: %s", dlerror());
    }
    const LV2UI_DescriptorFunction describe =
        (LV2UI_DescriptorFunction)dlsym(window->library, "lv2ui_descriptor");
    for (uint32_t i = 0; describe && describe(i) && !window->descriptor; ++i) {
        if (strcmp(describe(i)->URI, lilv_node_as_uri(lilv_ui_get_uri(ui))) == 0) {
            window->descriptor = describe(i);
        }
    }
    if (!window->descriptor || !window->descriptor->extension_data) {
        return aus_fail(error, "the installed window is not an LV2 UI that can be shown");
    }
    window->show = window->descriptor->extension_data(LV2_UI__showInterface);
    window->idle = window->descriptor->extension_data(LV2_UI__idleInterface);
    return (window->show && window->idle) ||
           aus_fail(error, "the installed window cannot be shown on its own");
}

static bool show(AusLiveWindow* window, const LilvUI* ui, AusError* error)
{
    char* bundle = lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_bundle_uri(ui)), NULL);
    LV2UI_Widget widget = NULL;
    window->handle = window->descriptor->instantiate(
        window->descriptor, lilv_node_as_uri(lilv_plugin_get_uri(window->stage->lv2.plugin)),
        bundle, write_port, window, &widget, window->features);
    lilv_free(bundle);
    if (window->handle && window->show->show(window->handle) == 0) {
        tell_values(window, true);
        return true;
    }
    const char* display = getenv("DISPLAY");
    return display && display[0]
               ? aus_fail(error, "cannot open a window on the display '%s'", display)
               : aus_fail(error, "cannot open a window, because DISPLAY is not set");
}

AusLiveWindow* aus_live_window_new(const AusChain* chain, AusRemote* remote,
                                   const LV2_Feature* extra, AusError* error)
{
    AusLiveWindow* window = aus_allocate(1, sizeof(AusLiveWindow));
    *window = (AusLiveWindow){.remote = remote};
    memcpy(window->features, aus_host_features_list(chain->features),
           AUS_HOST_FEATURE_COUNT * sizeof(LV2_Feature*));
    window->features[AUS_HOST_FEATURE_COUNT] = extra;
    const char* plugin = aus_chain_find(chain, "lesson") ? "lesson" : "scope";
    window->stage_index = aus_remote_find(remote, plugin, "in").stage;
    window->stage = chain->stages[window->stage_index];
    window->event_transfer = aus_host_features_map(chain->features, LV2_ATOM__eventTransfer);

    LilvUIs* uis = lilv_plugin_get_uis(window->stage->lv2.plugin);
    const LilvUI* ui = lilv_uis_size(uis) > 0 ? lilv_uis_get(uis, lilv_uis_begin(uis)) : NULL;
    const bool shown = ui ? load(window, ui, error) && show(window, ui, error)
                          : aus_fail(error, "the installed %s has no window", plugin);
    lilv_uis_free(uis);
    if (!shown) {
        aus_live_window_free(window);
        return NULL;
    }
    return window;
}

void aus_live_window_free(AusLiveWindow* window)
{
    if (!window) {
        return;
    }
    if (window->handle) {
        window->show->hide(window->handle);
        window->descriptor->cleanup(window->handle);
    }
    if (window->library) {
        dlclose(window->library);
    }
    free(window);
}

bool aus_live_window_serve(AusLiveWindow* window)
{
    AusMessage from;
    for (const LV2_Atom* atom = NULL; (atom = aus_remote_receive(window->remote, &from));) {
        if (from.stage == window->stage_index) {
            window->descriptor->port_event(window->handle, from.port, from.bytes,
                                           window->event_transfer, atom);
        }
    }
    tell_values(window, false);
    return window->idle->idle(window->handle) == 0;
}
