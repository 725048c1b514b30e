# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Sounds that are no heart: to mix into recordings, and to learn "no heart" from.

Speech, music and effects are what some Debian packages ship. The "check" part shares no speaker,
no composer and no recording with the "train" part.
"""

import functools
import subprocess

import numpy as np
import soundfile
from scipy import signal

from harness import channel, core, data
from harness.chance import Random, decibels, log_uniform, rms
from harness.core import RATE

PACKAGES = {
    ("speech", "train"): ["asterisk-core-sounds-en-wav"],
    ("speech", "check"): ["asterisk-core-sounds-fr-wav"],
    ("music", "train"): ["asterisk-moh-opsound-wav", "supertux-data", "neverball-data",
                         "xmoto-data", "extremetuxracer-data", "drascula-music", "asc-music",
                         "noiz2sa-data", "torus-trooper-data", "tumiki-fighters-data",
                         "gunroar-data", "parsec47-data", "titanion-data"],
    ("music", "check"): ["frozen-bubble-data", "fretsonfire-songs-sectoid",
                         "fretsonfire-songs-muldjord"],
}
MADE = ("noise", "hum", "breath", "rubbing", "knocks", "handling")  # these need no recordings
KINDS = (*MADE, "speech", "music", "lung", "everyday", "effects", "ticking", "room", "ecg")
EXCERPT_S = {"train": 120, "check": 40}


def _excerpt(path: str, seconds: int) -> np.ndarray:
    with soundfile.SoundFile(path) as sound:
        sound.seek(max(sound.frames - seconds * sound.samplerate, 0) // 2)
        audio = sound.read(seconds * sound.samplerate, "float32", always_2d=True).mean(axis=1)
        audio = signal.resample_poly(audio, RATE, sound.samplerate)
    return audio / rms(audio)


def _packaged(kind: str, part: str) -> np.ndarray:
    cache = core.BUILD / "train" / f"{kind}-{part}.npy"
    if not cache.exists():
        packages = PACKAGES["music" if kind == "effects" else kind, part]
        files = subprocess.check_output(["dpkg", "-L", *packages], text=True)
        shortest_s, longest_s = {"speech": (1.5, np.inf), "music": (30, np.inf),
                                 "effects": (0.05, 30)}[kind]
        paths = [p for p in sorted(files.splitlines()) if p.endswith((".wav", ".ogg", ".mp3"))
                 and "silence" not in p and "heart" not in p
                 and shortest_s < soundfile.info(p).duration <= longest_s]
        cache.parent.mkdir(parents=True, exist_ok=True)
        excerpts = [_excerpt(p, 4 if kind == "effects" else EXCERPT_S[part]) for p in paths]
        np.save(cache, np.concatenate(excerpts).astype(np.float32))
    return np.load(cache)


@functools.lru_cache(maxsize=None)
def _recorded(kind: str, part: str) -> np.ndarray:
    """All the recordings of a kind, end to end."""
    if kind == "lung":
        lungs = [r for r in data.recordings("manikin/train") if r.facts["organ"] == "lung"]
        clips = [r.audio() for i, r in enumerate(lungs) if (i % 4 == 3) == (part == "check")]
    elif kind == "everyday":
        clips = [np.trim_zeros(r.audio(), "b") for r in data.everyday(part)]
    else:
        return _packaged(kind, part)
    return np.concatenate([x / rms(x) for x in clips if len(x)])


@functools.lru_cache(maxsize=None)
def _ecgs(part: str) -> list[np.ndarray]:
    return [signal.resample_poly(r.audio(), 2, 1, padtype="line") for r in data.ecgs(part)]


@functools.lru_cache(maxsize=None)
def _noises() -> np.ndarray:
    """Noise of many colours: any slope, between any two edges."""
    rng = np.random.default_rng(1)
    hz = np.fft.rfftfreq(1 << 17, 1 / RATE) + 1
    rows = []
    for _ in range(128):
        low = log_uniform(rng, 3, 300)
        high = low * log_uniform(rng, 2, 100)
        shape = hz ** rng.uniform(-1.2, 0.1) / (1 + (low / hz) ** 3) / (1 + (hz / high) ** 3)
        if rng.random() < 0.25:  # a resonance, whose ringing comes and goes like a sound
            shape *= 1 + 10 / (1 + (np.log(hz / log_uniform(rng, 25, 120)) / 0.12) ** 2)
        noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(1 << 17)) * shape)
        rows.append(noise / rms(noise))
    rows += list(rng.standard_normal((12, 1 << 17)))
    return np.array(rows, np.float32)


def coloured(rng: Random, length: int) -> np.ndarray:
    """Steady noise of any colour, up to a minute of it."""
    row = _noises()[rng.integers(len(_noises()))]
    start = rng.integers(len(row) - length)
    return row[start:start + length].copy()


def murmur(rng: Random, length: int) -> np.ndarray:
    """The hiss or rumble of a murmur, before its shape in time."""
    low_hz = 10 * int(log_uniform(rng, 4, 25))
    audio = signal.sosfilt(channel.butterworth(2, "band", low_hz, min(3 * low_hz, 900)),
                           coloured(rng, length))
    return audio / rms(audio)


def _hum(rng: Random, length: int) -> np.ndarray:
    hz = rng.choice([50, 60, log_uniform(rng, 25, 400)]) * rng.uniform(0.995, 1.005)
    angle = np.arange(length, dtype=np.float32) * np.float32(2 * np.pi * hz / RATE)
    harmonics = [k for k in range(2, 8) if k * hz < 900 and rng.random() < 0.5]
    return np.sin(angle) + sum(decibels(rng, -30, 0) * np.sin(k * angle + rng.uniform(0, 6))
                               for k in harmonics)


def _breath(rng: Random, length: int) -> np.ndarray:
    hz = log_uniform(rng, 0.15, 0.9)
    flow = np.sin(2 * np.pi * hz / RATE * np.arange(length, dtype=np.float32) + rng.uniform(0, 6))
    swell = np.where(flow > 0, flow, -flow * rng.random()) ** rng.uniform(0.7, 3)
    return coloured(rng, length) * (swell + decibels(rng, -40, -10))


def _bursts(rng: Random, length: int, shortest_s: float, longest_s: float) -> np.ndarray:
    swell = np.zeros(length, np.float32)
    for _ in range(1 + rng.poisson(length / RATE * log_uniform(rng, 0.1, 2.5))):
        span = int(RATE * log_uniform(rng, shortest_s, longest_s))
        part = swell[rng.integers(length):][:span]
        shape = np.hanning(span) if longest_s > 0.5 else np.exp(np.linspace(0, -6, span))
        part += decibels(rng, -20, 0) * shape[:len(part)]
    return coloured(rng, length) * (swell + decibels(rng, -60, -25))


def _handling(rng: Random, length: int) -> np.ndarray:
    """Fingers on a phone or a chest piece: thuds as low as a heart's, in no rhythm."""
    audio = coloured(rng, length) * decibels(rng, -55, -20)
    hz, decay_s = log_uniform(rng, 25, 200), log_uniform(rng, 0.006, 0.04)
    t = np.arange(int(8 * decay_s * RATE)) / RATE
    for _ in range(1 + rng.poisson(length / RATE * log_uniform(rng, 0.4, 4))):
        thud = np.sin(2 * np.pi * hz * rng.uniform(0.7, 1.4) * t) * np.exp(-t / decay_s)
        part = audio[rng.integers(length):][:len(t)]
        part += decibels(rng, -18, 0) * thud[:len(part)]
    return audio + decibels(rng, -40, -5) * _bursts(rng, length, 0.1, 1.2)


