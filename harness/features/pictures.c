// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The parts of the exam that the trainer calls by themselves, for pictures.py.

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/features/overlay.h"
#include "dsp/features/reader.h"

#include <stdlib.h>
#include <string.h>

#define AFTER_BEAT_S 0.3

/// Writes AUS_BANDS powers for each tick of the audio's whole frames. False when out of memory.
bool aus_band_powers(const float* audio, int64_t count, float* powers);

/// Lays the first AUS_MOST_OVERLAID of the beats over one another. False when out of memory.
bool aus_lay_beats(const float* audio, int64_t count, const AusBeat* beats, int64_t beat_count,
                   AusTypicalBeat* typical);

/// Writes the tracker's beats, of which there are at most one a frame, and returns their number,
/// or -1 when out of memory.
int64_t aus_tracked_beats(const float* audio, int64_t count, AusBeat* beats);

/// Writes the reader's AUS_LOGITS for each place.
void aus_read_beat(const AusTypicalBeat* beat, float* logits);

void aus_read_beat(const AusTypicalBeat* beat, float* logits)
{
    AusReader reader;
    for (aus_reader_begin(&reader, beat); !reader.done;) {
        aus_reader_step(&reader, beat);
    }
    memcpy(logits, reader.logits, beat->points / AUS_PLACE_POINTS * sizeof(reader.logits[0]));
}

static void push_frame(AusBands* bands, const float* audio, int64_t count, int64_t frame)
{
    static const float silence[AUS_FRAME_SAMPLES];
    const bool inside = (frame + 1) * AUS_FRAME_SAMPLES <= count;
    aus_bands_push(bands, inside ? audio + frame * AUS_FRAME_SAMPLES : silence);
}

bool aus_band_powers(const float* audio, int64_t count, float* powers)
{
    AusBands* bands = aus_bands_new();
    const uint64_t mode = aus_denormal_flush();
    const int64_t ticks = count * AUS_TICK_HZ / AUS_ANALYSIS_HZ;
    for (int64_t frame = 0, done = 0; bands && done < ticks; ++frame) {
        push_frame(bands, audio, count, frame);
        for (; done < aus_bands_end(bands) && done < ticks; ++done) {
            memcpy(powers + done * AUS_BANDS, aus_bands_view(bands, done, 1),
                   AUS_BANDS * sizeof(float));
        }
    }
    aus_denormal_restore(mode);
    const bool made = bands != NULL;
    aus_bands_free(bands);
    return made;
}

bool aus_lay_beats(const float* audio, int64_t count, const AusBeat* beats, int64_t beat_count,
                   AusTypicalBeat* typical)
{
    AusBands* bands = aus_bands_new();
    AusTrace* traces = malloc(AUS_MOST_OVERLAID * sizeof(AusTrace));
    const bool made = bands && traces;
    const AusTrace* taken[AUS_MOST_OVERLAID];
    size_t kept = 0;
    const uint64_t mode = aus_denormal_flush();
    for (int64_t i = 0, frame = 0; made && i < beat_count && kept < AUS_MOST_OVERLAID; ++i) {
        const double due_s = fmax(beats[i].end_s, beats[i].s2_end_s + AFTER_BEAT_S) + AFTER_BEAT_S;
        while ((double)frame * AUS_FRAME_S < due_s) {
            push_frame(bands, audio, count, frame++);
        }
        taken[kept] = &traces[kept];
        kept += aus_trace_take(&traces[kept], bands, &beats[i], (double)count / AUS_ANALYSIS_HZ);
    }
    if (kept > 0) {
        aus_overlay(taken, kept, typical);
    }
    aus_denormal_restore(mode);
    aus_bands_free(bands);
    free(traces);
    return made;
}

int64_t aus_tracked_beats(const float* audio, int64_t count, AusBeat* beats)
{
    AusListener* listener = aus_listener_new(AUS_ANALYSIS_HZ);
    if (!listener) {
        return -1;
    }
    const uint64_t mode = aus_denormal_flush();
    int64_t found = 0;
    for (size_t done = 0;;) {
        const AusFrame* frame = NULL;
        if (done < (size_t)count) {
            done += aus_listener_feed(listener, audio + done, (size_t)count - done, &frame);
        } else if (!(frame = aus_listener_drain(listener))) {
            break;
        }
        if (frame && frame->beat) {
            beats[found++] = *frame->beat;
        }
    }
    aus_denormal_restore(mode);
    aus_listener_free(listener);
    return found;
}
