# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Clips whose findings are known, and whether an analysis names just those."""

import csv
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from harness import core, data
from harness.analyze import MURMURS, Found
from harness.features.case import FINDINGS, SHAPES, UNKNOWN, Case

NO_BEATS = np.zeros((0, 5))

# What each of the simulator's presets holds. No finding is a rub, so that one is left out.
PRESETS = {
    **dict.fromkeys(("normal-adult", "normal-child", "tachycardia", "bradycardia", "single-s2",
                     "physiological-split", "wide-split", "fixed-split", "paradoxical-split",
                     "atrial-fibrillation", "extra-beats", "noisy-ward", "published-chirps"), ""),
    "split-s1": "s1_split", "s3": "s3", "s4": "s4", "s3-s4": "s3 s4", "mid-systolic-click": "click",
    "mitral-valve-prolapse": "click systolic:late",
    **dict.fromkeys(("mitral-regurgitation", "tricuspid-regurgitation", "ventricular-septal-defect",
                     "mitral-tricuspid-regurgitation"), "systolic:holo"),
    "aortic-regurgitation": "diastolic:early",
    **dict.fromkeys(("mitral-aortic-regurgitation", "tricuspid-aortic-regurgitation",
                     "mitral-tricuspid-aortic-regurgitation"), "systolic:holo diastolic:early"),
    **dict.fromkeys(("aortic-stenosis", "innocent-murmur", "atrial-septal-defect"),
                    "systolic:diamond"),
    "mitral-stenosis": "snap diastolic", "pulmonary-stenosis": "click systolic:diamond",
    "continuous-murmur": "systolic diastolic"}


def described(audio: np.ndarray, source: str, findings: str) -> Case:
    """`findings` is such as "click systolic:diamond diastolic:early"."""
    parts = dict(finding.partition(":")[::2] for finding in findings.split())
    return Case(audio, NO_BEATS, source, dict.fromkeys(parts, 1), manners={
        name: ("", word) if word in SHAPES else (word, "") for name, word in parts.items()})


def shared_clips() -> list[Case]:
    """The clips of cases/findings, beside the data; none if they are absent."""
    folder = data.DATA.parent / "cases" / "findings"
    if not folder.is_dir():
        return []
    cases = []
    with (folder / "index.csv").open(newline="") as table:
        for row in csv.DictReader(table):
            audio, rate_hz = soundfile.read(next(folder.glob(f"{row['record']}.*")))
            cases.append(described(signal.resample_poly(audio, core.RATE, rate_hz), row["record"],
                                   row["findings"]))
    return cases


def simulator_preset(name: str) -> Case:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "patient.wav")
        subprocess.run([str(core.BUILD / "auscult"), "synth", "-o", str(path), "--seconds", "15",
                        f"preset={name}"], check=True, capture_output=True)
        audio, rate_hz = soundfile.read(path)
    return described(signal.resample_poly(audio, core.RATE, rate_hz), name, PRESETS[name])


def simulator_presets() -> dict[str, Case]:
    return {name: simulator_preset(name) for name in PRESETS}


def faults(case: Case, found: Found, manners: bool = True) -> list[str]:
    """What is missed, invented or misdescribed. A murmur is described rightly by its timing, or by
    its shape if it is a diamond or has no known timing."""
    if found.summary["s3"] is None:
        return ["not described"]
    heard = found.heard()
    wrong = [f"{'invented' if name in heard else 'missed'} {name}" for name in FINDINGS
             if case.has(name) not in (UNKNOWN, int(name in heard))]
    for name in MURMURS if manners else ():
        time, shape = case.manners.get(name, ("", ""))
        murmur = found.summary["murmur"][name]
        if name in heard and (time or shape) and not (
                murmur["shape"] == shape if shape == "diamond" or not time
                else murmur["timing"].startswith(time)):
            wrong.append(f"{name} {time} {shape} as {murmur['timing']} {murmur['shape']}")
    return wrong


def is_right(case: Case, found: Found, manners: bool = True) -> bool:
    return not faults(case, found, manners)
