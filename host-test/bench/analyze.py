# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The speed of `auscult analyze` beside an earlier build, and its cost on long recordings."""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple, Optional

COMMAND = Path(os.environ["AUSCULT_BUILD"]) / "auscult"
RECORDINGS = Path(os.environ["AUSCULT_DATA"]) / "circor" / "check"
EVERYTHING = "tsv,beats,json"
LONG_RATE_HZ = 4000


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    memory_mb: float


def analyze(command: Path, kinds: str, *words: object) -> Cost:
    # GNU time stands between, because a child of Python's starts with Python's memory as its peak.
    with tempfile.TemporaryDirectory() as out:
        report = Path(out) / "time"
        done = subprocess.run(["time", "-o", report, "-f", "%e %U %S %M", command, "analyze",
                               "--quiet", "--out", out, "--write", kinds, *map(str, words)],
                              capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        wall_s, user_s, system_s, memory_kb = map(float, report.read_text().split())
    return Cost(wall_s, user_s + system_s, memory_kb / 1024)


def flac_seconds(path: Path) -> float:
    """From its STREAMINFO: 20 bits of rate, 8 of channels and depth, and 36 of length."""
    bits = int.from_bytes(path.read_bytes()[18:26], "big")
    return (bits & (2**36 - 1)) / (bits >> 44)


def speed(baseline: Optional[Path], rounds: int) -> None:
    """The builds take turns and keep their best rounds, so that a busy moment favours neither."""
    files = sorted(RECORDINGS.glob("*.flac"))
    if not files:
        print(f"Skipped analyze's speed: no recordings in {RECORDINGS}; point DATA= at them.")
        return
    seconds = sum(map(flac_seconds, files))
    commands = [COMMAND, baseline] if baseline else [COMMAND]
    print(f"analyze on circor/check ({len(files)} files, {seconds:.0f} s), in times real time")
    print(f"{'':30}{'by clock':>10}{'by CPU':>10}",
          "  0.1.0 by CPU   times as fast" * bool(baseline))
    for kinds, jobs in (("tsv", 1), ("tsv", 2), (EVERYTHING, 1)):
        costs = [[analyze(command, kinds, "-j", jobs, *files) for command in commands]
                 for _ in range(rounds)]
        by_clock = seconds / min(turn[0].wall_s for turn in costs)
        now, *then = (seconds / min(cost.cpu_s for cost in build) for build in zip(*costs))
        print(f"{f'--write {kinds} -j {jobs}':30}{by_clock:10.0f}{now:10.0f}",
              *(f"{old:14.0f}{now / old:16.2f}" for old in then), flush=True)


def length(all_minutes: list[int]) -> None:
    print(f"\nanalyze --write {EVERYTHING} on one recording at {LONG_RATE_HZ} Hz")
    print(f"{'minutes':>8}{'s of CPU':>10}{'s an hour':>11}{'MB at most':>12}")
    for minutes in all_minutes:
        with tempfile.TemporaryDirectory() as folder:
            recording = Path(folder) / "long.wav"
            subprocess.run([COMMAND, "synth", "-o", recording, f"--seconds={60 * minutes}",
                            f"--sample-rate={LONG_RATE_HZ}"], check=True, capture_output=True)
            cost = analyze(COMMAND, EVERYTHING, recording)
        print(f"{minutes:8}{cost.cpu_s:10.2f}{cost.cpu_s * 60 / minutes:11.2f}"
              f"{cost.memory_mb:12.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, help="the auscult command of release 0.1.0")
    parser.add_argument("--rounds", type=int, default=3, help="0 leaves the speed out")
    parser.add_argument("--minutes", type=int, nargs="*", default=[6, 60, 600])
    arguments = parser.parse_args()
    if arguments.rounds > 0:
        speed(arguments.baseline, arguments.rounds)
    length(arguments.minutes)


if __name__ == "__main__":
    main()
