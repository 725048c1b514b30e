// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the report and the study's page share: templates that are built into the command, the
// style sheet, and escaping.

#pragma once

#include <stdio.h>

/// Defines `const char name[]` as the text of a file, whose path starts at the project's root.
/// mk/host.mk tells make of the dependency.
#define AUS_EMBED(name, path)                                                                      \
    __asm__(".pushsection .rodata\n.global " #name "\n" #name ":\n"                                \
            ".incbin \"" path "\"\n.byte 0\n.popsection");                                         \
    extern const char name[] // NOLINT(bugprone-macro-parentheses): it is a declaration

/// What stands for `{{name}}` in a template: `text` as it is, or else what `write` writes.
typedef struct {
    const char* name;
    const char* text;
    void (*write)(FILE* file, const void* context);
} AusSlot;

/// Writes a template. `slots` ends with a NULL name; `{{head}}`, which has the shared style and
/// forbids the page any request, and `{{footer}}` are always there. What a slot writes is not
/// searched for further slots.
void aus_page_write(FILE* file, const char* page, const AusSlot* slots, const void* context);

/// Writes text so that it stays text, in an element or in a quoted attribute.
void aus_html_text(FILE* file, const char* text);

/// Writes `<tag>text</tag>`.
void aus_html_element(FILE* file, const char* tag, const char* text);
