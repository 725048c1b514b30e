// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define SENTENCE_TYPE 28.0
#define MARGIN 8

// Until then, not having found a heart is nothing to remark on.
#define LISTENING_S 6.0

static const char* notice(const AusView* view, const AusTapeFrame* frame)
{
    if (!frame || (!view->frozen && aus_view_stalled(view))) {
        return "Waiting for audio.";
    }
    if (aus_view_hides(view)) {
        return "What do you hear?";
    }
    const bool early = (double)frame->number * AUS_FRAME_S < LISTENING_S;
    if (isnan(frame->findings.s3) && (early || frame->findings.trouble == AUS_TROUBLE_NONE)) {
        return "Listening…";
    }
    if (!frame->detection.heart && view->kind == AUS_LESSON_WINDOW && frame->input_peak == 0.0F) {
        return "No heart sound. Play a recording on this track, or choose a patient.";
    }
    return NULL;
}

// It is the newest frame's even in a view that has been moved back, as the typical beat is.
bool aus_caption(const AusView* view, char text[AUS_CAPTION_BYTES])
{
    const AusTape* tape = aus_view_tape(view);
    const AusTapeFrame* frame = aus_tape_at(tape, tape->end - 1);
    const char* words = notice(view, frame);
    if (words) {
        snprintf(text, AUS_CAPTION_BYTES, "%s", words);
        return false;
    }
    const AusSplitSummary split = {.pattern = frame->pattern, .presence = frame->presence};
    aus_sentence(&frame->findings, &split, text, AUS_CAPTION_BYTES);
    return !isnan(frame->findings.s3);
}

void aus_draw_sentence(const AusEasel* easel)
{
    const AusPen* pen = easel->pen;
    AusBox box = easel->layout->sentence;
    char text[AUS_CAPTION_BYTES];
    const bool found = aus_caption(easel->view, text);
    aus_pen_card(pen, box, "");
    aus_take_left(&box, MARGIN * pen->unit);
    aus_take_right(&box, MARGIN * pen->unit);
    const AusType type = {fmin(SENTENCE_TYPE, 0.48 * box.height / pen->unit), found,
                          found ? pen->theme->ink : pen->theme->soft_ink, AUS_LEFT};
    aus_pen_paragraph(pen, aus_box_inset(box, (int)(0.07 * box.height)), type, text);
}
