// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/plugin.h"

#include <string.h>

#define ADDRESS(name) &aus_plugin_##name,
static const AusPlugin* const plugins[] = {AUS_EACH_PLUGIN(ADDRESS) NULL};

const AusPlugin* aus_plugin_at(size_t index)
{
    const AusPlugin* const* plugin = plugins;
    for (; *plugin && index > 0; --index) {
        ++plugin;
    }
    return *plugin;
}

const AusPlugin* aus_plugin_find(const char* name)
{
    if (strncmp(name, AUS_URI_PREFIX, strlen(AUS_URI_PREFIX)) == 0) {
        name += strlen(AUS_URI_PREFIX);
    }
    const AusPlugin* const* plugin = plugins;
    while (*plugin && strcmp((*plugin)->name, name) != 0) {
        ++plugin;
    }
    return *plugin;
}

int aus_plugin_port(const AusPlugin* plugin, const char* symbol)
{
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        if (strcmp(plugin->ports[i].symbol, symbol) == 0) {
            return (int)i;
        }
    }
    return -1;
}
