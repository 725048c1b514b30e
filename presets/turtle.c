// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Prints the presets as Turtle, or their entries for the manifest. A setting that its plugin's port
// table does not allow stops the build.

#include "dsp/heart/cases.h"
#include "host/chain/setting.h"
#include "host/util/memory.h"
#include "presets/table.h"

#include <string.h>

static const char prefixes[] = "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                               "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

static bool read_settings(const AusPreset* preset, const AusPlugin* plugin, float* values,
                          AusError* error)
{
    if (!plugin) {
        return aus_fail(error, "there is no plugin %s", preset->plugin);
    }
    if (strpbrk(preset->label, "\"\\") || strpbrk(preset->comment, "\"\\")) {
        return aus_fail(error, "a label or comment may hold no quote or backslash");
    }
    aus_settings_default(plugin, values);
    bool valid = true;
    char* words = aus_format("%s", preset->settings);
    char* rest = NULL;
    for (char* word = strtok_r(words, " ", &rest); valid && word;
         word = strtok_r(NULL, " ", &rest)) {
        valid = aus_setting_apply(plugin, word, values, error);
    }
    free(words);
    return valid;
}

// The heart plugin's controls are the patient's settings, in the same order.
static bool read_patient(const AusCase* named, const AusPlugin* plugin, float* values,
                         AusError* error)
{
    const AusPatientSettings settings = aus_case_settings(named);
    const float* next = settings.values;
    for (uint32_t i = AUS_FIRST_PORT; i < plugin->port_count; ++i) {
        const AusPort* port = &plugin->ports[i];
        if (port->kind == AUS_CONTROL) {
            values[i] = *next++;
            if (values[i] < port->minimum || values[i] > port->maximum) {
                return aus_fail(error, "%s is out of range", port->symbol);
            }
        }
    }
    return true;
}

// Every control is stated, so that nothing lingers from the preset before. Bypass is the host's.
static void write_ports(const AusPlugin* plugin, const float* values)
{
    for (uint32_t i = AUS_FIRST_PORT; i < plugin->port_count; ++i) {
        const AusPort* port = &plugin->ports[i];
        if (port->kind == AUS_CONTROL && !(port->flags & AUS_TRIGGER)) {
            printf(" ;\n\tlv2:port [ lv2:symbol \"%s\" ; pset:value %.3f ]", port->symbol,
                   values[i]);
        }
    }
}

// `named` is the patient that gives the settings, or NULL.
static bool write_preset(const AusPreset* preset, const AusCase* named, bool for_manifest)
{
    const AusPlugin* plugin = aus_plugin_find(preset->plugin);
    float values[AUS_MAX_PORTS];
    AusError error;
    if (!read_settings(preset, plugin, values, &error) ||
        (named && !read_patient(named, plugin, values, &error))) {
        aus_complain("the preset %s of %s: %s", preset->name, preset->plugin, error.text);
        return false;
    }
    printf("\n<" AUS_URI_PREFIX "%s#%s>\n\ta pset:Preset ;\n"
           "\tlv2:appliesTo <" AUS_URI_PREFIX "%s> ;\n\trdfs:label \"%s\"",
           plugin->name, preset->name, plugin->name, preset->label);
    if (for_manifest) {
        fputs(" ;\n\trdfs:seeAlso <presets.ttl>", stdout);
    } else {
        printf(" ;\n\trdfs:comment \"%s\"", preset->comment);
        write_ports(plugin, values);
    }
    puts(" .");
    return true;
}

int main(int argc, char** argv)
{
    const bool for_manifest = argc == 2 && strcmp(argv[1], "manifest") == 0;
    if (!for_manifest && (argc != 2 || strcmp(argv[1], "turtle") != 0)) {
        fputs("usage: describe-presets manifest|turtle\n", stderr);
        return AUS_EXIT_USAGE;
    }
    fputs(prefixes, stdout);
    for (size_t i = 0; aus_case_at(i); ++i) {
        const AusCase* named = aus_case_at(i);
        const AusPreset preset = {"heart", named->name, named->title, "", named->finding};
        if (!write_preset(&preset, named, for_manifest)) {
            return AUS_EXIT_FAILED;
        }
    }
    for (size_t i = 0; aus_preset_at(i); ++i) {
        if (!write_preset(aus_preset_at(i), NULL, for_manifest)) {
            return AUS_EXIT_FAILED;
        }
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
