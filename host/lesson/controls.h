// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The program's own part of the lesson's window (plugins/ui/desk.h): it routes what the user does
// to the bar, the open list and the receiver of drops, and has them drawn.

#pragma once

#include "host/lesson/session.h"

typedef struct AusControls AusControls;

AusControls* aus_controls_new(AusSession* session);
void aus_controls_free(AusControls* controls);

/// For the window, which has to be freed first.
const LV2_Feature* aus_controls_feature(const AusControls* controls);
