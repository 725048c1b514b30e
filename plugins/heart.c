// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "plugins/plugin.h"

#include "dsp/heart/heart.h"
#include "dsp/heart/settings.h"
#include "plugins/sites.h"

// The ports are the settings in their order, with the two meters standing before `site`.
enum {
    INSPIRATION = AUS_FIRST_PORT + AUS_SET_SITE,
    TRUE_SPLIT,
    METER_COUNT = 2,
    PORT_COUNT = AUS_FIRST_PORT + AUS_SETTING_COUNT + METER_COUNT
};
#define PORT_OF(setting) (AUS_FIRST_PORT + (setting) + ((setting) >= AUS_SET_SITE) * METER_COUNT)
#define PORT(name) PORT_OF(AUS_SET_##name)

static const AusChoice rhythms[] = {{"sinus", "Sinus"}, {"fibrillation", "Atrial fibrillation"}};
static const AusChoice noise_kinds[] = {{"body", "Body"}, {"white", "White"}};
static const AusChoice mains[] = {{"50", "50 Hz"}, {"60", "60 Hz"}};

static const AusChoice patterns[] = {
    [AUS_S2_PHYSIOLOGICAL] = {"physiological", "Physiological"},
    [AUS_S2_SINGLE] = {"single", "Single"},
    [AUS_S2_WIDE] = {"wide", "Wide"},
    [AUS_S2_FIXED] = {"fixed", "Fixed"},
    [AUS_S2_PARADOXICAL] = {"paradoxical", "Paradoxical"},
};

static const AusChoice clicks[] = {
    [AUS_CLICK_NONE] = {"none", "None"},
    [AUS_CLICK_EJECTION] = {"ejection", "Ejection"},
    [AUS_CLICK_MID] = {"mid", "Mid-systolic"},
    [AUS_CLICK_LATE] = {"late", "Late systolic"},
};

static const AusChoice systolic_times[] = {
    [AUS_FLOW_NONE] = {"none", "None"},         [AUS_FLOW_EARLY] = {"early", "Early systolic"},
    [AUS_FLOW_MID] = {"mid", "Mid-systolic"},   [AUS_FLOW_LATE] = {"late", "Late systolic"},
    [AUS_FLOW_HOLO] = {"holo", "Holosystolic"},
};

static const AusChoice diastolic_times[] = {
    [AUS_FLOW_NONE] = {"none", "None"},
    [AUS_FLOW_EARLY] = {"early", "Early diastolic"},
    [AUS_FLOW_MID] = {"mid", "Mid-diastolic"},
    [AUS_FLOW_LATE] = {"late", "Presystolic"},
    [AUS_FLOW_HOLO] = {"holo", "Holodiastolic"},
    [AUS_FLOW_MID_LATE] = {"mid_late", "Mid-diastolic and presystolic"},
};

static const AusChoice contours[] = {
    [AUS_CONTOUR_TYPICAL] = {"typical", "Typical"},
    [AUS_CONTOUR_PLATEAU] = {"plateau", "Plateau"},
    [AUS_CONTOUR_CRESCENDO] = {"crescendo", "Crescendo"},
    [AUS_CONTOUR_DECRESCENDO] = {"decrescendo", "Decrescendo"},
    [AUS_CONTOUR_DIAMOND] = {"diamond", "Diamond"},
};

static const AusChoice shapes[] = {
    [AUS_SHAPE_CHIRP] = {"chirp", "Chirps"},
    [AUS_SHAPE_TONE] = {"tone", "Tone bursts"},
    [AUS_SHAPE_DAMPED] = {"damped", "Damped tones"},
};

static const AusChoice valves[] = {
    [AUS_VALVE_TYPICAL] = {"typical", "Typical"},
    [AUS_VALVE_AORTIC] = {"aortic", "Aortic"},
    [AUS_VALVE_PULMONARY] = {"pulmonary", "Pulmonary"},
    [AUS_VALVE_TRICUSPID] = {"tricuspid", "Tricuspid"},
    [AUS_VALVE_MITRAL] = {"mitral", "Mitral"},
    [AUS_VALVE_MITRAL_TRICUSPID] = {"mitral_tricuspid", "Mitral and tricuspid"},
    [AUS_VALVE_SEPTUM] = {"septum", "Ventricular septum"},
};

