// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/wav.h"

#include "dsp/base/units.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#define RIFF_HEADER_BYTES 12
#define CHUNK_HEADER_BYTES 8
#define MOST_CHUNKS 1000

// RF64 keeps its lengths in a chunk "ds64", which comes first.
#define DS64_RIFF_LENGTH 20
#define DS64_DATA_LENGTH 28

// A stream's writer puts in a length just under 2 or 4 GB.
#define PLACEHOLDER_MASK 0x7FFF0000U

static uint64_t read_number(int file, int64_t offset, size_t bytes)
{
    unsigned char field[sizeof(uint64_t)] = {0};
    uint64_t value = 0;
    for (ssize_t i = pread(file, field, bytes, offset); i > 0; --i) {
        value = value << 8 | field[i - 1];
    }
    return value;
}

static bool has_name(int file, int64_t offset, const char* name)
{
    char found[4];
    const size_t length = strlen(name);
    return pread(file, found, length, offset) == (ssize_t)length &&
           memcmp(found, name, length) == 0;
}

// Where the samples start, or 0.
static int64_t find_data(int file, int64_t size)
{
    int64_t offset = RIFF_HEADER_BYTES;
    for (int i = 0; i < MOST_CHUNKS && offset + CHUNK_HEADER_BYTES <= size; ++i) {
        if (has_name(file, offset, "data")) {
            return offset + CHUNK_HEADER_BYTES;
        }
        const int64_t length = (int64_t)read_number(file, offset + 4, 4);
        offset += CHUNK_HEADER_BYTES + length + length % 2;
    }
    return 0;
}

// Whether what starts here is a chunk, a tag or the end of the file, and so not more samples.
static bool ends_samples(int file, int64_t offset, int64_t size)
{
    unsigned char name[4];
    if (offset + CHUNK_HEADER_BYTES > size ||
        pread(file, name, sizeof(name), offset) != sizeof(name)) {
        return true;
    }
    const bool named = isalpha(name[0]) && isprint(name[1]) && isprint(name[2]) && isprint(name[3]);
    const bool fits =
        offset + CHUNK_HEADER_BYTES + (int64_t)read_number(file, offset + 4, 4) <= size;
    return (named && fits) || has_name(file, offset, "LIST") || has_name(file, offset, "ID3") ||
           has_name(file, offset, "TAG");
}

static const char* diagnose(int file, int64_t size, int64_t data_offset, uint64_t stated)
{
    static const char* const unwritten =
        "its length was never written, as after a crash or through a pipe; it was read to its end";
    const uint64_t present = (uint64_t)(size - data_offset);
    if (stated > present) {
        const bool placeholder = (stated & PLACEHOLDER_MASK) == PLACEHOLDER_MASK;
        return placeholder ? unwritten : "it is cut short; what is there was read";
    }
    const int64_t end = data_offset + (int64_t)stated;
    // Not every writer pads an odd length.
    if (ends_samples(file, end, size) || (stated % 2 && ends_samples(file, end + 1, size))) {
        return NULL;
    }
    return stated == 0
               ? unwritten
               : "it is longer than its header says, as after a crash; it was read to its end";
}

AusWavRepair aus_wav_examine(int file, int64_t size)
{
    const bool wide = has_name(file, 0, "RF64") && has_name(file, RIFF_HEADER_BYTES, "ds64");
    const bool wav = (wide || has_name(file, 0, "RIFF")) && has_name(file, 8, "WAVE");
    const int64_t data_offset = wav ? find_data(file, size) : 0;
    if (data_offset < (wide ? DS64_DATA_LENGTH + 2 * CHUNK_HEADER_BYTES : 1)) {
        return (AusWavRepair){0};
    }
    const size_t bytes = wide ? sizeof(uint64_t) : sizeof(uint32_t);
    const int64_t data_field = wide ? DS64_DATA_LENGTH : data_offset - 4;
    const uint64_t stated = read_number(file, data_field, bytes);
    const char* damage = diagnose(file, size, data_offset, stated);
    const int64_t riff_end =
        CHUNK_HEADER_BYTES +
        (int64_t)(read_number(file, wide ? DS64_RIFF_LENGTH : 4, bytes) & INT64_MAX / 2);
    const bool oversize = damage && !wide && size > UINT32_MAX;
    const int64_t end = oversize ? UINT32_MAX : size;
    return (AusWavRepair){
        damage,
        data_offset,
        oversize,
        {{wide ? DS64_RIFF_LENGTH : 4, bytes, (uint64_t)(end - CHUNK_HEADER_BYTES)},
         {data_field, bytes, (uint64_t)(end - data_offset)}},
        .joined_at = !damage && has_name(file, riff_end, wide ? "RF64" : "RIFF") ? riff_end : 0,
    };
}

void aus_wav_mend(const AusWavRepair* repair, int64_t offset, unsigned char* bytes, size_t count)
{
    for (size_t k = 0; repair->damage && k < AUS_COUNT(repair->fields); ++k) {
        const AusWavField* field = &repair->fields[k];
        for (size_t i = 0; i < field->bytes; ++i) {
            const int64_t at = field->offset + (int64_t)i - offset;
            if (at >= 0 && at < (int64_t)count) {
                bytes[at] = (unsigned char)(field->value >> (8 * i));
            }
        }
    }
}
