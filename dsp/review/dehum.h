// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// Takes the mains hum out of a whole recording at 2 kHz, from its first sample. The canceller
// needs a second or two to find hum, so the recording's head is held back, and if there was hum in
// it, cleaned again backwards.

#pragma once

#include <stddef.h>

typedef void AusSamplesCall(void* context, const float* samples, size_t count);

typedef struct {
    float mains_hz; ///< NaN if no hum was found
    float share;    ///< of the recording's power that was taken out
} AusHumFound;

typedef struct AusDehum AusDehum;

/// The clean samples go to `call`. Returns NULL when out of memory.
AusDehum* aus_dehum_new(AusSamplesCall* call, void* context);
void aus_dehum_free(AusDehum* dehum);

void aus_dehum_feed(AusDehum* dehum, const float* samples, size_t count);

/// Gives out what is still held back.
void aus_dehum_finish(AusDehum* dehum);

AusHumFound aus_dehum_found(const AusDehum* dehum);
