# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What stands between a heart and the meter: noise, other stethoscopes and phones, and the bands
of the filter plugin."""

import numpy as np
from scipy import signal

from harness.core import RATE
from harness.features.additions import Random, band_noise, log_uniform, shaped, sounds

BUTTERWORTH_BANDS = {"heart": (25, 400), "bell": (20, 200), "diaphragm": (100, 500),
                     "extended": (20, 990)}
BANDS = (*BUTTERWORTH_BANDS, "wavelet", "linear")


def through_band(audio: np.ndarray, band: str) -> np.ndarray:
    if band in BUTTERWORTH_BANDS:
        return signal.sosfilt(signal.butter(4, BUTTERWORTH_BANDS[band], "bandpass", fs=RATE,
                                            output="sos"), audio)
    return shaped(audio, 5, 172 if band == "wavelet" else 205, 16)


def stethoscope(rng: Random, audio: np.ndarray) -> np.ndarray:
    """A random pass band, and sometimes a resonance or overload."""
    audio = shaped(audio, log_uniform(rng, 10, 130), log_uniform(rng, 150, 1500), rng.uniform(1, 3))
    if rng.random() < 0.4:
        ring = signal.iirpeak(log_uniform(rng, 40, 500), rng.uniform(1, 6), RATE)
        audio = audio + rng.uniform(1, 5) * signal.lfilter(*ring, audio)
    if rng.random() < 0.2:
        limit = np.quantile(np.abs(audio), 0.998) * rng.uniform(0.3, 1) + 1e-12
        audio = np.tanh(audio / limit) if rng.random() < 0.5 else audio.clip(-limit, limit)
    return audio


def smeared(rng: Random, audio: np.ndarray) -> np.ndarray:
    """With a room's tail after each sound and a lossy codec's echo before it."""
    time_s = np.arange(-400, 401) / RATE
    before, after = log_uniform(rng, 0.002, 0.012), log_uniform(rng, 0.005, 0.04)
    smear = rng.standard_normal(len(time_s)) * np.exp(np.minimum(time_s / before, -time_s / after))
    smear *= log_uniform(rng, 0.02, 0.5) / np.linalg.norm(smear)
    return audio + signal.oaconvolve(audio, smear, "same")


def noise(rng: Random, count: int) -> np.ndarray:
    """Hiss, rumble, hum, breaths or knocks, with a mean square of 1."""
    time_s = np.arange(count) / RATE
    kind = rng.choice(("white", "band", "hum", "breath", "knocks"), p=(0.2, 0.3, 0.12, 0.26, 0.12))
    if kind == "white":
        made = rng.standard_normal(count)
    elif kind == "band":
        made = band_noise(rng, count, log_uniform(rng, 5, 100), log_uniform(rng, 60, 800))
    elif kind == "hum":
        hz = rng.choice((50, 60))
        made = sum(rng.random() / k * np.sin(2 * np.pi * k * hz * time_s + k) for k in range(1, 7))
    elif kind == "breath":
        breath = np.sin(2 * np.pi * (time_s * rng.uniform(0.15, 0.6) + rng.random()))
        made = (band_noise(rng, count, log_uniform(rng, 60, 250), log_uniform(rng, 250, 800))
                * np.maximum(breath, -rng.random() * breath) ** rng.uniform(1, 3))
    else:
        starts_s = rng.uniform(0, time_s[-1], 1 + int(time_s[-1] * rng.uniform(0.3, 2)))
        made = sounds(rng, count, starts_s, log_uniform(rng, 30, 400), rng.uniform(0.02, 0.2))
    return made / (made.std() + 1e-12)


def cleaned(rng: Random, audio: np.ndarray, beats: np.ndarray, keep_systole: bool) -> np.ndarray:
    """A recording as an editor of teaching clips leaves it: the gaps turned down or cut out."""
    kept = np.zeros(len(audio))
    margin = int(rng.integers(10, 50))
    for s1, s1_end, s2, s2_end, _ in np.rint(beats * RATE).astype(int):
        kept[max(s1 - margin, 0):(s2 if keep_systole else s1_end) + margin] = 1
        kept[s2 - margin:s2_end + margin] = 1
    fade = signal.windows.hann(41)
    floor = rng.choice((0, 0.01, 0.1))
    return audio * (floor + (1 - floor) * np.convolve(kept, fade / fade.sum(), "same"))
