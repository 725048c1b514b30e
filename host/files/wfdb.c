// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/wfdb.h"

#include "dsp/base/units.h"
#include "host/files/output.h"
#include "host/files/path.h"
#include "host/files/wfdb_format.h"
#include "host/util/memory.h"
#include "host/util/words.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK_SAMPLES 4096 // of a file, or one frame if that is more
#define PACK_BYTES 4       // the most that a sample or a pack takes

typedef struct {
    AusWfdbSignal stated; // without its strings
    const AusWfdbFormat* format;
    int file;
    bool marks_gaps; // its lowest value means "no sample", which in a WAV it does not
    int64_t frames;  // that the file holds of this record
    int64_t next;    // frame of the file
    int64_t value;   // of the last sample
    uint16_t checksum;
} Signal;

typedef struct {
    AusSource source;
    Signal signals[AUS_MAX_CHANNELS];
    int64_t stated_frames;
    int64_t frames;
    int64_t done;
    size_t ticks;        // samples a frame of the fastest signal
    size_t block_frames; // read at once
    unsigned char* bytes;
    float* block; // interleaved
    size_t filled;
    size_t taken;
    size_t gaps;
} Record;

char* aus_wfdb_signal_path(const char* header_path, const AusWfdbSignal* signal)
{
    return aus_format("%.*s%s", (int)(aus_path_name(header_path) - header_path), header_path,
                      signal->file);
}

// A gap is bridged with the last value. A signal that was already near the bottom is clipping.
static void take_sample(Record* record, Signal* signal, int32_t stored)
{
    const int64_t lowest = -(INT64_C(1) << (signal->format->bits - 1));
    const bool difference = signal->format->number == AUS_WFDB_DIFFERENCES;
    const int64_t value = difference ? signal->value + stored : stored;
    const bool gap = signal->marks_gaps && value == lowest && signal->value > lowest / 2;
    signal->checksum = (uint16_t)(signal->checksum + (uint64_t)value);
    signal->value = gap ? signal->value : value;
    record->gaps += gap;
}

// Reads the signal's next frames into its place in the block. Past its end the last value is held.
static void read_signal(Record* record, Signal* signal, size_t frames, float* out)
{
    const AusWfdbSignal* stated = &signal->stated;
    const AusWfdbFormat* format = signal->format;
    const int64_t first = signal->next * stated->frame_size;
    const size_t lead = (size_t)(first % format->pack_samples);
    const size_t packs = (lead + frames * (size_t)stated->frame_size) / format->pack_samples + 1;
    memset(record->bytes, 0, packs * (size_t)format->pack_bytes);
    if (pread(signal->file, record->bytes, packs * (size_t)format->pack_bytes,
              stated->offset + first / format->pack_samples * format->pack_bytes) < 0) {
        aus_source_warn(&record->source, "only a part could be read: %s", strerror(errno));
    }
    const bool difference = format->number == AUS_WFDB_DIFFERENCES;
    const float scale = ldexpf(1.0F, difference ? -15 : 1 - format->bits);
    const size_t samples = (size_t)stated->samples_a_frame;
    for (size_t frame = 0; frame < frames; ++frame, ++signal->next) {
        const size_t place = lead + frame * (size_t)stated->frame_size + stated->place_in_frame;
        for (size_t i = 0, tick = 0; i < samples; ++i) {
            if (signal->next < signal->frames) {
                take_sample(record, signal, aus_wfdb_sample(format, record->bytes, place + i));
            }
            for (; tick * samples < (i + 1) * record->ticks; ++tick) {
                *out = scale * (float)(signal->value - stated->zero);
                out += record->source.channels;
            }
        }
    }
}

static void note_end(Record* record)
{
    AusSource* source = &record->source;
    if (record->gaps > 0) {
        aus_source_warn(source, "%zu samples are marked as missing, and repeat the one before",
                        record->gaps);
    }
    for (int i = 0; i < source->channels; ++i) {
        const Signal* signal = &record->signals[i];
        if (signal->frames < (record->stated_frames ? record->stated_frames : record->frames)) {
            aus_source_warn(source, "signal %d is cut short; its first %.1f s were read", i + 1,
                            (double)signal->frames * (double)record->ticks / source->rate_hz);
        } else if (record->stated_frames > 0 && signal->stated.checksum != 0 &&
                   signal->checksum != (uint16_t)signal->stated.checksum) {
            aus_source_warn(source, "signal %d does not match its checksum, and may be damaged",
                            i + 1);
        }
    }
}

