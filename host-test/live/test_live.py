# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult live` and jalv against a real jackd: sound, readings, ports, keys and the window."""

import json
import os
import pty
import re
import select
import signal
import termios
import time

import numpy as np
import pytest
from jack_server import PATIENCE_S, RATE_HZ, jackd, pipewire, private_name, wait_for
from sound_server import PipeWire, private
from support import COMMAND, auscult, need_program, read_audio, write_audio

from harness.simulate import simulate

LIVE = (COMMAND, "live")
STAGES = "filter envelope split features gate aid".split()


@pytest.fixture
def server(tmp_path):
    with jackd(tmp_path / "jackd.log") as running:
        yield running


@pytest.fixture(scope="module")
def patient(tmp_path_factory):
    """A recording, and what `analyze` makes of it."""
    folder = tmp_path_factory.mktemp("patient")
    audio = simulate(10, RATE_HZ, rate=84, variability=0, split_pattern="fixed", split=45)[0]
    auscult("analyze", "--write", "json", "--out", folder,
            write_audio(folder / "patient.wav", audio, RATE_HZ))
    return folder / "patient.wav", json.loads((folder / "patient.json").read_text())


def number_after(title, text):
    return float(re.findall(rf"{title} *(-?[\d.]+)", text)[-1])


def finish(process, signal_number=None):
    if signal_number:
        process.send_signal(signal_number)
    out, errors = process.communicate(timeout=PATIENCE_S)
    assert process.returncode == 0, errors
    return out


def started(process):
    assert " -> " in process.stdout.readline(), process.stderr.read()
    return process


def test_a_played_recording_gives_the_readings_of_analyze(server, patient):
    path, summary = patient
    last = server.run(*LIVE, "--quiet", "--play", path).stdout
    assert number_after("Heart rate", last) == pytest.approx(summary["heart_rate_bpm"], abs=1)
    assert number_after("mean", last) == pytest.approx(summary["split"]["mean_ms"], abs=2)
    assert re.search("Quality +good", last) and summary["quality"] >= 0.5
    assert re.search("Murmur +none heard", last) and summary["murmur"]["score"] < 0.5
    assert number_after("delay", last) <= 15
    assert re.search("Heard +S1 and S2, and nothing else. S2 ", last)


def test_the_sentence_is_in_each_line_and_wraps_at_the_end(server):
    out = server.run(*LIVE, "-s", 7, "--simulate", "preset=pulmonary-stenosis").stdout
    words = "A click just after S1, then a diamond-shaped systolic murmur that ends before S2."
    assert f" | Heard: {words}" in out
    rows = re.search(r"^Heard {7}.*(\n {12}.*)+", out, re.MULTILINE)[0]
    assert words in " ".join(rows.split()) and max(map(len, rows.splitlines())) <= 80