#define RANGE(name, low, high) .minimum = (low), .initial = AUS_DEFAULT_##name, .maximum = (high)

// clang-format off
#define MURMUR(name, symbol, title, times)                                                         \
    [PORT(name)] = {AUS_CONTROL, symbol, title " murmur", "When the murmur sounds.",               \
        title " murmur", AUS_CHOICES(times)},                                                      \
    [PORT(name##_SHAPE)] = {AUS_CONTROL, symbol "_shape", title " shape",                          \
        "How its loudness runs. Typical: early fades, mid is a diamond, late swells, holo is "     \
        "level.", title " murmur", AUS_CHOICES(contours)},                                         \
    [PORT(name##_PITCH)] = {AUS_CONTROL, symbol "_pitch", title " pitch",                          \
        "The middle of its band: 60 Hz rumbles, 150 is harsh, 300 blows.", title " murmur",        \
        AUS_UNIT_HZ, RANGE(name##_PITCH, 40, 480)},                                                \
    [PORT(name##_LEVEL)] = {AUS_CONTROL, symbol "_level", title " level",                          \
        "Its peaks beside that of A2.", title " murmur", AUS_UNIT_DB,                              \
        RANGE(name##_LEVEL, -42, 6)},                                                              \
    [PORT(name##_BREATHING)] = {AUS_CONTROL, symbol "_breathing", title " breathing",              \
        "How far it fades on breathing out, as murmurs of the right heart do.", title " murmur",   \
        AUS_UNIT_DB, RANGE(name##_BREATHING, 0, 18)}
// clang-format on

static const AusPort ports[PORT_COUNT] = {
    AUS_COMMON_PORTS,
    [PORT(RATE)] = {AUS_CONTROL, "rate", "Heart rate",
                    "The mean rate. Systole shortens as it rises.", "Rhythm", AUS_UNIT_BPM,
                    RANGE(RATE, 20, 220)},
    [PORT(RHYTHM)] = {AUS_CONTROL, "rhythm", "Rhythm",
                      "In fibrillation each cycle has a random length, and there is no S4.",
                      "Rhythm", AUS_CHOICES(rhythms)},
    [PORT(
        EXTRA_BEATS)] = {AUS_CONTROL, "extra_beats", "Extra beats",
                         "The share of normal beats that a premature one follows; 100 is bigeminy.",
                         "Rhythm", AUS_UNIT_PERCENT, RANGE(EXTRA_BEATS, 0, 100)},
    [PORT(VARIABILITY)] = {AUS_CONTROL, "variability", "Variability",
                           "How far breathing in raises the rate, and breathing out lowers it.",
                           "Rhythm", AUS_UNIT_PERCENT, RANGE(VARIABILITY, 0, 20)},
    [PORT(BREATH_RATE)] = {AUS_CONTROL, "breath_rate", "Breathing rate", "Breaths a minute.",
                           "Rhythm", AUS_UNIT_BPM, RANGE(BREATH_RATE, 6, 42)},
    [PORT(SYSTOLE)] = {AUS_CONTROL, "systole", "Systole",
                       "The time from S1 to S2, beside what is usual at this rate.", "Rhythm",
                       AUS_UNIT_PERCENT, RANGE(SYSTOLE, 75, 125)},
    [PORT(SPLIT_PATTERN)] = {AUS_CONTROL, "split_pattern", "Split pattern",
                             "How the time from A2 to P2 follows breathing.", "Splitting",
                             AUS_CHOICES(patterns)},
    [PORT(SPLIT)] =
        {AUS_CONTROL, "split", "Split",
         "Fixed: always. Physiological: on breathing in. Wide and paradoxical: on breathing out.",
         "Splitting", AUS_UNIT_MS, RANGE(SPLIT, 0, 160)},
    [PORT(P2_LEVEL)] = {AUS_CONTROL, "p2_level", "P2 level", "The peak of P2 beside that of A2.",
                        "Splitting", AUS_UNIT_DB, RANGE(P2_LEVEL, -20, 10)},
    [PORT(S1_SPLIT)] = {AUS_CONTROL, "s1_split", "S1 split",
                        "From the mitral to the tricuspid closure; 0 is an ordinary S1.",
                        "Splitting", AUS_UNIT_MS, RANGE(S1_SPLIT, 0, 60)},
    [PORT(S3)] = {AUS_CONTROL, "s3", "S3",
                  "The peak of the third sound beside that of A2; 0 is none.", "Extra sounds",
                  AUS_UNIT_PERCENT, RANGE(S3, 0, 150)},
    [PORT(S4)] = {AUS_CONTROL, "s4", "S4",
                  "The peak of the fourth sound beside that of A2; 0 is none.", "Extra sounds",
                  AUS_UNIT_PERCENT, RANGE(S4, 0, 150)},
    [PORT(SNAP)] = {AUS_CONTROL, "snap", "Opening snap",
                    "The peak of the opening snap beside that of A2; 0 is none.", "Extra sounds",
                    AUS_UNIT_PERCENT, RANGE(SNAP, 0, 150)},
    [PORT(CLICK)] = {AUS_CONTROL, "click", "Click", "When in systole a click sounds.",
                     "Extra sounds", AUS_CHOICES(clicks)},
    [PORT(CLICK_LEVEL)] = {AUS_CONTROL, "click_level", "Click level",
                           "The peak of the click beside that of A2.", "Extra sounds", AUS_UNIT_DB,
                           RANGE(CLICK_LEVEL, -30, 6)},
    MURMUR(SYSTOLIC, "systolic", "Systolic", systolic_times),
    MURMUR(DIASTOLIC, "diastolic", "Diastolic", diastolic_times),
    [PORT(SHAPE)] = {AUS_CONTROL, "shape", "Sound shape",
                     "What S1 and S2 are made of. Chirps are the most lifelike.", "Timbre",
                     AUS_CHOICES(shapes)},
    [PORT(S1_LEVEL)] = {AUS_CONTROL, "s1_level", "S1 level", "The peak of S1 beside that of A2.",
                        "Timbre", AUS_UNIT_DB, RANGE(S1_LEVEL, -24, 12)},
    [PORT(S1_PITCH)] = {AUS_CONTROL, "s1_pitch", "S1 pitch",
                        "The frequency of S1 where it is loudest.", "Timbre", AUS_UNIT_HZ,
                        RANGE(S1_PITCH, 30, 150)},
    [PORT(S1_LENGTH)] = {AUS_CONTROL, "s1_length", "S1 length",
                         "Shortened where systole has no room for it.", "Timbre", AUS_UNIT_MS,
                         RANGE(S1_LENGTH, 30, 170)},
    [PORT(S2_PITCH)] = {AUS_CONTROL, "s2_pitch", "S2 pitch",
                        "The frequency of A2 where it is loudest; 100 gives the published chirps.",
                        "Timbre", AUS_UNIT_HZ, RANGE(S2_PITCH, 40, 250)},
    [PORT(S2_LENGTH)] = {AUS_CONTROL, "s2_length", "S2 length", "The length of A2, and of P2.",
                         "Timbre", AUS_UNIT_MS, RANGE(S2_LENGTH, 20, 100)},
    [PORT(
        VARIETY)] = {AUS_CONTROL, "variety", "Variety",
                     "How far patients and beats stray from these settings; 0 is the exact model.",
                     "Timbre", AUS_UNIT_PERCENT, RANGE(VARIETY, 0, 40)},
    [PORT(SEED)] = {AUS_CONTROL, "seed", "Seed",
                    "Another number is another patient with the same findings.", "Timbre",
                    AUS_UNIT_NONE, AUS_INTEGER, RANGE(SEED, 0, 99999)},
    [PORT(NOISE)] = {AUS_CONTROL, "noise", "Noise",
                     "Its RMS beside the peak of A2; 0 leaves digital silence between sounds.",
                     "Recording", AUS_UNIT_PERCENT, RANGE(NOISE, 0, 100)},
    [PORT(NOISE_KIND)] = {AUS_CONTROL, "noise_kind", "Noise kind",
                          "The rumble of a body, or white noise, whose RMS is that below 500 Hz.",
                          "Recording", AUS_CHOICES(noise_kinds)},
    [PORT(LUNGS)] = {AUS_CONTROL, "lungs", "Breath sounds",
                     "Their RMS while breathing in, beside the peak of A2.", "Recording",
                     AUS_UNIT_PERCENT, RANGE(LUNGS, 0, 100)},
    [PORT(HUM)] = {AUS_CONTROL, "hum", "Hum", "The RMS of mains hum beside the peak of A2.",
                   "Recording", AUS_UNIT_PERCENT, RANGE(HUM, 0, 100)},
    [PORT(MAINS)] = {AUS_CONTROL, "mains", "Mains", "The frequency of the hum.", "Recording",
                     AUS_CHOICES(mains)},
    [PORT(LEVEL)] = {AUS_CONTROL, "level", "Level", "The peak of A2, below full scale.",
                     "Recording", AUS_UNIT_DB, RANGE(LEVEL, -48, 0)},
    [INSPIRATION] = {AUS_METER, "inspiration", "Inspiration",
                     "From 0, breathed out, to 1, breathed in.", "Truth", .maximum = 1},
    [TRUE_SPLIT] = {AUS_METER, "true_split", "True split", "The split of the present beat.",
                    "Truth", AUS_UNIT_MS, .maximum = 180},
    [PORT(SITE)] = {AUS_CONTROL, "site", "Site",
                    "Where the stethoscope is. Best gives every sound as loud as it is set.",
                    "Chest", AUS_CHOICES(aus_site_choices)},
    [PORT(SYSTOLIC_VALVE)] = {AUS_CONTROL, "systolic_valve", "Systolic valve",
                              "Where the systolic murmur and the click come from. Typical: aortic "
                              "if mid-systolic, otherwise mitral.",
                              "Chest", AUS_CHOICES(valves)},
    [PORT(DIASTOLIC_VALVE)] = {AUS_CONTROL, "diastolic_valve", "Diastolic valve",
                               "Where the diastolic murmur and the snap come from. Typical: aortic "
                               "if it starts at S2, otherwise mitral.",
                               "Chest", AUS_CHOICES(valves)},
    [PORT(BEDSIDE)] = {AUS_CONTROL, "bedside", "Bedside",
                       "From the textbook at 0 to a typical real recording at 100: chest wall, "
                       "background, breath, uneven beats and the odd scrape.",
                       "Chest", AUS_UNIT_PERCENT, RANGE(BEDSIDE, 0, 100)},
    [PORT(
        CONTINUOUS)] = {AUS_CONTROL, "continuous", "Continuous murmur",
                        "The peaks of a murmur that runs through S2, beside that of A2; 0 is none.",
                        "Other murmurs", AUS_UNIT_PERCENT, RANGE(CONTINUOUS, 0, 150)},
    [PORT(CONTINUOUS_PITCH)] = {AUS_CONTROL, "continuous_pitch", "Continuous pitch",
                                "The middle of the continuous murmur's band.", "Other murmurs",
                                AUS_UNIT_HZ, RANGE(CONTINUOUS_PITCH, 40, 480)},
    [PORT(RUB)] = {AUS_CONTROL, "rub", "Pericardial rub",
                   "The peaks of its three scratches beside that of A2; 0 is none.",
                   "Other murmurs", AUS_UNIT_PERCENT, RANGE(RUB, 0, 150)},
};

static void* create(double rate_hz)
{
    return aus_heart_new(rate_hz);
}

static void destroy(void* self)
{
    aus_heart_free(self);
}

static void reset(void* self)
{
    aus_heart_reset(self);
}

static uint32_t configure(void* self, const float* values, bool at_once)
{
    AusPatientSettings settings;
    for (int k = 0; k < AUS_SETTING_COUNT; ++k) {
        settings.values[k] = values[PORT_OF(k)];
    }
    const AusPatient patient = aus_patient_from(&settings);
    aus_heart_configure(self, &patient, at_once);
    return 0;
}

static void process(void* self, const float* in, float* out, size_t count)
{
    aus_heart_process(self, in, out, count);
}

static void read_meters(const void* self, float* values)
{
    const AusHeartReading reading = aus_heart_reading(self);
    values[INSPIRATION] = reading.inspiration;
    values[TRUE_SPLIT] = reading.split_ms;
}

const AusPlugin aus_plugin_heart = {
    .name = "heart",
    .title = "Auscult Heart",
    .comment = "A simulated patient, added to the input: splits, gallops, murmurs, arrhythmias.",
    .lv2_class = "GeneratorPlugin",
    .ladspa_id = AUS_LADSPA_BLOCK + 6,
    .ports = ports,
    .port_count = PORT_COUNT,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .configure = configure,
    .process = process,
    .read = read_meters,
};
