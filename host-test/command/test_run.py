# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult run`: the headless host, its settings and its table of meters."""

import os
import pty
import resource
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
import soundfile

from support import (BUNDLE, COMMAND, auscult, column, data_folder, need_program, patient,
                     read_audio, read_csv, run, write_audio)

CHAIN = ["filter", "envelope", "gate", "split", "features"]
X42 = "http://gareus.org/oss/lv2/"


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    return patient(tmp_path_factory.mktemp("run") / "patient.wav", "rate=75")


@pytest.fixture
def through(recording, tmp_path):
    def process(*words, **options):
        auscult("run", "-i", recording, "-o", tmp_path / "out.wav", *words, **options)
        return read_audio(tmp_path / "out.wav")[0]
    return process


@pytest.fixture
def meters(recording, tmp_path):
    def read(*words):
        auscult("run", "-i", recording, "--meters", tmp_path / "m.csv", *words)
        return read_csv(tmp_path / "m.csv")
    return read


def need_plugin(uri):
    if uri not in run(need_program("lv2ls")).stdout.split():
        pytest.skip(f"{uri} is not installed")
    return uri


def test_latency_is_compensated_and_nothing_is_lost(recording, through):
    delayed = through("gate", "timing=precise", "split", "gate", "timing=precise")
    assert np.array_equal(delayed, read_audio(recording)[0])


def test_input_shorter_than_the_latency(tmp_path):
    samples = np.float32([0.25, -2.5, 0.125])
    short = write_audio(tmp_path / "short.wav", samples, 48000)
    auscult("run", "-i", short, "-o", tmp_path / "out.wav", "gate", "timing=precise")
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0], samples)


def test_block_size_changes_nothing(through, meters):
    chain = ["filter", "gate", "listen=s2", "timing=precise", "split"]
    assert np.array_equal(through(*chain), through("--block", 17, *chain))
    assert meters(*chain) == meters("--block", 17, *chain)


def test_meters_idle_as_empty_cells_and_end_with_the_recording(meters):
    rows = meters(*CHAIN)
    assert column(rows, "time") == pytest.approx(np.arange(1, 601) * 0.02)
    for name in ["gate.heart_rate", "split.split_mean", "features.heart_rate"]:
        assert rows[0][name] == "" and rows[-1][name] != ""
    assert float(rows[-1]["gate.heart_rate"]) == pytest.approx(75, abs=3)


def test_meters_are_in_the_time_of_the_input(meters):
    rows = meters("envelope", "gate", "timing=precise", "envelope", "--interval", "0.007")
    assert np.ptp(column(rows, "envelope.level")) > 20
    assert np.corrcoef(column(rows, "envelope.level")[200:],
                       column(rows, "envelope2.level")[200:])[0, 1] > 0.99


def test_meters_by_name(meters):
    phases = {row["gate.phase"] for row in meters("--names", "gate")}
    assert phases == {"none", "s1", "systole", "s2", "diastole"}


def test_tail_lengthens_the_table_but_not_the_audio(recording, through, tmp_path):
    samples = through("--meters", tmp_path / "m.csv", "--tail", 1, "gate", "timing=precise")
    assert np.array_equal(samples, read_audio(recording)[0])
    assert read_csv(tmp_path / "m.csv")[-1]["time"] == "13.0000"


def test_spellings_of_a_setting(through):
    wanted = through("gate", "listen=s2", "depth=12.5")
    assert not np.array_equal(wanted, through("gate", "depth=12.5"))
    for words in [["urn:auscult:gate", "listen=2", "depth=12,5"],
                  ["gate", "Listen=S2", "depth=12.5dB", "enabled=on"],
                  ["gate", "depth=12.5", "preset=S2 only", "timing=live"]]:
        assert np.array_equal(wanted, through(*words)), words


def test_a_users_own_preset(through, tmp_path):
    bundle = tmp_path / "lv2" / "mine.lv2"
    bundle.mkdir(parents=True)
    (bundle / "manifest.ttl").write_text("""
        @prefix lv2: <http://lv2plug.in/ns/lv2core#> .
        @prefix pset: <http://lv2plug.in/ns/ext/presets#> .
        <urn:mine#one> a pset:Preset ; lv2:appliesTo <urn:auscult:filter> ;
            <http://www.w3.org/2000/01/rdf-schema#label> "My Loud Bell" ;
            lv2:port [ lv2:symbol "gain" ; pset:value 6.5 ], [ lv2:symbol "band" ; pset:value 1 ] .
    """)
    shutil.copytree(BUNDLE, bundle.parent / BUNDLE.name)
    mine = through("filter", "preset=my-loud-bell", env={"LV2_PATH": str(bundle.parent)})
    assert np.array_equal(mine, through("filter", "band=bell", "gain=6.5"))


def test_own_bundle_comes_before_lv2_path(through, tmp_path):
    stale = tmp_path / "lv2" / BUNDLE.name
    shutil.copytree(BUNDLE, stale)
    (stale / "auscult.so").write_bytes(b"broken")
    assert through("gate", env={"LV2_PATH": str(stale.parent)}).any()


