// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The choices that more than one plugin offers.

#pragma once

#include "dsp/filter/band.h"
#include "dsp/gate/gate.h"
#include "plugins/plugin.h"

static const AusChoice aus_band_choices[] = {
    [AUS_BAND_HEART] = {"heart", "Heart (25-400 Hz)"},
    [AUS_BAND_BELL] = {"bell", "Bell (20-200 Hz)"},
    [AUS_BAND_DIAPHRAGM] = {"diaphragm", "Diaphragm (100-500 Hz)"},
    [AUS_BAND_EXTENDED] = {"extended", "Extended (20-1000 Hz)"},
    [AUS_BAND_WAVELET] = {"wavelet", "Wavelet (0-172 Hz)"},
    [AUS_BAND_LINEAR] = {"linear", "Linear phase (10-200 Hz)"},
    [AUS_BAND_CUSTOM] = {"custom", "Custom"},
};

static const AusChoice aus_listen_choices[] = {
    [AUS_LISTEN_ALL] = {"all", "Everything"},
    [AUS_LISTEN_S1] = {"s1", "S1"},
    [AUS_LISTEN_S2] = {"s2", "S2"},
    [AUS_LISTEN_SOUNDS] = {"sounds", "S1 and S2"},
    [AUS_LISTEN_SYSTOLE] = {"systole", "Systole"},
    [AUS_LISTEN_DIASTOLE] = {"diastole", "Diastole"},
    [AUS_LISTEN_GAPS] = {"gaps", "Systole and diastole"},
};

static const AusChoice aus_gate_timing_choices[] = {{"live", "Live"}, {"precise", "Precise"}};

static const AusChoice aus_theme_choices[] = {{"light", "Light"}, {"dark", "Dark"}};

static const AusChoice aus_detector_choices[] = {
    [AUS_DETECTOR_TRACKER] = {"tracker", "Tracker"},
    [AUS_DETECTOR_TEAGER] = {"teager", "Teager threshold"},
};

static const AusChoice aus_phase_choices[] = {
    [AUS_NO_PHASE] = {"none", "No heart"},     [AUS_S1] = {"s1", "S1"},
    [AUS_SYSTOLE] = {"systole", "Systole"},    [AUS_S2] = {"s2", "S2"},
    [AUS_DIASTOLE] = {"diastole", "Diastole"},
};
