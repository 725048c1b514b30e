// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/segment/pairing.h"

#include <math.h>

static const AusBeat no_beat = {NAN, NAN, NAN, NAN, NAN};

void aus_pairing_reset(AusPairing* pairing)
{
    *pairing = (AusPairing){.building = no_beat, .heart_rate_bpm = NAN};
}

bool aus_pairing_break(AusPairing* pairing)
{
    const bool whole = !isnan(pairing->building.s2_start_s);
    if (whole) {
        pairing->beat = pairing->building;
    }
    pairing->building = no_beat;
    return whole;
}

bool aus_pairing_add(AusPairing* pairing, const AusSound* sound, float trust)
{
    AusBeat* beat = &pairing->building;
    if (sound->phase == AUS_S1) {
        beat->end_s = sound->joined ? sound->start_s : NAN;
        const bool finished = aus_pairing_break(pairing);
        if (finished) {
            aus_rate_add(&pairing->rate, &pairing->beat, trust);
            pairing->heart_rate_bpm = aus_rate_recent_bpm(&pairing->rate);
        }
        beat->s1_start_s = sound->start_s;
        beat->s1_end_s = sound->end_s;
        return finished;
    }
    if (sound->joined && !isnan(beat->s1_start_s) && isnan(beat->s2_start_s)) {
        beat->s2_start_s = sound->start_s;
        beat->s2_end_s = sound->end_s;
        return false;
    }
    return aus_pairing_break(pairing);
}

void aus_pairing_forget(AusPairing* pairing)
{
    aus_rate_restart(&pairing->rate);
    pairing->heart_rate_bpm = NAN;
}
