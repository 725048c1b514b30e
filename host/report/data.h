// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the report's scripts draw and play (host/page/script/recording.js reads it). It holds
// no text of the user's, so nothing in it can end the element that it stands in.

#pragma once

#include "host/analyze/analysis.h"

/// The sounds, the beats with their splits and frequency curves, the typical beat and any ECG, as
/// JSON. The caller frees it; NULL when out of memory.
char* aus_report_beats(const AusAnalysis* analysis);

/// The signal without its rumble, as aus_page_samples() codes it. The caller frees it.
char* aus_report_samples(const AusAnalysis* analysis);
