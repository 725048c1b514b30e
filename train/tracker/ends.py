# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""How recordings begin and end: at an S1, after a coder's lead-in, and at any moment of a beat."""

import numpy as np

from harness.chance import Random, decibels, log_uniform, rms
from harness.core import FRAME, RATE
from harness.data import DIASTOLE, NONE, S1, S2, SYSTOLE
from harness.tracker.scene import NO_HEART, Scene, joined, uniform

GAP_BEFORE = {S1: DIASTOLE, S2: SYSTOLE}
GAP_AFTER = {S1: SYSTOLE, S2: DIASTOLE}
JUDGED_PADDING = 20 * FRAME


def from_an_s1(rng: Random, scene: Scene) -> Scene:
    """Begins at the first S1 or just before it, as a clip that someone has cut does."""
    starts = [start for start, _, state in scene.runs()[1:6] if state == S1]
    before_s = rng.choice([rng.uniform(-0.015, 0.03), rng.uniform(0, 0.25)])
    return scene.cut(max(starts[0] - int(before_s * RATE), 0), len(scene)) if starts else scene


def with_lead_in(rng: Random, scene: Scene) -> Scene:
    """Near silence comes first. The step from it to the recording's noise is not a sound."""
    length, first = int(RATE * log_uniform(rng, 0.02, 0.6)), int(scene.states[0])
    lead = rms(scene.audio) * decibels(rng, -90, -35) * rng.standard_normal(length, np.float32)
    fade = min(int(RATE * log_uniform(rng, 0.001, 0.1)), len(scene))
    scene.audio[:fade] *= np.linspace(0, 1, fade)
    return joined([uniform(lead, GAP_BEFORE.get(first, first)), scene])


def stopped(scene: Scene, heard: int, length: int) -> Scene:
    """Stops after `heard` samples and is padded as aus_listener_drain() pads. The sound that was
    due never comes."""
    last = int(scene.states[heard - 1])
    padding = uniform(np.full(length - heard, scene.audio[heard - 1]), NONE)
    if last <= NO_HEART:
        padding.states[:JUDGED_PADDING] = GAP_AFTER.get(last, last)
    return joined([scene.cut(0, heard), padding])
