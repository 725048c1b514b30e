// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/ui/panel.h"

void aus_draw_blank_card(const AusPen* pen, AusBox box, const char* title, const char* remark)
{
    aus_pen_card(pen, box, title);
    aus_pen_paragraph(pen, box, (AusType){20, false, pen->theme->soft_ink, AUS_CENTRE}, remark);
}

void aus_draw_beat(const AusStage* stage)
{
    aus_draw_blank_card(stage->pen, stage->layout->beat, "Typical beat", "");
}
