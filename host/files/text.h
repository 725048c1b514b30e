// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Text files as editors and spreadsheets save them: UTF-8, UTF-16 or UTF-32, with or without a
// byte-order mark, and with any line ends. Every text that the command reads comes through here.

#pragma once

#include "host/util/message.h"

#define AUS_LARGEST_TEXT_MB 64

typedef struct {
    /// In UTF-8, without their ends, and the caller's to cut up. Blank lines are kept, so
    /// `lines[i]` is line `i + 1` in a message. No-break spaces have become plain ones.
    char** lines;
    size_t count;
    bool legacy; ///< it was not Unicode, and was read as Windows-1252
    char* storage;
} AusText;

/// "-" is standard input. On failure there is nothing to free.
bool aus_text_read(const char* path, AusText* text, AusError* error);

/// The same for the whole of a seekable file, which stays open. The error does not name it.
bool aus_text_read_open(int file, AusText* text, AusError* error);

/// The same for bytes in memory; `name` is for the message.
bool aus_text_decode(const char* name, const void* bytes, size_t size, AusText* text,
                     AusError* error);

void aus_text_free(AusText* text);

/// Copies as many whole characters of UTF-8 as fit in `size` bytes with their terminator.
void aus_text_copy(char* to, size_t size, const char* text);

/// A copy that is valid UTF-8, as JSON and HTML need: a file name that is not is read as Latin-1.
char* aus_text_to_utf8(const char* bytes);
