# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The report, as a teacher uses it: in Chromium, on a desk, on a phone and on paper."""

import base64
import json
import re

import numpy as np
import pytest
from scipy import signal

from browser import MARKUP, Page, chromium, complaints, settle
from support import auscult, column, patient, read_audio, read_csv, write_audio

RATE = 2000
OUTPUT_RATE = 48000


class Report(Page):
    def sound(self, start_s, end_s, listen="all", slow=False):
        """What would be played, taken back down to 2 kHz."""
        return np.array(self(
            "Array.from(renderSound(recording, arguments[0], arguments[1], {...arguments[2], "
            "span: player.span})).filter((_, i) => i % arguments[3] === 0)",
            round(start_s * RATE), round((end_s - start_s) * RATE),
            {"listen": listen, "slow": slow}, OUTPUT_RATE // RATE))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    auscult("synth", "-o", folder / "patient.wav", "-s", 20, "-r", RATE, "rate=72",
            "split_pattern=fixed", "split=50", "systolic=holo", "systolic_level=-10")
    audio, _ = read_audio(folder / "patient.wav")
    write_audio(folder / f"{MARKUP}.wav", audio[:5 * RATE], RATE)
    write_audio(folder / "silence.wav", np.zeros(2 * RATE), RATE)
    write_audio(folder / "long.wav", np.tile(audio, 90), RATE)

    # A 70 Hz sound at 0.5 s, and a pair of 120 Hz sounds 50 ms apart at 1.5 s.
    time = np.arange(2 * RATE) / RATE
    write_audio(folder / "bursts.wav", sum(
        0.5 * np.exp(-((time - at) / width) ** 2) * np.cos(2 * np.pi * hz * (time - at))
        for at, width, hz in [(0.5, 0.025, 70), (1.5, 0.01, 120), (1.55, 0.01, 120)]), RATE)
    patient(folder / "snap.wav", "preset=mitral-stenosis", rate_hz=RATE)
    write_audio(folder / "clipped.wav", np.clip(30 * audio, -1, 1), RATE)
    auscult("analyze", "--out", folder / "out", "--write", "html,json,beats", folder)

    # An ECG whose R waves come 30 ms before each S1, on a baseline that wanders.
    time = np.arange(len(audio)) / RATE
    ecg = 0.3 + 0.3 * np.sin(time) + sum(
        0.3 * np.exp(-((time - start + 0.03) / 0.012) ** 2)
        for start in column(read_csv(folder / "patient.beats.csv"), "s1_start"))
    auscult("analyze", "--out", folder / "out", "--write", "html", "--ecg", 2,
            write_audio(folder / "ecg.wav", np.stack([audio, ecg], axis=1), RATE))
    return folder


@pytest.fixture(scope="module")
def driver():
    with chromium() as driver:
        yield driver


@pytest.fixture
def load(driver, folder):
    yield lambda name, **options: Report(driver, folder / "out" / f"{name}.html", **options)
    assert complaints(driver) == []


def test_needs_no_network_and_names_no_disease(folder):
    page = (folder / "out" / "patient.html").read_text()
    page = re.sub(r'id="samples">[^<]*', "", page)
    assert not re.search(r"https?:|\b(src|href)=|url\(|@import", page)
    assert not re.search(r"stenosis|regurgitation|defect|fibrillation|disease", page, re.I)


def test_says_what_the_summary_holds(load, folder):
    summary = json.loads((folder / "out" / "patient.json").read_text())
    page = load("patient")
    words = page.find("#findings").text
    assert f"{summary['heart_rate_bpm']:.0f} a minute" in words
    assert f"mean split is {summary['split']['mean_ms']:.0f} ms" in words
    assert f"{summary['split']['pattern']} split" in words.lower()
    assert "systolic murmur" in words.lower() and "diastolic murmur" not in words.lower()
    rows = page("[...document.querySelectorAll('#features tbody tr')]"
                ".map(row => [row.cells[0].textContent, parseFloat(row.cells[1].textContent)])")
    assert dict(rows)["c4 Centroid"] == pytest.approx(summary["features"]["c4"], rel=0.01)
    assert len(rows) > len(summary["features"])


def test_opens_with_the_sentence_and_the_typical_beat(load, folder):
    summary = json.loads((folder / "out" / "snap.json").read_text())
    page = load("snap")
    assert page.find("main").text.startswith(summary["sentence"])
    assert page.texts(".events button") == ["S1", "S2", "Opening snap", "Diastolic murmur"]
    told = re.findall(r"from (\d+) to (\d+)", page.find(".beat canvas").accessible_name)
    assert np.array(told[:-1], dtype=float) == pytest.approx(
        np.array([(event["start_ms"], event["end_ms"]) for event in summary["events"]]), abs=1)
    assert min(page.shades(".beat canvas")) > 0.01
    words = page.find("#findings").text
    assert "Opening snap" in words
    assert "diastolic murmur" in words.lower() and "systolic murmur" not in words.lower()
    assert not page.texts("#warnings, #ecg")


def test_a_click_on_an_event_plays_it_alone_in_every_beat(load, folder):
    page = load("snap")
    canvas = page.find(".beat canvas")
    x = page("(({start, end}) => timeScale({width: arguments[0].clientWidth}, typical.view)"
             "((start + end) / 2))(data.typical.events[2])", canvas)
    for kind in ["mousePressed", "mouseReleased"]:
        page.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
            "type": kind, "button": "left", "clickCount": 1, "x": canvas.location["x"] + x,
            "y": canvas.location["y"] + 100})
    page.wait_for("!document.querySelector('.beat .playhead').hidden")
    assert page.texts("[aria-pressed=true]") == ["Opening snap"]
    whole, alone = page.sound(0, 11), page.sound(0, 11, page("player.settings.listen"))
    for beat in read_csv(folder / "snap.beats.csv")[1:11]:
        s1, a2 = float(beat["s1_start"]), float(beat["a2_start"])
        for start, length, heard in [(s1, 0.1, 0), (a2, 0.05, 0), (a2 + 0.085, 0.02, 1),
                                     (a2 + 0.2, 0.2, 0)]:
            part = slice(round(start * RATE), round((start + length) * RATE))
            assert np.std(alone[part]) / np.std(whole[part]) == pytest.approx(heard, abs=0.1)
    page.click("#slow")
    assert page.texts("[aria-pressed=true]") == ["Opening snap"]
    for undo in [".events [value='Opening snap']", "label:has([value=all])", "#hide"]:
        page.click(undo)
        assert page("player.settings.listen") == "all"
        assert page("playEvent('Opening snap'), view.event.name") == "Opening snap"


