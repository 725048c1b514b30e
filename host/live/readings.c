// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/readings.h"

#include "dsp/base/units.h"
#include "dsp/features/catalogue.h"

#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define UNKNOWN "-"
#define NARROWEST 32
#define WIDEST 80

static AUS_PRINTF(3, 4) void add(AusReadings* readings, const char* title, const char* format, ...)
{
    AusReading* row = &readings->rows[readings->count++];
    row->title = title;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->text, sizeof(row->text), format, arguments);
    va_end(arguments);
}

const char* aus_choice_label(const AusRemote* remote, AusAddress address)
{
    const AusPort* port = address.facts;
    return port ? port->choices[(int)aus_clamp(aus_remote_value(remote, address), 0, port->maximum)]
                      .label
                : "";
}

static float read_meter(const AusRemote* remote, const char* plugin, const char* symbol)
{
    return aus_remote_reading(remote, aus_remote_find(remote, plugin, symbol));
}

// Returns whether a heart is heard, as far as the chain can tell.
static bool add_heart_rate(AusReadings* readings, const AusRemote* remote)
{
    AusAddress address = aus_remote_find(remote, "features", "heart_rate");
    address = address.facts ? address : aus_remote_find(remote, "gate", "heart_rate");
    const float bpm = aus_remote_reading(remote, address);
    if (!isnan(bpm)) {
        add(readings, "Heart rate", "%.0f bpm", bpm);
    } else if (address.facts) {
        add(readings, "Heart rate", "no heart sound");
    }
    return !isnan(bpm) || !address.facts;
}

static void add_split(AusReadings* readings, const AusRemote* remote)
{
    const AusAddress pattern = aus_remote_find(remote, "split", "pattern");
    const float mean_ms = read_meter(remote, "split", "split_mean");
    if (!pattern.facts) {
        return;
    }
    char last[32] = UNKNOWN;
    const float last_ms = read_meter(remote, "split", "split");
    if (!isnan(last_ms)) {
        snprintf(last, sizeof(last), last_ms > 0 ? "%.0f ms" : "single", last_ms);
    }
    const bool named = aus_remote_value(remote, pattern) > 0;
    if (isnan(mean_ms)) {
        add(readings, "S2 split", UNKNOWN);
    } else {
        add(readings, "S2 split", "%s (mean %.0f ms%s%s)", last, mean_ms, named ? ", " : "",
            named ? aus_choice_label(remote, pattern) : "");
    }
}

static void add_findings(AusReadings* readings, const AusRemote* remote, bool heart)
{
    const AusAddress timing = aus_remote_find(remote, "features", "murmur_timing");
    if (!timing.facts) {
        return;
    }
    const float murmur = read_meter(remote, "features", "murmur");
    const float quality = read_meter(remote, "features", "quality");
    const char* heard =
        aus_remote_value(remote, timing) > 0 ? aus_choice_label(remote, timing) : "heard";
    if (!heart || isnan(murmur)) {
        add(readings, "Murmur", UNKNOWN);
    } else {
        add(readings, "Murmur", "%s (%.2f)", murmur >= AUS_HEARD ? heard : "none heard", murmur);
    }
    if (isnan(quality)) {
        add(readings, "Quality", UNKNOWN);
    } else {
        add(readings, "Quality", "%s (%.2f)", quality >= AUS_GOOD_QUALITY ? "good" : "poor",
            quality);
    }
}

static int read_choice(const AusRemote* remote, const char* plugin, const char* symbol)
{
    const AusAddress address = aus_remote_find(remote, plugin, symbol);
    return address.facts ? (int)aus_remote_value(remote, address) : 0;
}

static void add_sentence(AusReadings* readings, const AusRemote* remote)
{
    AusFindings findings = aus_no_findings();
    for (size_t i = 0; i < AUS_FINDING_COUNT; ++i) {
        const AusAddress address = aus_remote_find(remote, "features", aus_finding_at(i)->symbol);
        if (!address.facts) {
            return;
        }
        aus_finding_set(aus_finding_at(i), &findings, aus_remote_reading(remote, address));
    }
    const AusSplitSummary split = {
        .pattern = (AusPattern)read_choice(remote, "split", "pattern"),
        .presence = (AusPresence)read_choice(remote, "split", "presence"),
    };
    aus_sentence(&findings, &split, readings->sentence, sizeof(readings->sentence));
}

static void add_switch(AusReadings* readings, const AusRemote* remote, AusAddress address)
{
    if (address.facts) {
        add(readings, address.facts->name, "%s", aus_choice_label(remote, address));
    }
}

AusReadings aus_readings(const AusRemote* remote)
{
    AusReadings readings = {0};
    const bool heart = add_heart_rate(&readings, remote);
    add_split(&readings, remote);
    add_findings(&readings, remote, heart);
    add_switch(&readings, remote, aus_remote_find(remote, "filter", "band"));
    add_switch(&readings, remote, aus_remote_find(remote, "gate", "listen"));
    add_sentence(&readings, remote);
    return readings;
}

int aus_readings_print_sentence(const AusReadings* readings, const char* ending)
{
    struct winsize size = {0};
    const bool sized = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col >= NARROWEST;
    const int width = sized && size.ws_col <= WIDEST ? size.ws_col - 1 : WIDEST;
    int rows = 0;
    for (const char* rest = readings->sentence; *rest; ++rows) {
        const int room = width - printf(AUS_READING_TITLE, rows == 0 ? AUS_SENTENCE_TITLE : "");
        int length = (int)strlen(rest);
        const char* space = length > room ? memrchr(rest, ' ', (size_t)room + 1) : NULL;
        length = space ? (int)(space - rest) : length;
        printf("%.*s%s\n", length, rest, ending);
        rest += length + (space != NULL);
    }
    return rows;
}

void aus_readings_print(const AusRemote* remote)
{
    const AusReadings readings = aus_readings(remote);
    for (size_t i = 0; i < readings.count; ++i) {
        printf(AUS_READING_TITLE "%s\n", readings.rows[i].title, readings.rows[i].text);
    }
    aus_readings_print_sentence(&readings, "");
}
