// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Prints what users' sessions and scripts rely on, a fact a line, for interface.txt.

#include "plugins/plugin.h"

#include <stdio.h>

static void list_port(const AusPlugin* plugin, uint32_t index)
{
    static const char* const kinds[] = {
        [AUS_CONTROL] = "control",     [AUS_METER] = "meter",         [AUS_AUDIO_IN] = "audio-in",
        [AUS_AUDIO_OUT] = "audio-out", [AUS_FROM_WINDOW] = "atom-in", [AUS_TO_WINDOW] = "atom-out",
    };
    const AusPort* port = &plugin->ports[index];
    printf("%s port %u %s %s", plugin->name, index, port->symbol, kinds[port->kind]);
    const bool has_value = port->kind == AUS_CONTROL || port->kind == AUS_METER;
    if (has_value && !port->choices) { // a further choice widens the range, and is allowed
        printf(" from %g to %g", port->minimum, port->maximum);
    }
    if (port->unit != AUS_UNIT_NONE) {
        printf(" %s", aus_unit_symbol(port->unit));
    }
    if (port->kind == AUS_CONTROL || (port->flags & AUS_IDLES)) {
        printf(" %s %g", port->kind == AUS_CONTROL ? "default" : "idle", port->initial);
    }
    putchar('\n');
    for (int value = 0; port->choices && value <= (int)port->maximum; ++value) {
        printf("%s choice %s %d %s\n", plugin->name, port->symbol, value,
               port->choices[value].symbol);
    }
}

int main(void)
{
    for (size_t i = 0; aus_plugin_at(i); ++i) {
        const AusPlugin* plugin = aus_plugin_at(i);
        printf("%s uri %s%s\n", plugin->name, AUS_URI_PREFIX, plugin->name);
        if (plugin->ladspa_id != 0) {
            printf("%s ladspa %u\n", plugin->name, plugin->ladspa_id);
        }
        for (uint32_t port = 0; port < plugin->port_count; ++port) {
            list_port(plugin, port);
        }
    }
    return 0;
}
