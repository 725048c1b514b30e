// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/flac.h"

#include "dsp/base/units.h"
#include "host/util/memory.h"

#include <FLAC/stream_decoder.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    AusSource source;
    int file;
    int64_t position;
    FLAC__StreamDecoder* decoder;
    float* block; // the last FLAC frame, interleaved
    size_t filled;
    size_t taken;
    int64_t decoded;
    bool damaged;
    bool ended;
} Flac;

static FLAC__StreamDecoderReadStatus read_bytes(const FLAC__StreamDecoder* decoder,
                                                FLAC__byte* bytes, size_t* count, void* self)
{
    (void)decoder;
    Flac* flac = self;
    const ssize_t got = pread(flac->file, bytes, *count, flac->position);
    *count = got > 0 ? (size_t)got : 0;
    flac->position += (int64_t)*count;
    flac->damaged |= got < 0;
    return got > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                   : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
}

static void take_layout(const FLAC__StreamDecoder* decoder, const FLAC__StreamMetadata* metadata,
                        void* self)
{
    (void)decoder;
    AusSource* source = self;
    if (source->channels == 0) {
        source->rate_hz = metadata->data.stream_info.sample_rate;
        source->channels = (int)metadata->data.stream_info.channels;
        source->frames = (int64_t)metadata->data.stream_info.total_samples;
    }
}

static FLAC__StreamDecoderWriteStatus take_frame(const FLAC__StreamDecoder* decoder,
                                                 const FLAC__Frame* frame,
                                                 const FLAC__int32* const* samples, void* self)
{
    (void)decoder;
    Flac* flac = self;
    const FLAC__FrameHeader* header = &frame->header;
    const size_t channels = (size_t)flac->source.channels;
    if (header->channels != channels || header->sample_rate != flac->source.rate_hz) {
        return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
    }
    const float scale = ldexpf(1.0F, 1 - (int)header->bits_per_sample);
    flac->block = aus_need(reallocarray(flac->block, header->blocksize * channels, sizeof(float)));
    for (size_t i = 0; i < header->blocksize * channels; ++i) {
        const FLAC__int32 sample = samples[i % channels][i / channels];
        flac->block[i] = scale * (float)sample;
    }
    flac->filled = header->blocksize;
    flac->taken = 0;
    flac->decoded += header->blocksize;
    return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

static void note_damage(const FLAC__StreamDecoder* decoder, FLAC__StreamDecoderErrorStatus status,
                        void* self)
{
    (void)decoder;
    (void)status;
    ((Flac*)self)->damaged = true;
}

static void note_end(Flac* flac)
{
    AusSource* source = &flac->source;
    const double decoded_s = (double)flac->decoded / source->rate_hz;
    flac->ended = true;
    if (flac->decoded < source->frames || flac->position < lseek(flac->file, 0, SEEK_END) ||
        FLAC__stream_decoder_get_state(flac->decoder) != FLAC__STREAM_DECODER_END_OF_STREAM) {
        aus_source_warn(source, AUS_CUT_SHORT, decoded_s);
    } else if (flac->damaged) {
        aus_source_warn(source, "it is joined or damaged; %.1f s were read", decoded_s);
    }
}

static size_t read_flac(AusSource* source, float* interleaved, size_t frames)
{
    Flac* flac = (Flac*)source;
    while (flac->taken == flac->filled && !flac->ended) {
        if (!FLAC__stream_decoder_process_single(flac->decoder) ||
            FLAC__stream_decoder_get_state(flac->decoder) == FLAC__STREAM_DECODER_END_OF_STREAM) {
            note_end(flac);
        }
    }
    const size_t channels = (size_t)source->channels;
    const size_t count = aus_min_size(frames, flac->filled - flac->taken);
    if (count > 0) {
        memcpy(interleaved, flac->block + flac->taken * channels, count * channels * sizeof(float));
    }
    flac->taken += count;
    return count;
}

static void close_flac(AusSource* source)
{
    Flac* flac = (Flac*)source;
    FLAC__stream_decoder_delete(flac->decoder);
    free(flac->block);
    free(flac);
}

AusSource* aus_flac_open(int file)
{
    Flac* flac = aus_allocate(1, sizeof(Flac));
    flac->source.read = read_flac;
    flac->source.close = close_flac;
    flac->source.format = "FLAC";
    flac->file = file;
    flac->position = aus_skip_tags(file, 0);
    flac->decoder = aus_need(FLAC__stream_decoder_new());
    if (FLAC__stream_decoder_init_stream(flac->decoder, read_bytes, NULL, NULL, NULL, NULL,
                                         take_frame, take_layout, note_damage,
                                         flac) != FLAC__STREAM_DECODER_INIT_STATUS_OK ||
        !FLAC__stream_decoder_process_until_end_of_metadata(flac->decoder) ||
        flac->source.channels == 0) {
        close_flac(&flac->source);
        return NULL;
    }
    return &flac->source;
}
