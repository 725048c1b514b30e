# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""What stands between a heart and the product: stethoscopes, phones, rooms, coders and the bands
of the filter plugin. Each function takes audio at 2 kHz and returns as many samples."""

import functools
import io

import numpy as np
import soundfile
from scipy import ndimage, signal

from harness.chance import Random, decibels, log_uniform, rms
from harness.core import RATE

BUTTERWORTH_BANDS = {"heart": (25, 400), "bell": (20, 200), "diaphragm": (100, 500),
                     "extended": (20, 950)}
LINEAR_BANDS = {"wavelet": 172, "linear": 200}
BANDS = (*BUTTERWORTH_BANDS, *LINEAR_BANDS)
HOP = 20  # samples between two values of a gain that moves


@functools.lru_cache(maxsize=None)
def butterworth(order: int, kind: str, *edges_hz: int) -> np.ndarray:
    """Sections for `signal.sosfilt`. Designing them costs more than using them."""
    return signal.butter(order, np.squeeze(edges_hz), kind, fs=RATE, output="sos")


def through_band(audio: np.ndarray, band: str) -> np.ndarray:
    """As the filter plugin passes it, in one of BANDS."""
    if band in BUTTERWORTH_BANDS:
        return signal.sosfilt(butterworth(4, "band", *BUTTERWORTH_BANDS[band]), audio)
    return np.convolve(audio, signal.firwin(101, LINEAR_BANDS[band], fs=RATE), "same")


def _peak(hz: float, gain: float, q: float) -> np.ndarray:
    w = 2 * np.pi * hz / RATE
    alpha, a = np.sin(w) / (2 * q), np.sqrt(gain)
    section = [1 + alpha * a, -2 * np.cos(w), 1 - alpha * a,
               1 + alpha / a, -2 * np.cos(w), 1 - alpha / a]
    return np.array([section]) / section[3]


def response(rng: Random) -> np.ndarray:
    """The sections of an imagined stethoscope: three peaks or dips, and often an edge or two."""
    sections = [_peak(log_uniform(rng, 20, 700), decibels(rng, -14, 14), log_uniform(rng, 0.3, 2.5))
                for _ in range(3)]
    for kind, low, high in (("highpass", 3, 34), ("lowpass", 18, 160)):
        if rng.random() < 0.45:
            edge_hz = 5 * round(log_uniform(rng, low, high))
            sections.append(butterworth(int(rng.integers(1, 5)), kind, edge_hz))
    return np.concatenate(sections)


def stethoscope(rng: Random, audio: np.ndarray) -> np.ndarray:
    return signal.sosfilt(response(rng), audio)


def ringing(rng: Random, audio: np.ndarray) -> tuple[np.ndarray, int]:
    """Through a chest piece that draws each sound out. Also gives the delay of the energy, in
    samples."""
    hz, decay_s = log_uniform(rng, 26, 130), log_uniform(rng, 0.015, 0.07)
    t = np.arange(int(5 * decay_s * RATE)) / RATE
    ring = np.sin(2 * np.pi * hz * t) * np.exp(-t / decay_s)
    if rng.random() < 0.5:
        ring += (decibels(rng, -12, 6) * np.sin(2 * np.pi * hz * rng.uniform(1.2, 3) * t)
                 * np.exp(-t / decay_s * rng.uniform(1, 2)))
    rung = signal.oaconvolve(audio, ring.astype(np.float32))[:len(audio)]
    dry = decibels(rng, -30, -3)
    return rung * (rms(audio) / rms(rung)) + dry * audio, int(decay_s / 2 * RATE / (1 + dry))


def room(rng: Random, audio: np.ndarray, longest_s: float = 0.25) -> np.ndarray:
    """As a loudspeaker in a room, or a long tube, would give it."""
    length = int(rng.uniform(0.04, longest_s) * RATE)
    tail = rng.standard_normal(length) * np.exp(np.linspace(0, -6, length))
    echoes = np.r_[1, tail * decibels(rng, -12, 3) / np.linalg.norm(tail)]
    return signal.oaconvolve(audio, echoes.astype(np.float32))[:len(audio)]


def _levels(audio: np.ndarray) -> np.ndarray:
    return np.maximum.reduceat(np.abs(audio), np.arange(0, len(audio), HOP)) + 1e-9 * rms(audio)


def _with_gains(audio: np.ndarray, gains: np.ndarray) -> np.ndarray:
    return audio * ndimage.uniform_filter1d(np.repeat(gains, HOP)[:len(audio)], HOP)


def _held(levels: np.ndarray, release_s: float) -> np.ndarray:
    """The logarithm of a peak meter that falls by a neper in `release_s`."""
    fall = np.arange(len(levels)) * HOP / RATE / release_s
    return np.maximum.accumulate(np.log(levels) + fall) - fall


def automatic_gain(rng: Random, audio: np.ndarray) -> np.ndarray:
    """Turns each sound down as it comes, and the gap after it up."""
    held = _held(_levels(audio), log_uniform(rng, 0.06, 1.5))
    held = np.maximum(held - np.quantile(held, 0.95), -rng.uniform(1.5, 4))
    return _with_gains(audio, np.exp(-rng.uniform(0.4, 1) * held))


def noise_gate(rng: Random, audio: np.ndarray) -> np.ndarray:
    """Turns down whatever is quiet, as far as digital silence."""
    held = _held(_levels(audio), log_uniform(rng, 0.005, 0.05))
    below = np.minimum(held - np.quantile(held, rng.uniform(0.4, 0.75)), 0)
    gains = np.exp(log_uniform(rng, 1, 12) * below)
    return _with_gains(audio, np.maximum(gains * (gains > 1e-3), rng.choice([0, 0.01, 0.1])))


def noise_suppression(rng: Random, audio: np.ndarray) -> np.ndarray:
    """Spectral subtraction, which leaves chirps where the noise was."""
    hop = int(rng.choice([16, 32, 64]))
    window = np.sin(np.pi * (np.arange(2 * hop) + 0.5) / (2 * hop))
    halves = np.pad(audio, (hop, hop + -len(audio) % hop)).reshape(-1, hop)
    spectra = np.fft.rfft(np.hstack([halves[:-1], halves[1:]]) * window)
    sizes = np.abs(spectra) + 1e-20
    floor = np.median(sizes[::3], axis=0) * rng.uniform(0.8, 2.5)
    frames = np.fft.irfft(spectra * np.maximum(1 - floor / sizes, decibels(rng, -50, -12))) * window
    return (frames[:-1, hop:] + frames[1:, :hop]).ravel()[:len(audio)]


def lossy(audio: np.ndarray) -> np.ndarray:
    """Vorbis, told a higher rate so that its blocks smear more than any phone's do."""
    coded = io.BytesIO()
    soundfile.write(coded, audio / (np.abs(audio).max() + 1e-12) / 2, 8000, format="OGG")
    coded.seek(0)
    return soundfile.read(coded, dtype="float32")[0]


