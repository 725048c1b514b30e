// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// ffmpeg as a child process, for the formats that libsndfile does not read.

#pragma once

#include "host/util/message.h"

#include <sys/types.h>

typedef struct {
    pid_t process; ///< 0 when there is none
    int samples;   ///< a pipe that carries the audio as Sun AU, in floats
    int messages;
} AusFfmpeg;

/// The name of the file's format, by its first bytes, if it is one that may need ffmpeg; or NULL.
const char* aus_ffmpeg_format(int file);

/// The error says so if ffmpeg is not installed.
bool aus_ffmpeg_start(AusFfmpeg* ffmpeg, int file, AusError* error);

/// Closes the pipe and waits for the process. False, with its first complaint, if it made one.
bool aus_ffmpeg_stop(AusFfmpeg* ffmpeg, AusError* error);
