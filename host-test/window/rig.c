// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host-test/window/rig.h"

#include <limits.h>
#include <lv2/atom/util.h>
#include <lv2/options/options.h>
#include <stdlib.h>

#define MOST_WORDS 64
#define WATCH_STEP_S 0.032 // six blocks

// Fontconfig keeps offsets in place of pointers, so the leak sanitizer takes its caches for lost.
const char* __lsan_default_suppressions(void);
const char* __lsan_default_suppressions(void)
{
    return "leak:libfontconfig";
}

const char* aus_rig_build(void)
{
    const char* build = getenv("AUSCULT_BUILD");
    return build ? build : "build";
}

static void use_built_bundle(void)
{
    char folder[PATH_MAX];
    char absolute[PATH_MAX];
    snprintf(folder, sizeof(folder), "%s/lv2", aus_rig_build());
    setenv("LV2_PATH", realpath(folder, absolute) ? absolute : "", true);
}

AusRig* aus_rig_new(const char* words)
{
    use_built_bundle();
    char text[1024];
    char* list[MOST_WORDS];
    size_t count = 0;
    snprintf(text, sizeof(text), "%s", words);
    for (char* word = strtok(text, " "); word && count < MOST_WORDS; word = strtok(NULL, " ")) {
        list[count++] = word;
    }
    AusError error = {"the chain's last plugin has no window"};
    AusRig* rig = calloc(1, sizeof(AusRig));
    AusChain* chain = aus_chain_new(list, count, &error);
    if (!rig || !chain || !aus_chain_start(chain, AUS_RIG_HZ, false, &error) ||
        !chain->stages[chain->count - 1]->table->tape) {
        aus_complain("%s", error.text);
        exit(AUS_EXIT_USAGE);
    }
    rig->chain = chain;
    rig->scope = chain->stages[chain->count - 1];
    rig->kind = rig->scope->table == &aus_plugin_lesson ? AUS_LESSON_WINDOW : AUS_SCOPE_WINDOW;
    rig->first_port = (uint32_t)aus_plugin_port(rig->scope->table, "control");
    rig->event_transfer = aus_host_features_map(chain->features, LV2_ATOM__eventTransfer);
    rig->types = (AusMessageTypes){aus_host_features_map(chain->features, AUS_MESSAGE_OPEN),
                                   aus_host_features_map(chain->features, AUS_MESSAGE_RENEW),
                                   aus_host_features_map(chain->features, AUS_MESSAGE_CLOSE),
                                   aus_host_features_map(chain->features, AUS_MESSAGE_FRAME),
                                   aus_host_features_map(chain->features, AUS_MESSAGE_PORTRAIT)};
    return rig;
}

void aus_rig_free(AusRig* rig)
{
    aus_chain_free(rig->chain);
    free(rig);
}

// Every message that passes this host, either way, is held to the rule.
static void check_message(const LV2_Atom* atom, uint32_t size)
{
    if (atom->size == 0 || size != lv2_atom_total_size(atom)) {
        aus_complain("a message is empty or of the wrong size, and Carla would drop it");
        exit(AUS_EXIT_FAILED);
    }
}

void aus_rig_say(AusRig* rig, LV2_URID type)
{
    const AusWindowMessage message = aus_window_message(type);
    aus_stage_send(rig->scope, rig->first_port + AUS_WINDOW_FROM, &message.atom);
}

void aus_rig_play(AusRig* rig, double seconds)
{
    for (long done = 0; done < lround(seconds * AUS_RIG_HZ); done += AUS_RIG_BLOCK) {
        float block[AUS_RIG_BLOCK] = {0};
        aus_chain_process(rig->chain, block, block, AUS_RIG_BLOCK);
        const LV2_Atom_Sequence* sent = rig->scope->buffers[rig->first_port + AUS_WINDOW_TO].data;
        LV2_ATOM_SEQUENCE_FOREACH(sent, event)
        {
            check_message(&event->body, lv2_atom_total_size(&event->body));
            const bool frame = event->body.type == rig->types.frame;
            ++*(frame ? &rig->frames_sent : &rig->portraits_sent);
            if (rig->view) {
                (frame ? aus_view_receive : aus_view_receive_portrait)(rig->view, &event->body + 1,
                                                                       event->body.size);
            }
            if (rig->ui) {
                rig->ui->port_event(rig->handle, rig->first_port + AUS_WINDOW_TO,
                                    lv2_atom_total_size(&event->body), rig->event_transfer,
                                    &event->body);
            }
        }
    }
}

void aus_rig_watch(AusRig* rig, AusView* view, double seconds)
{
    rig->view = view;
    for (long step = 0; step < lround(seconds / WATCH_STEP_S); ++step) {
        aus_rig_say(rig, rig->types.renew);
        aus_rig_play(rig, WATCH_STEP_S);
        aus_view_advance(view, WATCH_STEP_S);
        for (uint32_t port = 0; port < rig->scope->port_count; ++port) {
            aus_view_set_port(view, port, rig->scope->values[port]);
        }
    }
    rig->view = NULL;
}

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t protocol,
                       const void* buffer)
{
    AusRig* rig = controller;
    if (protocol == rig->event_transfer) {
        check_message(buffer, size);
        aus_stage_send(rig->scope, port, buffer);
    } else {
        rig->scope->values[port] = *(const float*)buffer;
        ++rig->controls_written;
    }
}

static LV2_URID map(LV2_URID_Map_Handle features, const char* uri)
{
    return aus_host_features_map(features, uri);
}

bool aus_rig_open(AusRig* rig, const LV2UI_Descriptor* ui, uintptr_t parent, float scale)
{
    AusHostFeatures* host = rig->chain->features;
    LV2_URID_Map mapper = {host, map};
    LV2_Options_Option options[2] = {{.key = scale > 0 ? map(host, LV2_UI__scaleFactor) : 0,
                                      .size = sizeof(scale),
                                      .type = map(host, LV2_ATOM__Float),
                                      .value = &scale}};
    const LV2_Feature inside = {LV2_UI__parent, (void*)parent}; // NOLINT(performance-no-int-to-ptr)
    const LV2_Feature* features[] = {&(LV2_Feature){LV2_URID__map, &mapper},
                                     &(LV2_Feature){LV2_OPTIONS__options, options},
                                     parent ? &inside : NULL, NULL};
    LV2UI_Widget widget = NULL;
    rig->handle = ui->instantiate(
        ui, rig->kind == AUS_SCOPE_WINDOW ? AUS_URI_PREFIX "scope" : AUS_URI_PREFIX "lesson", "",
        write_port, rig, &widget, features);
    if (!rig->handle) {
        return false;
    }
    rig->ui = ui;
    rig->window = (uintptr_t)widget;
    for (uint32_t port = rig->first_port + AUS_WINDOW_SPAN; port < rig->scope->port_count; ++port) {
        ui->port_event(rig->handle, port, sizeof(float), 0, &rig->scope->values[port]);
    }
    const LV2UI_Show_Interface* showing = ui->extension_data(LV2_UI__showInterface);
    return parent || showing->show(rig->handle) == 0;
}

void aus_rig_close(AusRig* rig)
{
    rig->ui->cleanup(rig->handle);
    rig->ui = NULL;
}

bool aus_rig_idle(AusRig* rig)
{
    const LV2UI_Idle_Interface* idling = rig->ui->extension_data(LV2_UI__idleInterface);
    return idling->idle(rig->handle) != 0;
}
