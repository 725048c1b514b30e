// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Each beat as a WAV of its own, at the recording's rate.

#pragma once

#include "host/analyze/analysis.h"

/// Saves FOLDER/0001.wav and so on, one for each row of the beat table, and takes away the cuts of
/// an earlier run that had more beats. Beats that follow one another share their cut, so the files
/// join up again. The analysis needs `keep_open`.
bool aus_cuts_save(const char* folder, const AusAnalysis* analysis, AusError* error);
