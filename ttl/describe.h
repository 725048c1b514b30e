// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Writers that describe the plugins from their port tables, on standard output.

#pragma once

#include "plugins/plugin.h"

void aus_describe_manifest(void);

/// The manifest's entries for the windows, to follow it where they are built.
void aus_describe_windows(void);

/// The plugins' Turtle, to follow ttl/project.ttl.
void aus_describe_turtle(void);

/// LADSPA's categories and scale points.
void aus_describe_rdf(void);

/// docs/reference/ports.md
void aus_describe_markdown(void);
