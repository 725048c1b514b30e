// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// One control as people write it. `values` is indexed like the plugin's ports. This needs no
// library, because the build of the factory presets uses it too.

#pragma once

#include "host/util/message.h"
#include "plugins/plugin.h"

void aus_settings_default(const AusPlugin* plugin, float* values);

/// One `symbol=value`. A choice goes by its symbol, label or number; a toggle by on, off, 1 or 0;
/// a number may have a decimal comma and its unit after it, and must be in range.
bool aus_setting_apply(const AusPlugin* plugin, const char* word, float* values, AusError* error);

/// Prints the control's entry in a --help.
void aus_setting_help(const AusPort* port);