static size_t read_record(AusSource* source, float* interleaved, size_t frames)
{
    Record* record = (Record*)source;
    if (record->taken == record->filled) {
        const size_t count =
            aus_min_size(record->block_frames, (size_t)(record->frames - record->done));
        if (count == 0) {
            note_end(record);
            return 0;
        }
        for (int i = 0; i < source->channels; ++i) {
            read_signal(record, &record->signals[i], count, record->block + i);
        }
        record->done += (int64_t)count;
        record->filled = count * record->ticks;
        record->taken = 0;
    }
    const size_t channels = (size_t)source->channels;
    const size_t count = aus_min_size(frames, record->filled - record->taken);
    memcpy(interleaved, record->block + record->taken * channels, count * channels * sizeof(float));
    record->taken += count;
    return count;
}

static void close_record(AusSource* source)
{
    Record* record = (Record*)source;
    for (int i = 0; i < source->channels; ++i) {
        if (record->signals[i].file >= 0) {
            close(record->signals[i].file);
        }
    }
    free(record->bytes);
    free(record->block);
    free(record);
}

static bool add_signal(Record* record, const char* header_path, const AusWfdbSignal* stated,
                       AusError* error)
{
    AusSource* source = &record->source;
    aus_text_copy(source->names[source->channels], sizeof(source->names[0]), stated->name);
    Signal* signal = &record->signals[source->channels++];
    const bool difference = stated->format == AUS_WFDB_DIFFERENCES;
    char* path = aus_wfdb_signal_path(header_path, stated);
    aus_output_protect(path);
    *signal = (Signal){*stated, aus_wfdb_format(stated->format),
                       open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK),
                       .marks_gaps = !difference && !aus_ends_with(path, ".wav"),
                       .value = difference ? stated->initial : stated->zero};
    signal->stated.file = signal->stated.name = NULL;
    struct stat status;
    const bool opened = signal->file >= 0 && fstat(signal->file, &status) == 0;
    const char* fault = !opened ? strerror(errno) : S_ISREG(status.st_mode) ? NULL : "not a file";
    free(path);
    if (!opened || fault) {
        return aus_fail(error, "its signal file %s: %s", stated->file, fault);
    }
    const int64_t bytes = status.st_size > stated->offset ? status.st_size - stated->offset : 0;
    const int64_t held = aus_wfdb_samples_in(signal->format, bytes) / stated->frame_size;
    const int64_t wanted = record->stated_frames > 0 ? record->stated_frames : held;
    signal->frames = held < wanted ? held : wanted;
    if (held - held / 20 > wanted + stated->skew + BLOCK_SAMPLES / 4) {
        aus_source_warn(source, "%s holds %" PRId64 " samples; the header's %" PRId64 " were read",
                        stated->file, held, wanted);
    }
    return signal->frames > stated->skew ||
           aus_fail(error, "its signal file %s holds no samples", stated->file);
}

static void prepare(Record* record, double frame_rate_hz)
{
    AusSource* source = &record->source;
    size_t widest = 1;
    record->ticks = 1;
    for (int i = 0; i < source->channels; ++i) {
        const Signal* signal = &record->signals[i];
        widest = (size_t)fmax((double)widest, signal->stated.frame_size);
        record->ticks = (size_t)fmax((double)record->ticks, signal->stated.samples_a_frame);
        record->frames = signal->frames > record->frames ? signal->frames : record->frames;
    }
    source->rate_hz = frame_rate_hz * (double)record->ticks;
    source->frames = record->frames * (int64_t)record->ticks;
    record->block_frames = (BLOCK_SAMPLES + widest - 1) / widest;
    record->bytes = aus_allocate(record->block_frames * widest + PACK_BYTES, PACK_BYTES);
    record->block = aus_allocate(record->block_frames * record->ticks * (size_t)source->channels,
                                 sizeof(float));
    for (int i = 0; i < source->channels; ++i) {
        Signal* signal = &record->signals[i];
        while (signal->next < signal->stated.skew) {
            const size_t left = (size_t)(signal->stated.skew - signal->next);
            read_signal(record, signal, aus_min_size(left, record->block_frames), record->block);
        }
    }
}

AusSource* aus_wfdb_open(const char* path, AusText* text, AusError* error)
{
    AusWfdbHeader header;
    if (!aus_wfdb_header_parse(text, &header, error)) {
        return NULL;
    }
    Record* record = aus_allocate(1, sizeof(Record));
    record->source.read = read_record;
    record->source.close = close_record;
    record->source.format = "WFDB";
    record->stated_frames = header.frames;
    for (int i = 0; i < header.count; ++i) {
        if (!add_signal(record, path, &header.signals[i], error)) {
            close_record(&record->source);
            return NULL;
        }
    }
    prepare(record, header.frame_rate_hz);
    return &record->source;
}
