// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/audio_in.h"

#include "dsp/base/denormal.h"
#include "dsp/base/units.h"
#include "dsp/channel/judge.h"
#include "host/files/channel.h"
#include "host/files/clipping.h"
#include "host/files/output.h"
#include "host/files/path.h"
#include "host/files/track.h"
#include "host/util/memory.h"
#include "plugins/adapter/instance.h"

#include <string.h>
#include <unistd.h>

#define BLOCK AUS_TRACK_BLOCK
#define GAIN_PROBE_S 10.0
#define WILD_SHARE 0.01

struct AusAudioIn {
    char* path;
    int file;
    double text_rate_hz;
    AusSource* source;
    AusAudioInfo info;
    float* interleaved; // a block of every channel
    size_t filled;      // frames in it
    float gain;
    AusTrack sound;
    AusTrack ecg;
    AusClipping clipping;
    AusPaths warnings;
    AusError all_warnings;
};

static bool next_block(AusAudioIn* in)
{
    in->filled = in->source ? in->source->read(in->source, in->interleaved, BLOCK) : 0;
    return in->filled > 0;
}

static bool check_limits(const AusSource* source, AusError* error)
{
    if (!(source->rate_hz >= AUS_LOWEST_FILE_RATE_HZ &&
          source->rate_hz <= AUS_HIGHEST_FILE_RATE_HZ)) {
        return aus_fail(error,
                        "its sample rate of %.6g Hz is outside the limits of %.0f to %.0f Hz",
                        source->rate_hz, AUS_LOWEST_FILE_RATE_HZ, AUS_HIGHEST_FILE_RATE_HZ);
    }
    return source->channels <= AUS_MAX_CHANNELS ||
           aus_fail(error, "its %d channels are over the limit of %d", source->channels,
                    AUS_MAX_CHANNELS);
}

// Leaves the first block in `interleaved`.
static bool start_source(AusAudioIn* in, AusError* error)
{
    if (in->source && in->source->rewind) {
        in->source->rewind(in->source);
    } else {
        aus_source_close(in->source);
        in->source = aus_source_open(in->path, in->file, in->text_rate_hz, error);
    }
    if (!in->source || !check_limits(in->source, error)) {
        return false;
    }
    if (in->interleaved && in->source->channels != in->info.channels) {
        return aus_fail(error, "it changed while it was being read");
    }
    in->info.channels = in->source->channels;
    in->info.format = in->source->format;
    in->info.file_rate_hz = in->source->rate_hz;
    free(in->interleaved);
    in->interleaved = aus_allocate(BLOCK * (size_t)in->info.channels, sizeof(float));
    if (next_block(in)) {
        return true;
    }
    return in->source->warning_count > 0
               ? aus_fail(error, "no samples could be read: %s", in->source->warnings[0].text)
               : aus_fail(error, "the recording is empty: it holds no samples");
}

static void put_block(const AusAudioIn* in, AusTrack* track, int channel)
{
    aus_track_put(track, in->interleaved + channel - 1, (size_t)in->info.channels, in->filled);
}

static void pass_on_block(AusAudioIn* in)
{
    put_block(in, &in->sound, in->info.channel);
    aus_clipping_feed(&in->clipping, in->sound.samples, in->filled);
    if (in->info.ecg_channel > 0) {
        put_block(in, &in->ecg, in->info.ecg_channel);
    }
}

static void start_tracks(AusAudioIn* in)
{
    AusAudioInfo* info = &in->info;
    info->frames = llround((double)in->source->frames * (info->rate_hz / info->file_rate_hz));
    aus_track_start(&in->sound, info->file_rate_hz, info->rate_hz, in->gain);
    aus_track_start(&in->ecg, info->file_rate_hz, info->rate_hz, in->gain);
    in->clipping = (AusClipping){.lossy = in->source->lossy};
    aus_paths_free(&in->warnings);
    pass_on_block(in);
}

