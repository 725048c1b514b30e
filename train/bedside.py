# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulator beside recordings of normal hearts: prints a table of the manual and draws
its picture. The constants in dsp/heart/bedside.c were adjusted until the train medians agreed."""

from itertools import islice
from typing import Any, Iterable

import numpy as np
from matplotlib.figure import Figure

from harness.core import ROOT
from harness.data import Recording, recordings
from harness.likeness import BAND_HZ, BEAT_POINTS, Likeness, likeness
from harness.simulate import simulate

PICTURE = ROOT / "docs" / "images" / "bedside.png"
EACH_STETHOSCOPE = 70
PATIENTS = 60
COLOURS = {"People": "#222222", "bedside=100": "#0072b2", "bedside=0": "#d55e00"}


def _measured(candidates: Iterable[Recording]) -> list[Likeness]:
    found = (likeness(recording.audio(), recording.labels()) for recording in candidates)
    return list(islice(filter(None, found), EACH_STETHOSCOPE))


def people(split: str) -> list[Likeness]:
    """Normal hearts from three stethoscopes, and one recording of each child."""
    children = {r.patient: r for r in recordings(f"circor/{split}")
                if r.facts["murmur"] == "absent"}
    adults = [r for r in recordings(f"cinc2016/{split}")
              if (r.facts["verdict"], r.facts["quality"]) == ("normal", "good")]
    groups = [_measured(children.values())] + [
        _measured(r for r in adults if r.facts["database"] == database) for database in "ae"]
    return [one for group in groups for one in group[:min(map(len, groups))]]


def simulated(bedside: float) -> list[Likeness]:
    patients = (simulate(25, seed=seed, rate=rate, bedside=bedside)
                for seed, rate in enumerate(np.linspace(65, 105, PATIENTS)))
    return list(filter(None, (likeness(patient.audio, patient.labels) for patient in patients)))


def quantile(group: list[Likeness], field: str, share: float = 0.5) -> Any:
    return np.quantile([getattr(one, field) for one in group], share, axis=0)


def print_table(groups: dict[str, list[Likeness]]) -> None:
    def row(title: str, values: Iterable[float], decimals: int = 1) -> None:
        print(f"| {title} | " + " | ".join(f"{value:.{decimals}f}" for value in values) + " |")

    print("| | " + " | ".join(groups) + " |\n" + "|---" * (len(groups) + 1) + "|")
    row("Recordings", map(len, groups.values()), 0)
    for title, field, decimals in (
            ("Diastole beside S1 and S2 (dB)", "gap_db", 1),
            ("A sound's level from beat to beat (deviation, dB)", "swing_db", 1),
            ("A sound's correlation with the next beat's", "sameness", 2),
            ("Swing of diastole's level at 200 to 280 Hz (dB)", "breath_db", 1)):
        row(title, (quantile(group, field) for group in groups.values()), decimals)
    row("Diastoles with a scrape (%)",
        (100 * float(np.mean([one.scrapes for one in group])) for group in groups.values()))
    for title, field in (("S1 and S2", "sounds_db"), ("diastole", "gaps_db")):
        wanted = quantile(next(iter(groups.values())), field)
        row(f"Spectrum of {title}: RMS distance from train (dB)",
            (np.sqrt(np.mean((quantile(group, field) - wanted) ** 2)) for group in groups.values()))


def draw(groups: dict[str, list[Likeness]]) -> None:
    figure = Figure(figsize=(11, 6.4), layout="constrained")
    axes = figure.subplot_mosaic([["sounds_db"] * 3 + ["gaps_db"] * 3,
                                  [name for name in groups for _ in range(2)]])
    for field, title in (("sounds_db", "Spectrum of S1 and S2"),
                         ("gaps_db", "Spectrum of diastole")):
        for name, group in groups.items():
            axes[field].semilogx(BAND_HZ, quantile(group, field), color=COLOURS[name], label=name)
        axes[field].fill_between(BAND_HZ, *(quantile(groups["People"], field, share)
                                            for share in (0.25, 0.75)), color="#dddddd")
        axes[field].set(title=title, xlabel="Hz", ylabel="dB in half an octave", ylim=(-62, 0))
        axes[field].set_xticks((30, 60, 120, 250, 500), ("30", "60", "120", "250", "500"))
        axes[field].minorticks_off()
    axes["sounds_db"].legend(frameon=False, loc="lower left")

    edges = np.cumsum((0, *BEAT_POINTS))
    for name, group in groups.items():
        axes[name].fill_between(range(edges[-1]), *(quantile(group, "beat_db", share)
                                                    for share in (0.25, 0.75)), color="#dddddd")
        axes[name].plot(quantile(group, "beat_db"), color=COLOURS[name])
        axes[name].set(title=f"Typical beat: {name}", ylabel="dB", ylim=(-40, 8))
        axes[name].set_xticks((edges[:-1] + edges[1:]) / 2, ("S1", "systole", "S2", "diastole"))
    figure.savefig(PICTURE, dpi=90, metadata={"Software": None})


def main() -> None:
    train, bedside, textbook = people("train"), simulated(100), simulated(0)
    print_table({"People, train": train, "People, check": people("check"),
                 "`bedside=100`": bedside, "`bedside=0`": textbook})
    draw(dict(zip(COLOURS, (train, bedside, textbook))))


if __name__ == "__main__":
    main()
