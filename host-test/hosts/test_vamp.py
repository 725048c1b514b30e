# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The Vamp plugin says what `auscult analyze` says, in Debian's host and at any block size."""

import json
import re

import numpy as np
import pytest

from harness.data import read_labels
from harness.simulate import simulate
from support import (auscult, column, data_folder, need_program, read_audio, read_csv, run,
                     write_audio)
from vamp_host import LIBRARY, OUTPUTS, Plugin, listen

pytestmark = pytest.mark.skipif(not LIBRARY.exists(), reason="built without vamp/vamp.h")

RATE_HZ = 4000
HEART = simulate(12.3, RATE_HZ, split_pattern="fixed", systolic="mid", bedside=30).audio
NOISE = np.random.default_rng(1).normal(0, 0.2, len(HEART))


@pytest.fixture
def analyze(tmp_path):
    """Writes a.wav and its results, and returns its labelled rows."""
    def labels(audio, *options, rate_hz=RATE_HZ):
        auscult("analyze", "--out", tmp_path, "--write", "tsv,labels,beats,json", *options,
                write_audio(tmp_path / "a.wav", audio, rate_hz))
        rows = read_labels(tmp_path / "a.tsv")
        return rows[rows[:, 2] > 0]
    return labels


def same_labels(marks, labels):
    rows = np.array([(m.start_s, m.start_s + m.duration_s, m.value) for m in marks])
    return len(labels) > 20 and rows.shape == labels.shape and np.abs(rows - labels).max() < 1e-6


def simple_host(*words):
    return run(need_program("vamp-simple-host"), *words,
               env={"VAMP_PATH": str(LIBRARY.parent)}).stdout


def test_debians_host_lists_the_outputs_and_the_category():
    assert simple_host("--list-outputs").split() == [f"vamp:auscult:heart:{o}" for o in OUTPUTS]
    assert "Heart sounds" in simple_host("--list-by-category")


def test_only_the_descriptor_function_is_exported():
    symbols = run(need_program("nm"), "-D", "--defined-only", LIBRARY).stdout
    assert symbols.split()[2::3] == ["vampGetPluginDescriptor"]


def test_debians_host_prints_the_labels_that_analyze_writes(analyze, tmp_path):
    analyze(simulate(8, 44100, hum=30).audio, rate_hz=44100)
    printed = re.findall(r"([\d.]+), +([\d.]+): \d (\w+)",
                         simple_host("auscult:heart:phases", tmp_path / "a.wav"))
    written = [line.split() for line in (tmp_path / "a.labels.txt").read_text().splitlines()]
    assert len(written) > 30 and [row[2] for row in printed] == [row[2] for row in written]
    assert np.array(printed)[:, :2].astype(float).cumsum(axis=1) == pytest.approx(
        np.array(written)[:, :2].astype(float), abs=1e-6)


@pytest.mark.parametrize("block, step",
                         [(1, 1), (37, 37), (1024, 256), (1000, 999), (65536, 65536)])
def test_any_blocks_give_the_same_results(analyze, block, step):
    heard = listen(HEART, RATE_HZ, block, step)
    assert same_labels(heard["phases"], analyze(HEART))
    assert heard == listen(HEART, RATE_HZ)


def test_the_measures_are_those_of_analyze(analyze, tmp_path):
    audio = np.concatenate([np.zeros(round(2.4 * RATE_HZ)), HEART, np.zeros(RATE_HZ)])
    labels, heard = analyze(audio), listen(audio, RATE_HZ)
    summary = json.loads((tmp_path / "a.json").read_text())
    beats = read_csv(tmp_path / "a.beats.csv")
    assert same_labels(heard["sounds"], labels[labels[:, 2] % 2 == 1])
    assert {(m.value, m.label) for m in heard["sounds"]} == {(1, "S1"), (3, "S2")}

    splits = np.column_stack([column(beats, "s2_start"), column(beats, "split_ms")])
    splits = splits[~np.isnan(splits[:, 1])]
    assert len(splits) > 10
    assert np.array([(m.start_s, m.value) for m in heard["split"]]) == pytest.approx(splits, 1e-5)
    assert [m.value for m in heard["heart_rate"][-4:]] == pytest.approx([70] * 4, abs=2)

    findings = {m.label: m.value for m in heard["findings"]}
    assert findings["Heart rate (bpm)"] == pytest.approx(summary["heart_rate_bpm"], 1e-3)
    assert findings["Murmur: yes"] == pytest.approx(summary["murmur"]["score"], 1e-3)
    assert "Murmur timing: Mid-systolic" in findings
    assert [m.label for m in heard["sentence"]] == [summary["sentence"]]


