# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The lesson plugin, by what comes out of it. Its window is tested in host-test/window/."""

import ctypes
import re
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_uint32, c_void_p

import numpy as np
import pytest

from support import BUNDLE, auscult, column, patient, read_audio, read_csv

RATE = 8000
S1, SYSTOLE, S2, DIASTOLE = 1, 2, 3, 4
LISTEN = {"s1": 1, "s2": 2, "systole": 4, "diastole": 5}
RIGHT = 1


class Descriptor(ctypes.Structure):
    _fields_ = [
        ("uri", c_char_p),
        ("instantiate", CFUNCTYPE(c_void_p, c_void_p, c_double, c_char_p, c_void_p)),
        ("connect", CFUNCTYPE(None, c_void_p, c_uint32, c_void_p)),
        ("activate", CFUNCTYPE(None, c_void_p)), ("run", CFUNCTYPE(None, c_void_p, c_uint32)),
        ("deactivate", c_void_p), ("cleanup", CFUNCTYPE(None, c_void_p)),
    ]


class Lesson:
    """The running plugin, in place on two buffers. Index it by symbol."""

    def __init__(self, **controls):
        function = ctypes.CDLL(str(BUNDLE / "auscult.so")).lv2_descriptor
        function.restype = POINTER(Descriptor)
        self.plugin = next(function(i).contents for i in range(99)
                           if function(i).contents.uri == b"urn:auscult:lesson")
        turtle = (BUNDLE / "auscult.ttl").read_text().split("<urn:auscult:lesson>\n")[1]
        ports = turtle.split("lv2:port [")[1:]
        self.symbols = [re.search(r'lv2:symbol "(\w+)"', port)[1] for port in ports]
        self.values = np.zeros(len(ports), np.float32)
        self.handle = self.plugin.instantiate(ctypes.addressof(self.plugin), RATE, b"", None)
        for i, port in enumerate(ports):
            if default := re.search(r"lv2:default (\S+)", port):
                self.values[i] = default[1]
                self.plugin.connect(self.handle, i, self.values[i:].ctypes.data)
        for symbol, value in controls.items():
            self[symbol] = value
        self.plugin.activate(self.handle)

    def __del__(self):
        self.plugin.cleanup(self.handle)

    def __getitem__(self, symbol):
        return float(self.values[self.symbols.index(symbol)])

    def __setitem__(self, symbol, value):
        self.values[self.symbols.index(symbol)] = value

    def run(self, left, right=None, block=1 << 20):
        audio = np.array([left, left if right is None else right], np.float32)
        for start in range(0, audio.shape[1], block):
            part = audio[:, start:start + block]
            for symbol, side in ("in", 0), ("out", 0), ("in_right", 1), ("out_right", 1):
                self.plugin.connect(self.handle, self.symbols.index(symbol), part[side].ctypes.data)
            self.plugin.run(self.handle, part.shape[1])
        return audio

    def play(self, seconds):
        return self.run(np.zeros(round(seconds * RATE)))[0]


@pytest.fixture(scope="module")
def hearts(tmp_path_factory):
    """By preset: the samples, and the true phase of each."""
    folder = tmp_path_factory.mktemp("hearts")
    made = {}
    for name in "normal-adult", "aortic-stenosis":
        samples = read_audio(patient(folder / f"{name}.wav", f"preset={name}", seconds=16))[0]
        phases = np.zeros(len(samples), int)
        for start, end, phase in np.loadtxt(folder / f"{name}.tsv"):
            phases[round(start * RATE):round(end * RATE)] = phase
        made[name] = samples, phases
    return made


def level_db(samples):
    return 10 * np.log10(np.mean(np.square(samples, dtype=float)) + 1e-30)


def settled(samples):
    return samples[..., -6 * RATE:]


def centroid_hz(samples):
    power = np.abs(np.fft.rfft(samples)) ** 2
    return np.average(np.fft.rfftfreq(len(samples), 1 / RATE), weights=power)


