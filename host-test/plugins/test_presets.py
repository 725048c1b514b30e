# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Every factory preset, loaded through lilv, does what its name promises."""

import re

import numpy as np
import pytest
from scipy import signal

from support import BUNDLE, ROOT, auscult, column, patient, read_audio, read_csv, write_audio
from harness.data import DIASTOLE, S1, S2, SYSTOLE
from harness.simulate import simulate

RATE_HZ = 4000
SETTLED_S = 5
PRESETS = re.findall(r'<urn:auscult:(\w+)#([\w-]+)>\s+a pset:Preset ;[^"]*"(.*)"',
                     (BUNDLE / "presets.ttl").read_text(encoding="utf-8"))

PATTERNS = "unknown single physiological wide fixed paradoxical".split()
TIMINGS = ["none"] + [f"{time} {phase}" for phase in ("systolic", "diastolic")
                      for time in ("early", "mid", "late", "holo")]
HOLO, EARLY_DIASTOLIC = "holo systolic", "early diastolic"

# How each patient differs from NORMAL. `murmurs` holds every timing that the patient has: the
# meter names one, and the loudness of systole and diastole shows the other.
NORMAL = dict(rate=70, pattern=None, murmurs=(), s3=False, s4=False, irregular=False)
PATIENTS = {
    "normal-adult": dict(pattern="physiological"),
    "normal-child": dict(rate=100, pattern="physiological"),
    "tachycardia": dict(rate=150),
    "bradycardia": dict(rate=45),
    "single-s2": dict(pattern="single"),
    "physiological-split": dict(pattern="physiological"),
    "wide-split": dict(pattern="wide"),
    "fixed-split": dict(pattern="fixed"),
    "paradoxical-split": dict(pattern="paradoxical"),
    "split-s1": dict(pattern="single"),
    "s3": dict(s3=True, pattern="single"),
    "s4": dict(s4=True, pattern="single"),
    "s3-s4": dict(s3=True, s4=True),
    "mid-systolic-click": {},
    "mitral-valve-prolapse": dict(murmurs=["late systolic"]),
    "mitral-regurgitation": dict(murmurs=[HOLO]),
    "tricuspid-regurgitation": dict(murmurs=[HOLO]),
    "aortic-regurgitation": dict(murmurs=[EARLY_DIASTOLIC]),
    "mitral-tricuspid-regurgitation": dict(murmurs=[HOLO]),
    "mitral-aortic-regurgitation": dict(murmurs=[HOLO, EARLY_DIASTOLIC]),
    "tricuspid-aortic-regurgitation": dict(murmurs=[HOLO, EARLY_DIASTOLIC]),
    "mitral-tricuspid-aortic-regurgitation": dict(murmurs=[HOLO, EARLY_DIASTOLIC]),
    "aortic-stenosis": dict(murmurs=["mid systolic"]),
    "mitral-stenosis": dict(murmurs=["mid diastolic", "late diastolic"]),
    "atrial-fibrillation": dict(rate=95, irregular=True),
    "extra-beats": dict(irregular=True),
    "noisy-ward": {},
    "published-chirps": dict(pattern="fixed"),
    "innocent-murmur": dict(rate=85, murmurs=["mid systolic"], pattern="physiological"),
    "ventricular-septal-defect": dict(rate=85, murmurs=[HOLO]),
    "atrial-septal-defect": dict(murmurs=["mid systolic"], pattern="fixed"),
    "pulmonary-stenosis": dict(murmurs=["mid systolic"], pattern="wide"),
    "continuous-murmur": dict(rate=80, murmurs=[HOLO, "late systolic", EARLY_DIASTOLIC]),
    # No meter has a word for a rub, so it reads as a murmur.
    "pericardial-rub": dict(rate=85, murmurs=[HOLO, "mid systolic"]),
}

# The frequencies that a filter passes, and those that it stops.
BANDS = {
    "heart": ([40, 300], [8, 1200]), "bell": ([30, 150], [600]), "diaphragm": ([150, 400], [30]),
    "extended": ([30, 800], [6]), "published-butterworth": ([50, 60, 300], [8, 1200]),
    "published-wavelet": ([15, 50, 110], [300]), "published-linear": ([20, 60, 170], [300]),
}

