// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/findings.h"

#include "dsp/features/catalogue.h"

const char* aus_regularity_name(AusRegularity regularity)
{
    return regularity == AUS_REGULARITY_UNKNOWN ? NULL : aus_regularities[regularity].symbol;
}

const char* aus_murmur_timing_name(AusMurmurTiming timing)
{
    return timing == AUS_TIMING_NONE ? NULL : aus_murmur_timings[timing].symbol;
}
