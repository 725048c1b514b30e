# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Counts xruns at 128 frames: `auscult live`, and the same plugins in jalv, beside empty clients.

An xrun is the whole server's, so each gets a server of its own, and all run at the same time to
meet the same load."""

import argparse
import contextlib
import functools
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable

from jack_server import Server, jackd
from support import COMMAND, auscult, need_program

PERIOD = 128
SETTLING_S = 3
PLUGINS = "heart filter envelope split features gate aid".split()
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def start_empty(server: Server, folder: Path, count: int = 1) -> None:
    for number in range(count):
        server.start(need_program("jack_thru"), f"empty{number}", **QUIET)
        server.wait_for_port(f"empty{number}:output_1")
        if number > 0:
            server.connect(f"empty{number - 1}:output_1", f"empty{number}:input_1")


def start_live(server: Server, folder: Path) -> None:
    auscult("synth", "-o", folder / "patient.wav", "--seconds", 30)
    server.start(COMMAND, "live", "--play", folder / "patient.wav", "--loop", "--record",
                 folder / "take.wav", **QUIET)
    server.wait_for_port("auscult:out")


def start_jalv(server: Server, folder: Path) -> None:
    for name in PLUGINS:
        server.start_jalv(folder / f"{name}.log", "jalv", "-n", name, f"urn:auscult:{name}",
                          stderr=QUIET["stderr"])
    for first, second in zip(PLUGINS, PLUGINS[1:]):
        server.connect(f"{first}:out", f"{second}:in")


CASES: dict[str, Callable[[Server, Path], None]] = {
    "One empty client (jack_thru)": start_empty,
    "auscult live, playing a file and recording": start_live,
    "Seven empty clients in series": functools.partial(start_empty, count=len(PLUGINS)),
    "The patient and the same six plugins, a jalv each": start_jalv,
}


def cpu_s(server: Server) -> float:
    """The time that its clients have had."""
    assert all(process.poll() is None for process in server.processes), "a program has ended"
    fields = [Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
              for process in server.processes[1:]]
    return sum(int(f[11]) + int(f[12]) for f in fields) / os.sysconf("SC_CLK_TCK")


def tally(server: Server, log: Path) -> tuple[int, int, float]:
    """The periods that a client missed, those that the server itself woke too late for, and the
    clients' processor time. jackd logs one line for each."""
    text = log.read_text()
    return (len(re.findall("ProcessGraphAsyncMaster: Process error", text)),
            len(re.findall("JackTimedDriver::Process XRun", text)), cpu_s(server))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600)
    seconds = parser.parse_args().seconds
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        running = {}
        for number, (title, start) in enumerate(CASES.items()):
            log = Path(folder) / f"{number}.log"
            running[title] = stack.enter_context(jackd(log, PERIOD, options=["--realtime"])), log
            start(running[title][0], Path(folder))
        time.sleep(SETTLING_S)
        before = {title: tally(*case) for title, case in running.items()}
        time.sleep(seconds)
        after = {title: tally(*case) for title, case in running.items()}
        refused = any("Cannot use real-time" in log.read_text() for _, log in running.values())
    print(f"{seconds:.0f} s at {PERIOD} frames; load average {os.getloadavg()[1]:.1f} on"
          f" {os.cpu_count()} processors; real-time priority {'refused' if refused else 'granted'}")
    print("\n| Client | Xruns, client late | Xruns, server late | Share of a core |")
    print("|---|--:|--:|--:|")
    for title in CASES:
        client, server, used_s = (b - a for a, b in zip(before[title], after[title]))
        print(f"| {title} | {client:,} | {server:,} | {used_s / seconds:.1%} |")


if __name__ == "__main__":
    main()
