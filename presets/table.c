// SPDX-FileCopyrightText: The Auscult authors
// SPDX-License-Identifier: GPL-2.0-or-later

#include "presets/table.h"

#include "dsp/base/units.h"

static const AusPreset presets[] = {
    {"filter", "heart", "Heart", "", "25 to 400 Hz, without hum."},
    {"filter", "bell", "Bell", "band=bell", "20 to 200 Hz: gallops and rumbles."},
    {"filter", "diaphragm", "Diaphragm", "band=diaphragm gain=6",
     "100 to 500 Hz, made louder: splits, clicks and blowing murmurs."},
    {"filter", "extended", "Extended", "band=extended", "20 to 1000 Hz: all that a chest gives."},
    {"filter", "published-butterworth", "Published: Butterworth band", "hum=off",
     "The fourth-order band of Nourian-Zavareh et al., and nothing else."},
    {"filter", "published-wavelet", "Published: wavelet band", "band=wavelet hum=off",
     "The discrete Meyer approximation of Akşahin, Oltu and Karaca."},
    {"filter", "published-linear", "Published: linear-phase band", "band=linear hum=off",
     "10 to 200 Hz by a linear-phase FIR filter, after Lejkowski et al."},

    {"envelope", "meter-only", "Meter only", "", "Leaves the sound as it is."},
    {"envelope", "enhance", "Enhance S1 and S2", "output=enhanced",
     "Turns down what lies between the sounds, murmurs too."},
    {"envelope", "published-teager", "Published: Teager envelope", "output=envelope fraction=10",
     "The envelope of Akşahin, Oltu and Karaca, as a signal to record."},

    {"gate", "everything", "Everything", "", "Follows the beat and lets it all through."},
    {"gate", "s1-only", "S1 only", "listen=s1", "The first sound."},
    {"gate", "s2-only", "S2 only", "listen=s2", "The second sound."},
    {"gate", "s2-only-precise", "S2 only, precise", "listen=s2 timing=precise depth=80",
     "For recordings: later, with cleaner edges and silence between."},
    {"gate", "s1-s2-only", "S1 and S2 only", "listen=sounds",
     "Both sounds, without murmurs, clicks or gallops."},
    {"gate", "systolic-murmur-only", "Systolic murmur only", "listen=systole",
     "What lies between S1 and S2: systolic murmurs and clicks."},
    {"gate", "diastolic-murmur-only", "Diastolic murmur only", "listen=diastole",
     "What lies between S2 and S1: diastolic murmurs, S3 and S4."},
    {"gate", "murmurs-forward", "Murmurs forward", "listen=gaps depth=12",
     "S1 and S2 are softened, but still give the beat."},
    {"gate", "published-teager", "Published: Teager threshold",
     "detector=teager listen=sounds timing=precise",
     "What the threshold of Akşahin, Oltu and Karaca takes for S1 and S2."},

    {"split", "best", "Best estimate", "", "The most exact method, on whole heartbeats."},
    {"split", "after-gate", "After an S2 gate", "input=s2",
     "For a signal that holds nothing but S2."},
    {"split", "published-wvd", "Published: Wigner-Ville", "method=wvd",
     "The valley of the instantaneous frequency in a Wigner-Ville distribution."},
    {"split", "published-stft", "Published: short-time Fourier", "method=stft",
     "The valley of the instantaneous frequency in a spectrogram."},
    {"split", "published-cwt", "Published: Morlet wavelet", "method=cwt",
     "The valley of the instantaneous frequency in a wavelet transform."},

    {"features", "published-six-seconds", "Published: six seconds", "",
     "The ten features of Nourian-Zavareh et al. and the 27 of Lejkowski et al., over 6 s."},
    {"features", "published-single-beat", "Published: single beat", "window=beat",
     "The same features over 0.4 s of the last beat."},

    {"aid", "headphones", "Headphones", "",
     "An even level at the true pitch, with knocks limited."},
    {"aid", "earbuds", "Earbuds", "shift=100", "Levelled, and 100 Hz higher."},
    {"aid", "laptop-speakers", "Laptop speakers", "shift=300 target=-6 ceiling=-1",
     "Louder and 300 Hz higher, where small speakers work."},
    {"aid", "limiter-only", "Limiter only", "levelling=off ceiling=-3",
     "Keeps soft sounds soft, and only holds back knocks."},

    {"scope", "projector", "Projector", "", "Four seconds, dark on light."},
    {"scope", "dark-room", "Dark room", "theme=dark", "Four seconds, light on dark."},
    {"scope", "one-beat", "One beat", "span=1", "Close enough to see a split."},
    {"scope", "rhythm-strip", "Rhythm strip", "span=12",
     "Long enough to see breathing and irregular beats."},

    {"lesson", "simulated-patient", "Simulated patient", "source=patient",
     "A normal adult, with everything shown."},
    {"lesson", "stethoscope", "Stethoscope", "", "The input, on headphones."},
    {"lesson", "lecture-room", "Lecture room", "source=patient output=speakers",
     "A simulated patient, raised in pitch for small speakers."},
    {"lesson", "recording", "Recording", "timing=precise",
     "The input, with cleaner edges to the part that is played."},
};

const AusPreset* aus_preset_at(size_t index)
{
    return index < AUS_COUNT(presets) ? &presets[index] : NULL;
}