def test_what_comes_out_is_what_run_makes_of_what_went_in(server, patient, tmp_path):
    heard, played, expected = (tmp_path / f"{name}.wav" for name in ("heard", "played", "expected"))
    ear = started(server.start(*LIVE, "--no-connect", "-n", "ear", "-r", played, "envelope"))
    live = started(server.start(*LIVE, "-i", "none", "-o", "ear:in", "-r", heard))
    server.run(*LIVE, "-n", "chest", "-p", patient[0], "-s", 3, "-o", "auscult:in", "envelope")
    last = finish(live, signal.SIGINT)
    finish(ear, signal.SIGINT)

    source = np.trim_zeros(read_audio(patient[0])[0][:3 * RATE_HZ])
    assert np.array_equal(np.trim_zeros(read_audio(heard)[0]), source)
    auscult("run", "-i", heard, "-o", expected, *STAGES)
    wanted, got = read_audio(expected)[0], read_audio(played)[0]
    peak = np.abs(wanted[:np.flatnonzero(read_audio(heard)[0])[-1] - RATE_HZ // 2]).argmax()
    lag = np.flatnonzero(got == wanted[peak])[0] - peak
    stretch = np.arange(peak - RATE_HZ // 10, peak + RATE_HZ // 2)
    assert np.array_equal(got[stretch + lag], wanted[stretch]), last


def test_jalv_gives_the_readings_of_analyze(server, patient, tmp_path):
    path, summary = patient
    hosts = {name: server.start_jalv(tmp_path / name, "jalv", "-n", name, f"urn:auscult:{name}")
             for name in STAGES[:5]}
    for first, second in zip(STAGES, STAGES[1:5]):
        server.connect(f"{first}:out", f"{second}:in")
    chest = server.start(*LIVE, "-q", "-n", "chest", "-p", path, "-o", "filter:in", "envelope")
    while chest.poll() is None:
        time.sleep(0.25)
        for host in hosts.values():
            print("monitors", file=host.stdin, flush=True)
    for process in (chest, *hosts.values()):
        finish(process)  # the end of its input ends jalv

    def readings(name, symbol):
        values = map(float, re.findall(rf"\b{symbol} = (\S+)", (tmp_path / name).read_text()))
        return [value for value in values if value > 0]

    for name in ("gate", "features"):
        assert np.median(readings(name, "heart_rate")) == pytest.approx(summary["heart_rate_bpm"],
                                                                        abs=1)
    assert readings("split", "split_mean")[-1] == pytest.approx(summary["split"]["mean_ms"], abs=2)


def test_it_connects_the_sound_card_and_reports_its_latency(server):
    live = started(server.start(*LIVE, "gate", "timing=precise"))
    assert server.connections("auscult:in") == ["system:capture_1"]
    assert server.connections("auscult:out") == ["system:playback_1", "system:playback_2"]

    def capture_latency(port):
        return number_after(r"capture latency = \[", server.run("jack_lsp", "-l", port).stdout)

    wait_for(lambda: capture_latency("auscult:out") - capture_latency("auscult:in") == 14400,
             "300 ms of latency")
    assert "no heart sound" in finish(live, signal.SIGTERM)


@pytest.mark.parametrize("words, inputs, outputs", [
    (("--no-connect",), [], []),
    (("-i", "system:capture_2", "-o", "none"), ["system:capture_2"], []),
    (("-i", "none", "-o", "system:playback_2"), [], ["system:playback_2"]),
])
def test_other_ports_or_none(server, words, inputs, outputs):
    started(server.start(*LIVE, *words))
    assert server.connections("auscult:in") == inputs
    assert server.connections("auscult:out") == outputs


def test_it_stops_when_nobody_reads_its_meters(server):
    live = started(server.start(*LIVE))
    live.stdout.close()
    assert live.wait(PATIENCE_S) == 1


def test_a_wrong_port_is_named_beside_the_right_ones(server):
    errors = server.run(*LIVE, "--input", "mic:1", status=1).stderr
    assert "mic:1" in errors and "system:capture_1" in errors


def test_no_server_is_a_plain_message(tmp_path):
    with private_name() as name:
        errors = auscult("live", "--server", name, "-r", tmp_path / "a.wav", status=1).stderr
    assert errors == f"auscult: no JACK server named '{name}' is running\n"
    assert not list(tmp_path.iterdir())


def test_without_a_sound_card_only_the_simulator_runs(tmp_path):
    with jackd(tmp_path / "jackd.log", captures=0, playbacks=0) as bare:
        assert "no capture port" in bare.run(*LIVE, status=1).stderr
        assert "no playback port" in bare.run(*LIVE, "--simulate", "-s", 0.1).stderr


@pytest.mark.parametrize("words, cause", [
    (("--simulate", "--play", "a.wav"), "one source"),
    (("--loop",), "--play"),
    (("--record", "a.flac"), ".wav"),
    (("--simulate", "rate=9000"), "rate"),
    (("--window", "listen=s2"), "must follow"),
    (("gait",), "gait"),
])
def test_wrong_usage(words, cause):
    with private_name() as name:
        assert cause in auscult("live", "--server", name, *words, status=2).stderr


def test_a_changed_buffer_size_loses_nothing(server, patient, tmp_path):
    live = started(server.start(*LIVE, "-p", patient[0], "-s", 3, "-r", tmp_path / "a.wav"))
    for frames in (64, 4096, 1024):
        server.run("jack_bufsize", frames)
    finish(live)
    assert np.array_equal(read_audio(tmp_path / "a.wav")[0],
                          read_audio(patient[0])[0][:3 * RATE_HZ])


@pytest.mark.parametrize("rate_hz, hz", [(2000, 700), (44100, 100), (192000, 15000)])
def test_a_file_plays_and_loops_at_the_servers_rate(server, tmp_path, rate_hz, hz):
    tone = write_audio(tmp_path / "tone.wav",
                       0.5 * np.sin(2 * np.pi * hz * np.arange(rate_hz // 10) / rate_hz), rate_hz)
    server.run(*LIVE, "-p", tone, "--loop", "-s", 0.35, "-r", tmp_path / "a.wav")
    expected = 0.5 * np.sin(2 * np.pi * hz * np.arange(16800) / RATE_HZ)
    np.testing.assert_allclose(read_audio(tmp_path / "a.wav")[0][500:], expected[500:], atol=1e-4)


def test_keys_switch_the_band_and_the_gate_and_the_terminal_is_restored(server):
    keyboard, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    live = server.start("env", "TERM=xterm", *LIVE, "--simulate", stdin=terminal, stdout=terminal)

    def shows(pattern):
        ready = select.select([keyboard], [], [], 1)[0]
        return ready and re.search(pattern, os.read(keyboard, 65536).decode())

    wait_for(lambda: shows(r"Input +\[#+\.*\]"), "the level")
    for key, row in (("b", "Band +Bell"), ("2", r"Listen to +S2"), ("G", r"Listen to +S1")):
        os.write(keyboard, key.encode())
        wait_for(lambda: shows(row), row)
    os.write(keyboard, b"BBBB")
    wait_for(lambda: shows(r"(?s)Band +Wavelet.*delay \d{2,}\.\d ms"), "the wavelet band's latency")
    os.write(keyboard, b"q")
    finish(live)
    assert termios.tcgetattr(terminal) == before
    os.close(keyboard)
    os.close(terminal)


def test_the_window_opens_or_says_why_not(server):
    screen = server.start(need_program("Xvfb"), "-displayfd", 1, "-nolisten", "tcp")
    on_screen = ("env", f"DISPLAY=:{screen.stdout.readline().strip()}")
    live = started(server.start(*on_screen, *LIVE, "--simulate", "--window"))
    wait_for(lambda: server.run(*on_screen, need_program("xdotool"), "search", "--onlyvisible",
                                "--name", "Auscult", status=None).stdout, "the window")
    wait_for(lambda: re.search(r"Heart rate: \d", live.stdout.readline()), "a heart rate")
    finish(live, signal.SIGINT)
    assert "DISPLAY is not set" in server.run("env", "DISPLAY=", *LIVE, "--window", status=1).stderr


def test_it_runs_under_pipewire(tmp_path):
    with pipewire() as other:
        ear = started(other.start(*LIVE, "--no-connect", "-n", "ear", "-r", tmp_path / "a.wav"))
        last = other.run(*LIVE, "--simulate", "rate=100", "-s", 5, "-o", "ear:in").stdout
        finish(ear, signal.SIGINT)
    assert number_after("Heart rate", last) == pytest.approx(100, abs=5)
    assert np.abs(read_audio(tmp_path / "a.wav")[0]).max() > 0.05


def test_it_starts_at_the_rate_that_pipewire_settles_on(tmp_path):
    """The client is first told 48 kHz, but the card is playing someone else's 44.1 kHz."""
    with private(PipeWire) as other:
        settings = other.folder / "pipewire" / "pipewire.conf.d" / "rates.conf"
        settings.parent.mkdir(parents=True)
        settings.write_text("context.properties = { default.clock.allowed-rates = [44100 48000] }")
        other.start_daemon()
        other.add_output("card")
        other.launch("pw-play", write_audio(tmp_path / "song.wav", np.zeros(100 * 44100), 44100))
        wait_for(lambda: other.node("card")["info"]["state"] == "running", "the song")
        out = other.run(need_program("pw-jack"), *LIVE, "--simulate", "-s", 1,
                        "-r", tmp_path / "a.wav").stdout
    samples, rate_hz = read_audio(tmp_path / "a.wav")
    assert "at 44100 Hz" in out and len(samples) == rate_hz == 44100