def test_draws_the_ecg_in_step_with_the_sound(load, folder):
    page = load("ecg")
    assert page.find("#waveform").location["y"] < page.find("#ecg").location["y"]
    assert page.shades("#ecg")[2] > 0.003
    ecg, rate = np.array(page("[...recording.ecg.samples]")), page("recording.ecg.rate")
    peaks, _ = signal.find_peaks(ecg, height=0.6 * ecg.max())
    r_waves = column(read_csv(folder / "patient.beats.csv"), "s1_start") - 0.03
    assert peaks / rate == pytest.approx(r_waves, abs=0.003)
    assert np.median(np.abs(ecg)) < 0.08 * ecg.max()
    assert "R to S1" in page.find("#findings").text


def test_shows_the_warnings_without_the_files_path(load, folder):
    warnings = json.loads((folder / "out" / "clipped.json").read_text())["warnings"]
    shown = load("clipped").texts("#warnings li")
    assert [text.split(": ", 1)[1] for text in shown] == [
        text.split(": ", 1)[1] for text in warnings]
    assert "clipped" in shown[0] and str(folder) not in shown[0]


def test_draws_every_picture(load):
    page = load("patient")
    assert min(page.shades("#waveform")) > 0.01
    assert min(page.shades("#envelope")) > 0.01
    assert page.shades("#spectrogram")[2] > 0.02
    assert page.shades("#splits")[1] > 0.005
    assert page.shades("#frequency")[1] > 0.002
    dark = page.shades("#waveform")[2]
    page.press("m")
    assert page.shades("#waveform")[2] > 2 * dark


