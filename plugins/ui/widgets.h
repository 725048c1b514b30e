// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The lesson's controls, as one list that is made afresh from the view whenever it is needed. The
// pointer, the keys and the drawing all work from that list, so they cannot disagree.

#pragma once

#include "plugins/ui/view.h"

typedef enum {
    AUS_LOOK_BUTTON,
    AUS_LOOK_SITE, ///< a round button on the chest
    AUS_LOOK_CAPTION,
    AUS_LOOK_VALUE,
} AusLook;

typedef enum {
    AUS_DO_NOTHING,
    AUS_DO_SET,     ///< `port` to `value`
    AUS_DO_PATIENT, ///< call in patient `value`, or with -1 the input
    AUS_DO_MYSTERY,
    AUS_DO_LIST, ///< open or close the list of patients
    AUS_DO_FREEZE,
} AusDeed;

typedef struct {
    AusBox box;
    AusLook look;
    char label[64];
    AusDeed deed;
    uint32_t port;
    float value;
    int key; ///< that presses it; a key that several share steps through them
    bool on;
    bool disabled;
} AusWidget;

/// In the order of the Tab key.
typedef struct {
    int count;
    AusWidget at[AUS_LESSON_PATIENTS + 48];
} AusWidgets;

void aus_list_widgets(const AusView* view, const AusLayout* layout, AusWidgets* widgets);

/// What takes their place while the list of patients is open.
void aus_list_patients(const AusView* view, const AusLayout* layout, AusWidgets* widgets);

/// Where that list describes the patient who is pointed at.
AusBox aus_patients_footer(const AusLayout* layout);

/// The patient after or before one, in the order of that list.
int aus_patient_beside(int patient, int step);

/// The torso is drawn in a picture of this many units, as large as fits in the layout's box.
#define AUS_TORSO_WIDTH 280.0
#define AUS_TORSO_HEIGHT 240.0

typedef struct {
    double x, y, scale;
} AusPlacing;

static inline AusPlacing aus_place_torso(AusBox box)
{
    const double scale = fmin(box.width / AUS_TORSO_WIDTH, box.height / AUS_TORSO_HEIGHT);
    return (AusPlacing){box.x + (box.width - scale * AUS_TORSO_WIDTH) / 2.0,
                        box.y + (box.height - scale * AUS_TORSO_HEIGHT) / 2.0, scale};
}

typedef enum {
    AUS_NOT_USED,
    AUS_HOVER_CHANGED, ///< and the plots may use the input too
    AUS_USED,
    AUS_USED_IN_VAIN, ///< there is nothing to draw for it
} AusUse;

AusUse aus_controls_handle(AusView* view, const AusLayout* layout, AusInput input);
