// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Where a recording's results go, and what they may replace. See docs/research/files.md.

#pragma once

#include "host/files/path.h"

/// A stem for each recording, all different even to a file system that ignores case: its own, or if
/// an earlier recording has that, "STEM-2" and so on. NULL for a file that was already in the list.
/// Free each, and the array.
char** aus_result_stems(const AusPaths* recordings);

/// Saves a result of `recording`. It replaces an earlier result of that recording, refuses to
/// replace labels that lie beside a recording, and keeps any other file as PATH.~1~ with a warning.
bool aus_result_save(const char* path, const char* content, size_t size, const char* recording,
                     AusError* error);

/// Takes away a result of `recording` that is out of date. Any other file is kept as PATH.~1~.
bool aus_result_withdraw(const char* path, const char* recording, AusError* error);
