// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The beats that are kept for laying over one another: the last few, and a fair sample of all.

#pragma once

#include "dsp/base/random.h"
#include "dsp/features/overlay.h"

#define AUS_RECENT_TRACES 8

typedef struct {
    AusTrace recent[AUS_RECENT_TRACES];
    size_t recent_count;
    AusTrace sample[AUS_MOST_OVERLAID];
    size_t whole_count; // with none, the first of the sample may be a beat without an end
    bool has_open;
    AusRandom random;
} AusAlbum;

void aus_album_reset(AusAlbum* album);

/// Forgets the recent beats, but not the sample.
void aus_album_restart(AusAlbum* album);

/// Returns whether the recent beats have changed. `heard_s` is where the input ends.
bool aus_album_add(AusAlbum* album, const AusBands* bands, const AusBeat* beat, double heard_s);

/// aus_trace_likeness() of the last two beats; NaN until there are two.
float aus_album_likeness(const AusAlbum* album);

/// Lays the beats of the last few seconds over one another. False while there are too few.
bool aus_album_recent(const AusAlbum* album, AusTypicalBeat* typical);

/// The same for the sample, of which one beat is enough.
bool aus_album_overall(const AusAlbum* album, AusTypicalBeat* typical);
