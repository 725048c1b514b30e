// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The scope's window as an LV2 UI. It knows the plugin through its ports alone, and does all its
// work when the host calls `idle`.

#include "plugins/adapter/message.h"
#include "plugins/scope.h"
#include "plugins/ui/scene.h"
#include "plugins/ui/window.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define FRAME_S (1.0 / 30.0)
#define RENEW_S (AUS_LEASE_S / 6.0)

typedef struct {
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    AusMessageTypes types;
    LV2_URID event_transfer;
    AusWindow* window;
    AusScene* scene;
    bool watching; // the plugin has been told that the window is open
    bool touched;  // more than time has changed the view since it was drawn
    bool fed;      // frames have come since then
    double renewed_s;
    double drawn_s;
    double due_s;
    AusView view;
} Ui;

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void say(Ui* ui, LV2_URID type)
{
    const AusWindowMessage message = aus_window_message(type);
    ui->write(ui->controller, AUS_SCOPE_FROM_WINDOW, sizeof(message), ui->event_transfer, &message);
    ui->renewed_s = now_s();
}

static void watch(Ui* ui, bool watching)
{
    if (watching != ui->watching) {
        say(ui, watching ? ui->types.open : ui->types.close);
        ui->watching = watching;
    } else if (watching && now_s() - ui->renewed_s >= RENEW_S) {
        say(ui, ui->types.renew);
    }
}

static void cleanup(LV2UI_Handle handle)
{
    Ui* ui = handle;
    watch(ui, false);
    aus_window_free(ui->window);
    aus_scene_free(ui->scene);
    free(ui);
}

static const void* find_option(const LV2_Feature* const* features, const LV2_URID_Map* map,
                               const char* key, const char* type)
{
    const LV2_Options_Option* option = lv2_features_data(features, LV2_OPTIONS__options);
    for (; option && option->key; ++option) {
        if (option->key == map->map(map->handle, key) &&
            option->type == map->map(map->handle, type)) {
            return option->value;
        }
    }
    return NULL;
}

static AusWindow* open_window(const LV2_Feature* const* features, const LV2_URID_Map* map)
{
    const float* scale = find_option(features, map, LV2_UI__scaleFactor, LV2_ATOM__Float);
    const char* title = find_option(features, map, LV2_UI__windowTitle, LV2_ATOM__String);
    return aus_window_new((uintptr_t)lv2_features_data(features, LV2_UI__parent),
                          title ? title : "Auscult Scope", scale ? *scale : 0.0);
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin,
                                const char* bundle, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features)
{
    (void)descriptor;
    (void)plugin;
    (void)bundle;
    const LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    if (!map || !write) {
        fputs("auscult: the scope's window needs a host with urid:map and a write function\n",
              stderr);
        return NULL;
    }
    Ui* ui = calloc(1, sizeof(Ui));
    if (!ui) {
        return NULL;
    }
    ui->write = write;
    ui->controller = controller;
    ui->types = aus_message_types(map);
    ui->event_transfer = map->map(map->handle, LV2_ATOM__eventTransfer);
    ui->touched = true;
    aus_view_init(&ui->view);
    ui->scene = aus_scene_new();
    ui->window = ui->scene ? open_window(features, map) : NULL;
    if (!ui->window) {
        fputs("auscult: cannot open the scope's window: is there an X display?\n", stderr);
        cleanup(ui);
        return NULL;
    }
    *widget = (LV2UI_Widget)aus_window_id(ui->window); // NOLINT(performance-no-int-to-ptr)
    return ui;
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer)
{
    Ui* ui = handle;
    if (format == 0 && size == sizeof(float) && port == AUS_SCOPE_SPAN) {
        aus_view_set_span(&ui->view, *(const float*)buffer);
        ui->touched = true;
    } else if (format == 0 && size == sizeof(float) && port == AUS_SCOPE_THEME) {
        ui->view.dark = *(const float*)buffer >= 0.5F;
        ui->touched = true;
    } else if (format == ui->event_transfer && size >= sizeof(LV2_Atom)) {
        const LV2_Atom* atom = buffer;
        if (atom->type == ui->types.frame && atom->size <= size - sizeof(LV2_Atom)) {
            ui->fed |= aus_view_receive(&ui->view, atom + 1, atom->size);
        }
    }
}

static void set_control(const Ui* ui, uint32_t port, float before, float value)
{
    if (value != before) {
        ui->write(ui->controller, port, sizeof(value), 0, &value);
    }
}

// Nothing but the user's own input ever writes a control.
static void take_input(Ui* ui)
{
    AusInput input;
    while (aus_window_poll(ui->window, &input)) {
        const AusLayout layout = aus_window_layout(ui->window);
        const float span_s = ui->view.span_s;
        const bool dark = ui->view.dark;
        ui->touched |= aus_view_handle(&ui->view, &layout, input);
        set_control(ui, AUS_SCOPE_SPAN, span_s, ui->view.span_s);
        set_control(ui, AUS_SCOPE_THEME, dark, ui->view.dark);
    }
}

// A host's timer is uneven, so a frame may be drawn early. The average rate still keeps to FRAME_S.
static void draw_if_due(Ui* ui)
{
    const double time_s = now_s();
    if (time_s < ui->due_s - FRAME_S / 2.0) {
        return;
    }
    ui->due_s = fmax(ui->due_s + FRAME_S, time_s);
    const bool moved = aus_view_advance(&ui->view, time_s - ui->drawn_s);
    ui->drawn_s = time_s;

    bool blank = false;
    cairo_surface_t* image = aus_window_image(ui->window, &blank);
    if (blank || ui->touched || moved || (ui->fed && !ui->view.frozen)) {
        AusBox drawn[AUS_SCENE_BOXES];
        const int count = aus_scene_draw(ui->scene, &ui->view, image, blank || ui->touched, drawn);
        aus_window_present(ui->window, drawn, count);
    }
    ui->touched = ui->fed = false;
}

static int idle(LV2UI_Handle handle)
{
    Ui* ui = handle;
    take_input(ui);
    watch(ui, aus_window_visible(ui->window));
    if (ui->watching) {
        draw_if_due(ui);
    }
    return aus_window_closed(ui->window);
}

static int show(LV2UI_Handle handle)
{
    Ui* ui = handle;
    aus_window_show(ui->window, true);
    return 0;
}

static int hide(LV2UI_Handle handle)
{
    Ui* ui = handle;
    aus_window_show(ui->window, false);
    watch(ui, false);
    return 0;
}

static const void* extension_data(const char* uri)
{
    static const LV2UI_Idle_Interface idle_interface = {idle};
    static const LV2UI_Show_Interface show_interface = {show, hide};
    if (strcmp(uri, LV2_UI__idleInterface) == 0) {
        return &idle_interface;
    }
    return strcmp(uri, LV2_UI__showInterface) == 0 ? &show_interface : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index)
{
    static const LV2UI_Descriptor descriptor = {AUS_WINDOW_URI, instantiate, cleanup, port_event,
                                                extension_data};
    return index == 0 ? &descriptor : NULL;
}
