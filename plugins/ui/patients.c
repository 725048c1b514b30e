// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The list of patients: a column for each kind of finding.

#include "plugins/ui/widgets.h"

#include <stdio.h>

// In units.
#define MARGIN 12
#define HEAD_HEIGHT 42
#define HEADING_HEIGHT 40
#define FOOTER_HEIGHT 46
#define ROW_HEIGHT 50
#define SPACE 4

static const char* const headings[AUS_GROUP_COUNT] = {
    [AUS_GROUP_RHYTHMS] = "Normal, and rhythms",   [AUS_GROUP_SPLITS] = "Splits",
    [AUS_GROUP_EXTRA_SOUNDS] = "Extra sounds",     [AUS_GROUP_SYSTOLIC] = "Systolic murmurs",
    [AUS_GROUP_DIASTOLIC] = "Diastolic and mixed",
};

static int group_of(int patient)
{
    return (int)aus_case_at((size_t)patient)->group;
}

int aus_patient_beside(int patient, int step)
{
    // A patient's place is by group, and within the group by number.
    const int places = AUS_GROUP_COUNT * AUS_LESSON_PATIENTS;
    int place = group_of(patient) * AUS_LESSON_PATIENTS + patient;
    do {
        place = (place + step + places) % places;
    } while (group_of(place % AUS_LESSON_PATIENTS) != place / AUS_LESSON_PATIENTS);
    return place % AUS_LESSON_PATIENTS;
}

static AusBox inside(const AusLayout* layout)
{
    return aus_box_inset(layout->page, (int)lround(MARGIN * layout->unit));
}

AusBox aus_patients_footer(const AusLayout* layout)
{
    AusBox rest = inside(layout);
    return aus_take_bottom(&rest, FOOTER_HEIGHT * layout->unit);
}

static void add(AusWidgets* widgets, const char* label, AusWidget widget)
{
    snprintf(widget.label, sizeof(widget.label), "%s", label);
    widgets->at[widgets->count++] = widget;
}

static int longest_column(void)
{
    int counts[AUS_GROUP_COUNT] = {0};
    int longest = 1;
    for (int patient = 0; patient < AUS_LESSON_PATIENTS; ++patient) {
        const int count = ++counts[group_of(patient)];
        longest = count > longest ? count : longest;
    }
    return longest;
}

static void add_column(AusWidgets* widgets, const AusView* view, AusBox rest, double unit,
                       int group)
{
    const bool named = aus_view_simulates(view) && !aus_view_hides(view);
    add(widgets, headings[group],
        (AusWidget){.box = aus_take_top(&rest, HEADING_HEIGHT * unit), .look = AUS_LOOK_CAPTION});
    const double pitch = floor(fmin(ROW_HEIGHT * unit, (double)rest.height / longest_column()));
    for (int patient = 0; patient < AUS_LESSON_PATIENTS; ++patient) {
        if (group_of(patient) == group) {
            AusBox box = aus_take_top(&rest, pitch);
            aus_take_bottom(&box, SPACE * unit);
            add(widgets, aus_case_at((size_t)patient)->title,
                (AusWidget){.box = box,
                            .deed = AUS_DO_PATIENT,
                            .value = (float)patient,
                            .on = named &&
                                  view->controls.values[AUS_LESSON_PATIENT] == (float)patient});
        }
    }
}

void aus_list_patients(const AusView* view, const AusLayout* layout, AusWidgets* widgets)
{
    const double unit = layout->unit;
    const double gap = round(AUS_GAP * unit);
    AusBox rest = inside(layout);
    aus_take_bottom(&rest, FOOTER_HEIGHT * unit);
    AusBox head = aus_take_top(&rest, HEAD_HEIGHT * unit);
    for (int group = 0; group < AUS_GROUP_COUNT; ++group) {
        const double width = (rest.width + gap) / (AUS_GROUP_COUNT - group) - gap;
        add_column(widgets, view, aus_take_left(&rest, width), unit, group);
        aus_take_left(&rest, gap);
    }
    const AusBox close = aus_take_right(&head, 110 * unit);
    aus_take_right(&head, gap);
    if (view->kind != AUS_DESK_WINDOW) { // whose own bar chooses the source
        add(widgets, "No patient: listen to the input",
            (AusWidget){.box = aus_take_right(&head, 376 * unit),
                        .deed = AUS_DO_PATIENT,
                        .value = -1,
                        .on = !aus_view_simulates(view)});
    }
    add(widgets, "Close", (AusWidget){.box = close, .deed = AUS_DO_LIST, .key = 'p'});
    add(widgets, "Choose a simulated patient", (AusWidget){.box = head, .look = AUS_LOOK_CAPTION});
}
