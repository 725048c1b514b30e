# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult live --record`: what is kept, and that it opens however the recording ended."""

import re
import resource
import signal

import numpy as np
import pytest
from jack_server import PATIENCE_S, RATE_HZ, jackd, wait_for
from support import COMMAND, auscult, read_audio, write_audio

from harness.data import read_labels
from harness.simulate import simulate

LIVE = (COMMAND, "live")
ENDINGS = (".wav", ".tsv", ".labels.txt")


@pytest.fixture
def server(tmp_path):
    with jackd(tmp_path / "jackd.log") as running:
        yield running


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    audio = simulate(40, RATE_HZ, rate=90)[0]
    return write_audio(tmp_path_factory.mktemp("source") / "source.wav", audio, RATE_HZ)


def assert_is_start_of(source, take, at_least_s):
    kept = read_audio(take)[0]
    assert len(kept) >= at_least_s * RATE_HZ
    assert np.array_equal(kept, read_audio(source)[0][:len(kept)])
    rows = read_labels(take.with_suffix(".tsv"))
    assert np.array_equal(rows[1:, 0], rows[:-1, 1])
    assert (rows[:, 1] <= len(kept) / RATE_HZ + 1e-6).all()


def record_for_two_seconds(server, source, take):
    live = server.start(*LIVE, "--play", source, "--loop", "--record", take)
    wait_for(lambda: take.exists() and take.stat().st_size > 2.1 * RATE_HZ * 4, "two seconds")
    return live


def test_it_keeps_the_unprocessed_input_with_the_labels_of_analyze(server, source, tmp_path):
    take = tmp_path / "take.wav"
    server.run("jack_freewheel", "y")
    server.run(*LIVE, "--play", source, "--record", take, "--seconds", 35.01, "filter", "gain=6")
    assert len(read_audio(take)[0]) == round(35.01 * RATE_HZ)
    assert_is_start_of(source, take, 35)
    auscult("analyze", "--write", "tsv,labels", "--out", tmp_path / "again", take)
    for ending in ENDINGS[1:]:
        live, later = (np.loadtxt(folder / f"take{ending}", str, delimiter="\t")
                       for folder in (tmp_path, tmp_path / "again"))
        assert len(live) > 180 and np.array_equal(live[:, 2], later[:, 2])
        # `analyze` has hindsight, and may put an edge elsewhere within its 20 ms frame.
        np.testing.assert_allclose(live[:, :2].astype(float), later[:, :2].astype(float), atol=0.02)


@pytest.mark.parametrize("ending, status", [(signal.SIGINT, 0), (signal.SIGTERM, 0),
                                            (signal.SIGHUP, 0), (signal.SIGKILL, -9)])
def test_it_opens_after_a_signal(server, source, tmp_path, ending, status):
    take = tmp_path / "take.wav"
    inherited = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # under nohup, live ignores it too
    live = record_for_two_seconds(server, source, take)
    signal.signal(signal.SIGHUP, inherited)
    live.send_signal(ending)
    assert live.wait(PATIENCE_S) == status
    assert_is_start_of(source, take, 1.1 if status else 2)
    if status:
        server.processes[0].kill()  # or it would wait out its timeout for the dead client


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_it_opens_after_the_servers_end(server, source, tmp_path, ending):
    take = tmp_path / "take.wav"
    live = record_for_two_seconds(server, source, take)
    server.processes[0].send_signal(ending)
    errors = live.communicate(timeout=PATIENCE_S)[1]
    assert (live.returncode, errors) == (1, "auscult: the JACK server has stopped\n")
    assert_is_start_of(source, take, 2)


def test_it_opens_after_the_disk_is_full(server, source, tmp_path):
    """A limit on the file's size fails a write as a full disk does, here in mid-sample."""
    take, limit = tmp_path / "take.wav", RATE_HZ * 4 + 1001
    done = server.run(*LIVE, "--play", source, "--record", take, status=1,
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert f"{take}: cannot write" in done.stderr and re.search(r"Recorded +1\.0 s", done.stdout)
    assert_is_start_of(source, take, 1)


def test_it_overwrites_only_when_asked(server, tmp_path):
    words = (*LIVE, "--simulate", "--seconds", 0.2, "--record", tmp_path / "take.wav")
    for ending in ENDINGS:
        older = tmp_path / f"take{ending}"
        older.write_text("precious")
        assert f"{older} already exists" in server.run(*words, status=1).stderr
        server.run(*words, "--overwrite", "--output", "no:port", status=1)
        assert list(tmp_path.glob("take*")) == [older] and older.read_text() == "precious"
        server.run(*words, "--overwrite")
        assert len(read_audio(tmp_path / "take.wav")[0]) == 0.2 * RATE_HZ
        assert b"precious" not in older.read_bytes()
        for made in tmp_path.glob("take*"):
            made.unlink()


def test_it_never_records_over_what_it_plays(server, source):
    assert "while it plays" in server.run(*LIVE, "-p", source, "-r", source, "--overwrite",
                                          status=2).stderr


def test_a_missing_folder_is_named(server, tmp_path):
    take = tmp_path / "missing" / "take.wav"
    assert f"{take}: cannot write: No such file" in server.run(*LIVE, "-r", take, status=1).stderr
