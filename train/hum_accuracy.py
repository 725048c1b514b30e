# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""How much hum is removed from real recordings, and how often those without any are touched."""

import ctypes

import numpy as np

from harness import core, data

HARMONICS = (1, 0.3, 0.5, 0.1, 0.2, 0, 0.1)
SETTLED = 3 * core.RATE


def remove_hum(samples: np.ndarray) -> np.ndarray:
    out = core.samples(samples).copy()
    remover = ctypes.c_void_p(core.call("aus_hum_new", float(core.RATE), returns=ctypes.c_void_p))
    core.call("aus_hum_process", remover, out, out, len(out))
    core.call("aus_hum_free", remover)
    return out


def ratio_db(samples: np.ndarray, reference: np.ndarray) -> float:
    return float(20 * np.log10(np.std(samples) / np.std(reference)))


def hum(count: int, random: np.random.Generator) -> np.ndarray:
    """Up to 0.2 Hz off 50 or 60 Hz, and drifting by up to 0.01 Hz a second; its RMS is 1."""
    time = np.arange(count) / core.RATE
    mains_hz = random.choice([50, 60]) + random.uniform(-0.2, 0.2)
    phase = 2 * np.pi * (mains_hz + random.uniform(-0.01, 0.01) * time / 2) * time
    buzz = sum(size * np.sin(n * phase + random.uniform(0, 2 * np.pi))
               for n, size in enumerate(HARMONICS, 1))
    return buzz / np.std(buzz)


def print_removal(sounds: list[np.ndarray]) -> None:
    print("| Hum beside the recording | Reduction, median | Worst tenth | Found after, median |")
    print("|---|---|---|---|")
    for level_db in (20, 0, -10, -20):
        random = np.random.default_rng(1)
        reductions, delays = [], []
        for sound in sounds:
            added = hum(len(sound), random) * np.std(sound) * 10 ** (level_db / 20)
            noisy = core.samples(sound + added)
            out = remove_hum(noisy)
            reductions.append(ratio_db(added[SETTLED:], (out - sound)[SETTLED:]))
            delays.append(np.argmax(np.append(out != noisy, True)) / core.RATE)
        print(f"| {level_db:+} dB | {np.median(reductions):.0f} dB | "
              f"{np.quantile(reductions, 0.1):.0f} dB | {np.median(delays):.1f} s |")


def print_untouched(folder: str, sounds: list[np.ndarray]) -> None:
    changes = [(remove_hum(sound) - sound, sound) for sound in sounds]
    touched = sorted(ratio_db(change, sound) for change, sound in changes if change.any())
    print(f"{folder}: {len(sounds) - len(touched)} of {len(sounds)} pass to the bit; the others "
          f"lose what lies at {', '.join(f'{db:.0f}' for db in touched) or 'no'} dB")


def main() -> None:
    sets = {folder: [recording.audio() for recording in data.recordings(folder)]
            for folder in ("circor/check", "cinc2016/check")}
    print_removal(sets["circor/check"])
    for folder, sounds in sets.items():
        print_untouched(folder, sounds)


if __name__ == "__main__":
    main()
