// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/decoder.h"

#include "dsp/base/units.h"
#include "host/files/ffmpeg.h"
#include "host/files/wav.h"
#include "host/util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sndfile.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// What may follow a stream without being more of it: an ID3v1 tag.
#define SPARE_BYTES 128

typedef struct {
    AusSource source;
    int file;
    int64_t start; // of what libsndfile is shown
    int64_t size;
    int64_t position;
    int read_failure; // an errno
    AusWavRepair repair;
    AusFfmpeg ffmpeg;
    SNDFILE* sound;
    SF_INFO found;
    int64_t decoded;
    bool failed; // libsndfile reported an error
    bool ended;
    int64_t resumed_at; // the frame from which ffmpeg took over, or 0
} Decoder;

// libsndfile keeps the reason why an open failed in a global.
static pthread_mutex_t open_lock = PTHREAD_MUTEX_INITIALIZER;

static sf_count_t view_size(void* self)
{
    const Decoder* decoder = self;
    return decoder->size - decoder->start;
}

static sf_count_t view_tell(void* self)
{
    return ((const Decoder*)self)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void* self)
{
    Decoder* decoder = self;
    const int64_t from = whence == SEEK_CUR   ? decoder->position
                         : whence == SEEK_END ? view_size(self)
                                              : 0;
    if (offset < -from || offset > INT64_MAX / 2 - from) {
        return -1;
    }
    return decoder->position = from + offset;
}

static sf_count_t view_read(void* bytes, sf_count_t count, void* self)
{
    Decoder* decoder = self;
    const int64_t offset = decoder->start + decoder->position;
    const ssize_t got =
        offset < decoder->size ? pread(decoder->file, bytes, (size_t)count, offset) : 0;
    if (got < 0) {
        decoder->read_failure = errno;
        return 0;
    }
    aus_wav_mend(&decoder->repair, offset, bytes, (size_t)got);
    decoder->position += got;
    return got;
}

static bool open_sound(Decoder* decoder, AusError* error)
{
    static SF_VIRTUAL_IO view = {view_size, view_seek, view_read, NULL, view_tell};
    decoder->position = 0;
    pthread_mutex_lock(&open_lock);
    decoder->sound = decoder->ffmpeg.process
                         ? sf_open_fd(fcntl(decoder->ffmpeg.samples, F_DUPFD_CLOEXEC, 0), SFM_READ,
                                      &decoder->found, SF_TRUE)
                         : sf_open_virtual(&view, SFM_READ, &decoder->found, decoder);
    if (!decoder->sound && sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT) {
        aus_error_set(error, "not audio, or in an unknown format");
    } else if (!decoder->sound) {
        aus_error_set(error, "cannot be read as audio: %s", sf_strerror(NULL));
    }
    pthread_mutex_unlock(&open_lock);
    return decoder->sound != NULL;
}

// No header can describe it, so its samples are read bare.
static bool reopen_oversize(Decoder* decoder, AusError* error)
{
    sf_close(decoder->sound);
    decoder->start = decoder->repair.data_offset;
    decoder->found.format =
        SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (decoder->found.format & SF_FORMAT_SUBMASK);
    return open_sound(decoder, error);
}

static bool open_through_ffmpeg(Decoder* decoder, AusError* error)
{
    if (!aus_ffmpeg_start(&decoder->ffmpeg, decoder->file, error)) {
        return false;
    }
    // Waiting for it here keeps other threads from waiting at the lock.
    poll(&(struct pollfd){decoder->ffmpeg.samples, POLLIN, 0}, 1, -1);
    decoder->found = (SF_INFO){0};
    if (open_sound(decoder, error)) {
        return true;
    }
    aus_ffmpeg_stop(&decoder->ffmpeg, error);
    return aus_fail(error, "ffmpeg cannot read it: %s", error->text);
}

static const char* format_name(int format)
{
    switch (format & SF_FORMAT_TYPEMASK) {
    case SF_FORMAT_WAV:
    case SF_FORMAT_WAVEX:
    case SF_FORMAT_RAW:
        return "WAV";
    case SF_FORMAT_RF64:
        return "RF64";
    case SF_FORMAT_AIFF:
        return "AIFF";
    case SF_FORMAT_FLAC:
        return "FLAC";
    case SF_FORMAT_OGG:
        return (format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? "Opus" : "Ogg Vorbis";
    case SF_FORMAT_MPEG:
        return "MP3";
    default: {
        SF_FORMAT_INFO about = {.format = format & SF_FORMAT_TYPEMASK};
        return sf_command(NULL, SFC_GET_FORMAT_INFO, &about, sizeof(about)) == 0 ? about.name
                                                                                 : "audio";
    }
    }
}

static int64_t known_frames(const Decoder* decoder)
{
    return decoder->found.seekable && decoder->found.frames < SF_COUNT_MAX ? decoder->found.frames
                                                                           : 0;
}

// libsndfile shortens an AIFF or Ogg to what is there, and says so only in its log.
static bool logged_as_short(SNDFILE* sound)
{
    char log[4096] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof(log));
    const char* line = strstr(log, "SSND : ");
    const char* remark = line ? strstr(line, "(should be") : NULL;
    return (remark && !memchr(line, '\n', (size_t)(remark - line))) ||
           strstr(log, "lacks an end-of-stream") || strstr(log, "PCM end     : unknown");
}

static double decoded_s(const Decoder* decoder)
{
    return (double)decoder->decoded / decoder->source.rate_hz;
}

