# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The named patients at the four sites and at the bedside, measured in what `synth` records."""

import numpy as np
import pytest
from scipy import signal

from harness.likeness import likeness
from harness.simulate import simulate
from support import column, patient, read_audio, read_csv

RATE_HZ = 4000
SITES = ("aortic", "pulmonary", "tricuspid", "mitral")

# A weighted sum of the first four seconds of each patient, as release 0.1.0 played it.
RELEASED = {
    "normal-adult": -0.8974, "normal-child": -3.5361, "tachycardia": -3.5183,
    "bradycardia": -2.8472, "single-s2": -4.5750, "physiological-split": 4.3180,
    "wide-split": -2.2230, "fixed-split": 12.9168, "paradoxical-split": -5.4037,
    "split-s1": -0.1793, "s3": 2.3776, "s4": 2.7310, "s3-s4": -1.8849,
    "mid-systolic-click": -3.6814, "mitral-valve-prolapse": 4.3860, "mitral-regurgitation": 0.2416,
    "tricuspid-regurgitation": 5.3730, "aortic-regurgitation": 5.6833,
    "mitral-tricuspid-regurgitation": 3.6524, "mitral-aortic-regurgitation": -5.5613,
    "tricuspid-aortic-regurgitation": 0.3617, "mitral-tricuspid-aortic-regurgitation": 3.7824,
    "aortic-stenosis": 5.5359, "mitral-stenosis": 0.4675, "atrial-fibrillation": -0.1882,
    "extra-beats": -2.5472, "noisy-ward": -1.1189, "published-chirps": 8.5165,
}


@pytest.fixture
def hear(tmp_path):
    """Records a patient, and returns the sound and the columns of its whole beats."""
    def record(name, *settings, seconds=12):
        path = patient(tmp_path / "p.wav", f"preset={name}", *settings, seconds=seconds,
                       rate_hz=RATE_HZ)
        rows = read_csv(tmp_path / "p.beats.csv")
        beats = {key: column(rows, key)[:-1] for key in rows[0]}
        return read_audio(path)[0], beats | {"end": column(rows, "s1_start")[1:]}
    return record


def stretches(audio, starts_s, ends_s):
    return [audio[round(a * RATE_HZ):round(b * RATE_HZ)] for a, b in zip(starts_s, ends_s)]


def level_db(audio, starts_s, ends_s):
    return 20 * np.log10(np.concatenate(stretches(audio, starts_s, ends_s)).std())


def phase_db(audio, beats):
    edges = [beats[key] for key in ("s1_start", "s1_end", "s2_start", "s2_end", "end")]
    return {phase: level_db(audio, *span)
            for phase, span in zip(("s1", "systole", "s2", "diastole"), zip(edges, edges[1:]))}


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_patient_sounds_as_it_did(hear, name):
    audio = hear(name, seconds=4)[0]
    assert audio @ np.sin(np.arange(len(audio)) ** 2.0) == pytest.approx(RELEASED[name], abs=3e-4)


@pytest.mark.parametrize("settings", [(), ("seed=7", "rate=110"), ("bedside=100",)])
def test_s2_is_louder_at_the_base_and_s1_at_the_apex(hear, settings):
    at = {site: phase_db(*hear("normal-adult", f"site={site}", *settings)) for site in SITES}
    for base in ("aortic", "pulmonary"):
        assert at[base]["s2"] > max(at[base]["s1"], at["mitral"]["s2"]) + 1
        assert at["mitral"]["s1"] > max(at["mitral"]["s2"], at[base]["s1"]) + 3


def test_p2_is_heard_at_the_pulmonary_site(hear):
    def p2_beside_a2_db(site):
        audio, beats = hear("fixed-split", "split=70", f"site={site}")
        p2, a2 = (level_db(audio, beats[key], beats[key] + 0.05)
                  for key in ("p2_start", "a2_start"))
        return p2 - a2

    assert p2_beside_a2_db("pulmonary") > -6
    assert p2_beside_a2_db("tricuspid") < -10
    assert max(p2_beside_a2_db("aortic"), p2_beside_a2_db("mitral")) < -18


# At the bedside the background hides the murmur's far site, so only the two sounds together hold.
@pytest.mark.parametrize("sounds, bedside", [(["s1"], 0), (["s2"], 0), (["s1", "s2"], 50),
                                             (["s1", "s2"], 100)])
@pytest.mark.parametrize("name, near, far", [("mitral-regurgitation", "mitral", "aortic"),
                                             ("aortic-stenosis", "aortic", "mitral")])
def test_a_murmur_gains_4_db_on_the_sounds_at_its_site(hear, name, near, far, sounds, bedside):
    def murmur_db(site):
        levels = phase_db(*hear(name, f"site={site}", f"bedside={bedside}"))
        return levels["systole"] - np.mean([levels[sound] for sound in sounds])

    assert murmur_db(near) >= murmur_db(far) + 4