def other_side(kind, heart):
    time = np.arange(len(heart)) / RATE
    return {
        "silence": 0 * heart,
        "loud hiss": np.random.default_rng(1).normal(0, 0.2, len(heart)),
        "hum": 0.3 * np.sin(2 * np.pi * 50 * time),
        "offset": 0.2 + 0 * heart,
        "crosstalk": 0.01 * heart,
        "ecg": 0.8 * np.exp(-((time % 0.857 - 0.15) / 0.008) ** 2),
    }[kind]


@pytest.mark.parametrize("side", [0, RIGHT])
@pytest.mark.parametrize("kind", ["silence", "loud hiss", "hum", "offset", "crosstalk", "ecg"])
def test_it_finds_the_side_with_the_heart_and_plays_it_to_both_ears(hearts, kind, side):
    heart = hearts["normal-adult"][0]
    pair = [heart, other_side(kind, heart)][::-1 if side == RIGHT else 1]
    lesson = Lesson()
    out = lesson.run(*pair)
    assert lesson["side"] == side and lesson["heart_rate"] == pytest.approx(70, abs=4)
    assert np.array_equal(out[0], out[1])
    alone = Lesson().run(heart)[0]
    assert np.corrcoef(settled(out[0]), settled(alone))[0, 1] > 0.95
    assert np.array_equal(Lesson().run(*pair, block=333), out)


def test_sides_in_antiphase_do_not_cancel(hearts):
    heart = hearts["normal-adult"][0]
    assert np.array_equal(Lesson().run(heart, -heart), Lesson().run(heart))


def test_it_follows_a_plug_that_is_moved(hearts):
    heart = hearts["normal-adult"][0]
    lesson = Lesson()
    lesson.run(heart, 0 * heart)
    lesson.run(0 * heart[:10 * RATE], heart[:10 * RATE])
    assert lesson["side"] == RIGHT and lesson["heart_rate"] == pytest.approx(70, abs=4)


def test_bypassed_it_passes_each_side_as_it_is():
    pair = np.random.default_rng(2).uniform(-1, 1, (2, RATE)).astype(np.float32)
    lesson = Lesson(enabled=0, timing=1)
    out = lesson.run(*pair)
    latency = int(lesson["latency"])
    assert np.array_equal(out[:, latency:], pair[:, :-latency])


@pytest.mark.parametrize("name, heard", [("normal-adult", False), ("aortic-stenosis", True)])
def test_the_meters_hear_the_whole_beat_whatever_is_played(hearts, name, heard):
    readings = set()
    for controls in {}, {"listen": LISTEN["systole"]}, {"listen": LISTEN["s2"], "band": 2}, \
            {"output": 1, "volume": -20, "hide": 1}:
        lesson = Lesson(**controls)
        lesson.run(hearts[name][0])
        readings.add((lesson["heart_rate"], lesson["quality"], lesson["murmur"]))
    assert len(readings) == 1 and (lesson["murmur"] >= 0.5) == heard


@pytest.mark.parametrize("controls", [{}, {"timing": 1}, {"band": 5}], ids=str)
@pytest.mark.parametrize("listen, kept, shut", [("s1", S1, S2), ("s2", S2, S1),
                                                ("systole", SYSTOLE, S1)])
def test_it_plays_the_chosen_part_at_its_own_level(hearts, listen, kept, shut, controls):
    samples, phases = hearts["aortic-stenosis"]
    whole = settled(Lesson(**controls).run(samples)[0])
    lesson = Lesson(listen=LISTEN[listen], **controls)
    part = settled(lesson.run(samples)[0])
    phases = settled(np.roll(phases, int(lesson["latency"])))
    assert -3 < level_db(part[phases == kept]) - level_db(whole[phases == kept]) < 0.5
    assert level_db(part[phases == shut]) - level_db(whole[phases == shut]) < -20


def test_an_empty_systole_is_not_turned_up(hearts):
    samples = hearts["normal-adult"][0]
    gap = settled(Lesson(listen=LISTEN["systole"]).run(samples))
    assert level_db(gap) < level_db(settled(Lesson().run(samples))) - 15