@pytest.mark.parametrize("left, right", [
    (HEART, 0 * HEART), (0 * HEART, HEART), (NOISE, HEART), (HEART, -HEART),
    (0.02 * HEART + 0.002 * NOISE, HEART), (np.tile(NOISE, 3), np.tile(HEART, 3))],
    ids=["left", "right", "beside-noise", "opposite", "crosstalk", "long"])
def test_stereo_is_heard_on_the_channel_that_analyze_takes(analyze, left, right):
    audio = np.column_stack([left, right])
    assert same_labels(listen(audio, RATE_HZ, 700)["phases"], analyze(audio))


def test_a_channel_can_be_named(analyze):
    audio = np.column_stack([HEART, 0.1 * simulate(12.3, RATE_HZ, rate=100).audio])
    for channel in (1, 2):
        assert same_labels(listen(audio, RATE_HZ, channel=channel)["phases"],
                           analyze(audio, "--channel", channel))


def test_real_recordings_get_the_labels_of_analyze_with_and_without_their_ecg(analyze):
    for path in sorted(data_folder("ecg/check").glob("a*.flac"))[:2]:
        sound, rate_hz = read_audio(data_folder("cinc2016/check") / path.name)
        audio = np.column_stack([np.resize(read_audio(path)[0].repeat(2), len(sound)), sound])
        assert same_labels(listen(sound, rate_hz)["phases"], analyze(sound, rate_hz=rate_hz))
        assert same_labels(listen(audio, rate_hz, ecg=1)["phases"],
                           analyze(audio, "--ecg", 1, rate_hz=rate_hz))


def test_bad_samples_are_mended_as_in_analyze(analyze):
    audio = HEART.copy()
    audio[[100, 9000, 20000, 30000]] = np.nan, np.inf, -1e30, 500
    assert same_labels(listen(audio, RATE_HZ)["phases"], analyze(audio))


@pytest.mark.parametrize("audio", [NOISE, 0 * NOISE, HEART[:5]], ids=["noise", "silence", "short"])
def test_without_a_heart_nothing_is_marked(audio):
    heard = listen(audio, RATE_HZ)
    assert not any(heard[name] for name in ("sounds", "phases", "heart_rate", "split"))
    assert not [m for m in heard["findings"] if m.label.startswith(("Heart rate", "Murmur"))]


def test_a_reset_forgets_and_times_count_from_the_first_block():
    plugin = Plugin(RATE_HZ)
    assert plugin.initialise(1, 512, 512)
    assert not any(plugin.run(HEART[:0]).values())
    first, later = (plugin.run(HEART, start_s)["sounds"] for start_s in (0, 3600.25))
    assert len(first) > 20
    assert [m.start_s - 3600.25 for m in later] == pytest.approx([m.start_s for m in first])


@pytest.mark.parametrize("rate_hz, parameters, shape, cause", [
    (0, {}, (1, 512, 512), "sample rate"), (768000, {}, (1, 512, 512), "sample rate"),
    (8000, {}, (17, 512, 512), "channels"), (8000, {}, (1, 1024, 512), "step"),
    (8000, {}, (1, 0, 512), "step"), (8000, {"channel": 3}, (2, 512, 512), "no channel"),
    (8000, {"ecg": 1}, (1, 512, 512), "ECG"), (8000, {"ecg": 2, "channel": 2}, (2, 8, 8), "ECG")])
def test_what_it_cannot_hear_is_refused_with_the_cause(capfd, rate_hz, parameters, shape, cause):
    assert not Plugin(rate_hz, **parameters).initialise(*shape)
    assert cause in capfd.readouterr().err
