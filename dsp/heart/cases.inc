// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

// The named patients. Whoever includes this defines AUS_CASE(name, title, group, site, finding,
// ...). The rest of a row is the settings that differ from the defaults, which only cases.c reads.
// A row's place is its value on a port, so a new patient goes at the end.

AUS_CASE("normal-adult", "Normal adult", AUS_GROUP_RHYTHMS, AUS_SITE_PULMONARY,
         "S1, and an S2 that splits on breathing in.", SET(SEED, 1))
AUS_CASE("normal-child", "Normal child", AUS_GROUP_RHYTHMS, AUS_SITE_PULMONARY,
         "Faster and brighter, and the rate swings more with breathing.", SET(RATE, 100),
         SET(VARIABILITY, 8), SET(BREATH_RATE, 22), SET(S1_PITCH, 75), SET(S1_LENGTH, 85),
         SET(S2_PITCH, 120), SET(S2_LENGTH, 50), SET(P2_LEVEL, -3), SET(SEED, 2))
AUS_CASE("tachycardia", "Tachycardia", AUS_GROUP_RHYTHMS, AUS_SITE_MITRAL,
         "At 150 bpm systole and diastole are equally long.", SET(RATE, 150), SET(VARIABILITY, 2),
         SET(BREATH_RATE, 24), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(S1_LENGTH, 80), SET(SEED, 3))
AUS_CASE("bradycardia", "Bradycardia", AUS_GROUP_RHYTHMS, AUS_SITE_MITRAL,
         "45 bpm: diastole grows, systole hardly does.", SET(RATE, 45), SET(BREATH_RATE, 10),
         SET(SEED, 4))
AUS_CASE("single-s2", "Single S2", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY, "P2 is not heard.",
         SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 5))
AUS_CASE("physiological-split", "Physiological split", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY,
         "S2 opens to 45 ms on breathing in and closes on breathing out.", SET(SPLIT, 45),
         SET(BREATH_RATE, 12), SET(SEED, 6))
AUS_CASE("wide-split", "Wide split", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY,
         "From 40 to 60 ms with breathing, as in right bundle branch block.",
         SET(SPLIT_PATTERN, AUS_S2_WIDE), SET(BREATH_RATE, 12), SET(SEED, 7))
AUS_CASE("fixed-split", "Fixed split", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY,
         "Always 50 ms, as in an atrial septal defect.", SET(SPLIT_PATTERN, AUS_S2_FIXED),
         SET(SPLIT, 50), SET(VARIABILITY, 3), SET(BREATH_RATE, 12), SET(SEED, 8))
AUS_CASE("paradoxical-split", "Paradoxical split", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY,
         "P2 comes first and S2 closes on breathing in, as in left bundle branch block.",
         SET(SPLIT_PATTERN, AUS_S2_PARADOXICAL), SET(SPLIT, 45), SET(BREATH_RATE, 12), SET(SEED, 9))
AUS_CASE("split-s1", "Split S1", AUS_GROUP_SPLITS, AUS_SITE_TRICUSPID,
         "The tricuspid valve shuts 40 ms after the mitral.", SET(S1_SPLIT, 40), SET(S1_LENGTH, 80),
         SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 10))
AUS_CASE("s3", "S3", AUS_GROUP_EXTRA_SOUNDS, AUS_SITE_MITRAL, "A dull third sound after S2.",
         SET(S3, 60), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 11))
AUS_CASE("s4", "S4", AUS_GROUP_EXTRA_SOUNDS, AUS_SITE_MITRAL, "A dull fourth sound before S1.",
         SET(S4, 60), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 12))
AUS_CASE("s3-s4", "S3 and S4", AUS_GROUP_EXTRA_SOUNDS, AUS_SITE_MITRAL,
         "A quadruple rhythm. Raise the rate to merge them into a summation gallop.", SET(S3, 60),
         SET(S4, 60), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 13))
AUS_CASE("mid-systolic-click", "Mid-systolic click", AUS_GROUP_EXTRA_SOUNDS, AUS_SITE_MITRAL,
         "A short, high sound halfway from S1 to S2.", SET(CLICK, AUS_CLICK_MID), SET(SEED, 14))
