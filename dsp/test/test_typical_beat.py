# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What is read off the typical beat, as `auscult analyze` and the live meter report it."""

import subprocess

import numpy as np
import pytest
import soundfile
from scipy import signal

from support import data_folder
from harness import core
from harness.analyze import SOUNDS, analyze, analyze_audio
from harness.core import RATE
from harness.features import additions, clips
from harness.features.examine import examine, sentence
from harness.features.pictures import PROBE_ANSWERS, probe_beats
from harness.simulate import ecg_of, simulate
from harness.tracker import drive

SINGLE = dict(split_pattern="single")


def found_in(seconds=12, **controls):
    return analyze_audio([simulate(seconds, **controls).audio])[0]


@pytest.mark.parametrize("name", clips.PRESETS)
def test_a_preset_has_its_findings_and_no_other(name):
    case = clips.simulator_preset(name)
    assert clips.faults(case, analyze_audio([case.audio])[0]) == []


def test_the_small_teaching_clips():
    cases = clips.shared_clips()
    if not cases:
        pytest.skip("cases/findings is not beside the recordings")
    found = analyze_audio(case.audio for case in cases)
    assert {c.source: clips.faults(c, f) for c, f in zip(cases, found) if clips.faults(c, f)} == {}


def test_most_clips_of_tones_and_noise_are_wholly_right():
    rng = np.random.default_rng(11)
    cases = [additions.teaching_clip(rng, 8) for _ in range(100)]
    assert sum(map(clips.is_right, cases, analyze_audio(case.audio for case in cases))) >= 85


@pytest.mark.parametrize("controls, words", [
    (SINGLE, "S1 and S2, and nothing else. S2 is single."),
    (dict(click="ejection", s1_length=70, systolic="mid", **SINGLE),
     "A click just after S1, then a diamond-shaped systolic murmur that ends before S2. "
     "S2 is single."),
    (dict(click="mid", systolic="late", systolic_pitch=180, **SINGLE),
     "A mid-systolic click, then a late systolic murmur that swells towards S2. S2 is single."),
    (dict(s3=60, s4=60, **SINGLE),
     "An S3 early in diastole, then an S4 just before S1. S2 is single."),
    (dict(continuous=60, **SINGLE), "A continuous murmur that runs through S2."),
    (dict(split_pattern="fixed", split=50), "S1 and S2, and nothing else. S2 has a fixed split."),
], ids=lambda value: "" if isinstance(value, str) else " ".join(value))
def test_the_sentence(controls, words):
    assert found_in(**controls).summary["sentence"].startswith(words)


def test_thin_evidence_is_possibly_and_a_short_buffer_is_not_overrun():
    reading = examine(simulate(8).audio).overall.copy()
    reading["s3"] = 0.6
    assert sentence(reading) == "Possibly an S3 early in diastole."
    assert sentence(reading, 9) == "Possibly"


def test_each_event_lies_where_its_sound_is():
    patient = simulate(12, click="mid", s3=60, diastolic="late", variability=0, **SINGLE)
    events = analyze_audio([patient.audio])[0].summary["events"]
    assert [e["name"] for e in events] == ["s1", "click", "s2", "s3", "diastolic_murmur"]
    starts = {event["name"]: event["start_ms"] for event in events}
    s2_ms = 1000 * np.median(patient.beats["s2_start"] - patient.beats["s1_start"])
    assert starts["s1"] == 0 and starts["s2"] == pytest.approx(s2_ms, abs=25)
    assert 0.4 * s2_ms < starts["click"] < 0.75 * s2_ms and 110 < starts["s3"] - starts["s2"] < 200
    assert all(15 <= event["end_ms"] - event["start_ms"] <= 330 for event in events)


def test_a_murmurs_pitch_and_level_follow_the_sound():
    soft, loud = (found_in(systolic="holo", systolic_pitch=hz, systolic_level=db)
                  .summary["murmur"]["systolic"] for hz, db in ((120, -18), (300, -6)))
    assert [soft["pitch_hz"], loud["pitch_hz"]] == pytest.approx([120, 300], rel=0.25)
    assert loud["level_db"] - soft["level_db"] == pytest.approx(12, abs=3)


