// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/files/ffmpeg.h"

#include "dsp/base/units.h"
#include "host/files/output.h"
#include "host/files/source.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define INPUT "file:/dev/stdin"

// Those that hold their own audio. Bare AMR and GSM are left out, since any bytes pass for them.
static char formats_allowed[] =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,loas,matroska,mov,mp3,mpc,mpc8,"
    "mpeg,mpegts,nistsphere,ogg,rm,shn,tak,tta,voc,w64,wav,wv";

const char* aus_ffmpeg_format(int file)
{
    static const struct {
        size_t offset;
        const char* mark;
        const char* name;
    } formats[] = {
        {4, "ftyp", "M4A"},     {0, "\x1A\x45\xDF\xA3", "WebM"},
        {0, "#!AMR", "AMR"},    {0, "\xFF\xF1", "AAC"},
        {0, "\xFF\xF9", "AAC"}, {0, "\x30\x26\xB2\x75", "WMA"},
        {0, "caff", "CAF"},     {0, "fLaC", "FLAC"},
        {0, "OggS", "Ogg"},     {0, "wvpk", "WavPack"},
    };
    char start[8] = {0};
    const bool whole = pread(file, start, sizeof(start), aus_skip_tags(file, 0)) == sizeof(start);
    for (size_t i = 0; whole && i < AUS_COUNT(formats); ++i) {
        if (memcmp(start + formats[i].offset, formats[i].mark, strlen(formats[i].mark)) == 0) {
            return formats[i].name;
        }
    }
    return NULL;
}

// The file is handed over open, so its name cannot pass for an option or an address; and the two
// lists keep a playlist in disguise from making ffmpeg read anything else.
static int spawn(AusFfmpeg* ffmpeg, int file, int pipe)
{
    // clang-format off
    static char* const words[] = {
        "ffmpeg", "-nostdin", "-loglevel", "error", "-protocol_whitelist", "file",
        "-format_whitelist", formats_allowed, "-i", INPUT,
        "-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "pipe:1", NULL};
    // clang-format on
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pipe, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ffmpeg->messages, STDERR_FILENO);
    const int failure = posix_spawnp(&ffmpeg->process, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

bool aus_ffmpeg_start(AusFfmpeg* ffmpeg, int file, AusError* error)
{
    int ends[2] = {-1, -1};
    *ffmpeg = (AusFfmpeg){.messages = aus_scratch_file()};
    const int failure =
        ffmpeg->messages >= 0 && pipe2(ends, O_CLOEXEC) == 0 ? spawn(ffmpeg, file, ends[1]) : errno;
    ffmpeg->samples = ends[0];
    close(ends[1]);
    if (failure == 0) {
        return true;
    }
    close(ffmpeg->samples);
    close(ffmpeg->messages);
    ffmpeg->process = 0;
    const char* format = aus_ffmpeg_format(file);
    if (failure == ENOENT && ends[0] >= 0) {
        return aus_fail(error,
                        "reading %s needs ffmpeg, which is not installed (on Debian: sudo apt-get "
                        "install ffmpeg)",
                        format ? format : "it");
    }
    return aus_fail(error, "cannot run ffmpeg: %s", strerror(failure));
}

bool aus_ffmpeg_stop(AusFfmpeg* ffmpeg, AusError* error)
{
    if (ffmpeg->process == 0) {
        return true;
    }
    close(ffmpeg->samples);
    int status = 0;
    waitpid(ffmpeg->process, &status, 0);
    ffmpeg->process = 0;

    char line[256] = "";
    const bool complained = pread(ffmpeg->messages, line, sizeof(line) - 1, 0) > 0;
    close(ffmpeg->messages);
    line[strcspn(line, "\n")] = '\0';
    const char* after_origin = line[0] == '[' ? strstr(line, "] ") : NULL;
    const char* cause = after_origin ? after_origin + 2 : line;
    if (strstr(line, "matches no streams")) {
        cause = "there is no sound in it";
    }
    return (status == 0 && !complained) ||
           aus_fail(error, "%s", complained ? cause : "ffmpeg was stopped");
}
