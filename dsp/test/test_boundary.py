# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The boundary network: its curves against PyWavelets and SciPy, and C against the trainer."""

import ctypes
import itertools
import re

import numpy as np
import pytest
import pywt
from scipy import signal

from harness import core
from harness.simulate import simulate
from train import boundary, marquardt


@pytest.fixture(scope="module")
def patient():
    audio, labels, _ = simulate(12, rate=75, seed=3)
    return audio, labels[np.isin(labels[:, 2], (1, 3))]


def curves_of(segment):
    maker = ctypes.c_void_p(core.call("aus_curve_maker_new", returns=ctypes.c_void_p))
    curves = np.zeros((2, 485), np.float32)
    core.call("aus_curve_maker_process", maker, core.samples(segment), curves)
    core.call("aus_curve_maker_free", maker)
    return curves


def compiled_network():
    arrays = {name: np.array(body.replace("F", "").split(","), np.float32) for name, body
              in re.findall(r"(\w+)\[\] = \{(.*?)\}", boundary.WEIGHTS.read_text(), re.S)}
    return marquardt.Network(*(
        np.vstack([arrays[f"{layer}_weights"].reshape(len(arrays[f"{layer}_biases"]), -1).T,
                   arrays[f"{layer}_biases"]]) for layer in ("hidden", "output")))


def test_curves_are_those_of_pywavelets_and_scipy(patient):
    segment = patient[0][4000:8000].astype(float)
    window = signal.get_window("hamming", 128, fftbins=False)
    levels = pywt.wavedec(segment, "db21", "zero", level=5)
    detail = pywt.waverec([c * (i == 1) for i, c in enumerate(levels)], "db21", "zero")
    energy = np.correlate(detail ** 2, window ** 2, "valid")[::8]
    peak = signal.spectrogram(segment, window=window, noverlap=120, detrend=False,
                              mode="magnitude")[2].max(axis=0)
    np.testing.assert_allclose(curves_of(segment), [energy / energy.max(), peak / peak.max()],
                               atol=1e-5)


def test_silence_has_flat_curves():
    assert not curves_of(np.zeros(4000)).any()


def test_c_agrees_with_the_trainer_to_10_microseconds(patient):
    sounds = boundary.describe(*patient)
    np.testing.assert_allclose(sounds.refined, compiled_network()(sounds.inputs), atol=1e-5)


def test_markers_lie_in_their_sounds_and_edges_near_the_truth(patient):
    sounds = boundary.describe(*patient)
    assert (sounds.given[:, :1] <= sounds.markers).all()
    assert (sounds.markers <= sounds.given[:, 1:]).all()
    assert (sounds.refined[:, :1] < sounds.markers).all()
    assert (sounds.markers < sounds.refined[:, 1:]).all()
    assert np.abs(sounds.refined - sounds.given).mean() < 0.03


def test_edges_do_not_depend_on_level(patient):
    audio, rows = patient
    np.testing.assert_allclose(boundary.describe(audio * 1e-3, rows).refined,
                               boundary.describe(audio, rows).refined, atol=1e-4)


def test_crowded_sounds_do_not_overlap(patient):
    starts = np.arange(0, 3, 0.05)
    sounds = boundary.describe(patient[0], np.c_[starts, starts + 0.03, np.ones(len(starts))])
    edges = (sounds.refined + sounds.middles_s[:, None]).ravel()
    assert edges[0] >= 0 and (np.diff(edges) > 0).all()


def test_levenberg_marquardt_recovers_a_small_network():
    random = np.random.default_rng(1)
    teacher = marquardt.Network(random.normal(size=(4, 3)), random.normal(size=(4, 2)))
    inputs = random.uniform(-1, 1, (1500, 3)).astype(np.float32)
    targets = teacher(inputs).astype(np.float32)
    pupil = teacher.shaped(teacher.flat() + random.normal(0, 0.3, teacher.flat().size))
    assert np.abs(pupil(inputs) - targets).max() > 0.3
    *_, fitted = itertools.islice(marquardt.fit(pupil, inputs, targets, np.zeros(20)), 30)
    assert np.abs(fitted(inputs) - targets).max() < 1e-3
