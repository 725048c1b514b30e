// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/audio_out.h"

#include "dsp/base/units.h"
#include "host/files/output.h"
#include "host/files/path.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <errno.h>
#include <sndfile.h>
#include <string.h>

#define LONGEST_WAV_FRAMES 1000000000 // four bytes each, in a length of 32 bits
#define BLOCK 1024

struct AusAudioOut {
    char* path;
    AusOutput* output;
    SNDFILE* file;
    bool bounded; // the format has nothing beyond full scale
    size_t clipped;
};

static const struct {
    const char* extension;
    int format;
} formats[] = {
    {".wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT},
    {".rf64", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
    {".w64", SF_FORMAT_W64 | SF_FORMAT_FLOAT},
    {".aif", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
    {".aiff", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
    {".caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT},
    {".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
    {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
    {".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

// Returns 0 for an extension that is not in the table.
static int format_of(const char* path, AusError* error)
{
    char known[128] = "";
    for (size_t i = 0; i < AUS_COUNT(formats); ++i) {
        if (aus_ends_with(path, formats[i].extension) || !strchr(aus_path_name(path), '.')) {
            return formats[i].format;
        }
        aus_list_word(known, sizeof(known), formats[i].extension);
    }
    aus_error_set(error, "%s: cannot write this format; the name must end in one of %s", path,
                  known);
    return 0;
}

bool aus_audio_out_check_name(const char* path, AusError* error)
{
    return format_of(path, error) != 0;
}

static bool create(AusAudioOut* out, double rate_hz, int bits, int64_t frames, AusError* error)
{
    const int format = format_of(out->path, error);
    out->output = format ? aus_output_open(out->path, error) : NULL;
    if (!out->output) {
        return false;
    }
    int container = format & SF_FORMAT_TYPEMASK;
    int encoding = format & SF_FORMAT_SUBMASK;
    const bool may_be_long =
        container == SF_FORMAT_WAV && (frames == 0 || frames > LONGEST_WAV_FRAMES);
    container = may_be_long ? SF_FORMAT_RF64 : container;
    if ((bits == 16 || bits == 24) &&
        (encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_PCM_24)) {
        encoding = bits == 16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
    }
    out->bounded = encoding != SF_FORMAT_FLOAT;

    SF_INFO info = {
        .samplerate = (int)lround(rate_hz), .channels = 1, .format = container | encoding};
    out->file = sf_open_fd(fileno(aus_output_stream(out->output)), SFM_WRITE, &info, SF_FALSE);
    if (!out->file) {
        return aus_fail(error, "%s: cannot write at %d Hz: %s", out->path, info.samplerate,
                        sf_strerror(NULL));
    }
    if (may_be_long) {
        sf_command(out->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    } else {
        // That chunk holds the time of day, and equal runs should give equal files.
        sf_command(out->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    }
    return true;
}

AusAudioOut* aus_audio_out_open(const char* path, double rate_hz, int bits, int64_t frames,
                                AusError* error)
{
    AusAudioOut* out = aus_allocate(1, sizeof(AusAudioOut));
    out->path = aus_format("%s", path);
    if (!create(out, rate_hz, bits, frames, error)) {
        aus_audio_out_discard(out);
        return NULL;
    }
    return out;
}

bool aus_audio_out_write(AusAudioOut* out, const float* samples, size_t count, AusError* error)
{
    for (size_t done = 0; done < count; done += BLOCK) {
        const size_t length = aus_min_size(count - done, BLOCK);
        float bounded[BLOCK];
        for (size_t i = 0; out->bounded && i < length; ++i) {
            bounded[i] = aus_clamp(samples[done + i], -1.0F, 1.0F);
            out->clipped += bounded[i] != samples[done + i];
        }
        const float* block = out->bounded ? bounded : samples + done;
        if (sf_write_float(out->file, block, (sf_count_t)length) != (sf_count_t)length ||
            sf_error(out->file) != SF_ERR_NO_ERROR) {
            return aus_fail(error, "%s: cannot write: %s", out->path, sf_strerror(out->file));
        }
    }
    return true;
}

bool aus_audio_out_commit(AusAudioOut* out, AusError* error)
{
    // An encoder writes its last block as it closes, and only errno tells if that failed.
    errno = 0;
    const int failure = sf_close(out->file);
    out->file = NULL;
    bool done = false;
    if (failure != SF_ERR_NO_ERROR || errno == ENOSPC || errno == EDQUOT || errno == EFBIG) {
        aus_error_set(error, "%s: cannot write: %s", out->path,
                      failure ? sf_error_number(failure) : strerror(errno));
    } else {
        done = aus_output_commit(out->output, error);
        out->output = NULL;
    }
    if (done && out->clipped > 0) {
        aus_warn("%s: %zu samples were clipped; a WAV of floats would keep them", out->path,
                 out->clipped);
    }
    aus_audio_out_discard(out);
    return done;
}

void aus_audio_out_discard(AusAudioOut* out)
{
    if (out) {
        if (out->file) {
            sf_close(out->file);
        }
        aus_output_discard(out->output);
        free(out->path);
        free(out);
    }
}

static void put_number(FILE* stream, uint32_t value, int bytes)
{
    for (int i = 0; i < bytes; ++i) {
        putc((int)(value >> (8 * i) & 0xFF), stream);
    }
}

char* aus_audio_out_wav(const float* samples, size_t count, double rate_hz, size_t* size)
{
    enum { INTEGERS = 1, FLOATS = 3 };
    bool narrow = true;
    for (size_t i = 0; narrow && i < count; ++i) {
        const float steps = samples[i] * 0x1p15F;
        narrow = steps == floorf(steps) && steps >= INT16_MIN && steps <= INT16_MAX;
    }
    const uint32_t width = narrow ? 2 : 4;
    const uint32_t data = width * (uint32_t)count;
    const uint32_t rate = (uint32_t)lround(rate_hz);
    char* bytes = NULL;
    FILE* stream = aus_need(open_memstream(&bytes, size));
    fputs("RIFF", stream);
    put_number(stream, data + (narrow ? 36 : 38), 4);
    fputs("WAVEfmt ", stream);
    put_number(stream, narrow ? 16 : 18, 4);
    put_number(stream, narrow ? INTEGERS : FLOATS, 2);
    put_number(stream, 1, 2);
    put_number(stream, rate, 4);
    put_number(stream, rate * width, 4);
    put_number(stream, width, 2);
    put_number(stream, 8 * width, 2);
    put_number(stream, 0, narrow ? 0 : 2); // the length of an extension, which floats must state
    fputs("data", stream);
    put_number(stream, data, 4);
    for (size_t i = 0; i < count; ++i) {
        uint32_t bits = 0;
        memcpy(&bits, &samples[i], sizeof(bits));
        put_number(stream, narrow ? (uint32_t)(int32_t)(samples[i] * 0x1p15F) : bits, (int)width);
    }
    const bool whole = !ferror(stream);
    return aus_need(fclose(stream) == 0 && whole ? bytes : NULL);
}
