// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/live/display.h"

#include "dsp/base/units.h"
#include "host/live/keys.h"
#include "host/live/readings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PANEL_INTERVAL_S 0.045
#define LINE_INTERVAL_S 1.0

#define BAR_CELLS 30
#define BAR_FLOOR_DB (-60.0F)
#define SILENCE_DB (-120.0F)
#define FALL_DB_A_SECOND 15.0
#define LOUDEST 10.0F
#define CLIPPING 0.999F
#define CLIPPING_HOLD_S 2.0

// A row that wrapped in a narrow terminal would spoil the count of rows to go back up.
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define CLEAR_ROW_END "\033[K"
#define CLEAR_BELOW "\033[J"

AusDisplay aus_display_open(bool keys, bool recording)
{
    const char* terminal = getenv("TERM");
    return (AusDisplay){
        .panel = isatty(STDOUT_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .keys = keys,
        .recording = recording,
        .level_db = SILENCE_DB,
        .clipped_s = -CLIPPING_HOLD_S,
    };
}

static void print_level(const AusDisplay* display)
{
    if (display->level_db <= SILENCE_DB) {
        fputs("no signal", stdout);
    } else {
        printf("%ld dB", lroundf(display->level_db));
    }
    if (display->shown_s - display->clipped_s < CLIPPING_HOLD_S) {
        fputs(", clipping: turn the gain down", stdout);
    }
}

static void print_time(double time_s)
{
    printf("%ld:%02ld", (long)time_s / 60, (long)time_s % 60);
}

static void print_status(AusEngineStatus status)
{
    print_time(status.time_s);
    printf(", delay %.1f ms, %u xrun%s", status.latency_ms, status.xruns,
           status.xruns == 1 ? "" : "s");
}

static void go_to_top(AusDisplay* display)
{
    if (display->rows > 0) {
        printf("\r\033[%dA", display->rows);
    }
    display->rows = 0;
}

static void end_row(AusDisplay* display)
{
    puts(CLEAR_ROW_END);
    ++display->rows;
}

static void draw_panel(AusDisplay* display, AusEngineStatus status, const AusRemote* remote)
{
    go_to_top(display);
    printf(WRAP_OFF AUS_READING_TITLE "[", "Input");
    for (int i = 0; i < BAR_CELLS; ++i) {
        putchar(display->level_db > BAR_FLOOR_DB * (1.0F - (float)i / BAR_CELLS) ? '#' : '.');
    }
    fputs("] ", stdout);
    print_level(display);
    end_row(display);

    const AusAddress phase = aus_remote_find(remote, "gate", "phase");
    if (phase.facts) {
        printf(AUS_READING_TITLE, "Beat");
        for (int i = 1; i <= (int)phase.facts->maximum; ++i) {
            printf(i == (int)aus_remote_value(remote, phase) ? "[%s]" : " %s ",
                   phase.facts->choices[i].label);
        }
        end_row(display);
    }
    const AusReadings readings = aus_readings(remote);
    for (size_t i = 0; i < readings.count; ++i) {
        printf(AUS_READING_TITLE "%s", readings.rows[i].title, readings.rows[i].text);
        end_row(display);
    }
    display->rows += aus_readings_print_sentence(&readings, CLEAR_ROW_END);
    printf(AUS_READING_TITLE, display->recording ? "Recording" : "Time");
    print_status(status);
    end_row(display);
    if (display->keys) {
        end_row(display);
        aus_keys_print(remote, stdout);
        end_row(display);
    }
    fputs(CLEAR_BELOW WRAP_ON, stdout); // the last sentence may have taken more rows
}

static void print_line(const AusDisplay* display, const AusRemote* remote)
{
    print_time(display->shown_s);
    fputs(" | Input: ", stdout);
    print_level(display);
    const AusReadings readings = aus_readings(remote);
    for (size_t i = 0; i < readings.count; ++i) {
        printf(" | %s: %s", readings.rows[i].title, readings.rows[i].text);
    }
    if (readings.sentence[0]) {
        printf(" | " AUS_SENTENCE_TITLE ": %s", readings.sentence);
    }
    putchar('\n');
}

void aus_display_update(AusDisplay* display, AusEngine* engine, const AusRemote* remote)
{
    const AusEngineStatus status = aus_engine_status(engine);
    const double interval_s = display->panel ? PANEL_INTERVAL_S : LINE_INTERVAL_S;
    if (floor(status.time_s / interval_s) == floor(display->shown_s / interval_s)) {
        return;
    }
    const float peak = aus_engine_take_peak(engine);
    const float fallen_db =
        display->level_db - (float)(FALL_DB_A_SECOND * (status.time_s - display->shown_s));
    display->level_db = fmaxf(aus_gain_to_db(fminf(peak, LOUDEST)), fallen_db);
    display->clipped_s = peak >= CLIPPING ? status.time_s : display->clipped_s;
    display->shown_s = status.time_s;
    if (display->panel) {
        draw_panel(display, status, remote);
    } else {
        print_line(display, remote);
    }
    fflush(stdout);
}

void aus_display_close(AusDisplay* display, const AusEngine* engine, const AusRemote* remote)
{
    if (display->rows > 0) {
        go_to_top(display);
        fputs(CLEAR_BELOW, stdout);
    }
    aus_readings_print(remote);
    printf(AUS_READING_TITLE, "Time");
    print_status(aus_engine_status(engine));
    putchar('\n');
    fflush(stdout);
}