@pytest.mark.parametrize("words, cause", [
    (["gait"], "no plugin 'gait'; ours are"),
    (["urn:nobody:home"], "no plugin <urn:nobody:home>"),
    (["listen=s2", "gate"], "must follow the plugin"),
    (["gate", "listen=s5"], "all|s1|s2"),
    (["gate", "listen=1.5"], "all|s1|s2"),
    (["gate", "depth=-1"], "0..80 dB"),
    (["gate", "depth=nan"], "0..80 dB"),
    (["gate", "heart_rate=60"], "no setting 'heart_rate'"),
    (["gate", "preset=nothing"], "no preset 'nothing'"),
    (["gate", "--loud"], "no option '--loud'"),
    (["gate", "--channel"], "needs a value"),
    (["gate", "-o", "out.xyz"], "must end in one of .wav"),
    (["gate", "--meters", "./out.wav"], "both the audio and the meters"),
    ([], "at least one plugin"),
])
def test_wrong_usage(recording, tmp_path, words, cause):
    done = auscult("run", "-i", recording, "-o", "out.wav", *words, status=2, cwd=tmp_path)
    assert cause in done.stderr
    assert not list(tmp_path.iterdir())


def test_anothers_plugin_with_latency(recording, through):
    delay = need_plugin(X42 + "nodelay")
    assert np.array_equal(through(delay, "delay=0"), read_audio(recording)[0])
    late = through(delay, "delay=100", "report_latency=0")
    assert np.array_equal(late[1000:], read_audio(recording)[0][900:-100])


def test_anothers_plugin_in_stereo_with_atom_ports(through):
    mono, stereo = (through(need_plugin(X42 + f"fil4#{kind}"), "gain=-6")
                    for kind in ["mono", "stereo"])
    assert np.array_equal(mono, stereo)
    assert np.std(stereo[8000:]) / np.std(through("gate")[8000:]) == pytest.approx(0.5, abs=0.01)


def test_anothers_plugin_that_needs_a_worker_and_options(recording, through):
    assert len(through(need_plugin(X42 + "zeroconvolv#Mono"))) == len(read_audio(recording)[0])


@pytest.mark.parametrize("name, words, subtype", [
    ("a.wav", [], "FLOAT"), ("a.WAV", ["--bits", 16], "PCM_16"), ("a.flac", [], "PCM_24"),
    ("a.aiff", ["--bits", 24], "PCM_24"), ("a.ogg", [], "VORBIS"), ("a.opus", [], "OPUS"),
])
def test_output_formats(recording, tmp_path, name, words, subtype):
    auscult("run", "-i", recording, "-o", tmp_path / name, *words, "gate")
    assert soundfile.info(tmp_path / name).subtype == subtype
    assert np.corrcoef(read_audio(tmp_path / name)[0], read_audio(recording)[0])[0, 1] > 0.95


def test_clipping_is_told_and_does_not_wrap(tmp_path):
    loud = write_audio(tmp_path / "loud.wav", np.float32([0.5, 1.5, -1.5]), 8000)
    done = auscult("run", "-i", loud, "-o", tmp_path / "a.flac", "gate")
    assert "2 samples were clipped" in done.stderr
    assert read_audio(tmp_path / "a.flac")[0] == pytest.approx([0.5, 1, -1], abs=1e-6)


def test_pipes(recording, tmp_path):
    piped = subprocess.run([COMMAND, "run", "-i", "-", "-o", "-", "gate"], check=True,
                           input=recording.read_bytes(), capture_output=True)
    (tmp_path / "out.wav").write_bytes(piped.stdout)
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0], read_audio(recording)[0])


def test_an_output_never_replaces_the_input_or_its_labels(tmp_path):
    mine = patient(tmp_path / "mine.wav", seconds=2)
    (tmp_path / "soft.wav").symlink_to(mine)
    os.link(mine, tmp_path / "hard.wav")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for words in [["-o", "mine.wav"], ["-o", "soft.wav"], ["-o", "hard.wav"],
                  ["-o", "new.wav", "--meters", mine], ["--meters", "mine.tsv"]]:
        done = auscult("run", "-i", mine, *words, "filter", status=1, cwd=tmp_path)
        assert "will not be overwritten" in done.stderr
    with mine.open("rb") as redirected:
        auscult("run", "-i", "-", "-o", mine, "filter", status=1, stdin=redirected)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("option, name", [("-o", "a.wav"), ("-o", "a.flac"), ("-o", "a.ogg"),
                                          ("--meters", "a.csv")])
def test_a_full_disk_leaves_the_old_output(recording, tmp_path, option, name):
    (tmp_path / name).write_text("old")
    done = auscult("run", "-i", recording, option, tmp_path / name, "gate", status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert f"{name}: cannot write" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_progress_on_a_terminal_and_nothing_left_after_a_kill(recording, tmp_path):
    ours, theirs = pty.openpty()
    # A block of one frame through a long chain takes far longer than this test waits.
    with subprocess.Popen([COMMAND, "run", "-i", recording, "-o", tmp_path / "out.wav", "--block",
                           "1", *["features", "gate"] * 100], stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        deadline = time.monotonic() + 60
        while b"% patient.wav" not in shown and time.monotonic() < deadline:
            shown += os.read(ours, 100)
        process.kill()
    os.close(ours)
    assert process.returncode == -signal.SIGKILL and b"% patient.wav" in shown
    assert not (tmp_path / "out.wav").exists()


@pytest.mark.parametrize("rate_hz", [2000, 44100, 48000])
def test_real_recordings(tmp_path, rate_hz):
    for path in sorted(data_folder("circor/check").glob("*.flac"))[::100]:
        run(need_program("sox"), path, "-r", rate_hz, "-b", 24, tmp_path / "in.wav")
        auscult("run", "-i", tmp_path / "in.wav", "-o", tmp_path / "out.wav",
                "--meters", tmp_path / "m.csv", *CHAIN)
        samples, rate = read_audio(tmp_path / "out.wav")
        assert (len(samples), rate) == (soundfile.info(tmp_path / "in.wav").frames, rate_hz)
        assert np.isfinite(samples).all()
        assert 50 < np.nanmedian(column(read_csv(tmp_path / "m.csv"), "gate.heart_rate")) < 190
