// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/source.h"

#include "host/files/decoder.h"
#include "host/files/dump.h"
#include "host/files/ffmpeg.h"
#include "host/files/flac.h"
#include "host/files/mp3.h"
#include "host/files/output.h"
#include "host/files/path.h"
#include "host/files/wfdb.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEXT_PROBE_BYTES 512
#define ID3_HEADER_BYTES 10
#define ID3_HAS_FOOTER 0x10
#define MOST_TAGS 16

static bool make_seekable(int* file, AusError* error)
{
    struct stat status;
    if (*file < 0 || fstat(*file, &status) != 0) {
        return aus_fail(error, "%s", strerror(errno));
    }
    if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)) {
        const int pipe = *file;
        *file = aus_scratch_file();
        const bool copied = *file >= 0 && aus_copy_file(pipe, *file) && fstat(*file, &status) == 0;
        const int cause = errno;
        close(pipe);
        if (!copied) {
            return aus_fail(error, "cannot keep it in a temporary file: %s", strerror(cause));
        }
    }
    if (!S_ISREG(status.st_mode)) {
        return aus_fail(error, "is a %s, not a recording",
                        S_ISDIR(status.st_mode) ? "folder" : "terminal or a device");
    }
    return status.st_size > 0 || aus_fail(error, "the file is empty");
}

int aus_open_seekable(const char* path, AusError* error)
{
    int file = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                      : open(path, O_RDONLY | O_CLOEXEC);
    if (make_seekable(&file, error)) {
        return file;
    }
    if (file >= 0) {
        close(file);
    }
    return -1;
}

int64_t aus_skip_tags(int file, int64_t offset)
{
    unsigned char tag[ID3_HEADER_BYTES];
    for (int i = 0; i < MOST_TAGS && pread(file, tag, sizeof(tag), offset) == sizeof(tag) &&
                    memcmp(tag, "ID3", 3) == 0;
         ++i) {
        // Its length has seven bits a byte.
        offset += (tag[6] << 21 | tag[7] << 14 | tag[8] << 7 | tag[9]) +
                  (tag[5] & ID3_HAS_FOOTER ? 2 : 1) * ID3_HEADER_BYTES;
    }
    return offset;
}

// UTF-16 and UTF-32 hold zero bytes, and start with one or with a byte-order mark.
static bool is_text(int file)
{
    unsigned char start[TEXT_PROBE_BYTES] = {0};
    const ssize_t size = pread(file, start, sizeof(start), 0);
    const bool wide = start[0] == 0 || start[1] == 0 || start[0] >= 0xFE;
    ssize_t plain = 0;
    for (ssize_t i = 0; i < size; ++i) {
        if (start[i] == 0 ? !wide : start[i] < ' ' && !strchr("\t\n\r\x1A", start[i])) {
            return false;
        }
        plain += start[i] > 0 && start[i] < 0x80;
    }
    return 5 * plain >= size;
}

static bool has_byte_order_mark(int file)
{
    unsigned char start[2] = {0};
    return pread(file, start, sizeof(start), 0) == sizeof(start) && start[0] == 0xFF &&
           start[1] == 0xFE;
}

static AusSource* open_text(const char* path, int file, double rate_hz, AusError* error)
{
    AusText text;
    if (!aus_text_read_open(file, &text, error)) {
        return NULL;
    }
    AusSource* source = aus_ends_with(path, AUS_WFDB_ENDING) ? aus_wfdb_open(path, &text, error)
                                                             : aus_dump_open(&text, rate_hz, error);
    aus_text_free(&text);
    return source;
}

// Bare samples mean nothing without their header.
static bool is_signal_file(const char* path, AusError* error)
{
    char* header = aus_path_with_ending(path, AUS_WFDB_ENDING);
    const bool found =
        (aus_ends_with(path, ".dat") || aus_ends_with(path, ".mat")) && access(header, F_OK) == 0;
    if (found) {
        aus_error_set(error, "it holds the bare samples of a WFDB record; name its header, %s",
                      header);
    }
    free(header);
    return found;
}

AusSource* aus_source_open(const char* path, int file, double text_rate_hz, AusError* error)
{
    // The mark of UTF-16 also passes for the start of an MPEG frame.
    if (aus_ends_with(path, AUS_WFDB_ENDING) || (has_byte_order_mark(file) && is_text(file))) {
        return open_text(path, file, text_rate_hz, error);
    }
    AusSource* source =
        aus_is_mp3(file) ? aus_mp3_open(file, error) : aus_decoder_open(file, error);
    const char* format = source ? NULL : aus_ffmpeg_format(file);
    source = format && strcmp(format, "FLAC") == 0 ? aus_flac_open(file) : source;
    if (source) {
        return source;
    }
    const bool needs_ffmpeg = format != NULL;
    if (!needs_ffmpeg && is_text(file)) {
        return open_text(path, file, text_rate_hz, error);
    }
    if (is_signal_file(path, error)) {
        return NULL;
    }
    AusError second_opinion;
    return aus_decoder_open_ffmpeg(file, needs_ffmpeg ? error : &second_opinion);
}

void aus_source_close(AusSource* source)
{
    if (source) {
        source->close(source);
    }
}

void aus_source_warn(AusSource* source, const char* format, ...)
{
    AusError warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.text, sizeof(warning.text), format, arguments);
    va_end(arguments);
    bool known = false;
    for (size_t i = 0; i < source->warning_count; ++i) {
        known |= strcmp(source->warnings[i].text, warning.text) == 0;
    }
    if (!known && source->warning_count < AUS_SOURCE_WARNINGS) {
        source->warnings[source->warning_count++] = warning;
    }
}