# The phases that a gate passes, and by how many dB at least it lowers the others.
GATES = {
    "everything": ({S1, SYSTOLE, S2, DIASTOLE}, 0), "s1-only": ({S1}, 15), "s2-only": ({S2}, 15),
    "s2-only-precise": ({S2}, 30), "s1-s2-only": ({S1, S2}, 15),
    "systolic-murmur-only": ({SYSTOLE}, 15), "diastolic-murmur-only": ({DIASTOLE}, 15),
    "murmurs-forward": ({SYSTOLE, DIASTOLE}, 8), "published-teager": ({S1, S2}, 8),
}

# The shift in Hz, and the peak in dB that a heart at -30 dB is brought to.
AIDS = {"headphones": (0, -12), "earbuds": (100, -12), "laptop-speakers": (300, -6),
        "limiter-only": (0, -30)}

# Presets that only choose a way of measuring or drawing, and the settings that say the same.
CHOICES = {
    ("envelope", "meter-only"): "output=audio",
    ("envelope", "published-teager"): "output=envelope",
    ("split", "best"): "method=best", ("split", "after-gate"): "input=s2",
    ("split", "published-wvd"): "method=wvd", ("split", "published-stft"): "method=stft",
    ("split", "published-cwt"): "method=cwt",
    ("features", "published-six-seconds"): "window=long",
    ("features", "published-single-beat"): "window=beat",
    ("lesson", "simulated-patient"): "source=patient", ("lesson", "stethoscope"): "source=input",
    ("lesson", "lecture-room"): "source=patient output=speakers",
    ("lesson", "recording"): "timing=precise",
}
VIEWS = {"projector": (4, 0), "dark-room": (4, 1), "one-beat": (1, 0), "rhythm-strip": (12, 0)}


@pytest.fixture
def through(tmp_path):
    """Sends audio through a chain, and returns the output and the meters."""
    def send(audio, *chain):
        auscult("run", "-i", write_audio(tmp_path / "in.wav", audio, RATE_HZ), "--interval", 0.5,
                "-o", tmp_path / "out.wav", "--meters", tmp_path / "meters.csv", *chain)
        return read_audio(tmp_path / "out.wav")[0], read_csv(tmp_path / "meters.csv")
    return send


def silence(seconds):
    return np.zeros(seconds * RATE_HZ)


def decibels(ratio):
    return 20 * np.log10(ratio + 1e-12)


def phase_gains_db(before, after, labels):
    """The gain in the middle third of each phase."""
    def rms(audio, phase):
        thirds = [(round((2 * start + end) / 3 * RATE_HZ), round((start + 2 * end) / 3 * RATE_HZ))
                  for start, end, state in labels if state == phase and start > SETTLED_S]
        return np.concatenate([audio[first:last] for first, last in thirds]).std()

    return {phase: decibels(rms(after, phase) / rms(before, phase))
            for phase in (S1, SYSTOLE, S2, DIASTOLE)}


def test_every_plugin_has_presets_and_every_preset_a_test_and_a_line_in_the_manual():
    tables = dict(heart=PATIENTS, filter=BANDS, gate=GATES, aid=AIDS, scope=VIEWS,
                  envelope=["enhance"])
    tested = {(plugin, name) for plugin, table in tables.items() for name in table} | set(CHOICES)
    assert sorted(tested) == sorted((plugin, name) for plugin, name, _ in PRESETS)
    assert {plugin for plugin, _ in tested} == {path.stem for path in ROOT.glob("plugins/*.c")}
    manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8")
                     for page in ["reference/presets.md", "teaching/patient.md"])
    assert [label for _, name, label in PRESETS if f"| {label} | `{name}` |" not in manual] == []


@pytest.mark.parametrize("name", PATIENTS)
def test_the_meters_read_the_patients_finding(through, name, tmp_path):
    def reading(meter):
        return np.median(np.nan_to_num(column(meters, meter)[-20:]))

    promised = NORMAL | PATIENTS[name]
    meters = through(silence(40), "heart", f"preset={name}", "filter", "split", "features")[1]
    timing = TIMINGS[int(reading("features.murmur_timing"))]
    assert timing in (promised["murmurs"] or ["none"])
    assert (reading("features.murmur") >= 0.5) == bool(promised["murmurs"])
    for phase in ("systol", "diastol"):
        if any(f" {phase}" in murmur for murmur in promised["murmurs"]):
            assert reading(f"features.{phase}e_db") > -20
    assert (reading("features.s3") >= 0.5) == promised["s3"]
    assert (reading("features.s4") >= 0.5) == promised["s4"]
    assert (reading("features.rhythm") == 2) == promised["irregular"]
    rate_bpm = promised["rate"]
    if promised["irregular"]:  # the meter's nine beats can be far from the patient's mean
        patient(tmp_path / "truth.wav", f"preset={name}", seconds=40, rate_hz=RATE_HZ)
        periods_s = np.diff(column(read_csv(tmp_path / "truth.beats.csv"), "s1_start"))
        assert 60 / periods_s.mean() == pytest.approx(rate_bpm, rel=0.04)
        rate_bpm = 60 / periods_s[-9:].mean()
    assert reading("features.heart_rate") == pytest.approx(rate_bpm, rel=0.04)
    if promised["pattern"]:
        assert PATTERNS[int(reading("split.pattern"))] == promised["pattern"]


