// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The plugin's end of the atom ports. While a window is open it is sent each new frame of the tape
// and, between those, the frames from before it opened, the newest first. It is also sent the
// typical beat whenever that changes. While no window is open nothing is sent.

#pragma once

#include "dsp/scope/tape.h"
#include "plugins/adapter/message.h"

#include <lv2/atom/atom.h>

typedef struct {
    AusMessageTypes types;
    LV2_URID sequence;
    double rate_hz;
    const LV2_Atom_Sequence* from_window; ///< the ports, or NULL
    LV2_Atom_Sequence* to_window;

    double lease_s;  // how much longer the window counts as open
    uint32_t take;   // of the tape, when it was last sent from
    int64_t next;    // the next new frame to send
    int64_t earlier; // the next old one
    size_t credit;   // how many old ones may be sent now
    int64_t serial;  // of the typical beat that the window has, or -1
} AusLink;

void aus_link_init(AusLink* link, const LV2_URID_Map* map, double rate_hz);

/// Reads the one port and writes the other, after the plugin has run for `count` samples.
void aus_link_run(AusLink* link, const AusTape* tape, uint32_t count);