def test_the_bands_and_small_speakers_raise_the_pitch(hearts):
    bell, diaphragm, speakers = (
        centroid_hz(settled(Lesson(**controls).run(hearts["aortic-stenosis"][0])[0]))
        for controls in ({"band": 1}, {"band": 2}, {"band": 1, "output": 1}))
    assert diaphragm > bell + 40 and speakers == pytest.approx(bell + 300, abs=5)


def test_a_faint_recording_is_levelled_and_the_volume_then_acts(hearts):
    samples = hearts["normal-adult"][0]
    plain = level_db(settled(Lesson().run(samples)))
    assert level_db(settled(Lesson().run(0.1 * samples))) == pytest.approx(plain, abs=1)
    assert level_db(settled(Lesson(volume=-12).run(samples))) == pytest.approx(plain - 12, abs=0.1)


@pytest.mark.parametrize("output, volume, ceiling_db", [(0, 0, -6), (0, 12, -6), (0, -20, -26),
                                                        (1, 12, -1)])
def test_a_knock_never_passes_the_ceiling(hearts, output, volume, ceiling_db):
    samples = 0.03 * hearts["normal-adult"][0]
    samples[12 * RATE:12 * RATE + 400] = np.random.default_rng(3).uniform(-1, 1, 400)
    peak = np.abs(Lesson(output=output, volume=volume).run(samples)).max()
    assert ceiling_db - 1 < 20 * np.log10(peak) <= ceiling_db + 1e-4


def test_the_patient_takes_the_place_of_the_input():
    noise = np.random.default_rng(4).uniform(-1, 1, 2 * RATE)
    assert np.array_equal(Lesson(source=1).run(noise)[0], Lesson(source=1).play(2))


def test_a_new_patient_is_heard_afresh():
    lesson = Lesson(source=1, patient=22)  # aortic stenosis
    lesson.play(12)
    assert lesson["murmur"] >= 0.5
    lesson["patient"] = 1  # a normal child
    lesson.play(0.1)
    assert lesson["murmur"] == 0 and lesson["heart_rate"] == 0
    lesson.play(10)
    assert lesson["murmur"] < 0.5 and lesson["heart_rate"] == pytest.approx(100, abs=6)
    lesson["rate"] = 60
    lesson.play(14)
    assert lesson["heart_rate"] == pytest.approx(60, abs=5)


def test_changing_the_source_makes_no_click():
    tone = 0.25 * np.cos(2 * np.pi * 100 * np.arange(RATE) / RATE)
    lesson = Lesson()
    steady = lesson.run(tone)[0]
    lesson["source"] = 1
    change = np.concatenate([steady[-1:], lesson.run(tone[:RATE // 10])[0]])
    assert np.abs(np.diff(change)).max() <= 1.05 * np.abs(np.diff(steady[RATE // 2:])).max()


@pytest.mark.parametrize("button", ["springs back", "stays down"])
def test_each_press_of_reset_counts_once(hearts, button):
    samples = hearts["normal-adult"][0]
    lesson = Lesson()
    lesson.run(samples)
    for _ in range(3):
        assert lesson["heart_rate"] > 0
        lesson["reset"] = 1 - lesson["reset"]
        lesson.run(samples[:RATE // 10])
        assert lesson["heart_rate"] == 0
        if button == "springs back":
            lesson["reset"] = 0
        out = lesson.run(samples[RATE // 10:8 * RATE])[0]
        assert np.abs(out[:RATE // 20]).min() > 0  # a second reset would fade through 0


def test_auscult_run_names_the_patient_and_the_site(tmp_path):
    silence = patient(tmp_path / "in.wav", "level=-48", seconds=14)
    murmurs = {}
    for site in "mitral", "aortic":
        auscult("run", "-i", silence, "-o", tmp_path / f"{site}.wav", "--meters",
                tmp_path / f"{site}.csv", "lesson", "source=patient", f"site={site}",
                "patient=mitral-regurgitation", "rate=80", "listen=systole")
        rates = column(read_csv(tmp_path / f"{site}.csv"), "lesson.heart_rate")
        assert rates[-1] == pytest.approx(80, abs=4)
        murmurs[site] = level_db(settled(read_audio(tmp_path / f"{site}.wav")[0]))
    assert murmurs["mitral"] > murmurs["aortic"] + 4
