// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/lesson/bar.h"

#include "host/lesson/text.h"
#include "plugins/ui/desk.h"

#include <X11/keysym.h>
#include <ctype.h>
#include <math.h>
#include <string.h>

// The bar is WIDTH across, whatever its size in pixels, and AUS_DESK_HEIGHT down.
#define WIDTH 1280.0
#define MARGIN 8
#define BUTTON_TOP 6
#define BUTTON_HEIGHT 34
#define SLOT(n) 382 + 128 * (n), 122

#define STATUS_TYPE 16.0
#define NOTICE_SHARE 0.78

enum {
    PATIENT = 1U << AUS_SOURCE_PATIENT,
    STETHOSCOPE = 1U << AUS_SOURCE_STETHOSCOPE,
    CLIPS = 1U << AUS_SOURCE_CLIPS,
    ALWAYS = PATIENT | STETHOSCOPE | CLIPS
};

static const struct {
    const char* label;
    const char* label_on; // or NULL for the same
    unsigned shown;       // with which sources
    int x, width;
    KeySym key; // a letter or a digit goes with Ctrl
    const char* hint;
} buttons[AUS_ACTION_COUNT] = {
    [AUS_DO_PATIENT] = {"Patient", NULL, ALWAYS, MARGIN, 104, XK_1, "A simulated patient (Ctrl+1)"},
    [AUS_DO_STETHOSCOPE] = {"Stethoscope", NULL, ALWAYS, 114, 146, XK_2,
                            "A real heart, at one of the inputs (Ctrl+2)"},
    [AUS_DO_CLIPS] = {"Clips", NULL, ALWAYS, 262, 88, XK_3,
                      "Your clips; press again for their list (Ctrl+3)"},
    [AUS_DO_OPEN] = {"Open…", NULL, PATIENT | CLIPS, SLOT(0), XK_o,
                     "Add clips (Ctrl+O), or drop them on the window"},
    [AUS_DO_PREVIOUS] = {"Previous", NULL, CLIPS, SLOT(1), XK_Page_Up, "The clip before (Page Up)"},
    [AUS_DO_PAUSE] = {"Pause", "Play", PATIENT | CLIPS, SLOT(2), XK_p, "Pause or play (Ctrl+P)"},
    [AUS_DO_NEXT] = {"Next", NULL, CLIPS, SLOT(3), XK_Page_Down, "The next clip (Page Down)"},
    [AUS_DO_LOOP] = {"Loop", NULL, CLIPS, SLOT(4), XK_l, "Repeat the clip (Ctrl+L)"},
    [AUS_DO_SLOW] = {"Half speed", NULL, PATIENT | CLIPS, SLOT(5), XK_h,
                     "Half speed at the same pitch (Ctrl+H)"},
    [AUS_DO_INPUT] = {"Input…", NULL, STETHOSCOPE, SLOT(0), XK_i, "Choose the input (Ctrl+I)"},
    [AUS_DO_LISTEN] = {"Listen", "Mute", STETHOSCOPE, SLOT(2), XK_m, "Listen or mute (Ctrl+M)"},
    [AUS_DO_RECORD] = {"Record", "Stop", STETHOSCOPE, SLOT(4), XK_r, "Record or stop (Ctrl+R)"},
    [AUS_DO_PLAY_BACK] = {"Play back", NULL, STETHOSCOPE, SLOT(5), XK_b,
                          "Play the last recording (Ctrl+B)"},
    [AUS_DO_REPORT] = {"Report", NULL, STETHOSCOPE | CLIPS, SLOT(6), XK_e,
                       "Open the report in your browser (Ctrl+E)"},
    [AUS_DO_QUIT] = {.key = XK_q},
};

static AusBox part_of(AusBox bar, int x, int width, int y, int height)
{
    const double across = bar.width / WIDTH;
    const double down = bar.height / (double)AUS_DESK_HEIGHT;
    return (AusBox){bar.x + (int)lround(x * across), bar.y + (int)lround(y * down),
                    (int)lround(width * across), (int)lround(height * down)};
}

static AusBox button_box(AusBox bar, AusAction action)
{
    return part_of(bar, buttons[action].x, buttons[action].width, BUTTON_TOP, BUTTON_HEIGHT);
}

static bool is_shown(AusAction action, AusSource source)
{
    return buttons[action].shown & (1U << source);
}

AusAction aus_bar_action_at(AusSource source, AusBox box, int x, int y)
{
    AusAction action = 0;
    while (action < AUS_ACTION_COUNT &&
           !(is_shown(action, source) && aus_box_holds(button_box(box, action), x, y))) {
        ++action;
    }
    return action;
}

AusAction aus_bar_action_of_key(KeySym key, bool control)
{
    AusAction action = 0;
    while (action < AUS_ACTION_COUNT && !(buttons[action].key == key && (control || key > XK_z))) {
        ++action;
    }
    return action;
}

typedef struct {
    char text[32];
} Clock;