AUS_CASE("mitral-valve-prolapse", "Mitral valve prolapse", AUS_GROUP_SYSTOLIC, AUS_SITE_MITRAL,
         "A click, then a murmur that swells up to S2.", SET(CLICK, AUS_CLICK_MID),
         SET(SYSTOLIC, AUS_FLOW_LATE), SET(SYSTOLIC_PITCH, 240), SET(SEED, 15),
         SET(SYSTOLIC_VALVE, AUS_VALVE_MITRAL))
AUS_CASE("mitral-regurgitation", "Mitral regurgitation", AUS_GROUP_SYSTOLIC, AUS_SITE_MITRAL,
         "A soft S1 and a blowing holosystolic murmur.", MITRAL_LEAK, SET(SEED, 16))
AUS_CASE("tricuspid-regurgitation", "Tricuspid regurgitation", AUS_GROUP_SYSTOLIC,
         AUS_SITE_TRICUSPID, "A holosystolic murmur that grows on breathing in.", TRICUSPID_LEAK,
         SET(SEED, 17))
AUS_CASE("aortic-regurgitation", "Aortic regurgitation", AUS_GROUP_DIASTOLIC, AUS_SITE_TRICUSPID,
         "A high murmur that fades away from S2.", AORTIC_LEAK, SET(SEED, 18))
AUS_CASE("mitral-tricuspid-regurgitation", "Mitral and tricuspid regurgitation", AUS_GROUP_SYSTOLIC,
         AUS_SITE_MITRAL, "A holosystolic murmur, of which a part grows on breathing in.",
         BOTH_LEAKS, SET(SEED, 19))
AUS_CASE("mitral-aortic-regurgitation", "Mitral and aortic regurgitation", AUS_GROUP_DIASTOLIC,
         AUS_SITE_MITRAL, "A holosystolic and an early diastolic murmur.", MITRAL_LEAK, AORTIC_LEAK,
         SET(SEED, 20))
AUS_CASE("tricuspid-aortic-regurgitation", "Tricuspid and aortic regurgitation",
         AUS_GROUP_DIASTOLIC, AUS_SITE_TRICUSPID,
         "A holosystolic murmur that grows on breathing in, and an early diastolic one.",
         TRICUSPID_LEAK, AORTIC_LEAK, SET(SEED, 21))
AUS_CASE("mitral-tricuspid-aortic-regurgitation", "Mitral, tricuspid and aortic regurgitation",
         AUS_GROUP_DIASTOLIC, AUS_SITE_TRICUSPID,
         "A holosystolic murmur that partly follows breathing, and an early diastolic one.",
         BOTH_LEAKS, AORTIC_LEAK, SET(SEED, 22))
AUS_CASE("aortic-stenosis", "Aortic stenosis", AUS_GROUP_SYSTOLIC, AUS_SITE_AORTIC,
         "A harsh, diamond-shaped murmur that ends before a single S2.",
         SET(SYSTOLIC, AUS_FLOW_MID), SET(SYSTOLIC_LEVEL, 0), SET(SPLIT_PATTERN, AUS_S2_SINGLE),
         SET(S1_LEVEL, 2), SET(SYSTOLE, 108), SET(SEED, 23), SET(SYSTOLIC_VALVE, AUS_VALVE_AORTIC))
AUS_CASE("mitral-stenosis", "Mitral stenosis", AUS_GROUP_DIASTOLIC, AUS_SITE_MITRAL,
         "A loud S1, an opening snap, and a rumble that swells again before S1.", SET(S1_LEVEL, 5),
         SET(SNAP, 60), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(DIASTOLIC, AUS_FLOW_MID_LATE),
         SET(DIASTOLIC_PITCH, 75), SET(SEED, 24), SET(DIASTOLIC_VALVE, AUS_VALVE_MITRAL))
AUS_CASE("atrial-fibrillation", "Atrial fibrillation", AUS_GROUP_RHYTHMS, AUS_SITE_MITRAL,
         "Irregularly irregular, with an S1 that varies in loudness.", SET(RHYTHM, 1),
         SET(RATE, 95), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 25))
AUS_CASE("extra-beats", "Extra beats", AUS_GROUP_RHYTHMS, AUS_SITE_MITRAL,
         "Now and then an early beat, and a pause after it.", SET(EXTRA_BEATS, 25),
         SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 26))
