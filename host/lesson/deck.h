// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The audio path of `auscult lesson`. The source goes through the plugin at its true speed, so the
// meters tell the truth, and only what the plugin plays is slowed down.
//
//     input -> its side with the heart -> recorder
//                                      -> queue -> | lesson plugin -> half speed -> mute -> output
//     clip -> player ----------------------------> |

#pragma once

#include "host/lesson/slower.h"
#include "host/live/player.h"
#include "host/live/recorder.h"
#include "host/live/remote.h"

#define AUS_DECK_RATE_HZ 48000
#define AUS_DECK_CHANNELS 2

/// The frames that a device takes or gives at a time. A desktop program has no real-time priority,
/// and with a quarter of this a busy computer left gaps in the sound and in the recording.
#define AUS_DECK_PERIOD 2048

typedef enum { AUS_SOURCE_PATIENT, AUS_SOURCE_STETHOSCOPE, AUS_SOURCE_CLIPS } AusSource;

/// What the deck is to do. What it points to has to last until another cue has replaced it.
typedef struct {
    AusSource source;
    unsigned serial;       ///< another number means another heart: the plugin starts afresh
    AusPlayer* player;     ///< that loops; or NULL
    unsigned laps;         ///< it stops after this many passes over the clip; 0 for never
    AusSlower* slower;     ///< or NULL
    AusRecorder* recorder; ///< or NULL
    bool paused;
    bool muted;
} AusCue;

typedef struct {
    int64_t played;   ///< samples of the clip, over all laps
    int64_t captured; ///< samples of the input
    bool ended;       ///< the last lap has been heard
} AusDeckStatus;

typedef struct AusDeck AusDeck;

/// `lesson` is the only stage of the remote's chain.
AusDeck* aus_deck_new(AusStage* lesson, AusRemote* remote);
void aus_deck_free(AusDeck* deck);

/// Only while neither of the next two calls is running.
void aus_deck_cue(AusDeck* deck, const AusCue* cue);

/// Each is real-time safe, and may have a thread of its own. Frames are interleaved.
void aus_deck_capture(AusDeck* deck, const float* frames, size_t count);
void aus_deck_play(AusDeck* deck, float* frames, size_t count);

/// Since the cue's serial changed.
AusDeckStatus aus_deck_status(const AusDeck* deck);
