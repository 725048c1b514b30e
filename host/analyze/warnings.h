// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the user should know about a recording before trusting its results.

#pragma once

#include "host/analyze/analysis.h"
#include "host/files/corrected.h"

/// Fills in the `warnings` and the `warning` of a summary that is otherwise complete. `in` has been
/// read to its end.
void aus_summary_warn(AusSummary* summary, const AusAnalysisOptions* options, const AusAudioIn* in,
                      const AusCorrected* labels);
