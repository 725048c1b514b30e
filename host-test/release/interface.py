# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints what users' scripts rely on beyond the ports, a fact a line, for interface.txt. It asks
the built command from outside, so it can describe an earlier release too:

    AUSCULT_BUILD=OLD/build python3 interface.py OLD
"""

import json
import re
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

from support import BUNDLE, ROOT, auscult, need_program, patient, run

Facts = Iterator[str]


def help_entries(*words: str) -> Iterator[tuple[str, str, str]]:
    """The section, the term and the explanation of each entry of a --help."""
    text = auscult(*words, "--help").stdout
    for section, body in re.findall(r"^(\w+).*:\n((?:  .*\n)+)", text, re.M):
        for term, rest in re.findall(r"^  (\S+(?: \S+)*)(.*(?:\n   .*)*)", body, re.M):
            yield section, term, " ".join(rest.split())


def option(term: str, explanation: str) -> Facts:
    parts = re.match(r"(?:(-\w), )?(--[\w-]+)(?: (\S+))?", term)
    assert parts, term
    letter, name, value = parts.groups()
    yield f"{name} {'takes a value' if value else 'is a flag'}"
    if letter:
        yield f"{name} is also {letter}"
    if value and re.fullmatch(r"[a-z\d-]+(\|[a-z\d-]+)+", value):
        yield from (f"{name} choice {choice}" for choice in value.split("|"))
    if default := re.search(r"Default: (\d+(?:\.\d+)?\b|\w+(?=\.))", explanation):
        yield f"{name} default {default[1]}"


def commands() -> Facts:
    for command in [term for section, term, _ in help_entries() if section == "Commands"]:
        yield f"auscult command {command}"
        for section, term, explanation in help_entries(command):
            if term.startswith("-"):
                yield from (f"{command} option {fact}" for fact in option(term, explanation))
            elif section in ("Kinds", "Features"):
                yield f"{command} word {term}"


def columns(name: str, table: str) -> Facts:
    for index, heading in enumerate(table.splitlines()[0].split(",")):
        yield f"{name} column {index} {heading}"


def keys(name: str, tree: dict[str, Any], path: str = "") -> Facts:
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from keys(name, value, f"{path}{key}.")
        else:
            yield f"{name} key {path}{key}"


def files(command: str, folder: Path) -> Facts:
    for path in sorted(folder.iterdir()):
        yield f"{command} writes {path.name}"
        if path.suffix == ".csv":
            yield from columns(f"{command} {path.name}", path.read_text())


def results(folder: Path) -> Facts:
    (folder / "synth").mkdir()
    recording = patient(folder / "synth/STEM.wav", "preset=fixed-split", rate_hz=2000)
    yield from files("synth", recording.parent)

    auscult("analyze", "--out", folder / "analyze", "--write", "all", recording)
    yield from files("analyze", folder / "analyze")
    summary = json.loads((folder / "analyze/STEM.json").read_text())
    yield from keys("analyze", summary)
    for key in ("detector", "edges", "feature_window"):
        yield f"analyze default {key} {summary[key]}"

    score = auscult("score", recording.with_suffix(".tsv"), folder / "analyze/STEM.tsv")
    yield from keys("score", json.loads(score.stdout))

    for section, plugin, _ in help_entries("run"):
        if section == "Plugins":
            meters = auscult("run", "-i", recording, "--meters", "-", "--interval", 1, plugin)
            yield from columns(f"run {plugin}", meters.stdout)


def clinic(folder: Path) -> Path:
    """Records eight patients in two groups, and returns their table."""
    folder.mkdir()
    rows = ["recording,group"]
    for index in range(8):
        patient(folder / f"p{index}.wav", f"rate={60 + 3 * index + 30 * (index % 2)}",
                f"seed={index + 1}", seconds=8, rate_hz=2000)
        rows.append(f"p{index},{'abnormal' if index % 2 else 'normal'}")
    (folder / "groups.csv").write_text("\n".join(rows) + "\n")
    return folder / "groups.csv"


def study(folder: Path) -> Facts:
    table = clinic(folder / "clinic")
    auscult("study", "--out", folder / "study", table.parent, table)
    yield from files("study", folder / "study")
    auscult("study", "--out", folder / "all", "--features", "all", table.parent, table)
    yield from columns("study all features.csv", (folder / "all/features.csv").read_text())


def presets() -> Facts:
    """Hosts store a preset's URI, and scripts ask for its label."""
    triples = run(need_program("sordi"), BUNDLE / "manifest.ttl").stdout
    for uri, label in re.findall(r'^<(\S+)> <\S+#label> (".*") \.$', triples, re.M):
        yield f"bundle preset {uri} {label}"


def make_targets(root: Path) -> Facts:
    for path in [root / "Makefile", *sorted(root.glob("mk/*.mk"))]:
        for target in re.findall(r"^([a-z\d-]+):.*## ", path.read_text(), re.M):
            yield f"make target {target}"


def facts(root: Path = ROOT) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        return [*commands(), *results(Path(folder)), *study(Path(folder)), *presets(),
                *make_targets(root)]


if __name__ == "__main__":
    print("\n".join(facts(*map(Path, sys.argv[1:]))))
