// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "ttl/describe.h"

#include <stdio.h>

static void write_values(const AusPort* port)
{
    const char* unit = aus_unit_symbol(port->unit);
    if (port->choices) {
        for (int value = 0; value <= (int)port->maximum; ++value) {
            printf("%s%d `%s`", value > 0 ? ", " : "", value, port->choices[value].symbol);
        }
    } else if (port->flags & (AUS_TOGGLE | AUS_TRIGGER)) {
        fputs("0 or 1", stdout);
    } else {
        printf("%.7g to %.7g%s%s", port->minimum, port->maximum, *unit ? " " : "", unit);
    }
}

static void write_table(const AusPlugin* plugin, AusPortKind kind, const char* heading)
{
    for (uint32_t i = AUS_FIRST_PORT; i < plugin->port_count; ++i) {
        const AusPort* port = &plugin->ports[i];
        if (port->kind != kind) {
            continue;
        }
        if (heading) {
            printf("\n%s\n|---|---|---|---|---|\n", heading);
            heading = NULL;
        }
        printf("| %u | `%s` | ", i, port->symbol);
        write_values(port);
        fputs(" | ", stdout);
        if (kind == AUS_CONTROL || (port->flags & AUS_IDLES)) {
            printf("%.7g", port->initial);
        }
        printf(" | %s |\n", port->comment);
    }
}

void aus_describe_markdown(void)
{
    puts("# Ports\n\n"
         "<!-- Written from the tables in plugins/ by `make port-reference`. -->\n\n"
         "Every plugin starts with the same four ports: 0 `in`, 1 `out`, 2 `enabled` (off passes\n"
         "the input with the same latency) and 3 `latency` (frames). A meter shows its idle value\n"
         "when it has nothing to measure. In LADSPA a port's name is its symbol, and the IDs are\n"
         "from a block that is not registered.");
    for (size_t i = 0; aus_plugin_at(i); ++i) {
        const AusPlugin* plugin = aus_plugin_at(i);
        printf("\n## %s\n\n%s\n\nLV2 `" AUS_URI_PREFIX "%s`", plugin->name, plugin->comment,
               plugin->name);
        if (plugin->ladspa_id != 0) {
            printf("; LADSPA `auscult_%s`, ID %u", plugin->name, plugin->ladspa_id);
        }
        if (plugin->process_stereo) {
            printf(". It is stereo: %d `in_right` and %d `out_right` are the right side",
                   AUS_PORT_IN_RIGHT, AUS_PORT_OUT_RIGHT);
        }
        puts(".");
        write_table(plugin, AUS_CONTROL, "| Index | Control | Values | Default | Meaning |");
        write_table(plugin, AUS_METER, "| Index | Meter | Values | Idle | Meaning |");
    }
}