// A script that saves integers as floats leaves them at 32,768 times full scale or more. A few
// wild samples do not count.
static bool choose_gain(AusAudioIn* in, AusError* error)
{
    static const float gains[] = {1.0F, 0x1p-15F, 0x1p-23F, 0x1p-31F};
    size_t sounding = 0;
    size_t too_loud[AUS_COUNT(gains)] = {0};
    do {
        const size_t count = in->filled * (size_t)in->info.channels;
        for (size_t i = 0; i < count; ++i) {
            const float size = fabsf(in->interleaved[i]);
            sounding += size > 0.0F;
            for (size_t k = 0; k < AUS_COUNT(gains) && size * gains[k] > AUS_LOUDEST_SAMPLE; ++k) {
                ++too_loud[k];
            }
        }
    } while ((double)sounding < GAIN_PROBE_S * in->info.file_rate_hz && next_block(in));
    for (size_t k = AUS_COUNT(gains); k-- > 0;) {
        in->gain = (double)too_loud[k] <= WILD_SHARE * (double)sounding ? gains[k] : in->gain;
    }
    return start_source(in, error);
}

static bool choose_channel(AusAudioIn* in, const AusChannels* channels, AusError* error)
{
    const int count = channels->sound_count;
    AusJudge* judge = aus_need(aus_judge_new(in->info.rate_hz, count));
    AusTrack* tracks = aus_allocate((size_t)count, sizeof(AusTrack));
    for (int i = 0; i < count; ++i) {
        aus_track_start(&tracks[i], in->info.file_rate_hz, in->info.rate_hz, in->gain);
    }
    const uint64_t mode = aus_denormal_flush();
    do {
        for (int i = 0; i < count; ++i) {
            float samples[BLOCK];
            put_block(in, &tracks[i], channels->sounds[i]);
            for (size_t taken; (taken = aus_track_take(&tracks[i], samples, BLOCK)) > 0;) {
                aus_judge_feed(judge, i, samples, taken);
            }
        }
    } while (!aus_judge_settled(judge) && next_block(in));
    aus_denormal_restore(mode);

    const AusVerdict verdict = aus_judge_verdict(judge);
    in->info.channel = channels->sounds[verdict.heart];
    if (verdict.ecg >= 0 && in->info.ecg_like_channel == 0) {
        in->info.ecg_like_channel = channels->sounds[verdict.ecg];
    }
    for (int i = 0; i < count; ++i) {
        aus_track_stop(&tracks[i]);
    }
    free(tracks);
    aus_judge_free(judge);
    return start_source(in, error);
}

static bool prepare(AusAudioIn* in, const AusAudioOptions* options, AusError* error)
{
    AusChannels channels;
    if (in->file < 0 || !start_source(in, error) ||
        !aus_channels_settle(in->source, options, &channels, error)) {
        return false;
    }
    AusAudioInfo* info = &in->info;
    const bool usable =
        info->file_rate_hz >= AUS_MIN_RATE_HZ && info->file_rate_hz == floor(info->file_rate_hz);
    info->rate_hz = usable ? info->file_rate_hz : fmax(ceil(info->file_rate_hz), AUS_ANALYSIS_HZ);
    info->channel = channels.sounds[0];
    info->ecg_channel = channels.ecg;
    info->ecg_like_channel = channels.named_ecg;
    if ((in->source->unbounded && !choose_gain(in, error)) ||
        (channels.sound_count > 1 && !choose_channel(in, &channels, error))) {
        return false;
    }
    start_tracks(in);
    return true;
}

AusAudioIn* aus_audio_in_open_with(const char* path, const AusAudioOptions* options,
                                   AusError* error)
{
    aus_output_protect(path);
    AusAudioIn* in = aus_allocate(1, sizeof(AusAudioIn));
    in->path = aus_format("%s", path);
    in->file = aus_open_seekable(path, error);
    in->text_rate_hz = options->text_rate_hz;
    in->gain = 1.0F;
    if (!prepare(in, options, error)) {
        aus_error_set(error, "%s: %s", aus_path_shown(path), error->text);
        aus_audio_in_close(in);
        return NULL;
    }
    return in;
}

