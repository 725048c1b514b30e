# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Repeats the studies of Nourian-Zavareh et al. and of Lejkowski et al. with `auscult study`, on
normal against abnormal recordings of PhysioNet/CinC 2016, and prints the tables of
docs/how/accuracy.md."""

import csv
import statistics
import subprocess
from collections import Counter
from pathlib import Path
from typing import Iterable

from harness.core import BUILD
from harness.data import DATA, recordings

OUT = BUILD / "studies"
COHORTS = {"pooled": "database=a,b,e", "a": "database=a", "b": "database=b", "e": "database=e"}
WINDOWS = {"long": "6 s", "one-beat": "one beat"}

# Wilks' lambda as published; the jitters were not kept.
PUBLISHED = {"fundamental": "0.904", "time_centroid": "0.843", "sdnn": "0.812",
             "heart_rate": "0.795", "shimmer_relative": "0.788", "frequency_centroid": "0.784",
             "bandwidth": "0.770", "shimmer_absolute": "0.766", "jitter_absolute": "not kept",
             "jitter_relative": "not kept"}

Rows = list[dict[str, str]]


def run_study(folder: Path, features: str, window: str, *options: object) -> None:
    subprocess.run([BUILD / "auscult", "study", DATA / "cinc2016", OUT / "groups.csv", "--out",
                    folder, "--features", features, "--window", window, *map(str, options)],
                   check=True, stdout=subprocess.DEVNULL)


class Study:
    def __init__(self, features: str, window: str, cohort: str, where: str) -> None:
        self.folder = OUT / f"{features}-{window}-{cohort}"
        run_study(self.folder, features, window, "--where", where,
                  "--reuse", OUT / window / "features.csv")

    def table(self, name: str) -> Rows:
        with (self.folder / f"{name}.csv").open(newline="") as table:
            return list(csv.DictReader(table))

    def row(self, name: str, key: str) -> dict[str, str]:
        """The row whose first cell is `key`."""
        return next(row for row in self.table(name) if next(iter(row.values())) == key)

    def wilks_lambda(self) -> str:
        """The median over the draws in which a feature entered."""
        finals = {row["draw"]: float(row["wilks_lambda"]) for row in self.table("stepwise")}
        return f"{statistics.median(finals.values()):.3f}" if finals else "1"

    def classifier(self, name: str) -> str:
        row = self.row("classifiers", name)
        return f"{float(row['accuracy']):.0%}, {float(row['auroc']):.2f}"


def write_groups(path: Path) -> None:
    with path.open("w", newline="") as table:
        writer = csv.writer(table)
        writer.writerow(["record", "database", "verdict", "part"])
        for part in ("train", "check"):
            writer.writerows([each.name, each.facts["database"], each.facts["verdict"], part]
                             for each in recordings(f"cinc2016/{part}"))


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n{title}\n")
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |")


def print_cohorts(studies: dict[str, Study]) -> None:
    def sizes(study: Study) -> list[str]:
        counts = Counter(row["group"] for row in study.table("features"))
        poor = sum(row["reason"] == "poor" for row in study.table("left-out"))
        return [str(counts["normal"]), str(counts["abnormal"]), str(poor)]

    print_table("Recordings", ["Database", "Normal", "Abnormal", "Dropped as poor"],
                ([cohort, *sizes(study)] for cohort, study in studies.items()))
    rows = studies["pooled"].table("features")
    counts = Counter((Path(row["recording"]).name[0], row["group"]) for row in rows)
    right = sum(max(counts[database, "normal"], counts[database, "abnormal"]) for database in "abe")
    print(f"\nCalling each database's commoner verdict is {right / len(rows):.0%} right.")


def print_voice(studies: dict[str, Study]) -> None:
    def verdict(study: Study, feature: str) -> str:
        row = study.row("statistics", feature)
        return f"{float(row['t']):+.1f}, {float(row['kept']):.0%}"

    print_table("Ten features over 6 s: t, and the share of draws that kept it",
                ["Feature", "Published lambda", *studies],
                [[f"`{feature}`", published, *(verdict(each, feature) for each in studies.values())]
                 for feature, published in PUBLISHED.items()]
                + [["Final lambda", "0.766", *(each.wilks_lambda() for each in studies.values())]])


def print_spectral(studies: dict[tuple[str, str], dict[str, Study]]) -> None:
    def describe(study: Study) -> list[str]:
        ranked = study.table("statistics")
        threshold = study.row("classifiers", "threshold")
        return [ranked[0]["feature"], f"{float(ranked[0]['fisher']):.2f}",
                str([row["feature"] for row in ranked].index("c3") + 1),
                *(f"{float(threshold[key]):.0%}"
                  for key in ("sensitivity", "specificity", "ppv", "npv", "accuracy")),
                f"{float(threshold['auroc']):.2f}"]

    print_table("Twenty-seven features: a threshold on the best",
                ["Database", "Window", "Best", "Fisher", "Rank of c3", "Sensitivity", "Specificity",
                 "PPV", "NPV", "Accuracy", "AUROC"],
                ([cohort, words, *describe(studies["spectral", window][cohort])]
                 for cohort in COHORTS for window, words in WINDOWS.items()))


def main() -> None:
    OUT.mkdir(exist_ok=True)
    write_groups(OUT / "groups.csv")
    for window in WINDOWS:
        run_study(OUT / window, "published", window, "--min-quality", 0, "--draws", 1, "--jobs", 0)
    designs = [(features, window) for features in ("voice", "spectral") for window in WINDOWS]
    studies = {design: {cohort: Study(*design, cohort, where) for cohort, where in COHORTS.items()}
               for design in [*designs, ("published", "long")]}
    print_cohorts(studies["voice", "long"])
    print_voice(studies["voice", "long"])
    print_spectral(studies)
    print_table("The discriminant: accuracy, AUROC",
                ["Features", "Window", *COHORTS, "pooled, `check` only"],
                ([f"`{features}`", WINDOWS[window],
                  *(study.classifier("discriminant") for study in row.values()),
                  Study(features, window, "check", "part=check").classifier("discriminant")]
                 for (features, window), row in studies.items()))
    print(f"\nEach study's own tables and page are in {OUT}")


if __name__ == "__main__":
    main()
