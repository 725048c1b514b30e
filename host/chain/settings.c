// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/chain/settings.h"

#include "host/util/memory.h"

#include <string.h>

#define PRESET_PREFIX "preset="

char* aus_plugin_uri(const AusPlugin* plugin)
{
    return aus_format("%s%s", strchr(plugin->name, ':') ? "" : AUS_URI_PREFIX, plugin->name);
}

static const char* preset_name(const char* word)
{
    const size_t length = strlen(PRESET_PREFIX);
    return strncmp(word, PRESET_PREFIX, length) == 0 ? word + length : NULL;
}

bool aus_settings_read(const AusPlugin* plugin, char* const* words, size_t count, AusWorlds* worlds,
                       float* values, AusError* error)
{
    aus_settings_default(plugin, values);
    AusWorlds own = {0};
    bool valid = true;
    for (size_t i = 0; valid && i < count; ++i) {
        const char* name = preset_name(words[i]);
        valid = !name || aus_preset_apply(plugin, name, worlds ? worlds : &own, values, error);
    }
    aus_worlds_free(&own);
    for (size_t i = 0; valid && i < count; ++i) {
        valid = preset_name(words[i]) || aus_setting_apply(plugin, words[i], values, error);
    }
    return valid;
}

void aus_settings_help(const AusPlugin* plugin, bool presets)
{
    printf("\nSettings of %s:\n", plugin->name);
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        if (plugin->ports[i].kind == AUS_CONTROL) {
            aus_setting_help(&plugin->ports[i]);
        }
    }
    if (presets) {
        aus_presets_help(plugin);
    }
}