AusAudioIn* aus_audio_in_open(const char* path, int channel, AusError* error)
{
    return aus_audio_in_open_with(path, &(AusAudioOptions){.channel = channel}, error);
}

void aus_audio_in_close(AusAudioIn* in)
{
    if (in) {
        aus_source_close(in->source);
        if (in->file >= 0) {
            close(in->file);
        }
        aus_track_stop(&in->sound);
        aus_track_stop(&in->ecg);
        aus_paths_free(&in->warnings);
        free(in->interleaved);
        free(in->path);
        free(in);
    }
}

const AusAudioInfo* aus_audio_in_info(const AusAudioIn* in)
{
    return &in->info;
}

const char* aus_audio_in_channel_name(const AusAudioIn* in, int channel)
{
    const bool known = in->source && channel >= 1 && channel <= in->info.channels;
    return known && in->source->names[channel - 1][0] ? in->source->names[channel - 1] : NULL;
}

static void gather_warnings(AusAudioIn* in)
{
    AusSource* source = in->source;
    const size_t mended = in->sound.mended + in->ecg.mended;
    if (in->gain != 1.0F) {
        aus_source_warn(source, "its samples are far beyond full scale, and were divided by %.0f",
                        1.0 / in->gain);
    }
    if (mended > 0) {
        aus_source_warn(source, "%zu samples are not finite or absurdly large, and were read as 0",
                        mended);
    }
    AusError* all = &in->all_warnings;
    aus_error_set(all, "%s", aus_path_shown(in->path));
    for (size_t i = 0; i < source->warning_count; ++i) {
        char* warning = aus_format("%s: %s", aus_path_shown(in->path), source->warnings[i].text);
        aus_paths_add(&in->warnings, warning);
        aus_error_set(all, "%s%s %s", all->text, i > 0 ? ";" : ":", source->warnings[i].text);
        free(warning);
    }
}

size_t aus_audio_in_read_with_ecg(AusAudioIn* in, float* sound, float* ecg, size_t count)
{
    size_t done = 0;
    while (done < count) {
        float unwanted[BLOCK];
        const size_t length =
            aus_track_take(&in->sound, sound + done, aus_min_size(count - done, BLOCK));
        if (in->info.ecg_channel > 0) {
            aus_track_take(&in->ecg, ecg ? ecg + done : unwanted, length);
        } else if (ecg) {
            memset(ecg + done, 0, length * sizeof(float));
        }
        done += length;
        if (length == 0) {
            if (in->filled == 0) {
                break;
            }
            if (!next_block(in)) {
                gather_warnings(in);
            }
            pass_on_block(in);
        }
    }
    return done;
}

size_t aus_audio_in_read(AusAudioIn* in, float* out, size_t count)
{
    return aus_audio_in_read_with_ecg(in, out, NULL, count);
}

bool aus_audio_in_rewind(AusAudioIn* in, AusError* error)
{
    if (start_source(in, error)) {
        start_tracks(in);
        return true;
    }
    in->filled = 0;
    return aus_fail(error, "%s: %s", aus_path_shown(in->path), error->text);
}

bool aus_audio_in_rewind_to_file_rate(AusAudioIn* in, AusError* error)
{
    in->info.rate_hz = in->info.file_rate_hz;
    return aus_audio_in_rewind(in, error);
}

const char* aus_audio_in_warning_at(const AusAudioIn* in, size_t index)
{
    return index < in->warnings.count ? in->warnings.paths[index] : NULL;
}

const char* aus_audio_in_warning(const AusAudioIn* in)
{
    return in->warnings.count > 0 ? in->all_warnings.text : NULL;
}

double aus_audio_in_clipped_share(const AusAudioIn* in)
{
    return aus_clipping_share(&in->clipping);
}
