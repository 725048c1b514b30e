// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/mp3.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <mpg123.h>
#include <string.h>
#include <unistd.h>

// An index counts whole frames, and encoders differ on whether its own is one of them.
#define INDEX_SLACK_FRAMES 3456

typedef struct {
    AusSource source;
    int file;
    mpg123_handle* handle;
    int64_t indexed_frames; // by the encoder's index, or 0
    int64_t decoded;
    bool ended;
    int64_t next_offset; // where the next MPEG frame should start; 0 before the first
    bool changed;
    bool skipped;
    const float* samples; // what is left of the last MPEG frame
    size_t left;
} Mp3;

bool aus_is_mp3(int file)
{
    unsigned char start[2];
    if (pread(file, start, sizeof(start), aus_skip_tags(file, 0)) != sizeof(start)) {
        return false;
    }
    const int layer = 4 - (start[1] >> 1 & 3);
    return start[0] == 0xFF && start[1] >= 0xE0 && (layer == 2 || layer == 3);
}

// Tags lie between files that were joined, and at the end.
static bool is_tag(int file, int64_t offset)
{
    char name[4] = "";
    return pread(file, name, 3, offset) == 3 && strlen(name) == 3 &&
           strstr("ID3 TAG APE LYR", name);
}

static double decoded_s(const Mp3* mp3)
{
    return (double)mp3->decoded / mp3->source.rate_hz;
}

static void check_frame(Mp3* mp3)
{
    struct mpg123_frameinfo frame;
    if (mpg123_info(mp3->handle, &frame) != MPG123_OK) {
        return;
    }
    const int64_t offset = mpg123_framepos(mp3->handle);
    if (!mp3->skipped && mp3->next_offset > 0 && offset > mp3->next_offset &&
        !is_tag(mp3->file, mp3->next_offset)) {
        mp3->skipped = true;
        aus_source_warn(&mp3->source,
                        "it is damaged at %.1f s; what could not be decoded was left out",
                        decoded_s(mp3));
    }
    mp3->next_offset = offset + frame.framesize;
    const int channels = frame.mode == MPG123_M_MONO ? 1 : 2;
    if (!mp3->changed &&
        ((double)frame.rate != mp3->source.rate_hz || channels != mp3->source.channels)) {
        mp3->changed = true;
        aus_source_warn(&mp3->source,
                        "its rate or channels change at %.1f s; the rest was converted to match",
                        decoded_s(mp3));
    }
}

static void note_end(Mp3* mp3, int status)
{
    const off_t size = lseek(mp3->file, 0, SEEK_END);
    const bool stopped_early =
        mp3->next_offset < size - size / 20 && !is_tag(mp3->file, mp3->next_offset);
    mp3->ended = true;
    if (status != MPG123_DONE || stopped_early ||
        mp3->decoded + INDEX_SLACK_FRAMES < mp3->indexed_frames) {
        aus_source_warn(&mp3->source, AUS_CUT_SHORT, decoded_s(mp3));
    }
}

static size_t read_mp3(AusSource* source, float* interleaved, size_t frames)
{
    Mp3* mp3 = (Mp3*)source;
    const size_t channels = (size_t)source->channels;
    while (mp3->left == 0 && !mp3->ended) {
        unsigned char* audio = NULL;
        size_t bytes = 0;
        const int status = mpg123_decode_frame(mp3->handle, NULL, &audio, &bytes);
        if (status == MPG123_OK) {
            check_frame(mp3);
            mp3->samples = (const float*)audio;
            mp3->left = bytes / sizeof(float) / channels;
        } else if (status != MPG123_NEW_FORMAT) {
            note_end(mp3, status);
        }
    }
    const size_t count = aus_min_size(frames, mp3->left);
    if (count > 0) {
        memcpy(interleaved, mp3->samples, count * channels * sizeof(float));
        mp3->samples += count * channels;
        mp3->left -= count;
        mp3->decoded += (int64_t)count;
    }
    return count;
}

static void close_mp3(AusSource* source)
{
    mpg123_delete(((Mp3*)source)->handle);
    free(source);
}

// The first opening learns the format and the length. The second holds the output to that format.
static bool start(Mp3* mp3)
{
    mpg123_handle* handle = mp3->handle;
    long rate_hz = 0;
    long delay = -1;
    mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT, 0.0);
    mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0.0);
    if (lseek(mp3->file, 0, SEEK_SET) != 0 || mpg123_open_fd(handle, mp3->file) != MPG123_OK ||
        mpg123_getformat(handle, &rate_hz, &mp3->source.channels, NULL) != MPG123_OK) {
        return false;
    }
    mpg123_getstate(handle, MPG123_ENC_DELAY, &delay, NULL);
    mp3->indexed_frames = delay >= 0 ? mpg123_length(handle) : 0;
    mp3->source.rate_hz = (double)rate_hz;
    mp3->source.frames = mpg123_scan(handle) == MPG123_OK ? mpg123_length(handle) : 0;
    mpg123_close(handle);
    mpg123_format_none(handle);
    mpg123_format(handle, rate_hz, mp3->source.channels, MPG123_ENC_FLOAT_32);
    return lseek(mp3->file, 0, SEEK_SET) == 0 && mpg123_open_fd(handle, mp3->file) == MPG123_OK;
}

AusSource* aus_mp3_open(int file, AusError* error)
{
    Mp3* mp3 = aus_allocate(1, sizeof(Mp3));
    mp3->source.read = read_mp3;
    mp3->source.close = close_mp3;
    mp3->source.format = "MP3";
    mp3->source.lossy = true;
    mp3->file = file;
    mp3->handle = aus_need(mpg123_new(NULL, NULL));
    if (!start(mp3)) {
        aus_error_set(error, "not audio, or an MP3 with no whole frame");
        close_mp3(&mp3->source);
        return NULL;
    }
    return &mp3->source;
}
