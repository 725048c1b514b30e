// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/heart/heart.h"

#include "dsp/heart/ambience.h"
#include "dsp/heart/bedside.h"
#include "dsp/heart/pacemaker.h"
#include "dsp/heart/playback.h"
#include "dsp/heart/voices.h"

#include <stdlib.h>
#include <string.h>

#define LEAD_IN_S 0.2 // before the first S1, if diastole is that long
#define FADE_SAMPLES 80
#define FADE_IN_SAMPLES 20

// Each has its own random numbers, so that adding a murmur, say, leaves the rhythm as it was.
typedef enum { RHYTHM, BUILD, VOICES, AMBIENCE, STREAM_COUNT } Stream;

struct AusHeart {
    AusPatient patient;
    AusPacemaker pacer;
    AusTrueBeat beat;
    AusVoices voices;
    AusRandom random;
    AusAmbience ambience;
    AusBedside bedside;
    AusRamp gain;
    AusPlayback playback;
    AusHeartObserver* observer;
    void* observer_context;
};

AusHeart* aus_heart_new(double rate_hz)
{
    AusHeart* heart = calloc(1, sizeof(AusHeart));
    if (heart) {
        aus_playback_init(&heart->playback, rate_hz);
    }
    return heart;
}

void aus_heart_free(AusHeart* heart)
{
    free(heart);
}

void aus_heart_reset(AusHeart* heart)
{
    aus_playback_reset(&heart->playback);
}

static AusRandom stream(const AusHeart* heart, Stream which)
{
    AusRandom random = {(uint64_t)heart->patient.seed * STREAM_COUNT + which};
    return (AusRandom){aus_random_bits(&random)};
}

static void next_beat(AusHeart* heart)
{
    heart->beat = aus_pacemaker_next(&heart->pacer, &heart->patient);
    aus_voices_plan(&heart->voices, &heart->patient, &heart->beat, stream(heart, BUILD),
                    &heart->random);
}

// Plans a first beat to learn its length, then the same beat again so that time 0 is near its end.
static void start(AusHeart* heart)
{
    aus_pacemaker_reset(&heart->pacer, &heart->patient, stream(heart, RHYTHM));
    AusPacemaker trial = heart->pacer;
    const AusBeat first = aus_pacemaker_next(&trial, &heart->patient).edges;
    heart->pacer.next_s = -fmax(first.s2_end_s, first.end_s - LEAD_IN_S);
    heart->random = stream(heart, VOICES);
    next_beat(heart);

    aus_ambience_reset(&heart->ambience, stream(heart, AMBIENCE));
    aus_bedside_reset(&heart->bedside, (AusRandom){~stream(heart, AMBIENCE).state});
    aus_ramp_set(&heart->gain, 0.0F, 0);
}

void aus_heart_configure(AusHeart* heart, const AusPatient* patient, bool at_once)
{
    heart->patient = *patient;
    if (at_once) {
        start(heart);
    }
    AusBackground background = patient->background;
    if (patient->muted & AUS_PART_BIT(AUS_PART_BACKGROUND)) {
        background.noise = background.lungs = background.hum = 0.0F;
    }
    aus_ambience_configure(&heart->ambience, &background, at_once ? 0 : FADE_SAMPLES);
    aus_bedside_configure(&heart->bedside, patient, at_once ? 0 : FADE_SAMPLES);
    aus_ramp_set(&heart->gain, patient->gain, at_once ? FADE_IN_SAMPLES : FADE_SAMPLES);
}

void aus_heart_observe(AusHeart* heart, AusHeartObserver* observer, void* context)
{
    heart->observer = observer;
    heart->observer_context = context;
}

static void render(void* context, float* chunk)
{
    AusHeart* heart = context;
    const int64_t first = heart->playback.made;
    const double end_s = (double)(first + AUS_PLAYBACK_CHUNK) / AUS_HEART_HZ;
    memset(chunk, 0, AUS_PLAYBACK_CHUNK * sizeof(float));
    aus_voices_add(&heart->voices, first, chunk, AUS_PLAYBACK_CHUNK);
    if (end_s > heart->beat.edges.end_s) {
        next_beat(heart);
        aus_voices_add(&heart->voices, first, chunk, AUS_PLAYBACK_CHUNK);
        if (heart->observer) {
            heart->observer(heart->observer_context, &heart->beat);
        }
    }
    const double lung_flow = aus_ambience_lung_flow(aus_pacemaker_breath(&heart->pacer, end_s));
    aus_bedside_process(&heart->bedside, lung_flow, chunk, AUS_PLAYBACK_CHUNK);
    aus_ambience_add(&heart->ambience, lung_flow, chunk, AUS_PLAYBACK_CHUNK);
    for (size_t i = 0; i < AUS_PLAYBACK_CHUNK; ++i) {
        chunk[i] *= aus_ramp_next(&heart->gain);
    }
}

void aus_heart_process(AusHeart* heart, const float* in, float* out, size_t count)
{
    aus_playback_process(&heart->playback, render, heart, in, out, count);
}

AusHeartReading aus_heart_reading(const AusHeart* heart)
{
    const double now_s = (double)heart->playback.made / AUS_HEART_HZ;
    return (AusHeartReading){(float)aus_pacemaker_inspiration(&heart->pacer, now_s),
                             (float)aus_true_split_ms(&heart->beat)};
}
