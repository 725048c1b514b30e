// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/album.h"

#include "dsp/base/units.h"

// The recent beats began within this of the last one, so that a new patient is the majority soon.
#define RECENT_S 3.3
#define FEWEST_RECENT 3

void aus_album_reset(AusAlbum* album)
{
    album->recent_count = 0;
    album->whole_count = 0;
    album->has_open = false;
    album->random = (AusRandom){1};
}

void aus_album_restart(AusAlbum* album)
{
    album->recent_count = 0;
}

static const AusTrace* aged(const AusAlbum* album, size_t age)
{
    return &album->recent[(album->recent_count - 1 - age) % AUS_RECENT_TRACES];
}

bool aus_album_add(AusAlbum* album, const AusBands* bands, const AusBeat* beat, double heard_s)
{
    AusTrace trace;
    if (!aus_trace_take(&trace, bands, beat, heard_s)) {
        return false;
    }
    if (isnan(beat->end_s)) {
        if (album->whole_count == 0) {
            album->sample[0] = trace;
            album->has_open = true;
        }
        return false;
    }
    album->recent[album->recent_count++ % AUS_RECENT_TRACES] = trace;

    // Reservoir sampling: every beat so far has the same chance to be in the sample.
    const size_t seen = album->whole_count++;
    const size_t at =
        seen < AUS_MOST_OVERLAID ? seen : aus_random_bits(&album->random) % (seen + 1);
    if (at < AUS_MOST_OVERLAID) {
        album->sample[at] = trace;
    }
    return true;
}

float aus_album_likeness(const AusAlbum* album)
{
    return album->recent_count < 2 ? NAN : aus_trace_likeness(aged(album, 0), aged(album, 1));
}

bool aus_album_recent(const AusAlbum* album, AusTypicalBeat* typical)
{
    const AusTrace* traces[AUS_RECENT_TRACES];
    size_t count = 0;
    while (count < aus_min_size(album->recent_count, AUS_RECENT_TRACES) &&
           (count < FEWEST_RECENT ||
            aged(album, 0)->start_s - aged(album, count)->start_s < RECENT_S)) {
        traces[count] = aged(album, count);
        ++count;
    }
    if (count >= FEWEST_RECENT) {
        aus_overlay(traces, count, typical);
    }
    return count >= FEWEST_RECENT;
}

bool aus_album_overall(const AusAlbum* album, AusTypicalBeat* typical)
{
    const AusTrace* traces[AUS_MOST_OVERLAID];
    const size_t count = album->whole_count > 0
                             ? aus_min_size(album->whole_count, AUS_MOST_OVERLAID)
                             : album->has_open;
    for (size_t i = 0; i < count; ++i) {
        traces[i] = &album->sample[i];
    }
    if (count > 0) {
        aus_overlay(traces, count, typical);
    }
    return count > 0;
}
