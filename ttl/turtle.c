// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "ttl/describe.h"

#include "plugins/adapter/message.h"
#include "plugins/inline/picture.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// Hosts choose among installed copies by these. Raise the minor by 2 when a release adds a port.
#define MINOR_VERSION 4
#define MICRO_VERSION 0

// Room for the frames of an 8,192-sample block at 8 kHz, and for some from before the window
// opened.
#define ATOM_PORT_BYTES 32768

void aus_describe_manifest(void)
{
    puts("@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
         "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .");
    for (size_t i = 0; aus_plugin_at(i); ++i) {
        printf("\n<" AUS_URI_PREFIX "%s>\n\ta lv2:Plugin ;\n\tlv2:binary <auscult.so> ;\n"
               "\trdfs:seeAlso <auscult.ttl> .\n",
               aus_plugin_at(i)->name);
    }
}

void aus_describe_windows(void)
{
    puts("@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .");
    for (size_t i = 0; aus_plugin_at(i); ++i) {
        const char* name = aus_plugin_at(i)->name;
        if (aus_plugin_at(i)->tape) {
            printf("\n<" AUS_URI_PREFIX "%s>\n\tui:ui <" AUS_URI_PREFIX "%s" AUS_WINDOW_URI_END
                   "> .\n"
                   "\n<" AUS_URI_PREFIX "%s" AUS_WINDOW_URI_END ">\n\ta ui:X11UI ;\n"
                   "\tlv2:binary <auscult_ui.so> ;\n\trdfs:seeAlso <auscult.ttl> .\n",
                   name, name, name);
        }
    }
}

static void write_text(const char* before, const char* text, const char* after)
{
    printf("%s\"", before);
    for (; *text; ++text) {
        printf(*text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
    }
    printf("\"%s", after);
}

static void write_group_symbol(const char* group)
{
    fputs("group_", stdout);
    for (; *group; ++group) {
        putchar(isalnum((unsigned char)*group) ? tolower((unsigned char)*group) : '_');
    }
}

static void write_group_uri(const AusPlugin* plugin, const char* group)
{
    printf("<" AUS_URI_PREFIX "%s#", plugin->name);
    write_group_symbol(group);
    putchar('>');
}

static void write_groups(const AusPlugin* plugin)
{
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        const char* group = plugin->ports[i].group;
        bool first = group != NULL;
        for (uint32_t k = 0; first && k < i; ++k) {
            first = !plugin->ports[k].group || strcmp(plugin->ports[k].group, group) != 0;
        }
        if (first) {
            putchar('\n');
            write_group_uri(plugin, group);
            write_text("\n\ta pg:Group ;\n\tlv2:name ", group, " ;\n\tlv2:symbol \"");
            write_group_symbol(group);
            puts("\" .");
        }
    }
}

static void write_scale_point(const char* label, float value)
{
    write_text(" ;\n\t\tlv2:scalePoint [ rdfs:label ", label, "");
    printf(" ; rdf:value %.7g ]", value);
}

static void write_values(const AusPort* port)
{
    static const char* const units[] = {NULL, "db", "hz", "ms", "s", "bpm", "pc", "frame"};
    const struct {
        bool holds;
        const char* property;
    } properties[] = {
        {port->choices || (port->flags & AUS_INTEGER), "lv2:integer"},
        {port->choices != NULL, "lv2:enumeration"},
        {port->flags & (AUS_TOGGLE | AUS_TRIGGER), "lv2:toggled"},
        {port->flags & AUS_TRIGGER, "pprops:trigger"},
        {port->flags & AUS_LOGARITHMIC, "pprops:logarithmic"},
    };

    printf(" ;\n\t\tlv2:default %.7g ;\n\t\tlv2:minimum %.7g ;\n\t\tlv2:maximum %.7g",
           port->initial, port->minimum, port->maximum);
    if (port->unit != AUS_UNIT_NONE) {
        printf(" ;\n\t\tunits:unit units:%s", units[port->unit]);
    }
    for (size_t i = 0; i < sizeof(properties) / sizeof(properties[0]); ++i) {
        if (properties[i].holds) {
            printf(" ;\n\t\tlv2:portProperty %s", properties[i].property);
        }
    }
    for (int value = 0; port->choices && value <= (int)port->maximum; ++value) {
        write_scale_point(port->choices[value].label, (float)value);
    }
    if (!port->choices && (port->flags & AUS_IDLES)) {
        write_scale_point("Not measured", port->initial);
    }
}

