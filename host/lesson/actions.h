// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the bar's buttons and their keys do, and when they can.

#pragma once

#include "host/lesson/chooser.h"

typedef enum {
    AUS_DO_PATIENT,
    AUS_DO_STETHOSCOPE,
    AUS_DO_CLIPS,
    AUS_DO_OPEN,
    AUS_DO_PREVIOUS,
    AUS_DO_PAUSE,
    AUS_DO_NEXT,
    AUS_DO_LOOP,
    AUS_DO_SLOW,
    AUS_DO_INPUT,
    AUS_DO_LISTEN,
    AUS_DO_RECORD,
    AUS_DO_PLAY_BACK,
    AUS_DO_REPORT,
    AUS_DO_QUIT,
    AUS_ACTION_COUNT
} AusAction;

typedef struct {
    bool on;
    bool possible;
} AusActionState;

AusActionState aus_action_state(const AusSession* session, AusAction action);

/// Does nothing if it is not possible.
void aus_action_do(AusSession* session, AusChooser* chooser, AusAction action);
