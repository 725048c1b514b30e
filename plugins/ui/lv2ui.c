// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The windows as LV2 UIs. Each knows its plugin through the ports alone, and does all its
// work when the host calls `idle`.

#include "plugins/adapter/message.h"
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

#define SCOPE_URI AUS_URI_PREFIX "scope" AUS_WINDOW_URI_END
#define LESSON_URI AUS_URI_PREFIX "lesson" AUS_WINDOW_URI_END

#define FRAME_S (1.0 / 30.0)
#define RENEW_S (AUS_LEASE_S / 6.0)

typedef struct {
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    AusMessageTypes types;
    LV2_URID event_transfer;
    const AusDesk* desk; // or NULL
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
    ui->write(ui->controller, aus_view_first_port(&ui->view) + AUS_WINDOW_FROM, sizeof(message),
              ui->event_transfer, &message);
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

static AusWindow* open_window(const Ui* ui, const LV2_Feature* const* features,
                              const LV2_URID_Map* map)
{
    const float* scale = find_option(features, map, LV2_UI__scaleFactor, LV2_ATOM__Float);
    const char* title = find_option(features, map, LV2_UI__windowTitle, LV2_ATOM__String);
    const char* usual = ui->view.kind == AUS_SCOPE_WINDOW ? "Auscult Scope" : "Auscult Lesson";
    return aus_window_new(ui->view.kind, ui->desk,
                          (uintptr_t)lv2_features_data(features, LV2_UI__parent),
                          title ? title : usual, scale ? *scale : 0.0);
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin,
                                const char* bundle, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features)
{
    (void)plugin;
    (void)bundle;
    const LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    if (!map || !write) {
        fputs("auscult: the window needs a host with urid:map and a write function\n", stderr);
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
    const bool lesson = strcmp(descriptor->URI, LESSON_URI) == 0;
    ui->desk = lesson ? lv2_features_data(features, AUS_DESK_URI) : NULL;
    aus_view_init(&ui->view,
                  ui->desk ? AUS_DESK_WINDOW : (lesson ? AUS_LESSON_WINDOW : AUS_SCOPE_WINDOW));
    ui->view.controls.random = (AusRandom){(uint64_t)(now_s() * 1e6)};
    ui->scene = aus_scene_new();
    ui->window = ui->scene ? open_window(ui, features, map) : NULL;
    if (!ui->window) {
        fputs("auscult: cannot open the window: is there an X display?\n", stderr);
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
    if (format == 0 && size == sizeof(float)) {
        ui->touched |= aus_view_set_port(&ui->view, port, *(const float*)buffer);
    } else if (format == ui->event_transfer && size >= sizeof(LV2_Atom)) {
        const LV2_Atom* atom = buffer;
        const bool whole = atom->size <= size - sizeof(LV2_Atom);
        if (whole && atom->type == ui->types.frame) {
            ui->fed |= aus_view_receive(&ui->view, atom + 1, atom->size);
        } else if (whole && atom->type == ui->types.portrait) {
            ui->fed |= aus_view_receive_portrait(&ui->view, atom + 1, atom->size);
        }
    }
}

// Nothing but the user's own input ever writes a control. They are written from the last to the
// first, so that the answers are hidden before a patient is named, who is named before being heard.
static void take_input(Ui* ui)
{
    AusInput input;
    while (aus_window_poll(ui->window, &input)) {
        const AusLayout layout = aus_window_layout(ui->window);
        float before[AUS_LESSON_PORT_COUNT];
        for (uint32_t port = 0; port < AUS_LESSON_PORT_COUNT; ++port) {
            before[port] = aus_view_port(&ui->view, port);
        }
        ui->touched |= aus_view_handle(&ui->view, &layout, input);
        for (uint32_t port = AUS_LESSON_PORT_COUNT; port-- > 0;) {
            const float value = aus_view_port(&ui->view, port);
            if (value != before[port]) {
                ui->write(ui->controller, port, sizeof(value), 0, &value);
            }
        }
    }
}

static AusBox draw_desk(const Ui* ui, cairo_surface_t* image)
{
    const AusLayout layout = aus_window_layout(ui->window);
    const AusPen pen = aus_scene_pen(&ui->view, image, layout.unit);
    const AusBox drawn = ui->desk->draw(ui->desk->handle, &pen, layout.desk, layout.whole);
    cairo_destroy(pen.cr);
    return drawn;
}

// A host's timer is uneven, so a frame may be drawn early. The average rate still keeps to FRAME_S.
static void draw_if_due(Ui* ui)
{
    const double time_s = now_s();
    if (time_s < ui->due_s - FRAME_S / 2.0) {
        return;
    }
    ui->due_s = fmax(ui->due_s + FRAME_S, time_s);
    const double pace = ui->desk ? ui->desk->pace : 1.0;
    const bool moved = aus_view_advance(&ui->view, pace * (time_s - ui->drawn_s));
    ui->drawn_s = time_s;

    bool all = false;
    cairo_surface_t* image = aus_window_image(ui->window, &all);
    const AusDeskChange change = ui->desk ? ui->desk->change(ui->desk->handle) : AUS_DESK_UNCHANGED;
    ui->view.recorded = ui->desk && ui->desk->recorded;
    all = all || ui->touched || change == AUS_DESK_ALL_CHANGED;
    if (all || moved || (ui->fed && !ui->view.frozen) || change != AUS_DESK_UNCHANGED) {
        AusBox drawn[AUS_SCENE_BOXES + 1];
        int count = aus_scene_draw(ui->scene, &ui->view, image, all, drawn);
        if (ui->desk) {
            drawn[count++] = draw_desk(ui, image);
        }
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
    static const LV2UI_Descriptor descriptors[] = {
        {SCOPE_URI, instantiate, cleanup, port_event, extension_data},
        {LESSON_URI, instantiate, cleanup, port_event, extension_data},
    };
    return index < AUS_COUNT(descriptors) ? &descriptors[index] : NULL;
}
