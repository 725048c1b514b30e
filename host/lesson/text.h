// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Draws words that come from outside, such as the name of a file, which may be any bytes.

#pragma once

#include "plugins/ui/pen.h"

/// As aus_pen_text(), in the middle of the box's height, with "…" in place of the middle of a text
/// that is too wide for it.
double aus_draw_any_text(const AusPen* pen, AusBox box, AusType type, const char* bytes);