static void write_port(const AusPlugin* plugin, uint32_t index)
{
    static const char* const classes[] = {
        [AUS_CONTROL] = "lv2:InputPort, lv2:ControlPort",
        [AUS_METER] = "lv2:OutputPort, lv2:ControlPort",
        [AUS_AUDIO_IN] = "lv2:InputPort, lv2:AudioPort",
        [AUS_AUDIO_OUT] = "lv2:OutputPort, lv2:AudioPort",
        [AUS_FROM_WINDOW] = "lv2:InputPort, atom:AtomPort",
        [AUS_TO_WINDOW] = "lv2:OutputPort, atom:AtomPort",
    };
    const AusPort* port = &plugin->ports[index];
    printf(" ;\n\tlv2:port [\n\t\ta %s ;\n\t\tlv2:index %u", classes[port->kind], index);
    write_text(" ;\n\t\tlv2:symbol ", port->symbol, "");
    write_text(" ;\n\t\tlv2:name ", port->name, "");
    write_text(" ;\n\t\trdfs:comment ", port->comment, "");
    if (port->group) {
        fputs(" ;\n\t\tpg:group ", stdout);
        write_group_uri(plugin, port->group);
    }
    if (port->priority > 0) {
        printf(" ;\n\t\tpprops:displayPriority %u", port->priority);
    }
    if (port->kind == AUS_CONTROL || port->kind == AUS_METER) {
        write_values(port);
    } else if (port->kind == AUS_FROM_WINDOW || port->kind == AUS_TO_WINDOW) {
        printf(" ;\n\t\tatom:bufferType atom:Sequence ;\n"
               "\t\tlv2:portProperty lv2:connectionOptional ;\n\t\trsz:minimumSize %d",
               ATOM_PORT_BYTES);
    }
    if (plugin->process_stereo && (port->kind == AUS_AUDIO_IN || port->kind == AUS_AUDIO_OUT)) {
        printf(" ;\n\t\tpg:group <" AUS_URI_PREFIX "%s#%s> ;\n\t\tlv2:designation pg:%s",
               plugin->name, port->kind == AUS_AUDIO_IN ? "input" : "output",
               index < AUS_FIRST_PORT ? "left" : "right");
    } else if (index == AUS_PORT_ENABLED) {
        fputs(" ;\n\t\tlv2:designation lv2:enabled", stdout);
    } else if (index == AUS_PORT_LATENCY) {
        // Some hosts read only the one, and some only the other.
        fputs(" ;\n\t\tlv2:designation lv2:latency ;\n"
              "\t\tlv2:portProperty lv2:reportsLatency, pprops:notOnGUI",
              stdout);
    }
    fputs("\n\t]", stdout);
}

static void write_stereo_groups(const char* name)
{
    printf("\n<" AUS_URI_PREFIX "%s#input>\n\ta pg:StereoGroup, pg:InputGroup ;\n"
           "\tlv2:name \"Input\" ;\n\tlv2:symbol \"stereo_in\" .\n"
           "\n<" AUS_URI_PREFIX "%s#output>\n\ta pg:StereoGroup, pg:OutputGroup ;\n"
           "\tlv2:name \"Output\" ;\n\tlv2:symbol \"stereo_out\" .\n",
           name, name);
    printf("\n<" AUS_URI_PREFIX "%s>\n\tpg:mainInput <" AUS_URI_PREFIX "%s#input> ;\n"
           "\tpg:mainOutput <" AUS_URI_PREFIX "%s#output> .\n",
           name, name, name);
}

// It has no ui:resize, which is deprecated: the window states its size in X's own hints.
static void write_window(const AusPlugin* plugin)
{
    printf("\n<" AUS_URI_PREFIX "%s" AUS_WINDOW_URI_END ">\n\ta ui:X11UI ;\n"
           "\tlv2:requiredFeature urid:map, ui:idleInterface ;\n"
           "\tlv2:optionalFeature ui:parent, opts:options ;\n"
           "\tlv2:extensionData ui:idleInterface, ui:showInterface ;\n"
           "\topts:supportedOption ui:scaleFactor, ui:windowTitle",
           plugin->name);
    for (uint32_t i = AUS_FIRST_PORT; i < plugin->port_count; ++i) {
        const AusPortKind kind = plugin->ports[i].kind;
        if (kind == AUS_CONTROL || kind == AUS_METER || kind == AUS_TO_WINDOW) {
            printf(" ;\n\tui:portNotification [\n\t\tui:plugin <" AUS_URI_PREFIX "%s> ;\n"
                   "\t\tlv2:symbol \"%s\" ;\n\t\tui:protocol %s\n\t]",
                   plugin->name, plugin->ports[i].symbol,
                   kind == AUS_TO_WINDOW ? "atom:eventTransfer" : "ui:floatProtocol");
        }
    }
    puts(" .");
}

void aus_describe_turtle(void)
{
    for (size_t i = 0; aus_plugin_at(i); ++i) {
        const AusPlugin* plugin = aus_plugin_at(i);
        write_groups(plugin);
        printf("\n<" AUS_URI_PREFIX "%s>\n\ta lv2:Plugin, lv2:%s", plugin->name, plugin->lv2_class);
        write_text(" ;\n\tdoap:name ", plugin->title, "");
        write_text(" ;\n\trdfs:comment ", plugin->comment, "");
        printf(" ;\n\tdoap:license <http://spdx.org/licenses/GPL-2.0-or-later> ;\n"
               "\tlv2:project <" AUS_URI_PREFIX "project> ;\n"
               "\tlv2:minorVersion %d ;\n\tlv2:microVersion %d ;\n"
               "\tlv2:optionalFeature lv2:hardRTCapable",
               MINOR_VERSION, MICRO_VERSION);
        if (aus_picture_find(plugin)) {
            fputs(", idpy:queue_draw ;\n\tlv2:extensionData idpy:interface", stdout);
        }
        if (plugin->tape) {
            fputs(" ;\n\tlv2:optionalFeature urid:map", stdout);
        }
        for (uint32_t port = 0; port < plugin->port_count; ++port) {
            write_port(plugin, port);
        }
        puts(" .");
        if (plugin->process_stereo) {
            write_stereo_groups(plugin->name);
        }
        if (plugin->tape) {
            write_window(plugin);
        }
    }
}
