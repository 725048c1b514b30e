# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""PhysioNet's WFDB records, packed here as signal(5) of the WFDB Applications Guide describes."""

import numpy as np
import pytest
from scipy.io import savemat

from harness.simulate import simulate
from signals import ecg
from support import auscult, read_audio, summarize, write_audio

RATE = 2000
MADE = simulate(10, RATE, rate=75)
HEART = 0.9 * MADE.audio.astype(float) / np.abs(MADE.audio).max()
ECG = ecg(MADE.labels[MADE.labels[:, 2] == 1, 0] - 0.03, len(HEART), RATE)
BITS = {8: 7, 16: 16, 24: 24, 32: 32, 61: 16, 80: 8, 160: 16, 212: 12, 310: 10, 311: 10}


def counts(signal, form):
    return np.round(signal * 2 ** (BITS[form] - 1)).astype(np.int64)


def low_bytes(words, count):
    return words.astype("<i8").view("u1").reshape(-1, 8)[:, :count].tobytes()


def pack(values, form):
    values = values.ravel()
    if form in (212, 310, 311):
        size = 2 if form == 212 else 3
        a, b, *c = (np.pad(values, (0, -len(values) % size)) % 2 ** BITS[form]).reshape(-1, size).T
        if form == 212:
            return low_bytes(a | (b >> 8) << 12 | (b & 255) << 16, 3)
        return low_bytes(a | b << 10 | c[0] << 20 if form == 311 else
                         a << 1 | (c[0] & 31) << 11 | b << 17 | (c[0] >> 5) << 27, 4)
    if form == 61:
        return values.astype(">i2").tobytes()
    stored = {8: np.diff(values, prepend=0), 80: values + 128, 160: values + 32768}
    return low_bytes(stored.get(form, values), (BITS[form] + 7) // 8)


def record(folder, *signals, length=len(HEART), rate=RATE):
    """Each signal is "FILE FORMAT", and its name."""
    lines = [f"{start} 200(0)/mV 16 0 0 0 0 {name}" for start, name in signals]
    (folder / "r.hea").write_text(
        "\r\n".join(["# a remark", f"r {len(lines)} {rate} {length}", *lines, "# Normal", ""]))
    return folder / "r.hea"


def heard(header, *options):
    auscult("run", "-i", header, "-o", header.with_name("out.wav"), *options, "envelope")
    return read_audio(header.with_name("out.wav"))[0]


@pytest.mark.parametrize("form", BITS)
def test_every_format_gives_its_samples(tmp_path, form):
    values = counts(HEART[:-1], form)  # so that the last pack is not full
    (tmp_path / "r.dat").write_bytes(b"prolog." + pack(values, form))
    samples = heard(record(tmp_path, (f"r.dat {form}+7", "PCG"), length=len(values)))
    assert samples * 2.0 ** (15 if form == 8 else BITS[form] - 1) == pytest.approx(values, rel=1e-6)


@pytest.mark.parametrize("form", [16, 80, 212, 310])
def test_signals_that_share_a_file(tmp_path, form):
    values = counts(np.column_stack([ECG, 0.1 * ECG, HEART]), form)
    (tmp_path / "r.dat").write_bytes(pack(values, form))
    header = record(tmp_path, *((f"r.dat {form}", name) for name in ["ECG lead II", "resp", "PCG"]))
    assert np.array_equal(heard(header) * 2 ** (BITS[form] - 1), values[:, 2])
    summary = summarize(header)
    assert (summary["channel"], summary["ecg"]["channel"], summary["warnings"]) == (3, 1, [])


def test_signals_at_two_rates(tmp_path):
    values = counts(np.column_stack([HEART.reshape(-1, 4), ECG[::4]]), 16)
    (tmp_path / "r.dat").write_bytes(pack(values, 16))
    header = record(tmp_path, ("r.dat 16x4", "PCG"), ("r.dat 16", "ECG"), length=len(values),
                    rate=500)
    assert np.array_equal(heard(header) * 2 ** 15, counts(HEART, 16))
    assert summarize(header)["ecg"]["share"] > 0.85


def test_a_matlab_signal_file(tmp_path):
    values = counts(np.vstack([HEART, ECG]), 16)
    savemat(tmp_path / "r.mat", {"val": values.astype("i2")}, format="4")
    header = record(tmp_path, ("r.mat 16+24", "PCG"), ("r.mat 16+24", "ECG"))
    assert np.array_equal(heard(header) * 2 ** 15, values[0])


def test_the_2016_layout_is_one_recording_led_by_its_ecg(tmp_path):
    write_audio(tmp_path / "r.wav", HEART, RATE, "PCM_16")
    (tmp_path / "r.dat").write_bytes(pack(counts(ECG, 16), 16))
    record(tmp_path, ("r.wav 16+44", "PCG"), ("r.dat 16", "ECG"))
    summary = summarize(tmp_path)
    assert summary["file"].endswith("r.hea") and summary["beats"] >= 11
    assert summary["ecg"]["r_to_s1_ms"] == pytest.approx(30, abs=15)
    assert summarize(tmp_path, "--ecg", "none")["ecg"]["channel"] is None
    assert summarize(tmp_path, "--detector", "teager")["ecg"]["channel"] is None
    assert "name its header" in auscult("analyze", tmp_path / "r.dat", status=1).stderr


def test_circors_layout_is_one_recording(tmp_path):
    write_audio(tmp_path / "r.wav", HEART, RATE, "PCM_16")
    record(tmp_path, ("r.wav 16+44", "AV"))
    assert summarize(tmp_path)["file"].endswith("r.wav")


@pytest.mark.parametrize("change, checksum, warning", [
    (lambda values: values, 0, None),
    (lambda values: values[:15000], 0, "cut short; its first 7.5 s"),
    (lambda values: np.tile(values, 2), 0, "holds 40000 samples"),
    (lambda values: values, 1, "checksum"),
    (lambda values: np.where(np.arange(len(values)) // 10 == 3, -32768, values), None,
     "10 samples")])
def test_damage_is_told(tmp_path, change, checksum, warning):
    values = counts(HEART, 16)
    (tmp_path / "r.dat").write_bytes(pack(change(values), 16))
    stated = 0 if checksum is None else (values.sum() + checksum).astype("i2")
    (tmp_path / "r.hea").write_text(f"r 1 {RATE} {len(values)}\nr.dat 16 1 16 0 0 {stated} 0 PCG\n")
    warnings = summarize(tmp_path / "r.hea")["warnings"]
    assert [warning in text for text in warnings] == ([True] if warning else [])


@pytest.mark.parametrize("text, cause", [
    ("r 1 2000\nr.dat 516", "line 2: the signal is in format 516 (FLAC)"),
    ("r/2 1 2000\na 9\nb 9", "multi-segment"), ("r 2 2000\nr.dat 16", "announces 2 signals"),
    ("r 1 fast\nr.dat 16", "'fast' is not a sampling frequency"), ("# only\n", "no record line"),
    ("r 1 2000\nlost.dat 16", "lost.dat: No such file"), ("r 65 2000", "from 1 to 64"),
    ("r 1 2000\n../r.dat 16", "outside the header's folder"), ("r 1 100\nr.dat 16", "100 Hz"),
    ("r 1 2000\nr.dat 16+9999", "holds no samples"), ("r 1 2000\nr.dat 16x2000", "from 1 to 1024")])
def test_what_cannot_be_read_is_named(tmp_path, text, cause):
    (tmp_path / "r.dat").write_bytes(bytes(4000))
    (tmp_path / "r.hea").write_text(text)
    assert cause in auscult("analyze", tmp_path / "r.hea", status=1).stderr