def _played(rng: Random, source: np.ndarray, length: int, speed: float) -> np.ndarray:
    span = int(length * speed) + 2
    source = np.resize(source, span + 1) if len(source) <= span else source
    start = rng.integers(len(source) - span)
    return np.interp(np.arange(length) * speed, np.arange(span), source[start:start + span])


def _scattered(rng: Random, length: int, kind: str, part: str) -> np.ndarray:
    """Pieces of recordings with pauses between them."""
    audio = np.zeros(length)
    at, pause_s = int(rng.integers(min(RATE, length) // 2)), log_uniform(rng, 0.1, 1.5)
    speed = log_uniform(rng, 0.45, 1.2)
    while at < length:
        span = min(int(RATE * log_uniform(rng, 0.15, 2.5)), length - at)
        fade = np.minimum(np.minimum(np.arange(span) / 20, np.arange(span, 0, -1) / 150), 1)
        audio[at:at + span] = (_played(rng, _recorded(kind, part), span, speed) * fade
                               * decibels(rng, -12, 0))
        at += span + int(RATE * rng.exponential(pause_s))
    return audio


def _ticking(rng: Random, length: int, part: str) -> np.ndarray:
    """A clock, a drip or a machine: as regular as a heart, but higher."""
    period = int(RATE * log_uniform(rng, 0.2, 1.3))
    source = _recorded(rng.choice(["everyday", "effects"]), part)
    t = np.arange(period) / RATE
    tick, tock = (_played(rng, source, period, 1.0) * np.exp(-t / log_uniform(rng, 0.004, 0.06))
                  for _ in range(2))
    cycle = np.r_[tick / rms(tick), tock / rms(tock)] if rng.random() < 0.4 else tick
    audio = signal.sosfilt(channel.butterworth(2, "highpass", 50 * int(rng.integers(5, 13))),
                           np.resize(cycle, length + period)[rng.integers(period):][:length])
    return audio / rms(audio) + decibels(rng, -45, -5) * coloured(rng, length)


def _room(rng: Random, length: int, part: str) -> np.ndarray:
    """What a phone hears when it is not on a chest."""
    audio = np.zeros(length)
    for kind, chance in (("speech", 0.6), ("everyday", 0.35), ("effects", 0.35)):
        if rng.random() < chance:
            audio += decibels(rng, -12, 0) * _scattered(rng, length, kind, part)
    audio = channel.room(rng, audio, 0.9) + decibels(rng, -45, -10) * coloured(rng, length)
    if rng.random() < 0.5:
        audio += rms(audio) * decibels(rng, -12, 12) * make(rng, "handling", length)
    return audio


def make(rng: Random, kind: str, length: int, part: str = "train") -> np.ndarray:
    """`length` samples of one of KINDS, with unit power."""
    if kind in ("speech", "music", "lung", "everyday", "effects"):
        slowest = 0.7 if kind in ("music", "lung") else 0.45
        speed = 1.0 if part == "check" else log_uniform(rng, slowest, 1.4)
        audio = _played(rng, _recorded(kind, part), length, speed)
    elif kind == "ecg":
        ecg = _ecgs(part)[rng.integers(len(_ecgs(part)))]
        speed = 1.0 if part == "check" else log_uniform(rng, 0.75, 1.5)
        audio = _played(rng, ecg - ecg.mean(), length, speed) * rng.choice([-1, 1])
    elif kind in ("ticking", "room"):
        audio = (_ticking if kind == "ticking" else _room)(rng, length, part)
    elif kind == "rubbing":
        audio = _bursts(rng, length, 0.1, 1.2)
    elif kind == "knocks":
        audio = _bursts(rng, length, 0.01, 0.3)
    else:
        maker = {"noise": coloured, "hum": _hum, "breath": _breath, "handling": _handling}[kind]
        audio = maker(rng, length)
    return (audio / rms(audio)).astype(np.float32)
