# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Test signals for the filter and the listening aid, and what is measured on them."""

from typing import Any

import numpy as np
from scipy import signal

from ladspa_host import Plugin


def db(samples: Any) -> float:
    """The mean power."""
    return float(10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-30))


def tone(hz: float, seconds: float, rate_hz: int, amplitude: float = 0.1) -> np.ndarray:
    return amplitude * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate_hz)) / rate_hz)


def patient(seconds: float, rate_hz: int, **findings: float) -> np.ndarray:
    return Plugin("heart", rate_hz, **findings).run(np.zeros(round(seconds * rate_hz)))


def click_db(name: str, before: dict[str, float], after: dict[str, float]) -> float:
    """The peak above 3 kHz, re the output's own, when controls change under a low tone. Cutting
    from one setting to the other gives about -10 dB."""
    rate_hz = 48000
    sound = tone(83, 3, rate_hz, 0.4) + 0.2
    plugin = Plugin(name, rate_hz, **before)
    turn = 2 * rate_hz + 100
    first = plugin.run(sound[:turn])
    for symbol, value in after.items():
        plugin[symbol] = value
    out = np.concatenate([first, plugin.run(sound[turn:])])
    high = signal.sosfilt(signal.butter(6, 3000, "high", fs=rate_hz, output="sos"), out)
    return float(20 * np.log10(np.abs(high[turn:]).max() / np.abs(out[rate_hz:]).max()))


def ecg(peaks_s: np.ndarray, count: int, rate_hz: int) -> np.ndarray:
    """P, Q, R, S and T waves as bell curves, with the R waves at those times."""
    after_s = np.arange(count)[:, None] / rate_hz - peaks_s
    waves = [(-0.16, 0.025, 0.06), (-0.025, 0.008, -0.07), (0, 0.01, 0.6), (0.028, 0.009, -0.14),
             (0.26, 0.05, 0.15)]
    return np.sum([height * np.exp(-0.5 * ((after_s - at_s) / width_s) ** 2).sum(1)
                   for at_s, width_s, height in waves], 0)