static Clock clock_of(int64_t samples)
{
    const long seconds = (long)(samples / AUS_DECK_RATE_HZ);
    Clock clock;
    snprintf(clock.text, sizeof(clock.text), "%ld:%02ld", seconds / 60, seconds % 60);
    return clock;
}

static void describe_clip(AusBar* bar, const AusSession* session)
{
    const AusDeckStatus status = aus_deck_status(session->deck);
    const int64_t lap = aus_player_lap(session->cue.player);
    const bool named = !aus_session_hides(session);
    snprintf(bar->status, sizeof(bar->status), "Clip %zu of %zu%s%s, at %s", session->clip + 1,
             session->clips.count, named ? ": " : "",
             named ? aus_path_name(session->clips.paths[session->clip]) : "",
             status.ended ? "its end" : clock_of(lap ? status.played % lap : status.played).text);
}

static void describe_stethoscope(AusBar* bar, const AusSession* session)
{
    const int64_t recorded = aus_deck_status(session->deck).captured - session->take_start;
    const char* before = "";
    char recording[64];
    bar->urgent = true;
    if (!aus_devices_has_input(session->devices)) {
        before = "Waiting for ";
    } else if (session->cue.recorder) {
        snprintf(recording, sizeof(recording), "● Recording %s from ", clock_of(recorded).text);
        before = recording;
    } else {
        bar->urgent = false;
        before =
            session->cue.muted
                ? "Muted. Put on headphones, then press Listen: a loudspeaker would howl. Input: "
                : "Listening to ";
    }
    snprintf(bar->status, sizeof(bar->status), "%s%s", before, session->input);
}

void aus_bar_read(AusBar* bar, const AusSession* session, AusAction hovered)
{
    memset(bar, 0, sizeof(*bar));
    bar->source = session->cue.source;
    bar->hovered = hovered;
    for (AusAction action = 0; action < AUS_ACTION_COUNT; ++action) {
        bar->states[action] = aus_action_state(session, action);
    }
    if (bar->source == AUS_SOURCE_CLIPS) {
        describe_clip(bar, session);
    } else if (bar->source == AUS_SOURCE_STETHOSCOPE) {
        describe_stethoscope(bar, session);
    } else {
        strcpy(bar->status, "To hear your own clips, drop them on this window.");
    }
    const bool noticed = session->notice.text[0];
    bar->warning = noticed ? session->notice.warning : session->silent;
    snprintf(bar->notice, sizeof(bar->notice), "%s",
             noticed || !session->silent ? session->notice.text : "there is no sound output");
    bar->notice[0] = (char)toupper((unsigned char)bar->notice[0]);
}

bool aus_bar_same(const AusBar* a, const AusBar* b)
{
    return a->source == b->source && a->hovered == b->hovered &&
           memcmp(a->states, b->states, sizeof(a->states)) == 0 &&
           strcmp(a->status, b->status) == 0 && strcmp(a->notice, b->notice) == 0;
}

// A notice or a hint is at the right, and the status has the room that is left.
static void draw_words(const AusBar* bar, const AusPen* pen, AusBox line)
{
    const AusTheme* theme = pen->theme;
    const bool hinted = bar->hovered < AUS_ACTION_COUNT && is_shown(bar->hovered, bar->source);
    const char* hint = hinted ? buttons[bar->hovered].hint : "";
    const AusType type = {AUS_TITLE_TYPE, bar->warning,
                          bar->warning ? theme->warning : theme->soft_ink, AUS_RIGHT};
    const int room = (int)(NOTICE_SHARE * line.width);
    const double taken =
        aus_draw_any_text(pen, (AusBox){aus_box_right(line) - room, line.y, room, line.height},
                          type, bar->notice[0] ? bar->notice : hint);
    line.width -= (int)taken + aus_pen_pixels(pen, 2 * MARGIN);
    aus_draw_any_text(
        pen, line,
        (AusType){STATUS_TYPE, bar->urgent, bar->urgent ? theme->warning : theme->ink, AUS_LEFT},
        bar->status);
}

void aus_bar_draw(const AusBar* bar, const AusPen* pen, AusBox box)
{
    aus_pen_clip(pen, box);
    aus_pen_fill(pen, box, pen->theme->backdrop);
    for (AusAction action = 0; action < AUS_ACTION_COUNT; ++action) {
        const AusActionState state = bar->states[action];
        const unsigned hovered = bar->hovered == action ? AUS_BUTTON_HOVERED : 0;
        const char* label_on = state.on ? buttons[action].label_on : NULL;
        if (is_shown(action, bar->source)) {
            aus_pen_button(
                pen, button_box(box, action), label_on ? label_on : buttons[action].label,
                (state.on ? AUS_BUTTON_ON : 0) | (state.possible ? hovered : AUS_BUTTON_DISABLED));
        }
    }
    const int top = BUTTON_TOP + BUTTON_HEIGHT + 4;
    draw_words(bar, pen,
               part_of(box, MARGIN + 4, (int)WIDTH - 2 * MARGIN - 8, top, AUS_DESK_HEIGHT - top));
    cairo_restore(pen->cr);
}
