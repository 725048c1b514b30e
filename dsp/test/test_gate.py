# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What the gate lets through."""

import numpy as np
import pytest

from harness.core import RATE
from harness.data import DIASTOLE, S1, S2, SYSTOLE
from harness.simulate import simulate
from harness.tracker import drive
from harness.tracker.scene import labelled

HEARD = {"s1": [S1], "s2": [S2], "sounds": [S1, S2], "systole": [SYSTOLE], "diastole": [DIASTOLE],
         "gaps": [SYSTOLE, DIASTOLE]}


@pytest.mark.parametrize("timing", ["live", "precise"])
def test_listening_to_all_changes_nothing(timing):
    audio = simulate(5).audio
    assert np.array_equal(drive.gate(audio, timing), audio)


@pytest.mark.parametrize("timing, least, most", [("live", 0.85, 0.05), ("precise", 0.95, 0.02)])
@pytest.mark.parametrize("hear", HEARD)
def test_keeps_the_chosen_phases_and_shuts_out_the_other_sounds(hear, timing, least, most):
    audio, labels, _ = simulate(20, seed=4, systolic="mid", diastolic="mid")
    states = labelled(audio, labels).states[2 * RATE:]
    before, after = (np.bincount(states, np.square(x[2 * RATE:]))
                     for x in (audio, drive.gate(audio, timing, hear)))
    for phase in (S1, SYSTOLE, S2, DIASTOLE):
        share = after[phase] / before[phase]
        if phase in HEARD[hear]:
            assert share >= (least if phase in (S1, S2) else 0.7)
        else:
            assert share <= (most if phase in (S1, S2) else 0.25)


@pytest.mark.parametrize("timing", ["live", "precise"])
def test_stays_open_without_a_heart(timing):
    noise = np.random.default_rng(0).standard_normal(8 * RATE).astype(np.float32) / 10
    assert np.array_equal(drive.gate(noise, timing, "s2")[RATE:], noise[RATE:])


@pytest.mark.parametrize("detector", drive.DETECTORS)
@pytest.mark.parametrize("timing", ["live", "precise"])
def test_edges_are_smooth(timing, detector):
    audio = simulate(8, rate_hz=48000).audio + 1  # the offset lets the gain be read off
    gain = drive.gate(audio, timing, "s2", rate_hz=48000, detector=detector) / audio
    assert gain.min() == pytest.approx(1e-4, rel=0.01) and gain[-96000:].max() == 1
    assert np.abs(np.diff(gain)).max() < 1 / (0.005 * 48000)
