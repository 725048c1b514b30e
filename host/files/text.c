// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/text.h"

#include "dsp/base/units.h"
#include "host/files/output.h"
#include "host/files/path.h"
#include "host/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE "\xC2\xA0"
#define DOS_END_OF_FILE '\x1A'

// Returns UTF-8, or NULL if the bytes are not in that encoding or hold a NUL.
static char* convert(const char* encoding, const void* bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    size_t room = 3 * size; // a byte of Windows-1252 may take three
    char* converted = aus_allocate(room + 1, 1);
    char* in = (char*)bytes;
    char* out = converted;
    const bool valid = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!valid || converted + strlen(converted) != out) {
        free(converted);
        return NULL;
    }
    return converted;
}

// By the byte-order mark, or else by the zero bytes of a first character from ASCII.
static const char* wide_encoding(const unsigned char* b, size_t size)
{
    if (size >= 4 && b[2] == 0 && b[3] == 0) {
        return "UTF-32LE";
    }
    if (size >= 4 && b[0] == 0 && b[1] == 0) {
        return "UTF-32BE";
    }
    if (size >= 2 && ((b[0] == 0xFF && b[1] == 0xFE) || b[1] == 0)) {
        return "UTF-16LE";
    }
    return size >= 2 && ((b[0] == 0xFE && b[1] == 0xFF) || b[0] == 0) ? "UTF-16BE" : NULL;
}

// Byte-order marks go wherever they are, since files get joined end to end.
static void normalise(char* text)
{
    char* out = text;
    for (const char* in = text; *in;) {
        if (strncmp(in, BYTE_ORDER_MARK, 3) == 0) {
            in += 3;
        } else if (strncmp(in, NO_BREAK_SPACE, 2) == 0) {
            *out++ = ' ';
            in += 2;
        } else if (*in == '\r') {
            const size_t returns = strspn(in, "\r");
            const bool before_feed = in[returns] == '\n';
            const size_t ends = before_feed ? 1 : returns;
            memset(out, '\n', ends);
            out += ends;
            in += returns + before_feed;
        } else if (*in == DOS_END_OF_FILE) {
            ++in;
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
}

static bool decode(const void* bytes, size_t size, AusText* text, AusError* error)
{
    *text = (AusText){0};
    if (size >= 4 &&
        (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0)) {
        return aus_fail(error, "is a workbook or an archive, not text; save it as CSV");
    }
    const char* wide = wide_encoding(bytes, size);
    text->storage = convert(wide ? wide : "UTF-8", bytes, size);
    if (!text->storage && !wide) {
        text->storage = convert("WINDOWS-1252", bytes, size);
        text->legacy = true;
    }
    if (!text->storage) {
        return aus_fail(error, "is not text in UTF-8, UTF-16 or Windows-1252");
    }
    normalise(text->storage);
    for (char* rest = text->storage; rest && *rest;) {
        text->lines = aus_grow(text->lines, text->count, sizeof(char*));
        text->lines[text->count++] = strsep(&rest, "\n");
    }
    return true;
}

bool aus_text_decode(const char* name, const void* bytes, size_t size, AusText* text,
                     AusError* error)
{
    return decode(bytes, size, text, error) || aus_fail(error, "%s: %s", name, error->text);
}

static bool read_rest(int file, AusText* text, AusError* error)
{
    const size_t largest = (size_t)AUS_LARGEST_TEXT_MB << 20;
    struct stat status;
    bool too_large = fstat(file, &status) == 0 && (size_t)status.st_size > largest;
    char* bytes = NULL;
    size_t size = 0;
    size_t room = 0;
    ssize_t got = 1;
    while (got > 0 && !too_large) {
        if (size == room) {
            room = aus_min_size(2 * room + BUFSIZ, largest + 1);
            bytes = aus_need(realloc(bytes, room));
        }
        got = read(file, bytes + size, room - size);
        size += got > 0 ? (size_t)got : 0;
        too_large = size > largest;
    }
    const bool done =
        got < 0     ? aus_fail(error, "%s", strerror(errno))
        : too_large ? aus_fail(error, "is over the limit of %d MB for a text", AUS_LARGEST_TEXT_MB)
                    : decode(bytes, size, text, error);
    free(bytes);
    return done;
}

bool aus_text_read_open(int file, AusText* text, AusError* error)
{
    *text = (AusText){0};
    lseek(file, 0, SEEK_SET);
    return read_rest(file, text, error);
}

bool aus_text_read(const char* path, AusText* text, AusError* error)
{
    *text = (AusText){0};
    const bool standard = strcmp(path, "-") == 0;
    const int file = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return aus_fail(error, "%s: %s", path, strerror(errno));
    }
    aus_output_protect(path);
    const bool done = read_rest(file, text, error);
    if (!standard) {
        close(file);
    }
    return done || aus_fail(error, "%s: %s", aus_path_shown(path), error->text);
}

void aus_text_free(AusText* text)
{
    free(text->lines);
    free(text->storage);
    *text = (AusText){0};
}

void aus_text_copy(char* to, size_t size, const char* text)
{
    size_t length = strnlen(text, size - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        --length;
    }
    memcpy(to, text, length);
    to[length] = '\0';
}

char* aus_text_to_utf8(const char* bytes)
{
    char* text = convert("UTF-8", bytes, strlen(bytes));
    return text ? text : aus_need(convert("ISO-8859-1", bytes, strlen(bytes)));
}
