// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

#include <stdio.h>

#define SENTENCE_TYPE 28.0
#define MARGIN 14

// Until then, not having found a heart is nothing to remark on.
#define LISTENING_S 6.0

static const char* notice(const AusView* view)
{
    const AusTapeFrame* frame = aus_view_frame(view);
    if (!view->frozen && (aus_view_tape(view)->end == 0 || aus_view_stalled(view))) {
        return "Waiting for audio.";
    }
    if (aus_view_hides(view)) {
        return "What do you hear?";
    }
    if (frame && !frame->detection.heart && view->end_s > LISTENING_S) {
        return view->kind == AUS_LESSON_WINDOW && !aus_view_simulates(view)
                   ? "No heart sound. Play a recording on this track, or choose a patient."
                   : "No heart sound.";
    }
    return NULL;
}

bool aus_caption(const AusView* view, char text[AUS_CAPTION_BYTES])
{
    snprintf(text, AUS_CAPTION_BYTES, "%s", notice(view) ? notice(view) : "Listening…");
    return false;
}

void aus_draw_sentence(const AusStage* stage)
{
    const AusPen* pen = stage->pen;
    AusBox box = stage->layout->sentence;
    char text[AUS_CAPTION_BYTES];
    const bool found = aus_caption(stage->view, text);
    aus_pen_card(pen, box, "");
    aus_take_left(&box, (MARGIN - 2) * pen->unit);
    aus_take_right(&box, (MARGIN - 2) * pen->unit);
    const AusType type = {fmin(SENTENCE_TYPE, 0.48 * box.height / pen->unit), found,
                          found ? pen->theme->ink : pen->theme->soft_ink, AUS_LEFT};
    aus_pen_paragraph(pen, aus_box_inset(box, aus_pen_pixels(pen, 2)), type, text);
}
