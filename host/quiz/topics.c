// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "host/quiz/topics.h"

#include "dsp/base/units.h"

// clang-format off
#define FROM(name, low, high) {true, AUS_SET_##name, (low), (high)}
#define IS(name, value) FROM(name, value, value)
#define PART(name) AUS_PART_BIT(AUS_PART_##name)

#define EJECTION_MURMUR \
    IS(SYSTOLIC, AUS_FLOW_MID), FROM(SYSTOLIC_PITCH, 130, 220), FROM(SYSTOLIC_LEVEL, -5, 0)
#define HOLOSYSTOLIC_MURMUR \
    IS(SYSTOLIC, AUS_FLOW_HOLO), FROM(SYSTOLIC_PITCH, 150, 250), FROM(SYSTOLIC_LEVEL, -8, -3)
#define LATE_MURMUR \
    IS(SYSTOLIC, AUS_FLOW_LATE), FROM(SYSTOLIC_PITCH, 150, 250), FROM(SYSTOLIC_LEVEL, -6, -1)
#define EARLY_DIASTOLIC_MURMUR \
    IS(DIASTOLIC, AUS_FLOW_EARLY), FROM(DIASTOLIC_PITCH, 190, 250), FROM(DIASTOLIC_LEVEL, -3, 1)
#define RUMBLE \
    IS(DIASTOLIC, AUS_FLOW_MID_LATE), FROM(DIASTOLIC_PITCH, 65, 90), FROM(DIASTOLIC_LEVEL, -4, 0)