def test_the_click_is_heard_through_the_gate(through):
    def systolic_peak(patient):
        audio = through(silence(10), "heart", f"preset={patient}", "filter", "preset=Diaphragm",
                        "gate", "listen=systole", "timing=precise")[0]
        return np.median(np.abs(audio[SETTLED_S * RATE_HZ:]).reshape(-1, RATE_HZ).max(axis=1))

    assert systolic_peak("mid-systolic-click") > 3 * systolic_peak("normal-adult")


@pytest.mark.parametrize("name", BANDS)
def test_a_filter_has_its_band(through, name):
    noise = np.random.default_rng(1).normal(0, 0.05, 8 * RATE_HZ)
    out = through(noise, "filter", f"preset={name}")[0]
    spectra = [signal.welch(audio, RATE_HZ, nperseg=RATE_HZ)[1] for audio in (out, noise)]
    gain_db = decibels(np.sqrt(spectra[0] / spectra[1]))
    passed, stopped = BANDS[name]
    assert np.all(gain_db[passed] > -3) and np.all(gain_db[stopped] < -12)


@pytest.mark.parametrize("name", GATES)
def test_a_gate_passes_its_phases(through, name):
    audio, labels, _ = simulate(20, RATE_HZ, systolic="holo", diastolic="mid", systolic_level=-16,
                                diastolic_level=-16)
    gains = phase_gains_db(audio, through(audio, "gate", f"preset={name}")[0], labels)
    passed, depth_db = GATES[name]
    for phase, gain_db in gains.items():
        assert gain_db > -3 if phase in passed else gain_db < -depth_db, gains


def test_the_envelope_brings_the_sounds_forward(through):
    audio, labels, _ = simulate(12, RATE_HZ, noise=4)
    gains = phase_gains_db(audio, through(audio, "envelope", "preset=enhance")[0], labels)
    assert min(gains[S1], gains[S2]) > max(gains[SYSTOLE], gains[DIASTOLE]) + 10


@pytest.mark.parametrize("name", AIDS)
def test_an_aid_shifts_levels_and_limits(through, name):
    shift_hz, peak_db = AIDS[name]
    audio = simulate(20, RATE_HZ, level=-30, shape="tone", s1_pitch=100, variety=0).audio
    audio[-RATE_HZ // 2] = 4  # a knock
    out = through(audio, "aid", f"preset={name}")[0]
    settled = out[-6 * RATE_HZ:-RATE_HZ]
    assert signal.welch(settled, RATE_HZ, nperseg=RATE_HZ)[1].argmax() == pytest.approx(
        100 + shift_hz, abs=10)
    assert decibels(np.abs(settled).max()) == pytest.approx(peak_db, abs=3)
    assert np.abs(out).max() < 0.9


@pytest.mark.parametrize("plugin, name", CHOICES)
def test_a_preset_chooses_its_method(through, plugin, name):
    audio = simulate(10, RATE_HZ, split_pattern="fixed").audio
    by_preset = through(audio, plugin, f"preset={name}")
    by_setting = through(audio, plugin, *CHOICES[plugin, name].split())
    assert np.array_equal(by_preset[0], by_setting[0]) and by_preset[1] == by_setting[1]


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_loads_and_has_its_span_and_theme(through, name):
    through(silence(1), "scope", f"preset={name}")
    turtle = (BUNDLE / "presets.ttl").read_text(encoding="utf-8").split(f"scope#{name}>")[1]
    assert VIEWS[name] == tuple(float(re.search(rf'"{symbol}" ; pset:value (\S+)', turtle)[1])
                                for symbol in ("span", "theme"))
