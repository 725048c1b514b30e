# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""A private JACK server with the dummy driver, and the programs that are run against it."""

import contextlib
import errno
import itertools
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterator, Optional, Sequence

from support import HOST_ENV, need_program, run

PATIENCE_S = 90
RATE_HZ = 48000

# The server waits for a late client instead of going on without it, so a busy machine slows a
# test down and loses none of its samples. It gives up after ten times the timeout (ms).
PATIENT = ("--no-realtime", "--sync", "--timeout", "1000")


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def stop(process: "subprocess.Popen[Any]") -> None:
    if process.poll() is None:
        process.send_signal(signal.SIGTERM)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
    process.wait()


class Server:
    """Everything it starts is ended by close(), last first."""

    def __init__(self, env: dict[str, str], prefix: Sequence[str] = ()):
        self.env = {**HOST_ENV, "JACK_NO_START_SERVER": "1", **env}
        self.prefix = prefix
        self.processes: list["subprocess.Popen[str]"] = []

    def start(self, *words: object, **options: Any) -> "subprocess.Popen[str]":
        defaults: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE,
                                    "stderr": subprocess.PIPE, "text": True,
                                    "env": {**os.environ, **self.env}}
        self.processes.append(subprocess.Popen([*self.prefix, *map(str, words)],
                                               **{**defaults, **options}))
        return self.processes[-1]

    def start_jalv(self, log: Path, host: str, *words: object,
                   stderr: Optional[int] = None) -> "subprocess.Popen[str]":
        """Waits until it has joined, without asking the server: jack_link.py says why."""
        with log.open("w") as output:
            process = self.start("stdbuf", "-oL", need_program(host), *words, stdout=output,
                                 stderr=stderr)
        wait_for(lambda: "JACK Name" in log.read_text(), f"{host} to join the server")
        return process

    def run(self, *words: object, **options: Any) -> "subprocess.CompletedProcess[str]":
        return run(*self.prefix, *words, env=self.env, stdin=subprocess.DEVNULL,
                   **{"timeout": PATIENCE_S, **options})

    def wait_for_port(self, port: str) -> None:
        wait_for(lambda: port in self.run("jack_lsp", status=None).stdout.splitlines(), port)

    def connect(self, source: str, destination: str) -> None:
        """Tries until both clients are there and active."""
        link = (sys.executable, Path(__file__).with_name("jack_link.py"), source, destination)
        wait_for(lambda: self.run(*link, status=None).returncode == 0,
                 f"{source} and {destination}")

    def connections(self, port: str) -> list[str]:
        return self.run("jack_lsp", "-c", port).stdout.split()[1:]

    def close(self) -> None:
        while self.processes:
            stop(self.processes.pop())


@contextlib.contextmanager
def private_name() -> Iterator[str]:
    """The first that no other test holds. Not a random one: JACK has places for eight servers, and
    one that crashed gives up its place only to a server of the same name."""
    with socket.socket(socket.AF_UNIX) as claim:
        for number in itertools.count():
            name = f"auscult-test-{number}"
            try:
                claim.bind(f"\0{name}")
                break
            except OSError as error:
                if error.errno != errno.EADDRINUSE:
                    raise
        yield name


@contextlib.contextmanager
def jackd(log: Path, period: int = 1024, captures: int = 2, playbacks: int = 2,
          options: Sequence[str] = PATIENT) -> Iterator[Server]:
    """`processes[0]` of the server is jackd itself."""
    with private_name() as name, log.open("w") as output, contextlib.closing(
            Server({"JACK_DEFAULT_SERVER": name, "JACK_NO_AUDIO_RESERVATION": "1"})) as server:
        server.start(need_program("jackd"), "--name", name, *options, "-d", "dummy", "-r", RATE_HZ,
                     "-p", period, "-C", captures, "-P", playbacks, stdout=output, stderr=output)
        wait_for(lambda: server.run("jack_lsp", status=None).returncode == 0, "jackd")
        yield server


@contextlib.contextmanager
def pipewire() -> Iterator[Server]:
    """A PipeWire without devices, whose programs run under pw-jack."""
    with tempfile.TemporaryDirectory() as folder:  # short enough for a socket's name
        env = {"XDG_RUNTIME_DIR": folder, "PIPEWIRE_RUNTIME_DIR": folder, "XDG_CONFIG_HOME": folder,
               "PIPEWIRE_REMOTE": "pipewire-0", "DISABLE_RTKIT": "1", "DISPLAY": "",
               "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:"}
        with contextlib.closing(Server(env, [need_program("pw-jack")])) as server:
            server.start(need_program("pipewire"), stderr=subprocess.DEVNULL)
            wait_for(lambda: server.run("jack_lsp", status=None).returncode == 0, "pipewire")
            yield server
