// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The desktop's sound system, through SDL: the default output, and one input by name. While there
// is no output the deck is run by the clock, so the picture and the meters go on.

#pragma once

#include "host/files/path.h"
#include "host/lesson/deck.h"

typedef struct AusDevices AusDevices;

/// Never fails. `deck` has to outlive it.
AusDevices* aus_devices_new(AusDeck* deck);
void aus_devices_free(AusDevices* devices);

/// Gives the deck a cue between two of its blocks.
void aus_devices_cue(AusDevices* devices, const AusCue* cue);

/// Does nothing if it is open already.
bool aus_devices_open_output(AusDevices* devices, AusError* error);

/// The names of the inputs, to free.
AusPaths aus_devices_inputs(void);

/// Closes any other.
bool aus_devices_open_input(AusDevices* devices, const char* name, AusError* error);
void aus_devices_close_input(AusDevices* devices);
bool aus_devices_has_input(const AusDevices* devices);

/// What has happened since the last call. A device that is lost has been closed.
typedef struct {
    bool input_lost;
    bool input_added;
    bool output_lost;
    bool output_added;
    bool outputs_changed; ///< the sound system may now be playing through another
} AusDeviceNews;

/// Call it often.
AusDeviceNews aus_devices_serve(AusDevices* devices);
