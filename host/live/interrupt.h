// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Turns the signals that would end the program into a request to stop, so that a recording is
// finished first.

#pragma once

#include <stdbool.h>

void aus_catch_signals(void);
bool aus_interrupted(void);
