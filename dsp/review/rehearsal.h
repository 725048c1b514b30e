// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The network hears a recording's first sounds with no rhythm and no level to go by, and makes most
// of its mistakes there. So it hears them a second time, after a run-up of the recording's own
// beats that ends at the same point of a beat as the recording begins.

#pragma once

#include "dsp/review/evidence.h"
#include "dsp/review/replay.h"

/// Averages the second opinion into the first points. There is one more point than frames.
void aus_rehearse(const AusHeldFrame* frames, int count, AusEvidence* points);
