// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Runs whatever plugins the built binaries hold, the same way in each format, so that a new plugin
// gets the host-safety tests for nothing.

#pragma once

#include "dsp/test/check.h"
#include "plugins/plugin.h"

#include <ladspa.h>
#include <lv2/core/lv2.h>

/// A plugin in one format. LV2 comes twice: bare, and with all the optional features.
typedef struct Subject {
    char name[64];
    const AusPlugin* plugin;
    const LV2_Descriptor* lv2;       ///< or NULL
    const LADSPA_Descriptor* ladspa; ///< or NULL
    bool featured;
    const struct Subject* bare; ///< the same plugin as bare LV2
} Subject;

typedef struct Rig {
    const Subject* subject;
    void* handle;
    float values[AUS_MAX_PORTS]; ///< the controls and meters
    struct Features* features;
    float right[8192]; ///< a stereo plugin's second output
} Rig;

/// Runs the tests once for each subject, which is their `*state`, and returns the exit status. An
/// argument narrows the run to the subjects whose name holds it.
int rig_main(int argc, char** argv, const struct CMUnitTest* tests, size_t count);

/// Instantiates, activates and only then connects, as jalv does. NULL if the plugin refuses.
Rig* rig_new(const Subject* subject, double rate_hz);
void rig_free(Rig* rig);
void rig_reactivate(Rig* rig);

/// Setting 0 is the defaults. The others are seeded, and between them take every choice of
/// a list of up to eight.
unsigned rig_setting_count(const Subject* subject);
void rig_use_setting(Rig* rig, unsigned setting);

/// Does nothing if the plugin has no such control.
void rig_set(Rig* rig, const char* symbol, float value);

/// A stereo plugin gets `in` on both sides, and has to give the same on both.
void rig_run(Rig* rig, const float* in, float* out, size_t count);

/// In blocks of `block`, the last of which may be shorter.
void rig_run_blocks(Rig* rig, const float* in, float* out, size_t count, size_t block);

/// The simulated patient, with a murmur and hum. The caller frees it.
float* rig_patient(double rate_hz, size_t count);
