// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/widgets.h"

#include "dsp/filter/band.h"
#include "dsp/gate/gate.h"
#include "plugins/sites.h"

#include <stdio.h>

#define RATE_STEP_BPM 10.0F
#define VOLUME_STEP_DB 3.0F

// In units.
#define SPACE 4
#define GROUP_SPACE 18
#define SITE_SIDE 44

// Widgets are added from left to right.
typedef struct {
    AusWidgets* widgets;
    const float* values;
    AusBox rest;
    double unit; // of widths, which stretch to fill a row
    double space;
} Row;

typedef struct {
    const char* label;
    int value;
    double width;
    int key;
} Option;

static AusWidget* add(Row* row, double width, const char* label, AusWidget widget)
{
    widget.box = aus_take_left(&row->rest, fmin(width * row->unit, row->rest.width));
    aus_take_left(&row->rest, row->space);
    snprintf(widget.label, sizeof(widget.label), "%s", label);
    row->widgets->at[row->widgets->count] = widget;
    return &row->widgets->at[row->widgets->count++];
}

static void start_row(Row* row, AusBox box, double width)
{
    row->rest = box;
    row->unit = box.width / width;
    row->space = SPACE * row->unit;
}

static void add_caption(Row* row, double width, const char* label)
{
    add(row, width, label, (AusWidget){.look = AUS_LOOK_CAPTION});
}

static void add_gap(Row* row)
{
    aus_take_left(&row->rest, GROUP_SPACE * row->unit);
}

static AusWidget setter(uint32_t port, float value, int key)
{
    return (AusWidget){.deed = AUS_DO_SET, .port = port, .value = value, .key = key};
}

static void add_options(Row* row, uint32_t port, const Option* options, size_t count)
{
    for (const Option* option = options; option < options + count; ++option) {
        const float value = (float)option->value;
        add(row, option->width, option->label, setter(port, value, option->key))->on =
            row->values[port] == value;
    }
}

typedef struct {
    uint32_t port;
    float value, step, least, most;
    int keys[2];
} Stepper;

// Its steps end on whole multiples, wherever the value starts.
static void add_stepper(Row* row, const Stepper* stepper, double width, const char* reading)
{
    const float steps = stepper->value / stepper->step;
    const float lower = fmaxf((ceilf(steps) - 1.0F) * stepper->step, stepper->least);
    const float higher = fminf((floorf(steps) + 1.0F) * stepper->step, stepper->most);
    add(row, 46, "−", setter(stepper->port, lower, stepper->keys[0]))->disabled =
        stepper->value <= stepper->least;
    add(row, width, reading, (AusWidget){.look = AUS_LOOK_VALUE});
    add(row, 46, "+", setter(stepper->port, higher, stepper->keys[1]))->disabled =
        stepper->value >= stepper->most;
}

static const char* patient_label(const AusView* view)
{
    if (!aus_view_simulates(view)) {
        return "Choose a patient";
    }
    const AusCase* patient = aus_case_at((size_t)view->controls.values[AUS_LESSON_PATIENT]);
    return aus_view_hides(view) ? "Name hidden" : patient->title;
}

static void add_patient(Row* row, const AusView* view, const AusLayout* layout)
{
    AusBox rest = aus_box_inset(layout->patient, (int)lround(10 * layout->unit));
    aus_take_top(&rest, 22 * layout->unit);
    start_row(row, aus_take_top(&rest, 54 * layout->unit), 280);
    add(row, 280, patient_label(view), (AusWidget){.deed = AUS_DO_LIST, .key = 'p'});
    aus_take_top(&rest, 6 * layout->unit);

    // From the input, either way leads back to the last patient. Under the desk's bar they would be
    // taken for its own Previous and Next.
    const bool idle = view->kind == AUS_DESK_WINDOW && !aus_view_simulates(view);
    const int now = (int)row->values[AUS_LESSON_PATIENT];
    const int step = aus_view_simulates(view) ? 1 : 0;
    const float before = (float)aus_patient_beside(now, -step);
    const float after = (float)aus_patient_beside(now, step);
    start_row(row, rest, 280);
    add(row, 82, "Back", (AusWidget){.deed = AUS_DO_PATIENT, .value = before, .key = ','})
        ->disabled = idle;
    add(row, 108, "Mystery", (AusWidget){.deed = AUS_DO_MYSTERY, .key = 'm'});
    add(row, 82, "Next", (AusWidget){.deed = AUS_DO_PATIENT, .value = after, .key = '.'})
        ->disabled = idle;
}

// The sites are where panel/chest.c has the second, fourth and fifth spaces between the ribs.
static void add_sites(Row* row, AusBox torso)
{
    static const double centres[][2] = {
        [AUS_SITE_AORTIC] = {110, 92},
        [AUS_SITE_PULMONARY] = {170, 92},
        [AUS_SITE_TRICUSPID] = {162, 156},
        [AUS_SITE_MITRAL] = {212, 182},
    };
    const AusPlacing at = aus_place_torso(torso);
    const int side = (int)lround(SITE_SIDE * at.scale);
    for (int site = AUS_SITE_AORTIC; site <= AUS_SITE_MITRAL; ++site) {
        const AusBox box = {(int)lround(at.x + centres[site][0] * at.scale - side / 2.0),
                            (int)lround(at.y + centres[site][1] * at.scale - side / 2.0), side,
                            side};
        start_row(row, box, SITE_SIDE);
        add_options(row, AUS_LESSON_SITE,
                    &(Option){aus_site_choices[site].label, site, SITE_SIDE, 's'}, 1);
        row->widgets->at[row->widgets->count - 1].look = AUS_LOOK_SITE;
    }
}

