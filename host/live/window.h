// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// A plugin's window: its LV2 UI, loaded from the bundle and shown through ui:showInterface. The
// command itself therefore needs neither X11 nor cairo.

#pragma once

#include "host/live/remote.h"

typedef struct AusLiveWindow AusLiveWindow;

/// Opens the window of the chain's lesson, or else of its first scope. The remote passes on events.
/// `extra` is a further feature for the window, or NULL.
AusLiveWindow* aus_live_window_new(const AusChain* chain, AusRemote* remote,
                                   const LV2_Feature* extra, AusError* error);
void aus_live_window_free(AusLiveWindow* window);

/// Hands it what the plugin has said, and lets it draw. False once the user has closed it.
bool aus_live_window_serve(AusLiveWindow* window);
