// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Settles which channel holds the sound and which the ECG, as far as the user's options and the
// signals' names tell.

#pragma once

#include "host/files/source.h"

/// Channels count from 1.
typedef struct {
    int ecg;                      ///< the reference, or 0
    int sounds[AUS_MAX_CHANNELS]; ///< those that may hold the heart; there is at least one
    int sound_count;
    int named_ecg; ///< the first whose name says ECG, be it the reference or not; or 0
} AusChannels;

/// The error gives the cause without the file's name.
bool aus_channels_settle(const AusSource* source, const AusAudioOptions* options,
                         AusChannels* channels, AusError* error);
