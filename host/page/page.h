// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// What the report, the quiz and the study's page share: templates that are built into the command,
// the style sheets, the player, and escaping.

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

/// Writes a template. `slots` ends with a NULL name. What a slot writes is not searched for further
/// slots. These are always there: `{{head}}`, which has the shared style and forbids the page any
/// request, `{{footer}}`, and for pages with sound `{{controls.css}}` and `{{player}}`, which is
/// the modules in script/.
void aus_page_write(FILE* file, const char* page, const AusSlot* slots, const void* context);

/// Writes JavaScript modules, up to a NULL, as one script: a page in one file cannot import.
/// Imports and the word `export` are left out, so a module must follow those that it needs as it
/// loads, and no two may define the same name.
void aus_page_scripts(FILE* file, const char* const* modules);

/// Writes text so that it stays text, in an element or in a quoted attribute.
void aus_html_text(FILE* file, const char* text);

/// Writes `<tag>text</tag>`.
void aus_html_element(FILE* file, const char* tag, const char* text);

/// Writes JSON inside a script element, so that no string in it can end the element.
void aus_html_json(FILE* file, const char* json);
