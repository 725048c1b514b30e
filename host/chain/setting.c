// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/chain/setting.h"

#include "host/util/memory.h"
#include "host/util/options.h"
#include "host/util/words.h"

#include <math.h>
#include <string.h>

#define LIST_SIZE 1024

void aus_settings_default(const AusPlugin* plugin, float* values)
{
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        values[i] = plugin->ports[i].initial;
    }
}

static bool is_switch(const AusPort* port)
{
    return !port->choices && (port->flags & (AUS_TOGGLE | AUS_TRIGGER));
}

static bool parse_choice(const AusPort* port, const char* text, float* value)
{
    // "-50" is a number, though but for its punctuation it is the name of a choice.
    for (int i = 0; text[0] != '-' && i <= (int)port->maximum; ++i) {
        if (aus_same_name(text, port->choices[i].symbol)) {
            *value = (float)i;
            return true;
        }
    }
    for (int i = 0; text[0] != '-' && i <= (int)port->maximum; ++i) {
        if (aus_same_name(text, port->choices[i].label)) {
            *value = (float)i;
            return true;
        }
    }
    return false;
}

static bool parse_switch(const char* text, float* value)
{
    static const char* const words[] = {"off", "on", "no", "yes", "false", "true"};
    for (size_t i = 0; i < sizeof(words) / sizeof(words[0]); ++i) {
        if (aus_same_name(text, words[i])) {
            *value = (float)(i % 2);
            return true;
        }
    }
    return false;
}

static bool parse_amount(const AusPort* port, const char* text, float* value)
{
    const char* unit = aus_unit_symbol(port->unit);
    const size_t length = strlen(text) - (aus_ends_with(text, unit) ? strlen(unit) : 0);
    char* digits = aus_format("%.*s", (int)length, text);
    double number = NAN;
    aus_parse_number(digits, &number);
    free(digits);
    const bool whole = port->choices || (port->flags & (AUS_INTEGER | AUS_TOGGLE | AUS_TRIGGER));
    const bool valid = (float)number >= port->minimum && (float)number <= port->maximum &&
                       (!whole || number == floor(number));
    *value = valid ? (float)number : *value;
    return valid;
}

// "heart|bell|diaphragm", "on|off" or "0..80", to free().
static char* describe_values(const AusPort* port)
{
    if (!port->choices) {
        return is_switch(port)
                   ? aus_format("on|off")
                   : aus_format("%.8g..%.8g", (double)port->minimum, (double)port->maximum);
    }
    char* list = aus_format("%s", port->choices[0].symbol);
    for (int i = 1; i <= (int)port->maximum; ++i) {
        char* longer = aus_format("%s|%s", list, port->choices[i].symbol);
        free(list);
        list = longer;
    }
    return list;
}

static int find_control(const AusPlugin* plugin, const char* symbol, AusError* error)
{
    int found = aus_plugin_port(plugin, symbol);
    char known[LIST_SIZE] = "";
    for (uint32_t i = 0; i < plugin->port_count; ++i) {
        if (plugin->ports[i].kind == AUS_CONTROL) {
            aus_list_word(known, sizeof(known), plugin->ports[i].symbol);
            found = found < 0 && aus_same_name(symbol, plugin->ports[i].symbol) ? (int)i : found;
        }
    }
    if (found >= 0 && plugin->ports[found].kind == AUS_CONTROL) {
        return found;
    }
    aus_error_set(error, "%s has no setting '%s'; it has %s", plugin->name, symbol,
                  known[0] ? known : "none");
    return -1;
}

bool aus_setting_apply(const AusPlugin* plugin, const char* word, float* values, AusError* error)
{
    const char* equals = strchr(word, '=');
    if (!equals) {
        return aus_fail(error, "'%s' is not a setting, which has the form symbol=value", word);
    }
    char* symbol = aus_format("%.*s", (int)(equals - word), word);
    const int index = find_control(plugin, symbol, error);
    free(symbol);
    if (index < 0) {
        return false;
    }
    const AusPort* port = &plugin->ports[index];
    const char* text = equals + 1;
    if ((port->choices && parse_choice(port, text, &values[index])) ||
        (is_switch(port) && parse_switch(text, &values[index])) ||
        parse_amount(port, text, &values[index])) {
        return true;
    }
    char* allowed = describe_values(port);
    aus_error_set(error, "%s: %s takes %s%s%s%s, not '%s'", plugin->name, port->symbol,
                  port->flags & AUS_INTEGER && !port->choices ? "a whole number, " : "", allowed,
                  port->unit == AUS_UNIT_NONE ? "" : " ", aus_unit_symbol(port->unit), text);
    free(allowed);
    return false;
}

void aus_setting_help(const AusPort* port)
{
    char initial[64];
    if (port->choices) {
        snprintf(initial, sizeof(initial), "%s", port->choices[(int)port->initial].symbol);
    } else if (is_switch(port)) {
        snprintf(initial, sizeof(initial), "%s", port->initial > 0 ? "on" : "off");
    } else {
        snprintf(initial, sizeof(initial), "%g%s%s", (double)port->initial,
                 port->unit == AUS_UNIT_NONE ? "" : " ", aus_unit_symbol(port->unit));
    }
    char* allowed = describe_values(port);
    char* term = aus_format("%s=%s", port->symbol, allowed);
    char* text = aus_format("%s Default: %s.", port->comment, initial);
    aus_help_entry(term, text);
    free(text);
    free(term);
    free(allowed);
}