@pytest.mark.parametrize("name, without, loudest, carries_to", [
    ("aortic-stenosis", "systolic=none", "aortic", "pulmonary"),
    ("pulmonary-stenosis", "systolic=none", "pulmonary", "aortic"),
    ("pulmonary-stenosis", "click=none", "pulmonary", "aortic"),
    ("innocent-murmur", "systolic=none", "pulmonary", "aortic"),
    ("atrial-septal-defect", "systolic=none", "pulmonary", "aortic"),
    ("ventricular-septal-defect", "systolic=none", "tricuspid", "mitral"),
    ("tricuspid-regurgitation", "systolic=none", "tricuspid", "mitral"),
    ("mitral-regurgitation", "systolic=none", "mitral", "tricuspid"),
    ("mitral-valve-prolapse", "systolic=none", "mitral", "tricuspid"),
    ("mitral-valve-prolapse", "click=none", "mitral", "tricuspid"),
    ("aortic-regurgitation", "diastolic=none", "tricuspid", "aortic"),
    ("mitral-stenosis", "diastolic=none", "mitral", "tricuspid"),
    ("mitral-stenosis", "snap=0", "mitral", "tricuspid"),
    ("s3", "s3=0", "mitral", "tricuspid"), ("s4", "s4=0", "mitral", "tricuspid"),
    ("continuous-murmur", "continuous=0", "pulmonary", "aortic"),
    ("pericardial-rub", "rub=0", "tricuspid", "mitral")])
def test_a_finding_is_loudest_where_the_textbooks_put_it(hear, name, without, loudest, carries_to):
    def alone(site):
        return (hear(name, f"site={site}", seconds=3)[0]
                - hear(name, f"site={site}", without, seconds=3)[0]).std()

    at = {site: alone(site) for site in SITES}
    assert max(at, key=at.get) == loudest
    assert at[carries_to] == pytest.approx(sorted(at.values())[-2], rel=0.01)


@pytest.mark.parametrize("murmur", ["systolic", "diastolic"])
@pytest.mark.parametrize("valve", SITES[1:])
def test_the_valve_moves_a_murmur(hear, murmur, valve):
    at = {site: phase_db(*hear("normal-adult", f"{murmur}=holo", f"{murmur}_valve={valve}",
                               f"site={site}", seconds=3))[murmur[:-2] + "e"] for site in SITES}
    assert max(at, key=at.get) == valve


def test_the_pulmonary_click_fades_on_breathing_in(hear):
    audio, beats = hear("pulmonary-stenosis", "systolic=none", seconds=20)
    clicks = [part.std() for part in stretches(audio, beats["s1_end"], beats["s1_end"] + 0.03)]
    assert np.corrcoef(clicks, beats["inspiration"])[0, 1] < -0.8


def mean_envelope(hear, name, without, points=40):
    """What a finding adds, over the beat, and how far along the beat S2 starts."""
    audio, beats = hear(name, "variability=0", seconds=40)
    power = (audio - hear(name, "variability=0", without, seconds=40)[0]) ** 2
    envelope = np.sqrt(np.mean([[piece.mean() for piece in np.array_split(beat, points)]
                                for beat in stretches(power, beats["s1_start"], beats["end"])], 0))
    systole = (beats["s2_start"] - beats["s1_start"]) / (beats["end"] - beats["s1_start"])
    return envelope / envelope.max(), systole.mean() * points


def test_a_continuous_murmur_peaks_at_s2_and_never_stops(hear):
    envelope, s2 = mean_envelope(hear, "continuous-murmur", "continuous=0")
    assert envelope.argmax() == pytest.approx(s2, abs=3)
    assert envelope.min() > 0.08


def test_a_rub_has_three_scratches_and_two_in_fibrillation(hear):
    envelope, s2 = mean_envelope(hear, "pericardial-rub", "rub=0")
    scratches = signal.find_peaks(np.append(envelope, 0), prominence=0.3)[0]
    assert list(scratches < s2) == [True, False, False]

    audio, beats = hear("pericardial-rub", "rhythm=fibrillation", "rate=50", "noise=0")
    assert not np.concatenate(stretches(audio, beats["end"] - 0.1, beats["end"] - 0.01)).any()


def test_the_bedside_runs_from_the_textbook_to_the_recordings():
    def measured(bedside):
        patients = [likeness(*simulate(25, seed=seed, rate=80, bedside=bedside)[:2])
                    for seed in range(8)]
        return {field: np.mean([getattr(one, field) for one in patients])
                for field in ("gap_db", "swing_db", "breath_db", "scrapes")}

    textbook, halfway, bedside = measured(0), measured(50), measured(100)
    # The recordings' figures are those of docs/how/accuracy.md.
    assert bedside["gap_db"] == pytest.approx(-16.5, abs=1.5)
    assert bedside["swing_db"] == pytest.approx(1.5, abs=0.3)
    assert bedside["breath_db"] == pytest.approx(8.3, abs=2)
    assert textbook["scrapes"] == 0 < bedside["scrapes"] < 0.06
    assert textbook["gap_db"] + 5 < halfway["gap_db"] < bedside["gap_db"] - 3