@pytest.mark.parametrize("listen, heard", [("all", "S1 S2 gap"), ("s1", "S1"), ("s2", "S2"),
                                           ("gaps", "gap")])
def test_plays_only_what_is_chosen(load, folder, listen, heard):
    page = load("patient")
    beat = {key: float(value or "nan")
            for key, value in read_csv(folder / "out" / "patient.beats.csv")[8].items()}
    parts = {"S1": (beat["s1_start"], beat["s1_end"]), "S2": (beat["s2_start"], beat["s2_end"]),
             "gap": (beat["s1_end"] + 0.02, beat["s2_start"] - 0.02)}
    page.click(f"label:has([value={listen}])")
    assert page("player.settings.listen") == listen
    for name, (start, end) in parts.items():
        share = np.std(page.sound(start, end, listen)) / np.std(page.sound(start, end))
        assert share == pytest.approx(name in heard, abs=0.02), name


def test_plays_the_recording_itself(load, folder):
    audio, _ = read_audio(folder / "patient.wav")
    assert np.corrcoef(load("patient").sound(4, 6), audio[4 * RATE:6 * RATE])[0, 1] > 0.97


def test_half_speed_keeps_the_pitch_and_adds_no_sounds(load):
    page = load("bursts")
    slow = page.sound(0, 2, slow=True)
    assert len(slow) == 4 * RATE
    for start, hz in [(0, 70), (2 * RATE, 120)]:
        power = np.abs(np.fft.rfft(slow[start:start + 2 * RATE])) ** 2
        assert np.average(np.arange(len(power)) / 2, weights=power) == pytest.approx(hz, rel=0.05)
    envelope = np.abs(signal.hilbert(slow))
    peaks, _ = signal.find_peaks(envelope, prominence=0.1 * envelope.max())
    assert peaks / RATE == pytest.approx([1.0, 3.0, 3.1], abs=0.005)
    assert envelope.max() == pytest.approx(np.abs(page.sound(0, 2)).max(), rel=0.25)
    pieces = [page.sound(0, 0.5015, slow=True), page.sound(0.5015, 2, slow=True)]
    assert np.concatenate(pieces) == pytest.approx(slow, abs=1e-5)


def test_sounds_and_moves_the_playhead_until_paused(load):
    page = load("patient")
    start = page.find("#playhead").location["x"]
    page.click("#play")
    page("(window.tap = new AnalyserNode(player.context, {fftSize: 32768}), "
         "void player.output.connect(tap))")
    page.wait_for("tap.getFloatTimeDomainData(window.heard = new Float32Array(32768)), "
                  "heard.some(value => value > 0.1) && player.position > 0.5")
    page.press(" ")
    assert page.find("#play").text == "Play"
    assert page.find("#playhead").location["x"] > start + 100


def test_stops_at_the_end(load):
    page = load("patient")
    page("player.seek(19.5)")
    page.click("#play")
    page.wait_for("!player.playing")
    assert page("player.position") == pytest.approx(20, abs=0.01)


def test_loops_a_beat_at_half_speed_without_a_gap(load):
    page = load("patient")
    page.press("\ue014\ue014\ue014ls")  # the right arrow
    beat = page("recording.beats[recording.beatAt(player.position)]")
    # What is queued at once does not depend on how busy the machine is.
    pieces = page("(Player.AHEAD = 5, player.play(), "
                  "player.pieces.map(({at, from, to}) => ({at, from, to})))")
    assert [piece["from"] for piece in pieces].count(pieces[0]["from"]) >= 2
    assert min(piece["from"] for piece in pieces) == pytest.approx(beat["start"], abs=1e-3)
    assert max(piece["to"] for piece in pieces) == pytest.approx(beat["end"], abs=1e-3)
    last, before = pieces[-1], pieces[-2]
    assert last["at"] - before["at"] == pytest.approx(2 * (before["to"] - before["from"]))


