// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A host for a window and its plugin, on one thread: a chain that ends in `scope` or `lesson`, fed
// silence.

#pragma once

#include "host/chain/chain.h"
#include "plugins/adapter/message.h"
#include "plugins/scope.h"
#include "plugins/ui/view.h"

#include <lv2/ui/ui.h>

#define AUS_RIG_HZ 48000
#define AUS_RIG_BLOCK 256

/// The scope's window at a scale of 1.
#define AUS_RIG_WIDTH 1200
#define AUS_RIG_HEIGHT 750

typedef struct {
    AusChain* chain;
    AusStage* scope; ///< or the lesson
    AusWindowKind kind;
    uint32_t first_port; ///< of its AUS_WINDOW_PORTS
    AusMessageTypes types;
    LV2_URID event_transfer;

    // Each of these that is set gets the frames.
    AusView* view;
    const LV2UI_Descriptor* ui;

    LV2UI_Handle handle;
    uintptr_t window;
    size_t frames_sent;
    size_t portraits_sent;
    size_t controls_written;
} AusRig;

/// The build folder, whose bundle is the one that is run.
const char* aus_rig_build(void);

/// `words` are a chain's, with spaces between them. Exits if they are wrong.
AusRig* aus_rig_new(const char* words);
void aus_rig_free(AusRig* rig);

/// Sends the scope one of `types`, as its window would.
void aus_rig_say(AusRig* rig, LV2_URID type);

/// Runs the chain for at least that long, as fast as it can.
void aus_rig_play(AusRig* rig, double seconds);

/// The same with `view` standing in for an open window. The view is given the ports' values.
void aus_rig_watch(AusRig* rig, AusView* view, double seconds);

/// Opens the window inside `parent`, or with 0 shows it alone. A `scale` of 0 is not passed on.
bool aus_rig_open(AusRig* rig, const LV2UI_Descriptor* ui, uintptr_t parent, float scale);
void aus_rig_close(AusRig* rig);

/// Returns whether the window has been closed.
bool aus_rig_idle(AusRig* rig);
