// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/lesson.h"

#include "dsp/aid/limiter.h"
#include "dsp/filter/fir.h"
#include "dsp/lesson/lesson.h"
#include "plugins/choices.h"
#include "plugins/sites.h"

#include <stdlib.h>

static const AusChoice sources[] = {{"input", "Input"}, {"patient", "Simulated patient"}};
static const AusChoice outputs[] = {{"headphones", "Headphones"}, {"speakers", "Small speakers"}};
static const AusChoice sides[] = {{"left", "Left"}, {"right", "Right"}};

#define AUS_CASE(name, title, ...) {name, title},
static const AusChoice patients[] = {
#include "dsp/heart/cases.inc"
};

#define PATIENT "Patient"
#define LISTENING "Listening"

static const AusPort ports[AUS_LESSON_PORT_COUNT] = {
    AUS_COMMON_PORTS,
    AUS_RIGHT_PORTS,
    AUS_WINDOW_PORTS,
    [AUS_LESSON_SOURCE] =
        {AUS_CONTROL, "source", "Source",
         "The side of the input that has the heart, or the simulated patient in its place.",
         PATIENT, AUS_CHOICES(sources)},
    [AUS_LESSON_PATIENT] = {AUS_CONTROL, "patient", "Patient",
                            "Who is heard when the source is the simulated patient.", PATIENT,
                            AUS_CHOICES(patients)},
    [AUS_LESSON_RATE] = {AUS_CONTROL, "rate", "Patient's heart rate",
                         "Below 20, the patient keeps their own rate.", PATIENT, AUS_UNIT_BPM,
                         .maximum = AUS_LESSON_MOST_RATE_BPM},
    [AUS_LESSON_SITE] =
        {AUS_CONTROL, "site", "Site",
         "Where on the patient's chest the stethoscope is. Best gives every sound in full.",
         PATIENT, AUS_CHOICES(aus_site_choices)},
    [AUS_LESSON_BEDSIDE] = {AUS_CONTROL, "bedside", "Bedside",
                            "From the clean sound of a textbook, at 0, to that of a real chest.",
                            PATIENT, AUS_UNIT_PERCENT, .maximum = 100},
    [AUS_LESSON_BAND] = {AUS_CONTROL, "band", "Band",
                         "The band that is played, as in the filter. The meters hear all bands.",
                         LISTENING, AUS_CHOICES(aus_band_choices)},
    [AUS_LESSON_LISTEN] =
        {AUS_CONTROL, "listen", "Listen to",
         "The part of each beat that is played, as in the gate. The meters hear the whole beat.",
         LISTENING, AUS_CHOICES(aus_listen_choices)},
    [AUS_LESSON_TIMING] = {AUS_CONTROL, "timing", "Timing",
                           "Live predicts each sound; precise waits 300 ms to be sure of it.",
                           LISTENING, AUS_CHOICES(aus_gate_timing_choices)},
    [AUS_LESSON_OUTPUT] = {AUS_CONTROL, "output", "Play on",
                           "For small speakers the sound is 6 dB louder and 300 Hz higher.",
                           LISTENING, AUS_CHOICES(outputs)},
    [AUS_LESSON_VOLUME] = {AUS_CONTROL, "volume", "Volume",
                           "Comes after the levelling, and before a limiter that is always on.",
                           LISTENING, AUS_UNIT_DB, .minimum = AUS_LESSON_LEAST_VOLUME_DB,
                           .maximum = AUS_LESSON_MOST_VOLUME_DB},
    [AUS_LESSON_HIDE] = {AUS_CONTROL, "hide", "Hide the answers",
                         "The window shows no findings, no marks and no patient's name.",
                         .flags = AUS_TOGGLE, .maximum = 1},
    [AUS_LESSON_RESET] = {AUS_CONTROL, "reset", "Reset",
                          "Forgets the beats so far, as for a new recording.", .flags = AUS_TRIGGER,
                          .maximum = 1},
    [AUS_LESSON_HEART_RATE] = {AUS_METER, "heart_rate", "Heart rate", "As the window shows it.",
                               .unit = AUS_UNIT_BPM, .flags = AUS_IDLES, .maximum = 300},
    [AUS_LESSON_QUALITY] = {AUS_METER, "quality", "Quality",
                            "How clearly a heart is heard. Below 0.5, move the chest piece.",
                            .maximum = 1},
    [AUS_LESSON_MURMUR] = {AUS_METER, "murmur", "Murmur", "From 0.5 up, a murmur is heard.",
                           .flags = AUS_IDLES, .maximum = 1},
    [AUS_LESSON_PHASE] = {AUS_METER, "phase", "Phase", "Where in the beat the source is.",
                          AUS_CHOICES(aus_phase_choices)},
    [AUS_LESSON_SIDE] = {AUS_METER, "side", "Side", "The side of the input that is used.",
                         AUS_CHOICES(sides)},
    [AUS_LESSON_INSPIRATION] =
        {AUS_METER, "inspiration", "Inspiration",
         "The simulated patient's breath: from 0, breathed out, to 1, breathed in.", .maximum = 1},
    [AUS_LESSON_SEAM] = {AUS_CONTROL, "seam", "Seam",
                         "Says that a loop starts again here, so that the jump is not taken for an "
                         "irregular rhythm.",
                         .flags = AUS_TRIGGER, .maximum = 1},
};

