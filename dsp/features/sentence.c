// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "dsp/features/sentence.h"

#define SURE 0.7F // a lower score is said with "possibly"
#define RUMBLING_BELOW_HZ 110.0F
#define HIGH_FROM_HZ 230.0F

typedef struct {
    char* text;
    size_t size;
    size_t length;
    bool opening; // the next letter begins a sentence
    bool listed;  // something has been named
} Writer;

const char* aus_trouble_advice(AusTrouble trouble)
{
    static const char* const advice[] = {
        [AUS_TROUBLE_NONE] = "",
        [AUS_TROUBLE_NO_HEART] = "No heart is heard. Move the chest piece, or press more firmly.",
        [AUS_TROUBLE_FAINT] = "The heart is too faint to describe. Press more firmly, or move the "
                              "chest piece.",
        [AUS_TROUBLE_OVERLOADED] = "The input is overloaded, so the heart cannot be described. "
                                   "Lower the gain.",
        [AUS_TROUBLE_NOISY] = "There is too much noise to describe the heart. Find a quieter room, "
                              "and press more firmly.",
        [AUS_TROUBLE_RUBBING] = "Knocks or rubbing hide the heart. Hold the chest piece still, and "
                                "press more firmly.",
        [AUS_TROUBLE_GATED] = "A part of each beat is cut out, so the heart cannot be described. "
                              "Put the meter before the gate.",
        [AUS_TROUBLE_NARROW] = "The sample rate is too low to carry the higher sounds. Record at "
                               "1,000 Hz or more.",
    };
    return advice[trouble];
}

static void put(Writer* writer, const char* words)
{
    for (; *words && writer->length + 1 < writer->size; ++words) {
        const bool capital = writer->opening && *words >= 'a' && *words <= 'z';
        writer->text[writer->length++] = (char)(capital ? *words - 'a' + 'A' : *words);
        writer->opening = false;
    }
    writer->text[writer->length] = '\0';
}

static void put_sentence(Writer* writer, const char* words)
{
    put(writer, writer->length > 0 && *words ? " " : "");
    put(writer, words);
}

// Returns whether the score says "heard".
static bool list(Writer* writer, float score, const char* words)
{
    if (!(score >= AUS_HEARD)) {
        return false;
    }
    put(writer, writer->listed ? ", then " : "");
    put(writer, score < SURE ? "possibly " : "");
    put(writer, words);
    writer->listed = true;
    return true;
}

static void list_murmur(Writer* writer, const AusMurmur* murmur)
{
    static const char* const timings[AUS_TIMING_COUNT] = {
        "",
        "early systolic",
        "mid-systolic",
        "late systolic",
        "holosystolic",
        "early diastolic",
        "mid-diastolic",
        "late diastolic",
        "holodiastolic",
    };
    const bool diastolic = murmur->timing >= AUS_TIMING_EARLY_DIASTOLIC;
    const bool diamond = murmur->shape == AUS_MURMUR_DIAMOND;
    const bool ejection = diamond && murmur->timing == AUS_TIMING_MID_SYSTOLIC;
    const char* timing = ejection ? "systolic" : timings[murmur->timing];
    const char* manner = "";
    if (diastolic && murmur->pitch_hz < RUMBLING_BELOW_HZ) {
        manner = "low, rumbling ";
    } else if (diamond) {
        manner = "diamond-shaped ";
    } else if (murmur->pitch_hz >= HIGH_FROM_HZ) {
        manner = "high-pitched ";
    }
    if (!list(writer, murmur->score, !*manner && *timing == 'e' ? "an " : "a ")) {
        return;
    }
    put(writer, manner);
    put(writer, timing);
    put(writer, " murmur");
    if (ejection) {
        put(writer, " that ends before S2");
    } else if (murmur->shape == AUS_MURMUR_DECRESCENDO) {
        put(writer, " that fades away");
    } else if (murmur->shape == AUS_MURMUR_CRESCENDO) {
        put(writer, diastolic ? " that swells towards S1" : " that swells towards S2");
    }
}

static void list_sounds(Writer* writer, const AusFindings* found)
{
    static const char* const clicks[] = {"a click", "a click just after S1", "a mid-systolic click",
                                         "a late systolic click"};
    const bool continuous = found->continuous >= AUS_HEARD;
    const bool murmur_first = !continuous && found->click_timing > AUS_CLICK_TIMING_EJECTION &&
                              found->systolic.timing != AUS_TIMING_LATE_SYSTOLIC;
    list(writer, found->s1_split, "a split S1");
    if (murmur_first) {
        list_murmur(writer, &found->systolic);
    }
    list(writer, found->click, clicks[found->click_timing]);
    if (continuous) {
        list(writer, found->continuous, "a continuous murmur that runs through S2");
    } else if (!murmur_first) {
        list_murmur(writer, &found->systolic);
    }
    list(writer, found->snap, "an opening snap after S2");
    list(writer, found->s3, "an S3 early in diastole");
    if (!continuous) {
        list_murmur(writer, &found->diastolic);
    }
    list(writer, found->s4, "an S4 just before S1");
}

static const char* s2_words(const AusFindings* found, const AusSplitSummary* split)
{
    static const char* const patterns[] = {
        [AUS_PATTERN_SINGLE] = "S2 is single.",
        [AUS_PATTERN_PHYSIOLOGICAL] = "S2 splits on breathing in.",
        [AUS_PATTERN_WIDE] = "S2 is widely split in every beat.",
        [AUS_PATTERN_FIXED] = "S2 has a fixed split.",
        [AUS_PATTERN_PARADOXICAL] = "S2 splits on breathing out.",
    };
    static const char* const presences[] = {
        [AUS_PRESENCE_UNKNOWN] = "",
        [AUS_PRESENCE_NEVER] = "S2 is single.",
        [AUS_PRESENCE_SOMETIMES] = "S2 is split in some beats.",
        [AUS_PRESENCE_ALWAYS] = "S2 is split in every beat.",
    };
    if (found->s2_absent >= AUS_HEARD) {
        return found->s2_absent < SURE ? "S2 is possibly absent." : "S2 cannot be heard.";
    }
    if (!split) {
        return "";
    }
    return split->pattern != AUS_PATTERN_UNKNOWN ? patterns[split->pattern]
                                                 : presences[split->presence];
}

void aus_sentence(const AusFindings* findings, const AusSplitSummary* split, char* text,
                  size_t size)
{
    if (size == 0) {
        return;
    }
    Writer writer = {.text = text, .size = size, .opening = true};
    text[0] = '\0';
    if (isnan(findings->s3)) {
        put(&writer, findings->trouble == AUS_TROUBLE_NONE
                         ? "Too few beats have been heard to describe the heart."
                         : aus_trouble_advice(findings->trouble));
        return;
    }
    list_sounds(&writer, findings);
    if (writer.listed) {
        put(&writer, ".");
    } else if (findings->s2_absent >= AUS_HEARD) {
        put(&writer, "S1 alone.");
    } else {
        put(&writer, findings->trouble == AUS_TROUBLE_NONE ? "S1 and S2, and nothing else."
                                                           : "S1 and S2 are heard.");
    }
    put_sentence(&writer, s2_words(findings, split));
    put_sentence(&writer, findings->regularity == AUS_IRREGULAR ? "The rhythm is irregular." : "");
    put_sentence(&writer, aus_trouble_advice(findings->trouble));
}
