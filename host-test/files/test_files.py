# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The same recording gives the same result in every form that people have it in."""

import json
import os
import re
import shutil
import struct
import subprocess

import numpy as np
import pytest
import soundfile

from support import (COMMAND, auscult, column, need_program, patient, read_audio, read_csv, run,
                     write_audio)

RATE = 16000
SECONDS = 12


class Result:
    """What `analyze` makes of a file."""

    def __init__(self, path, *words, **options):
        out = path.parent / f"{path.name}.results"
        done = auscult("analyze", "--out", out, "--write", "tsv,json", *words, path, **options)
        self.stdout, self.stderr = done.stdout, done.stderr
        self.summary = json.loads(next(out.glob("*.json")).read_text())
        rows = np.loadtxt(next(out.glob("*.tsv")), ndmin=2)
        self.sounds = rows[rows[:, 2] % 2 == 1]

    def assert_like(self, other, within_s=0.01, shift_s=0.0):
        # A codec's padding may decide whether a sound at the very end is seen.
        mine = self.sounds - [shift_s, shift_s, 0]
        mine, theirs = (rows[rows[:, 1] < SECONDS - 0.3] for rows in [mine, other.sounds])
        assert len(mine) == len(theirs) > 20
        assert np.array_equal(mine[:, 2], theirs[:, 2])
        assert np.abs(mine - theirs)[:, :2].mean() < within_s
        assert self.summary["heart_rate_bpm"] == pytest.approx(other.summary["heart_rate_bpm"],
                                                               abs=0.5)
        assert self.summary["split"]["mean_ms"] == pytest.approx(other.summary["split"]["mean_ms"],
                                                                 abs=3)
        assert self.summary["quality"] == pytest.approx(other.summary["quality"], abs=0.1)
        assert self.summary["murmur"]["score"] == pytest.approx(other.summary["murmur"]["score"],
                                                                abs=0.2)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return patient(tmp_path_factory.mktemp("files") / "source.wav", "rate=75", "noise=2",
                   "split_pattern=fixed", "level=-6", seconds=SECONDS, rate_hz=RATE)


@pytest.fixture(scope="module")
def samples(source):
    return read_audio(source)[0]


@pytest.fixture(scope="module")
def original(source):
    return Result(source)


def convert(source, path, *words):
    run(need_program("ffmpeg"), "-nostdin", "-v", "error", "-i", source, *words, path)
    return path


@pytest.mark.parametrize("container, subtype", [
    ("WAV", "PCM_U8"), ("WAV", "PCM_16"), ("WAV", "PCM_24"), ("WAV", "PCM_32"), ("WAV", "DOUBLE"),
    ("WAV", "ULAW"), ("WAVEX", "PCM_24"), ("WAVEX", "FLOAT"), ("RF64", "PCM_16"), ("W64", "FLOAT"),
    ("AIFF", "PCM_16"), ("CAF", "PCM_24"), ("FLAC", "PCM_16"), ("OGG", "VORBIS"), ("OGG", "OPUS"),
])
def test_formats_go_by_content(samples, original, tmp_path, container, subtype):
    soundfile.write(tmp_path / "a.dat", samples, RATE, subtype, format=container)
    result = Result(tmp_path / "a.dat")
    result.assert_like(original)
    assert not result.stderr


@pytest.mark.parametrize("name, words", [
    ("a.mp3", ["-b:a", "96k"]), ("a.M4A", []), ("a.m4a", ["-c:a", "alac", "-ac", 2]),
    ("a.webm", []), ("a.opus", []), ("tagged.wav", ["-metadata", "title=odd"]),
])
def test_phone_formats(source, original, tmp_path, name, words):
    result = Result(convert(source, tmp_path / name, *words))
    result.assert_like(original)
    assert not result.stderr


def test_m4a_without_ffmpeg_says_so(source, tmp_path):
    m4a = convert(source, tmp_path / "memo.m4a")
    done = auscult("analyze", m4a, status=1, env={"PATH": str(tmp_path)})
    assert "memo.m4a: reading M4A needs ffmpeg" in done.stderr


def hiss(samples, level):
    return np.random.default_rng(1).normal(0, level, len(samples))


