// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// How each sound of a simulated heart carries to the four listening sites.

#pragma once

#include "dsp/heart/patient.h"

/// The factor on a part of the heart at the patient's site. It is exactly 1 at AUS_SITE_BEST.
double aus_chest_gain(const AusPatient* patient, AusPart part);