// libsndfile stops where a FLAC changes its layout or is damaged, and after the first of several
// joined streams.
static bool stopped_early(const Decoder* decoder)
{
    const int type = decoder->found.format & SF_FORMAT_TYPEMASK;
    return (type == SF_FORMAT_FLAC || type == SF_FORMAT_OGG) &&
           (decoder->size - decoder->position > SPARE_BYTES || decoder->failed);
}

// ffmpeg decodes the file from its start, in the layout that it starts with.
static bool resume_through_ffmpeg(Decoder* decoder, float* room, size_t frames, AusError* error)
{
    sf_close(decoder->sound);
    decoder->sound = NULL;
    decoder->resumed_at = decoder->decoded;
    if (!open_through_ffmpeg(decoder, error)) {
        return false;
    }
    if (decoder->found.channels != decoder->source.channels ||
        decoder->found.samplerate != decoder->source.rate_hz) {
        return aus_fail(error, "its format changes");
    }
    sf_count_t left = decoder->decoded;
    for (sf_count_t count = 1; left > 0 && count > 0; left -= count) {
        count =
            sf_readf_float(decoder->sound, room, (sf_count_t)aus_min_size(frames, (size_t)left));
    }
    return true;
}

static void note_end(Decoder* decoder)
{
    AusSource* source = &decoder->source;
    AusError cause;
    const bool clean = aus_ffmpeg_stop(&decoder->ffmpeg, &cause);
    if (decoder->resumed_at > 0 && decoder->decoded > decoder->resumed_at) {
        aus_source_warn(
            source,
            "it is joined, damaged or changes its format at %.1f s; ffmpeg read on to %.1f s",
            (double)decoder->resumed_at / source->rate_hz, decoded_s(decoder));
    } else if (!clean && decoder->resumed_at == 0) {
        aus_source_warn(source, "it is damaged, and was read as far as could be: %s", cause.text);
    } else if (decoder->read_failure) {
        aus_source_warn(source, "only a part could be read: %s", strerror(decoder->read_failure));
    } else if (decoder->repair.damage) {
        aus_source_warn(source, "%s", decoder->repair.damage);
    } else if (!clean || decoder->failed || decoder->decoded < source->frames ||
               logged_as_short(decoder->sound)) {
        aus_source_warn(source, AUS_CUT_SHORT, decoded_s(decoder));
    } else if (decoder->repair.joined_at > 0) {
        aus_source_warn(source, "another WAV is joined to its end; only the first %.1f s were read",
                        decoded_s(decoder));
    }
}

static size_t read_decoder(AusSource* source, float* interleaved, size_t frames)
{
    Decoder* decoder = (Decoder*)source;
    while (!decoder->ended) {
        const sf_count_t count = sf_readf_float(decoder->sound, interleaved, (sf_count_t)frames);
        decoder->failed |= sf_error(decoder->sound) != SF_ERR_NO_ERROR;
        AusError error;
        if (count > 0) {
            decoder->decoded += count;
            return (size_t)count;
        }
        if (decoder->decoded == 0 || !stopped_early(decoder)) {
            decoder->ended = true;
            note_end(decoder);
        } else if (!resume_through_ffmpeg(decoder, interleaved, frames, &error)) {
            decoder->ended = true;
            aus_source_warn(source, "only its first %.1f s were read; for the rest, %s",
                            decoded_s(decoder), error.text);
        }
    }
    return 0;
}

static void close_decoder(AusSource* source)
{
    Decoder* decoder = (Decoder*)source;
    if (decoder->sound) {
        sf_close(decoder->sound);
    }
    AusError unwanted;
    aus_ffmpeg_stop(&decoder->ffmpeg, &unwanted);
    free(decoder);
}

static Decoder* new_decoder(int file)
{
    struct stat status = {0};
    fstat(file, &status);
    Decoder* decoder = aus_allocate(1, sizeof(Decoder));
    decoder->source.read = read_decoder;
    decoder->source.close = close_decoder;
    decoder->file = file;
    decoder->size = status.st_size;
    return decoder;
}

static AusSource* describe(Decoder* decoder, bool open)
{
    AusSource* source = &decoder->source;
    if (!open) {
        close_decoder(source);
        return NULL;
    }
    const SF_INFO* found = &decoder->found;
    const int encoding = found->format & SF_FORMAT_SUBMASK;
    source->rate_hz = found->samplerate;
    source->channels = found->channels;
    source->frames = known_frames(decoder);
    if (decoder->ffmpeg.process) {
        const char* format = aus_ffmpeg_format(decoder->file);
        source->format = format ? format : "audio";
        source->lossy = strcmp(source->format, "FLAC") != 0;
    } else {
        source->format = format_name(found->format);
        source->unbounded = encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
        source->lossy = (found->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
    }
    return source;
}

AusSource* aus_decoder_open(int file, AusError* error)
{
    Decoder* decoder = new_decoder(file);
    decoder->repair = aus_wav_examine(file, decoder->size);
    decoder->size = decoder->repair.joined_at > 0 ? decoder->repair.joined_at : decoder->size;
    return describe(decoder, open_sound(decoder, error) &&
                                 (!decoder->repair.oversize || reopen_oversize(decoder, error)));
}

AusSource* aus_decoder_open_ffmpeg(int file, AusError* error)
{
    Decoder* decoder = new_decoder(file);
    return describe(decoder, open_through_ffmpeg(decoder, error));
}