static void add_chest(Row* row, const AusLayout* layout)
{
    const float bpm = aus_lesson_patient(row->values).values[AUS_SET_RATE];
    char reading[32];
    snprintf(reading, sizeof(reading), "%ld bpm", lroundf(bpm));
    start_row(row, layout->rate, 280);
    add_caption(row, 56, "Rate");
    add_stepper(row,
                &(Stepper){AUS_LESSON_RATE,
                           bpm,
                           RATE_STEP_BPM,
                           AUS_LESSON_LEAST_RATE_BPM,
                           AUS_LESSON_MOST_RATE_BPM,
                           {'[', ']'}},
                120, reading);
    add_sites(row, layout->torso);

    const bool bedside = row->values[AUS_LESSON_BEDSIDE] > 0;
    start_row(row, layout->chest_buttons, 280);
    add_options(row, AUS_LESSON_SITE, &(Option){"Best site", AUS_SITE_BEST, 122, 's'}, 1);
    add(row, 154, "Bedside noise", setter(AUS_LESSON_BEDSIDE, bedside ? 0 : 100, 'n'))->on =
        bedside;
}

static void add_upper_row(Row* row, const AusView* view)
{
    static const Option parts[] = {
        {"All", AUS_LISTEN_ALL, 66, '1'},
        {"S1", AUS_LISTEN_S1, 58, '2'},
        {"Systole", AUS_LISTEN_SYSTOLE, 104, '3'},
        {"S2", AUS_LISTEN_S2, 58, '4'},
        {"Diastole", AUS_LISTEN_DIASTOLE, 112, '5'},
        {"S1 and S2", AUS_LISTEN_SOUNDS, 128, '6'},
        {"Both gaps", AUS_LISTEN_GAPS, 128, '7'},
    };
    add_caption(row, 100, "Listen to");
    add_options(row, AUS_LESSON_LISTEN, parts, AUS_COUNT(parts));
    add_gap(row);
    const bool hides = aus_view_hides(view);
    add(row, 240, hides ? "Show the answers" : "Hide the answers",
        setter(AUS_LESSON_HIDE, hides ? 0 : 1, 'h'))
        ->on = hides;
    add_gap(row);
    add(row, 110, view->frozen ? "Resume" : "Freeze",
        (AusWidget){.deed = AUS_DO_FREEZE, .on = view->frozen});
    add(row, 84, view->dark ? "Light" : "Dark", setter(AUS_LESSON_THEME, view->dark ? 0 : 1, 0));
}

static void add_lower_row(Row* row)
{
    static const Option bands[] = {
        {"Heart", AUS_BAND_HEART, 84, 'b'},
        {"Bell", AUS_BAND_BELL, 70, 'b'},
        {"Diaphragm", AUS_BAND_DIAPHRAGM, 134, 'b'},
        {"Extended", AUS_BAND_EXTENDED, 118, 'b'},
    };
    static const Option outputs[] = {
        {"Headphones", AUS_LESSON_HEADPHONES, 150, 'o'},
        {"Small speakers", AUS_LESSON_SPEAKERS, 178, 'o'},
    };
    add_caption(row, 94, "Filter");
    add_options(row, AUS_LESSON_BAND, bands, AUS_COUNT(bands));
    add_gap(row);
    add_options(row, AUS_LESSON_OUTPUT, outputs, AUS_COUNT(outputs));
    add_gap(row);

    const float volume = row->values[AUS_LESSON_VOLUME];
    const long db = lroundf(volume);
    char reading[32];
    snprintf(reading, sizeof(reading), "%s%ld dB", db < 0 ? "−" : (db > 0 ? "+" : ""),
             db < 0 ? -db : db);
    add_caption(row, 86, "Volume");
    add_stepper(row,
                &(Stepper){AUS_LESSON_VOLUME,
                           volume,
                           VOLUME_STEP_DB,
                           AUS_LESSON_LEAST_VOLUME_DB,
                           AUS_LESSON_MOST_VOLUME_DB,
                           {AUS_KEY_DOWN, AUS_KEY_UP}},
                96, reading);
}

void aus_list_widgets(const AusView* view, const AusLayout* layout, AusWidgets* widgets)
{
    widgets->count = 0;
    if (view->controls.choosing) {
        aus_list_patients(view, layout, widgets);
        return;
    }
    Row row = {.widgets = widgets, .values = view->controls.values};
    add_patient(&row, view, layout);
    if (aus_view_simulates(view)) {
        add_chest(&row, layout);
    }
    AusBox rest = layout->toolbar;
    const double height = (rest.height - 6 * layout->unit) / 2.0;
    start_row(&row, aus_take_top(&rest, height), 1264);
    add_upper_row(&row, view);
    start_row(&row, aus_take_bottom(&rest, height), 1182);
    add_lower_row(&row);
}
