// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host-test/safety/rig.h"

#include "dsp/base/random.h"
#include "plugins/adapter/instance.h"
#include "plugins/adapter/message.h"
#include "plugins/inline/display.h"

#include <dlfcn.h>
#include <lv2/atom/atom.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_SUBJECTS 96
#define FEWEST_SETTINGS 4
#define MOST_SETTINGS 8 // a longer list is of data, such as the lesson's patients
#define ATOM_BYTES 16384

// What a full host gives: a URID map, an inline display, and a window that stays open.
typedef struct Features {
    LV2_URID_Map map;
    AusInlineHost inline_host;
    LV2_Feature features[2];
    const LV2_Feature* list[3];
    struct {
        LV2_Atom_Sequence sequence;
        LV2_Atom_Event renewal;
    } from_window;
    struct {
        LV2_Atom atom;
        uint64_t body[ATOM_BYTES / 8];
    } to_window;
} Features;

// A hash needs no table, and so no lock.
static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri)
{
    (void)handle;
    LV2_URID hash = 5381;
    for (; *uri; ++uri) {
        hash = hash * 33 + (unsigned char)*uri;
    }
    return hash;
}

static void queue_draw(void* handle)
{
    (void)handle;
}

static Features* new_features(void)
{
    Features* f = calloc(1, sizeof(Features));
    *f = (Features){
        .map = {NULL, map_uri},
        .inline_host = {NULL, queue_draw},
        .features = {{LV2_URID__map, &f->map}, {AUS_INLINE_QUEUE_DRAW, &f->inline_host}},
        .list = {&f->features[0], &f->features[1], NULL},
    };
    f->from_window.sequence.atom =
        (LV2_Atom){sizeof(f->from_window) - sizeof(LV2_Atom), map_uri(NULL, LV2_ATOM__Sequence)};
    f->from_window.renewal.body.type = map_uri(NULL, AUS_MESSAGE_RENEW);
    return f;
}

static void connect_port(const Rig* rig, uint32_t port, void* buffer)
{
    if (rig->subject->lv2) {
        rig->subject->lv2->connect_port(rig->handle, port, buffer);
    } else {
        rig->subject->ladspa->connect_port(rig->handle, port, buffer);
    }
}

static void connect_all_but_audio(Rig* rig)
{
    const AusPlugin* plugin = rig->subject->plugin;
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        const AusPortKind kind = plugin->ports[i].kind;
        if (kind == AUS_CONTROL || kind == AUS_METER) {
            connect_port(rig, i, &rig->values[i]);
        } else if (kind == AUS_FROM_WINDOW) {
            connect_port(rig, i, rig->features ? &rig->features->from_window : NULL);
        } else if (kind == AUS_TO_WINDOW) {
            connect_port(rig, i, rig->features ? &rig->features->to_window : NULL);
        }
    }
}

Rig* rig_new(const Subject* subject, double rate_hz)
{
    static const LV2_Feature* const none[] = {NULL};
    Rig* rig = calloc(1, sizeof(Rig));
    rig->subject = subject;
    rig->features = subject->featured ? new_features() : NULL;
    rig->handle = subject->lv2
                      ? subject->lv2->instantiate(subject->lv2, rate_hz, "",
                                                  rig->features ? rig->features->list : none)
                      : subject->ladspa->instantiate(subject->ladspa, lround(rate_hz));
    if (!rig->handle) {
        free(rig->features);
        free(rig);
        return NULL;
    }
    (subject->lv2 ? subject->lv2->activate : subject->ladspa->activate)(rig->handle);
    connect_all_but_audio(rig);
    rig_use_setting(rig, 0);
    return rig;
}

static void deactivate(const Rig* rig)
{
    const Subject* subject = rig->subject;
    void (*function)(void*) = subject->lv2 ? subject->lv2->deactivate : subject->ladspa->deactivate;
    if (function) {
        function(rig->handle);
    }
}

void rig_free(Rig* rig)
{
    deactivate(rig);
    (rig->subject->lv2 ? rig->subject->lv2->cleanup : rig->subject->ladspa->cleanup)(rig->handle);
    free(rig->features);
    free(rig);
}

void rig_reactivate(Rig* rig)
{
    deactivate(rig);
    (rig->subject->lv2 ? rig->subject->lv2->activate : rig->subject->ladspa->activate)(rig->handle);
}

unsigned rig_setting_count(const Subject* subject)
{
    unsigned most = FEWEST_SETTINGS;
    for (uint32_t i = 0; i < subject->plugin->port_count; ++i) {
        const AusPort* port = &subject->plugin->ports[i];
        if (port->kind == AUS_CONTROL && port->choices && port->maximum >= (float)most) {
            most = (unsigned)port->maximum + 1;
        }
    }
    return 1 + (most < MOST_SETTINGS ? most : MOST_SETTINGS);
}

// A control of n values takes them all in each n settings, from a seeded start.
static float seeded_value(const AusPort* port, uint32_t index, unsigned turn)
{
    const bool stepped = port->choices || (port->flags & AUS_TOGGLE);
    const unsigned values = stepped ? (unsigned)port->maximum + 1 : 1;
    AusRandom random = {1000 * index + turn / values};
    return stepped ? (float)((aus_random_bits(&random) / 2 + turn) % values)
                   : (float)aus_random_uniform(&random, port->minimum, port->maximum);
}