def phone(rng: Random, audio: np.ndarray) -> np.ndarray:
    """A microphone with little bass and its own hiss, and the processing meant for speech."""
    edge_hz = 10 * round(log_uniform(rng, 4, 22))
    audio = signal.sosfilt(butterworth(int(rng.integers(1, 5)), "highpass", edge_hz), audio)
    audio += rms(audio) * decibels(rng, -40, -10) * rng.standard_normal(len(audio), np.float32)
    for stage, chance in ((noise_suppression, 0.4), (automatic_gain, 0.5), (noise_gate, 0.12)):
        if rng.random() < chance:
            audio = stage(rng, audio)
    return audio


def varying_pressure(rng: Random, audio: np.ndarray) -> np.ndarray:
    """The level wanders, as it does under a hand that holds the chest piece."""
    knots = rng.normal(0, 0.5, len(audio) // RATE + 2)
    return audio * np.exp(np.interp(np.arange(len(audio)) / RATE, range(len(knots)), knots))


def overload(rng: Random, audio: np.ndarray) -> np.ndarray:
    limit = rms(audio) * rng.uniform(0.7, 4)
    return limit * np.tanh(audio / limit) if rng.random() < 0.3 else audio.clip(-limit, limit)


def few_bits(rng: Random, audio: np.ndarray) -> np.ndarray:
    step = rms(audio) * log_uniform(rng, 0.05, 1)
    return np.round(audio / step) * step