def scratches(samples):
    """Bursts of hiss at random moments, which look no more like an ECG than a heart does."""
    heard = np.random.default_rng(2).random(len(samples) // (RATE // 10) + 1) < 0.2
    return hiss(samples, 0.2) * (0.01 + np.repeat(heard, RATE // 10)[:len(samples)])


@pytest.mark.parametrize("channels, chosen", [
    (lambda x: [x, 0 * x], 1),
    (lambda x: [0 * x, x], 2),
    (lambda x: [x, x], 1),
    (lambda x: [x, -x], 1),
    (lambda x: [hiss(x, 0.3), 0.05 * x], 2),
    (lambda x: [scratches(x), 0.05 * x], 2),
    (lambda x: [0.01 * x, x], 2),
    (lambda x: [0 * x + 0.5, hiss(x, 0.1), x, 0 * x], 3),
], ids=["left", "right", "both", "opposite", "louder noise", "louder scratches", "crosstalk",
        "four"])
def test_the_channel_with_the_heart_is_chosen(samples, original, tmp_path, channels, chosen):
    result = Result(write_audio(tmp_path / "a.wav", np.stack(channels(samples), 1), RATE))
    result.assert_like(original, within_s=0.001)
    assert result.summary["channel"] == chosen and f"channel {chosen} of" in result.stdout


def test_the_channel_is_found_after_long_silence_and_can_be_named(samples, tmp_path):
    late = np.concatenate([np.zeros(70 * RATE, np.float32), samples])
    path = write_audio(tmp_path / "a.wav", np.stack([hiss(late, 0.2), late], 1), RATE)
    done = auscult("run", "-i", path, "-o", tmp_path / "out.wav", "gate")
    assert "channel 2 of 2" in done.stderr
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0], late)
    assert Result(path, "--channel", 1).summary["heart_rate_bpm"] is None
    assert "no channel 3; it has 2" in auscult("analyze", "-c3", path, status=1).stderr


@pytest.mark.parametrize("change", [lambda x: -x, lambda x: 0.1 * x + 0.8, lambda x: 1e-4 * x],
                         ids=["inverted", "offset", "quiet"])
def test_level_and_polarity(samples, original, tmp_path, change):
    Result(write_audio(tmp_path / "a.wav", change(samples), RATE)).assert_like(original, 0.002)


@pytest.mark.parametrize("silence_s", [5, 120.413])
def test_digital_silence_before(samples, original, tmp_path, silence_s):
    late = np.concatenate([np.zeros(round(silence_s * RATE)), samples])
    result = Result(write_audio(tmp_path / "a.wav", late, RATE))
    result.assert_like(original, shift_s=silence_s)
    assert result.summary["duration_s"] == pytest.approx(SECONDS + silence_s)
    auscult("analyze", "--write", "beats,html", "a.wav", cwd=tmp_path)
    beats = read_csv(tmp_path / "a.beats.csv")
    assert set(column(beats, "s1_start")) <= set(result.sounds[:, 0])
    assert np.nanmax(np.abs(column(beats, "a2_start") - column(beats, "s2_start"))) < 0.1


def test_floats_on_the_scale_of_integers(samples, original, tmp_path):
    result = Result(write_audio(tmp_path / "a.wav", 32768 * samples, RATE))
    assert result.summary["features"] == original.summary["features"]
    assert "divided by 32768" in result.stderr


def test_samples_that_are_not_numbers(samples, original, tmp_path):
    spoilt = samples.copy()
    spoilt[[0, 50000, 100000]] = [np.nan, np.inf, -np.inf]
    result = Result(write_audio(tmp_path / "a.wav", spoilt, RATE))
    result.assert_like(original)
    assert "3 samples are not finite" in result.stderr


def with_length(content, length):
    """A WAV or RF64 whose header states that length for its samples."""
    if content.startswith(b"RF64"):
        return content[:20] + struct.pack("<QQQ", length, length, length // 2) + content[44:]
    data = content.index(b"data")
    return (content[:4] + struct.pack("<I", min(length + data, 2**32 - 1) if length else 0)
            + content[8:data + 4] + struct.pack("<I", length) + content[data + 8:])


@pytest.mark.parametrize("container, length, warning", [
    ("WAV", 0, "never written"), ("WAV", 2**32 - 1, "never written"),
    ("WAV", 2**31 - 1, "never written"), ("WAV", 64000, "longer than its header says"),
    ("WAV", 10**6, "cut short"), ("WAVEX", 0, "never written"), ("RF64", 0, "never written"),
])
def test_a_crashed_recorders_header(samples, original, tmp_path, container, length, warning):
    path = tmp_path / "crash.wav"
    soundfile.write(path, samples, RATE, "PCM_16", format=container)
    path.write_bytes(with_length(path.read_bytes(), length) + b"\1")
    result = Result(path)
    result.assert_like(original)
    assert result.summary["duration_s"] == SECONDS
    assert "warning" in result.stderr and "crash.wav" in result.stderr and warning in result.stderr


def test_chunks_after_the_samples_are_no_damage(source, original, tmp_path):
    (tmp_path / "a.wav").write_bytes(source.read_bytes() + b"cue \4\0\0\0\0\0\0\0")
    assert Result(tmp_path / "a.wav").summary["warning"] is None


@pytest.mark.parametrize("name", ["a.wav", "a.aiff", "a.flac", "a.ogg", "a.mp3", "a.m4a"])
def test_cut_short(source, tmp_path, name):
    path = convert(source, tmp_path / name, *["-movflags", "faststart"] * (name == "a.m4a"))
    os.truncate(path, path.stat().st_size * 3 // 4)
    result = Result(path)
    assert 6 < result.summary["duration_s"] < 10
    assert result.summary["heart_rate_bpm"] == pytest.approx(75, abs=3)
    assert result.summary["warning"] in result.stderr


def piped(source, *words):
    """What an encoder writes where it cannot go back to state the length."""
    return subprocess.run([need_program("ffmpeg"), "-nostdin", "-v", "error", "-i", source, *words,
                           "-"], capture_output=True, check=True).stdout


def test_an_mp3_of_variable_rate_without_an_index(samples, tmp_path):
    burst = np.random.default_rng(1).normal(0, 0.2, RATE // 4)  # its first frames are its largest
    loud = write_audio(tmp_path / "loud.wav", np.concatenate([burst, samples]), RATE)
    (tmp_path / "a.mp3").write_bytes(piped(loud, "-ar", "44100", "-q:a", "2", "-f", "mp3"))
    summary = Result(tmp_path / "a.mp3").summary
    assert summary["duration_s"] == pytest.approx(SECONDS + 0.25, abs=0.1)
    assert summary["warning"] is None


@pytest.mark.parametrize("name, second, warning", [
    ("mp3", [], None), ("mp3", ["-ac", 2, "-ar", 32000], "change"), ("flac", [], "joined"),
    ("flac", ["-ac", 2], "joined"), ("ogg", [], "joined")])
def test_joined_files_are_read_to_the_end(source, tmp_path, name, second, warning):
    parts = [convert(source, tmp_path / f"{i}.{name}", *words).read_bytes()
             for i, words in enumerate([[], second])]
    (tmp_path / f"both.{name}").write_bytes(b"".join(parts))
    summary = Result(tmp_path / f"both.{name}").summary
    assert summary["duration_s"] == pytest.approx(2 * SECONDS, abs=0.4)
    assert summary["heart_rate_bpm"] == pytest.approx(75, abs=1)
    assert warning in summary["warning"] if warning else summary["warning"] is None


def test_joined_wavs_are_not_cut_in_silence(source, tmp_path):
    (tmp_path / "a.wav").write_bytes(2 * source.read_bytes())
    assert "only the first 12.0 s" in Result(tmp_path / "a.wav").summary["warning"]


def test_aac_behind_a_tag(source, original, tmp_path):
    path = convert(source, tmp_path / "a.aac", "-write_id3v2", 1, "-metadata", "title=Bed 4")
    assert path.read_bytes()[:3] == b"ID3"
    assert Result(path).summary["beats"] == original.summary["beats"]


@pytest.mark.parametrize("bits", [12, 20, 32])
def test_flac_of_unusual_depths(samples, original, tmp_path, bits):
    raw = np.round(samples.astype(float) * 2 ** (bits - 1)).astype("<i8") << (-bits % 8)
    width = (bits + 7) // 8
    data = raw.view("u1").reshape(-1, 8)[:, :width].tobytes()
    form = struct.pack("<HHIIHHHHIH", 0xFFFE, 1, RATE, RATE * width, width, 8 * width, 22, bits,
                       4, 1)
    form += bytes.fromhex("000000001000800000aa00389b71")
    (tmp_path / "a.wav").write_bytes(
        b"RIFF" + struct.pack("<I", 60 + len(data)) + b"WAVEfmt " + struct.pack("<I", 40) + form
        + b"data" + struct.pack("<I", len(data)) + data)
    run(need_program("flac"), "--lax", tmp_path / "a.wav")
    result = Result(tmp_path / "a.flac")
    result.assert_like(original)
    assert result.summary["warning"] is None
    (tmp_path / "b.flac").write_bytes(2 * (tmp_path / "a.flac").read_bytes())
    assert re.search("joined|first 12.0 s", Result(tmp_path / "b.flac").summary["warning"])
    os.truncate(tmp_path / "a.flac", (tmp_path / "a.flac").stat().st_size * 3 // 4)
    assert "cut short" in Result(tmp_path / "a.flac").summary["warning"]


@pytest.mark.parametrize("rate_hz", [250, 333, 500])
def test_low_rates(source, original, tmp_path, rate_hz):
    summary = Result(convert(source, tmp_path / "a.wav", "-ar", rate_hz)).summary
    assert (summary["sample_rate_hz"], summary["beats"]) == (rate_hz, original.summary["beats"])
    assert summary["heart_rate_bpm"] == pytest.approx(75, abs=1)
    assert f"low sample rate of {rate_hz} Hz" in summary["warning"]
    unknown = [summary["murmur"]["score"], summary["click"], summary["split"]["mean_ms"]]
    assert rate_hz == 500 or unknown == [None] * 3


@pytest.mark.parametrize("name", ["a.wav", "a.flac", "a.m4a"])
def test_standard_input(source, tmp_path, name):
    path = convert(source, tmp_path / name, "-ac", 2)
    subprocess.run([COMMAND, "analyze", "-q", "--write", "json", "-"], input=path.read_bytes(),
                   cwd=tmp_path, check=True)
    assert json.loads((tmp_path / "stdin.json").read_text()) == {**Result(path).summary,
                                                                 "file": "-"}


@pytest.mark.parametrize("stem", ["two words", "cœur é 心", "-dash", "-o", "a.b", "$(x);'\"",
                                  os.fsdecode(b"latin\xe9"), "esc\033[2J"])
def test_names(source, tmp_path, stem):
    shutil.copy(source, tmp_path / f"{stem}.WAV")
    for words in [[f"{stem}.WAV"], ["--", f"{stem}.WAV"], ["."]]:
        done = auscult("analyze", "--out", "r", "--write", "json", *words, cwd=tmp_path)
        assert "75 bpm" in done.stdout and "\033" not in done.stdout
        assert json.loads((tmp_path / "r" / f"{stem}.json").read_text())["beats"] > 10


def test_a_decimal_comma_locale(source, tmp_path):
    run(need_program("localedef"), "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert run("printf", "%.1f", 1, env=german).stdout == "1,0"
    for out, env in [(tmp_path / "plain", {}), (tmp_path / "german", german)]:
        auscult("analyze", "--out", out, source, env=env)
        auscult("run", "-i", source, "--meters", out / "m.csv", "gate", "depth=2.5", env=env)
        (out / "score").write_text(auscult("score", source.parent, out, env=env).stdout)
    assert len(read_csv(tmp_path / "german" / "m.csv")) == 50 * SECONDS
    for path in (tmp_path / "plain").iterdir():
        assert path.read_bytes() == (tmp_path / "german" / path.name).read_bytes()


@pytest.mark.parametrize("make, cause", [
    (lambda path: None, "No such file"),
    (lambda path: path.touch(), "empty"),
    (lambda path: path.mkdir(), "no recordings"),
    (lambda path: path.write_text("start\tend\tstate\n" * 50), "not audio"),
    (lambda path: path.write_text("".join(f"{i}\t{i + 1}\t{i % 4 + 1}\n" for i in range(9000))),
     "holds labels"),
    (lambda path: path.write_bytes(b"RIFF\x24\0\0\0WAVEfmt "), "cannot be read as audio"),
    (lambda path: path.write_bytes(b"\0\0\0\x18ftypM4A " + bytes(500)), "ffmpeg"),
    (lambda path: path.symlink_to(os.devnull), "not a recording"),
    (lambda path: write_audio(path, np.zeros(0), 8000), "no samples"),
    (lambda path: write_audio(path, np.zeros(800), 8000), "too short: it lasts 0.1 s"),
    (lambda path: write_audio(path, np.zeros(9000), 249), "249 Hz is outside the limits"),
    (lambda path: write_audio(path, np.zeros(9000), 768000), "768000 Hz is outside the limits"),
    (lambda path: write_audio(path, np.zeros((9, 65)), 8000), "65 channels are over the limit"),
])
def test_what_cannot_be_read_is_named_with_its_cause(tmp_path, make, cause):
    make(tmp_path / "bad.wav")
    done = auscult("analyze", "--out", "r", "bad.wav", status=1, cwd=tmp_path)
    assert done.stderr.startswith("auscult: bad.wav: ") and cause in done.stderr
    assert not done.stdout and not list((tmp_path / "r").iterdir())
