// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The places on the simulated patient's chest, as a port's choices.

#pragma once

#include "dsp/heart/patient.h"
#include "plugins/plugin.h"

static const AusChoice aus_site_choices[] = {
    [AUS_SITE_BEST] = {"best", "Best"},
    [AUS_SITE_AORTIC] = {"aortic", "Aortic"},
    [AUS_SITE_PULMONARY] = {"pulmonary", "Pulmonary"},
    [AUS_SITE_TRICUSPID] = {"tricuspid", "Tricuspid"},
    [AUS_SITE_MITRAL] = {"mitral", "Mitral"},
};
