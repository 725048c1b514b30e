// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the split meter needs to know of the findings.

#pragma once

#include "dsp/features/findings.h"
#include "dsp/split/split.h"

static inline AusSplitContext aus_split_context(const AusFindings* findings)
{
    return (AusSplitContext){.neighbour_ms = findings->neighbour_ms,
                             .poor = findings->trouble != AUS_TROUBLE_NONE,
                             .absent = findings->s2_absent >= AUS_HEARD ||
                                       findings->trouble == AUS_TROUBLE_NARROW};
}
