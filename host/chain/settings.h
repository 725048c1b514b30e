// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// `symbol=value` and `preset=NAME` on the command line. `values` is indexed like the plugin's
// ports.

#pragma once

#include "host/chain/setting.h"
#include "host/chain/world.h"

/// Sets `values` to the defaults, then to the presets among the words, then to the other words, so
/// that a setting wins over a preset wherever it stands. An error is the user's: wrong usage.
/// `worlds` may be NULL.
bool aus_settings_read(const AusPlugin* plugin, char* const* words, size_t count, AusWorlds* worlds,
                       float* values, AusError* error);

/// The preset whose label or URI's end is `name`, ignoring case and punctuation; or whose URI is.
/// Those of our bundle come first, then the user's own.
bool aus_preset_apply(const AusPlugin* plugin, const char* name, AusWorlds* worlds, float* values,
                      AusError* error);

/// Prints the plugin's settings, and with `presets` its presets, as sections of a --help.
void aus_settings_help(const AusPlugin* plugin, bool presets);

/// Prints the preset section alone.
void aus_presets_help(const AusPlugin* plugin);

/// The plugin's URI, to free(). The `name` in a table made for another's plugin is its URI.
char* aus_plugin_uri(const AusPlugin* plugin);
