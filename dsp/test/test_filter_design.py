# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The Butterworth sections against SciPy, and the scaling function against PyWavelets."""

import ctypes

import numpy as np
import pytest
import pywt
from scipy import signal

from harness import core


def butterworth(kind, sections, edge_hz, rate):
    cascade = np.zeros((sections, 7))
    core.call(f"aus_butterworth_{kind}", cascade, sections, float(edge_hz), float(rate))
    return cascade


def filtered(cascade, samples):
    samples = core.samples(samples).copy()
    core.call("aus_biquad_process", cascade, len(cascade), samples, samples, len(samples))
    return samples


@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
@pytest.mark.parametrize("sections", [1, 2, 3])
@pytest.mark.parametrize("edge_hz, rate", [(400, 2000), (25, 48000), (5, 384000), (900, 1000)])
def test_butterworth_equals_scipy(kind, sections, edge_hz, rate):
    noise = core.samples(np.random.default_rng(1).normal(size=rate))
    design = signal.butter(2 * sections, min(edge_hz, 0.49 * rate), kind, fs=rate, output="sos")
    expected = signal.sosfilt(design, noise)
    found = filtered(butterworth(kind, sections, edge_hz, rate), noise)
    assert np.abs(found - expected).max() < 1e-5 * np.abs(expected).max()


@pytest.mark.parametrize("kind, expected", [("lowpass", 0.5), ("highpass", 0.0)])
def test_a_settled_section_makes_no_thump(kind, expected):
    cascade = butterworth(kind, 1, 5, 2000)
    core.call("aus_biquad_settle", cascade, 0.5)
    assert filtered(cascade, np.full(2000, 0.5)) == pytest.approx(expected, abs=1e-9)


def dmey_kernel(count, rate, first_s):
    kernel = np.zeros(count, np.float32)
    assert core.call("aus_dmey_kernel", kernel, count, float(rate), first_s, returns=ctypes.c_bool)
    return kernel


def test_the_scaling_function_gives_the_level_7_approximation():
    noise = np.random.default_rng(1).normal(size=30000)
    expected = pywt.downcoef("a", noise, "dmey", "zero", level=7)
    kernel = dmey_kernel(61 * 127 + 1, 44100, -31 * 127 / 44100)
    found = 2**3.5 * signal.fftconvolve(noise, kernel)[127::128]
    assert found == pytest.approx(expected[:len(found)], abs=1e-5)


@pytest.mark.parametrize("rate", [1000, 2000, 48000])
def test_the_scaling_function_has_the_same_band_at_any_rate(rate):
    gains = [np.abs(np.fft.rfft(dmey_kernel(r, r, -0.5)))[:300] for r in (rate, 44100)]
    assert gains[0] == pytest.approx(gains[1], abs=2e-3)
