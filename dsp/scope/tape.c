// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/scope/tape.h"

#include <string.h>

void aus_tape_start(AusTape* tape, uint32_t take)
{
    tape->take = take;
    tape->end = 0;
    tape->portrait = (AusPortrait){.take = take};
}

void aus_tape_put_portrait(AusTape* tape, const AusPortrait* portrait)
{
    if (portrait->take != tape->take) {
        aus_tape_start(tape, portrait->take);
    }
    tape->portrait = *portrait;
}

void aus_tape_put(AusTape* tape, const AusTapeFrame* frame)
{
    if (frame->take != tape->take) {
        aus_tape_start(tape, frame->take);
    }
    if (frame->number >= aus_tape_begin(tape)) {
        tape->frames[frame->number % AUS_TAPE_FRAMES] = *frame;
        tape->end = frame->number >= tape->end ? frame->number + 1 : tape->end;
    }
}

int64_t aus_tape_begin(const AusTape* tape)
{
    return tape->end > AUS_TAPE_FRAMES ? tape->end - AUS_TAPE_FRAMES : 0;
}

const AusTapeFrame* aus_tape_at(const AusTape* tape, int64_t number)
{
    if (number < aus_tape_begin(tape) || number >= tape->end) {
        return NULL;
    }
    const AusTapeFrame* frame = &tape->frames[number % AUS_TAPE_FRAMES];
    return frame->number == number && frame->take == tape->take ? frame : NULL;
}

AusTapeReading aus_tape_reading(const AusTape* tape)
{
    const AusTapeFrame* newest = aus_tape_at(tape, tape->end - 1);
    if (!newest) {
        return (AusTapeReading){AUS_NO_PHASE, NAN, 0.0F, NAN};
    }
    const bool heart = newest->detection.heart;
    const AusFindings* findings = &newest->findings;
    return (AusTapeReading){heart ? newest->detection.live.to : AUS_NO_PHASE,
                            heart ? findings->heart_rate_bpm : NAN, findings->quality,
                            findings->murmur};
}

bool aus_tape_read(const AusTape* tape, AusTrack track, int64_t first, size_t count, float* out)
{
    bool whole = true;
    for (size_t done = 0; done < count;) {
        const int64_t at = first + (int64_t)done;
        const size_t offset =
            (size_t)((at % AUS_FRAME_SAMPLES + AUS_FRAME_SAMPLES) % AUS_FRAME_SAMPLES);
        const size_t part = aus_min_size(count - done, AUS_FRAME_SAMPLES - offset);
        const AusTapeFrame* frame = at >= 0 ? aus_tape_at(tape, at / AUS_FRAME_SAMPLES) : NULL;
        if (frame) {
            memcpy(out + done, frame->tracks[track] + offset, part * sizeof(float));
        } else {
            whole = false;
            memset(out + done, 0, part * sizeof(float));
        }
        done += part;
    }
    return whole;
}