void rig_use_setting(Rig* rig, unsigned setting)
{
    const AusPlugin* plugin = rig->subject->plugin;
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        const AusPort* port = &plugin->ports[i];
        const bool fixed = setting == 0 || i == AUS_PORT_ENABLED || (port->flags & AUS_TRIGGER);
        if (port->kind == AUS_CONTROL) {
            rig->values[i] = fixed ? port->initial : seeded_value(port, i, setting - 1);
        }
    }
}

void rig_set(Rig* rig, const char* symbol, float value)
{
    const int port = aus_plugin_port(rig->subject->plugin, symbol);
    if (port >= 0 && rig->subject->plugin->ports[port].kind == AUS_CONTROL) {
        rig->values[port] = value;
    }
}

void rig_run(Rig* rig, const float* in, float* out, size_t count)
{
    connect_port(rig, AUS_PORT_IN, (void*)in);
    connect_port(rig, AUS_PORT_OUT, out);
    const bool stereo = rig->subject->plugin->process_stereo != NULL;
    const bool checked = stereo && out && count <= AUS_COUNT(rig->right);
    if (stereo) {
        connect_port(rig, AUS_PORT_IN_RIGHT, (void*)in);
        connect_port(rig, AUS_PORT_OUT_RIGHT, checked ? rig->right : NULL);
    }
    if (rig->features) {
        rig->features->to_window.atom.size = ATOM_BYTES;
    }
    if (rig->subject->lv2) {
        rig->subject->lv2->run(rig->handle, (uint32_t)count);
    } else {
        rig->subject->ladspa->run(rig->handle, count);
    }
    if (checked && memcmp(rig->right, out, count * sizeof(float)) != 0) {
        fail_msg("the right output differs from the left");
    }
}

void rig_run_blocks(Rig* rig, const float* in, float* out, size_t count, size_t block)
{
    for (size_t done = 0; done < count; done += block) {
        rig_run(rig, in + done, out + done, aus_min_size(block, count - done));
    }
}

float* rig_patient(double rate_hz, size_t count)
{
    struct {
        const char* symbol;
        float value;
    } findings[] = {{"rate", 75}, {"systolic", 2}, {"systolic_level", -15}, {"hum", 3}};
    float* samples = calloc(count, sizeof(float));
    AusInstance* heart = aus_instance_new(&aus_plugin_heart, rate_hz);
    for (size_t i = 0; i < AUS_COUNT(findings); ++i) {
        const int port = aus_plugin_port(&aus_plugin_heart, findings[i].symbol);
        aus_instance_connect(heart, (uint32_t)port, &findings[i].value);
    }
    aus_instance_connect(heart, AUS_PORT_OUT, samples);
    aus_instance_run(heart, count);
    aus_instance_free(heart);
    return samples;
}

// The library stays loaded, so that a sanitizer's last report can name its functions.
static void* load(const char* file, const char* symbol)
{
    const char* build = getenv("AUSCULT_BUILD");
    char path[4096];
    snprintf(path, sizeof(path), "%s/%s", build ? build : "build", file);
    void* library = dlopen(path, RTLD_NOW);
    void* function = library ? dlsym(library, symbol) : NULL;
    if (!function) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    return function;
}

static size_t find_subjects(Subject* subjects)
{
    const LV2_Descriptor_Function lv2 = load("lv2/auscult.lv2/auscult.so", "lv2_descriptor");
    const LADSPA_Descriptor_Function ladspa = load("ladspa/auscult.so", "ladspa_descriptor");
    size_t count = 0;
    for (uint32_t i = 0; lv2(i) && count + 3 <= MOST_SUBJECTS; ++i) {
        const AusPlugin* plugin = aus_plugin_find(lv2(i)->URI);
        const Subject* bare = &subjects[count];
        subjects[count++] = (Subject){.plugin = plugin, .lv2 = lv2(i), .bare = bare};
        subjects[count++] =
            (Subject){.plugin = plugin, .lv2 = lv2(i), .featured = true, .bare = bare};
        for (unsigned long k = 0; ladspa(k); ++k) {
            if (ladspa(k)->UniqueID == plugin->ladspa_id) {
                subjects[count++] = (Subject){.plugin = plugin, .ladspa = ladspa(k), .bare = bare};
                break;
            }
        }
    }
    for (Subject* s = subjects; s < subjects + count; ++s) {
        const char* format = s->featured ? "lv2-featured" : s->lv2 ? "lv2-bare" : "ladspa";
        snprintf(s->name, sizeof(s->name), "%s/%s", s->plugin->name, format);
    }
    return count;
}

int rig_main(int argc, char** argv, const struct CMUnitTest* tests, size_t count)
{
    static Subject subjects[MOST_SUBJECTS];
    const size_t subject_count = find_subjects(subjects);
    struct CMUnitTest* all = calloc(MOST_SUBJECTS * count, sizeof(*all));
    char(*names)[256] = calloc(MOST_SUBJECTS * count, sizeof(*names));
    size_t total = 0;
    for (size_t s = 0; s < subject_count; ++s) {
        for (size_t t = 0; t < count && (argc < 2 || strstr(subjects[s].name, argv[1])); ++t) {
            snprintf(names[total], sizeof(*names), "%.63s: %s", subjects[s].name, tests[t].name);
            all[total] = (struct CMUnitTest){.name = names[total],
                                             .test_func = tests[t].test_func,
                                             .initial_state = &subjects[s]};
            ++total;
        }
    }
    const int failed = total == 0 || _cmocka_run_group_tests(argv[0], all, total, NULL, NULL);
    free(all);
    free(names);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
