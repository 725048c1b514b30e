// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/wfdb_format.h"

#include "dsp/base/units.h"

const AusWfdbFormat* aus_wfdb_format(int number)
{
    static const AusWfdbFormat formats[] = {
        {8, 8, 1, 1},  {16, 16, 2, 1},  {24, 24, 3, 1},  {32, 32, 4, 1},  {61, 16, 2, 1},
        {80, 8, 1, 1}, {160, 16, 2, 1}, {212, 12, 3, 2}, {310, 10, 4, 3}, {311, 10, 4, 3},
    };
    for (size_t i = 0; i < AUS_COUNT(formats); ++i) {
        if (formats[i].number == number) {
            return &formats[i];
        }
    }
    return NULL;
}

int64_t aus_wfdb_samples_in(const AusWfdbFormat* format, int64_t bytes)
{
    const int64_t spare = bytes % format->pack_bytes;
    const int64_t in_spare = format->number == 310 ? spare / 2 : 8 * spare / format->bits;
    return bytes / format->pack_bytes * format->pack_samples + in_spare;
}

// The sample's bits, at the low end of the result.
static uint32_t unpack(int format, uint32_t pack, size_t place)
{
    switch (format) {
    case 61:
        return pack >> 8 | pack << 8;
    case 80:
        return pack ^ 0x80;
    case 160:
        return pack ^ 0x8000;
    case 212:
        return place == 0 ? pack : (pack >> 4 & 0xF00) | pack >> 16;
    case 310:
        return place < 2 ? pack >> (1 + 16 * place) : (pack >> 11 & 0x1F) | (pack >> 27) << 5;
    default:
        return pack >> (10 * place);
    }
}

int32_t aus_wfdb_sample(const AusWfdbFormat* format, const unsigned char* bytes, size_t index)
{
    const size_t samples = (size_t)format->pack_samples;
    bytes += index / samples * (size_t)format->pack_bytes;
    uint32_t pack = 0;
    for (int i = format->pack_bytes; i-- > 0;) {
        pack = pack << 8 | bytes[i];
    }
    const int64_t sign = INT64_C(1) << (format->bits - 1);
    const int64_t bits = unpack(format->number, pack, index % samples) & (2 * sign - 1);
    return (int32_t)((bits ^ sign) - sign);
}