def test_a_chosen_beat_shows_its_split(load, folder):
    page = load("patient")
    beats = read_csv(folder / "out" / "patient.beats.csv")
    page.click("#splits")  # its middle
    number, split = re.search(r"beat (\d+),.* (\d+) ms", page.find("#chosen").text).groups()
    assert float(beats[int(number) - 1]["s2_start"]) == pytest.approx(10, abs=1)
    assert int(split) == pytest.approx(column(beats, "split_ms")[int(number) - 1], abs=0.51)


@pytest.mark.parametrize("fragment", ["", "#quiz"])
def test_the_switch_hides_every_answer(load, fragment):
    page = load("patient", fragment=fragment)
    if not fragment:
        page.click("#hide")
    assert not re.search(r"patient|split|murmur|minute|systol", page.find("body").text, re.I)
    assert "patient" not in page.driver.title
    assert page.shades("#waveform")[:2] == page.shades("#envelope")[:2] == [0, 0]
    assert page.shades("#waveform")[2] > 0.01
    page.press("h")
    assert "a minute" in page.find("body").text
    assert page.shades("#splits")[1] > 0.005


def test_works_by_keyboard(load):
    page = load("patient")
    reached = []
    for _ in range(16):
        page.press("\t")
        reached.append(page("document.activeElement.id || document.activeElement.name"))
    assert set(reached) >= {"hide", "play", "next", "zoom-in", "listen", "loop", "slow", "timeline"}
    page("element('timeline').focus()")
    length = page("view.length")
    page.press("+3\ue010")  # End
    assert page("view.length") == pytest.approx(length / 2)
    assert page("player.settings.listen") == "s2"
    assert page("view.end") == pytest.approx(20, abs=0.01)


def test_works_on_a_phone(load):
    page = load("patient", screen=(360, 740, True))
    assert page("document.documentElement.scrollWidth") == 360
    assert page("Math.min(...[...document.querySelectorAll('button, label')]"
                ".flatMap(control => [control.offsetWidth, control.offsetHeight]))") >= 44
    y = page("(element('timeline').scrollIntoView(), 100)")

    def touch(*moves):
        for kind, places in zip(["touchStart"] + ["touchMove"] * (len(moves) - 1) + ["touchEnd"],
                                [*moves, []]):
            page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {
                "type": kind, "touchPoints": [{"x": x, "y": y, "id": finger}
                                              for finger, x in enumerate(places)]})
            settle(page.driver)

    touch([180])
    assert page("player.position") == pytest.approx(1, abs=0.02)
    touch([300], [250], [132])
    assert page("view.start") == pytest.approx(1, abs=0.02)
    touch([140, 220], [110, 250], [100, 260])
    assert page("view.length") == pytest.approx(1, abs=0.02)


def test_prints_on_two_pages(load):
    page = load("patient")
    pdf = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 2
    assert page("element('waveform').clientWidth") > 1000


def test_half_an_hour_can_be_seen_whole_and_played_at_its_end(load, folder):
    assert (folder / "out" / "long.html").stat().st_size < 12e6
    page = load("long")
    page.press("-" * 10)
    assert page("view.length") == pytest.approx(1800, abs=0.1)
    assert page.shades("#waveform")[2] > 0.2
    page.press("+" * 9)
    page.click("#whole")  # its middle
    assert page("(view.start + view.end) / 2") == pytest.approx(900, abs=2)
    page("player.seek(1790)")
    page.press(" ")
    page.wait_for("player.position > 1790.2")
    assert page.find("#clock").text.startswith("29:5")
    assert page("document.querySelectorAll('*').length") < 500


def test_markup_in_a_name_stays_text(load):
    page = load(MARKUP)
    assert page.find("h1").text == f"{MARKUP}.wav"
    assert page.driver.title.startswith(MARKUP)
    assert page("window.ran") is None
    assert page.shades("#waveform")[2] > 0.01


def test_says_so_when_there_is_no_heart(load):
    page = load("silence")
    assert "No heartbeat found" in page.find("#findings").text
    assert not page.find("#second-sound").is_displayed()
    assert not page.find("#loop").is_enabled()
    page.press("l2\ue014+ ")
    page.wait_for("player.position > 1.1")