#define THIRD_SOUND FROM(S3, 55, 85)
#define FOURTH_SOUND FROM(S4, 55, 85)
#define OPENING_SNAP FROM(SNAP, 60, 90)
#define MID_CLICK IS(CLICK, AUS_CLICK_MID), FROM(CLICK_LEVEL, -4, 0)
#define S2_SPLIT(pattern, low, high) \
    IS(SPLIT_PATTERN, AUS_S2_##pattern), FROM(SPLIT, low, high), FROM(P2_LEVEL, -5, -2)

#define NORMAL(name) {.title = (name), "S1, then S2, and nothing in the gaps between them."}

static const AusQuizTopic topics[] = {
    {"s1-s2", "S1 and S2", "Which sound is the louder?",
     "The short gap is systole, so each pair of sounds starts with S1.",
     .findings = {
         {.title = "Normal heart", "S1 and S2 are about equally loud, as between base and apex."},
         {.title = "S1", "The loud sound comes before the short gap, as at the apex: LUB-dub.",
          {{FROM(S1_LEVEL, 8, 11)}}, PART(S1)},
         {.title = "S2", "The loud sound comes after the short gap, as at the base: lub-DUB.",
          {{FROM(S1_LEVEL, -10, -7)}}, PART(A2)}}},

    {"pitch", "Bell and diaphragm", "Is the added sound low or high?",
     "Try both sides of the chest piece. The bell keeps a low sound, and the diaphragm a high one.",
     .findings = {
         NORMAL("Normal heart"),
         {.title = "Low: best with the bell",
          "S3, S4 and a diastolic rumble are low, and the diaphragm takes most of them away.",
          {{THIRD_SOUND}, {RUMBLE}, {FOURTH_SOUND}}},
         {.title = "High: best with the diaphragm",
          "Clicks, snaps and blowing murmurs are high, and the bell takes most of them away.",
          {{MID_CLICK}, {EARLY_DIASTOLIC_MURMUR}, {OPENING_SNAP}}}}},

    {"timing", "Systole and diastole", "Which gap holds a murmur?",
     "Find S1 first. Systole is the short gap after it, and diastole the long gap after S2.",
     .normal_is_asked = true,
     .findings = {
         NORMAL("No murmur"),
         {.title = "Systolic", "The murmur lies in the short gap, between S1 and S2.",
          {{EJECTION_MURMUR}, {HOLOSYSTOLIC_MURMUR}, {LATE_MURMUR}}},
         {.title = "Diastolic", "The murmur lies in the long gap, between S2 and the next S1.",
          {{EARLY_DIASTOLIC_MURMUR}, {RUMBLE}}},
         {.title = "Systolic and diastolic", "One murmur comes before S2, and another after it.",
          {{EJECTION_MURMUR, EARLY_DIASTOLIC_MURMUR}, {HOLOSYSTOLIC_MURMUR, RUMBLE},
           {HOLOSYSTOLIC_MURMUR, EARLY_DIASTOLIC_MURMUR}}}}},

    {"splits", "Splits of S2", "How does S2 split?",
     "Follow S2 through a whole breath. The diaphragm helps.",
     .normal_is_asked = true, .breathing = true,
     .findings = {
         {.title = "Physiological split",
          "S2 opens on breathing in and closes on breathing out. This is normal.",
          {{S2_SPLIT(PHYSIOLOGICAL, 48, 58)}}, PART(A2) | PART(P2)},
         {.title = "Single S2", "S2 is one sound through the whole breath.", .alone = PART(A2)},
         {.title = "Wide split", "S2 is always two sounds, and they move apart on breathing in.",
          {{S2_SPLIT(WIDE, 40, 50)}}, PART(A2) | PART(P2)},
         {.title = "Fixed split", "S2 is always two sounds, and breathing does not move them.",
          {{S2_SPLIT(FIXED, 48, 62)}}, PART(A2) | PART(P2)},
         {.title = "Paradoxical split",
          "S2 opens on breathing out and closes on breathing in, because A2 comes late.",
          {{S2_SPLIT(PARADOXICAL, 48, 58)}}, PART(A2) | PART(P2)}}},

    {"extra-sounds", "Extra sounds", "Is there an extra sound, and which?",
     "Ask whether it is nearer to S1 or to S2, and whether the bell or the diaphragm keeps it.",
     .normal_is_asked = true,
     .findings = {
         NORMAL("No extra sound"),
         {.title = "S3", "A low, dull sound well after S2: lub-dub-ta.", {{THIRD_SOUND}}},
         {.title = "S4", "A low, dull sound just before S1: ta-lub-dub.", {{FOURTH_SOUND}}},
         {.title = "Split S1", "S1 has two like parts, close together. The diaphragm keeps both.",
          {{FROM(S1_SPLIT, 40, 50), FROM(S1_LENGTH, 65, 80)}}, PART(S1) | PART(T1)},
         {.title = "Ejection click", "A short, high sound just after S1, and sharper than S1.",
          {{IS(CLICK, AUS_CLICK_EJECTION), FROM(CLICK_LEVEL, -2, 2), FROM(S1_LENGTH, 65, 80)}}},
         {.title = "Mid-systolic click", "A short, high sound well after S1 and before S2.",
          {{MID_CLICK}}},
         {.title = "Opening snap",
          "A short, high sound just after S2. It is earlier and sharper than an S3.",
          {{OPENING_SNAP}}}}},

    {"murmurs", "Shapes of murmurs", "When is the murmur, and how does its loudness run?",
     "Find its gap, then listen to whether it touches the sound at each end of that gap.",
     .findings = {
         NORMAL("Normal heart"),
         {.title = "Mid-systolic, diamond", "It swells and fades, and ends before S2.",
          {{EJECTION_MURMUR}}},
         {.title = "Holosystolic, level", "It starts with S1 and stays as loud right up to S2.",
          {{HOLOSYSTOLIC_MURMUR}}},
         {.title = "Late systolic, swelling", "It starts after a silence and swells up to S2.",
          {{LATE_MURMUR}}},
         {.title = "Early diastolic, fading", "It is high, starts with S2 and dies away.",
          {{EARLY_DIASTOLIC_MURMUR}}},
         {.title = "Mid-diastolic rumble",
          "It is low, starts a little after S2, and swells again before S1.", {{RUMBLE}}},
         {.title = "Continuous", "It swells up to S2 and runs through it, without a break.",
          {{FROM(CONTINUOUS, 55, 85), FROM(CONTINUOUS_PITCH, 140, 220)}}}}},

    {"cases", "Whole cases", "Which is it?",
     "Listen at all four sites. Time what you hear, and find where it is loudest.",
     .normal_is_asked = true, .breathing = true, .four_sites = true,
     .findings = {
         {.named = "normal-adult"},
         {.named = "innocent-murmur"},
         {.named = "aortic-stenosis"},
         {.named = "pulmonary-stenosis"},
         {.named = "mitral-regurgitation"},
         {.named = "mitral-valve-prolapse"},
         {.named = "tricuspid-regurgitation"},
         {.named = "ventricular-septal-defect"},
         {.named = "atrial-septal-defect"},
         {.named = "aortic-regurgitation"},
         {.named = "mitral-stenosis"},
         {.named = "continuous-murmur"},
         {.named = "pericardial-rub"}}},
};
// clang-format on

const AusQuizTopic* aus_quiz_topic(size_t index)
{
    return index < AUS_COUNT(topics) ? &topics[index] : NULL;
}

size_t aus_quiz_finding_count(const AusQuizTopic* topic)
{
    size_t count = 0;
    while (count < AUS_MOST_FINDINGS &&
           (topic->findings[count].title || topic->findings[count].named)) {
        ++count;
    }
    return count;
}