typedef struct {
    AusLesson* chain;
    float heard; // the patient's number, or -1 for the input
} Lesson;

static void destroy(void* self)
{
    Lesson* lesson = self;
    aus_lesson_free(lesson->chain);
    free(lesson);
}

static void* create(double rate_hz)
{
    Lesson* lesson = calloc(1, sizeof(Lesson));
    if (!lesson) {
        return NULL;
    }
    lesson->chain = aus_lesson_new(rate_hz);
    if (!lesson->chain) {
        destroy(lesson);
        return NULL;
    }
    return lesson;
}

static void reset(void* self)
{
    aus_lesson_reset(((Lesson*)self)->chain);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    Lesson* lesson = self;
    const AusPatientSettings patient = aus_lesson_patient(values);
    const AusLessonSettings settings = {
        .simulated = values[AUS_LESSON_SOURCE] == AUS_LESSON_SOURCE_PATIENT,
        .patient = aus_patient_from(&patient),
        .band = (AusBandKind)values[AUS_LESSON_BAND],
        .listen = (AusListen)values[AUS_LESSON_LISTEN],
        .precise = values[AUS_LESSON_TIMING] > 0,
        .small_speakers = values[AUS_LESSON_OUTPUT] == AUS_LESSON_SPEAKERS,
        .volume_db = values[AUS_LESSON_VOLUME],
    };
    const float heard = settings.simulated ? values[AUS_LESSON_PATIENT] : -1.0F;
    const bool afresh = heard != lesson->heard || values[AUS_LESSON_RESET] > 0;
    lesson->heard = heard;
    if (values[AUS_LESSON_SEAM] > 0) {
        aus_lesson_mark_seam(lesson->chain);
    }
    return aus_lesson_configure(lesson->chain, &settings, afresh, at_once);
}

static void process(void* self, const float* left, const float* right, float* out, size_t count)
{
    aus_lesson_process(((Lesson*)self)->chain, left, right, out, count);
}

static const AusTape* tape(const void* self)
{
    return aus_lesson_tape(((const Lesson*)self)->chain);
}

static void read_meters(const void* self, float* values)
{
    const AusTapeReading heard = aus_tape_reading(tape(self));
    const AusLessonReading source = aus_lesson_reading(((const Lesson*)self)->chain);
    values[AUS_LESSON_HEART_RATE] = heard.heart_rate_bpm;
    values[AUS_LESSON_QUALITY] = heard.quality;
    values[AUS_LESSON_MURMUR] = heard.murmur;
    values[AUS_LESSON_PHASE] = (float)heard.phase;
    values[AUS_LESSON_SIDE] = source.right ? 1.0F : 0.0F;
    values[AUS_LESSON_INSPIRATION] = source.inspiration;
}

const AusPlugin aus_plugin_lesson = {
    .name = "lesson",
    .title = "Auscult Lesson",
    .comment =
        "A lesson in one window: a patient or the input, the part to hear, and what is found.",
    .lv2_class = "AnalyserPlugin",
    .ports = ports,
    .port_count = AUS_LESSON_PORT_COUNT,
    .longest_latency_s = AUS_FIR_LATENCY_S + AUS_GATE_PRECISE_LATENCY_S + AUS_LIMITER_LATENCY_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process_stereo = process,
    .read = read_meters,
    .tape = tape,
};
