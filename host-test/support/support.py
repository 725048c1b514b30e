# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What the pytest modules share: paths, running the command, and reading what it wrote."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any, Optional

import numpy as np
import pytest
import soundfile

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AUSCULT_BUILD", ROOT / "build"))
DATA = Path(os.environ.get("AUSCULT_DATA", ROOT.parent / "shared" / "data"))
COMMAND = BUILD / "auscult"
COMMANDS = sorted(path.stem for path in (ROOT / "host" / "commands").glob("*.c"))
BUNDLE = BUILD / "lv2" / "auscult.lv2"
LADSPA = BUILD / "ladspa" / "auscult.so"

# For other people's hosts: our bundle first, then the system's for the LV2 specifications.
HOST_ENV = {"LV2_PATH": f"{BUNDLE.parent}:/usr/lib/lv2", "LADSPA_PATH": str(LADSPA.parent)}

TIMEOUT_S = 300


def run(*words: object, status: Optional[int] = 0, env: Optional[dict[str, str]] = None,
        **options: Any) -> "subprocess.CompletedProcess[str]":
    """Runs a program, with `env` added, and asserts its exit status unless that is None."""
    options.setdefault("timeout", TIMEOUT_S)
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                          errors="replace", env={**os.environ, **(env or {})}, **options)
    assert status in (None, done.returncode), f"exit status {done.returncode}\n{done.stderr}"
    return done


def auscult(*words: object, **options: Any) -> "subprocess.CompletedProcess[str]":
    """Runs the built command, with the options of run()."""
    return run(COMMAND, *words, **options)


def data_folder(name: str) -> Path:
    """A folder of real recordings, such as "circor/check". Skips the test if it is absent."""
    if not (DATA / name).is_dir():
        pytest.skip(f"no recordings in {DATA / name}; point DATA= at the data sets")
    return DATA / name


def need_program(name: str) -> str:
    """The program's path. Skips the test if it is not installed."""
    path = shutil.which(name)
    if path is None:
        pytest.skip(f"{name} is not installed")
    return str(path)


def read_audio(path: Path) -> tuple[np.ndarray, int]:
    """The samples and their rate."""
    return soundfile.read(path, dtype="float32")


def write_audio(path: Path, samples: np.ndarray, rate_hz: int, subtype: str = "FLOAT") -> Path:
    soundfile.write(path, samples, rate_hz, subtype)
    return path


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


def column(rows: list[dict[str, str]], name: str) -> np.ndarray:
    """A column of read_csv() as numbers, with NaN for an empty cell."""
    return np.array([float(row[name] or "nan") for row in rows])


def patient(path: Path, *settings: str, seconds: float = 12, rate_hz: int = 8000) -> Path:
    """Records a simulated patient, whose true labels and beats then lie beside it."""
    auscult("synth", "-o", path, "--seconds", seconds, "--sample-rate", rate_hz, *settings)
    return path


def summarize(*words: object, **options: Any) -> dict[str, Any]:
    """The summary that `analyze --json` prints for one recording. Each of its warnings must also
    have reached the terminal."""
    done = auscult("analyze", "--json", *words, **options)
    summary = json.loads(done.stdout)
    assert all(warning in done.stderr for warning in summary["warnings"])
    return summary