@pytest.mark.parametrize("extra", [dict(snap=70), dict(s3=70)], ids=["snap", "s3"])
def test_a_sound_after_s2_is_not_also_a_split(extra):
    found = found_in(20, **extra, **SINGLE)
    assert found.heard() == set(extra)
    assert found.summary["split"]["pattern"] == "single"
    assert found.summary["split"]["presence"] == "never"


def test_level_rate_and_mp3_change_no_finding(tmp_path):
    audio = simulate(10, click="mid", systolic="late", s4=60, noise=0).audio
    paths = []
    for gain, rate_hz in ((1, 2000), (0.003, 4000), (1, 44100)):
        paths.append(tmp_path / f"{rate_hz}.wav")
        soundfile.write(paths[-1], gain * signal.resample_poly(audio, rate_hz, RATE), rate_hz,
                        "FLOAT")
    paths.append(tmp_path / "coded.mp3")
    subprocess.run(["ffmpeg", "-v", "error", "-i", paths[-2], "-b:a", "48k", paths[-1]], check=True)
    assert [found.heard() for found in analyze(paths)] == [{"click", "systolic", "s4"}] * 4


def test_a_poorly_heard_heart_has_a_rate_a_reason_and_no_findings():
    patient = simulate(20, systolic="holo", rhythm="fibrillation")
    noise = 8 * patient.audio.std() * np.random.default_rng(1).normal(size=len(patient.audio))
    found, = analyze_audio([np.column_stack([patient.audio + noise, ecg_of(patient)])],
                           "--channel", "1", "--ecg", "2")
    summary = found.summary
    assert summary["quality"] < 0.5 and summary["heart_rate_bpm"] > 0
    assert {summary[name] for name in SOUNDS} == {None} and summary["murmur"]["score"] is None
    assert summary["rhythm"]["regularity"] is None and summary["split"]["pattern"] == "unknown"
    assert summary["trouble"] == "noisy" and "Find a quieter room" in summary["sentence"]


def test_a_low_rate_leaves_the_high_sounds_unknown():
    reading = examine(simulate(10, s3=60).audio, bandwidth_hz=166).overall
    assert reading["s3"] >= 0.5 and np.isnan([reading["click"], reading["murmur"]]).all()
    assert "sample rate is too low" in sentence(reading)


@pytest.mark.parametrize("bpm", [60, 75, 110])
def test_a_murmur_that_has_ended_is_gone_within_four_seconds(bpm):
    patient = simulate(12, systolic="holo", rate=bpm)
    end = int((patient.beats["s1_start"][-1] - 0.3) * RATE)
    live = examine(np.r_[patient.audio[:end], simulate(8, rate=bpm, seed=2).audio]).live["murmur"]
    assert live[end // core.FRAME] > 0.9 and not (live[end // core.FRAME + 200:] >= 0.5).any()


@pytest.mark.parametrize("listen", ["s1", "s2", "sounds", "systole", "diastole", "gaps"])
def test_a_meter_behind_a_gate_invents_nothing(listen):
    audio = simulate(20, seed=3).audio
    gated = drive.gate(audio, "live", listen)
    live = examine(gated + 0.01 * (audio - gated)).live
    for name in ("murmur", "s3", "s4", "click", "snap", "s1_split", "s2_absent"):
        assert not (live[name] >= 0.5).any(), name


def test_a_murmur_that_buries_s1_and_s2_is_heard():
    folder = data_folder("manikin/train")
    for found in analyze([folder / "HS_M_MSM_LUSB.flac", folder / "HS_F_LSM_LLSB.flac"]):
        assert "systolic" in found.heard()


def test_the_network_answers_as_its_trainer_did():
    beats, answers = probe_beats(), np.loadtxt(PROBE_ANSWERS)
    logits = np.zeros((len(beats), 80, answers.shape[1]), np.float32)
    for index in range(len(beats)):
        core.call("aus_read_beat", beats[index:index + 1], logits[index])
    assert answers.std(axis=0).min() > 0.1
    np.testing.assert_allclose(logits[:, ::20].reshape(answers.shape), answers, atol=0.3)