AUS_CASE("noisy-ward", "Noisy ward", AUS_GROUP_RHYTHMS, AUS_SITE_PULMONARY,
         "A normal heart behind noise, breath sounds and hum.", SET(NOISE, 5), SET(LUNGS, 6),
         SET(HUM, 15), SET(SEED, 27))
AUS_CASE("published-chirps", "Published: chirp model", AUS_GROUP_SPLITS, AUS_SITE_PULMONARY,
         "A2 and P2 exactly as Xu, Durand and Pibarot model them, 40 ms apart, in silence.",
         SET(SPLIT_PATTERN, AUS_S2_FIXED), SET(VARIETY, 0), SET(NOISE, 0))
AUS_CASE("innocent-murmur", "Innocent flow murmur", AUS_GROUP_SYSTOLIC, AUS_SITE_PULMONARY,
         "A soft, diamond-shaped murmur that ends before a normally split S2.", SET(RATE, 85),
         SET(SYSTOLIC, AUS_FLOW_MID), SET(SYSTOLIC_PITCH, 120), SET(SYSTOLIC_LEVEL, -12),
         SET(SYSTOLIC_VALVE, AUS_VALVE_PULMONARY), SET(BREATH_RATE, 16), SET(SEED, 28))
AUS_CASE("ventricular-septal-defect", "Ventricular septal defect", AUS_GROUP_SYSTOLIC,
         AUS_SITE_TRICUSPID,
         "A loud, harsh holosystolic murmur that does not change with breathing.", SET(RATE, 85),
         SET(SYSTOLIC, AUS_FLOW_HOLO), SET(SYSTOLIC_PITCH, 180), SET(SYSTOLIC_LEVEL, -1),
         SET(SYSTOLIC_VALVE, AUS_VALVE_SEPTUM), SET(SEED, 29))
AUS_CASE("atrial-septal-defect", "Atrial septal defect", AUS_GROUP_SYSTOLIC, AUS_SITE_PULMONARY,
         "A diamond-shaped systolic murmur, then an S2 that is always widely split.",
         SET(SPLIT_PATTERN, AUS_S2_FIXED), SET(SPLIT, 55), SET(P2_LEVEL, -2), SET(VARIABILITY, 3),
         SET(BREATH_RATE, 12), SET(SYSTOLIC, AUS_FLOW_MID), SET(SYSTOLIC_LEVEL, -8),
         SET(SYSTOLIC_VALVE, AUS_VALVE_PULMONARY), SET(SEED, 30))
AUS_CASE("pulmonary-stenosis", "Pulmonary stenosis", AUS_GROUP_SYSTOLIC, AUS_SITE_PULMONARY,
         "A click just after S1 that fades on breathing in, a harsh diamond-shaped murmur, and a "
         "wide split with a soft P2.",
         SET(S1_LENGTH, 70), SET(CLICK, AUS_CLICK_EJECTION), SET(CLICK_LEVEL, 1),
         SET(SYSTOLIC, AUS_FLOW_MID), SET(SYSTOLIC_PITCH, 170), SET(SYSTOLIC_LEVEL, -2),
         SET(SYSTOLIC_BREATHING, 3), SET(SYSTOLIC_VALVE, AUS_VALVE_PULMONARY),
         SET(SPLIT_PATTERN, AUS_S2_WIDE), SET(SPLIT, 50), SET(P2_LEVEL, -8), SET(SYSTOLE, 106),
         SET(BREATH_RATE, 12), SET(SEED, 31))
AUS_CASE(
    "continuous-murmur", "Continuous murmur", AUS_GROUP_DIASTOLIC, AUS_SITE_PULMONARY,
    "A murmur that swells up to S2 and fades through diastole, as in a patent ductus arteriosus.",
    SET(RATE, 80), SET(CONTINUOUS, 60), SET(CONTINUOUS_PITCH, 170),
    SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 32))
AUS_CASE("pericardial-rub", "Pericardial rub", AUS_GROUP_EXTRA_SOUNDS, AUS_SITE_TRICUSPID,
         "Three scratches a beat: in systole, early in diastole, and just before S1.",
         SET(RATE, 85), SET(RUB, 70), SET(SPLIT_PATTERN, AUS_S2_SINGLE), SET(SEED, 33))
