# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The quiz, as a student uses it: in Chromium, rightly and wrongly, on a desk and on a phone."""

import csv
import re
import time

import numpy as np
import pytest
from scipy import signal

from browser import MARKUP, PHONE, Page, chromium, complaints
from support import auscult, patient, read_audio, write_audio

RATE = 2000
COUNT = 7
TAB, ENTER, RIGHT = "\t", "\ue007", "\ue014"
NORMAL = {"S1", "Second part of S1", "S2", "A2", "P2"}
FORMULA = "=HYPERLINK(\"x\"), é"

# Seeded, so that the drill's choices are the same in every run.
RANDOM = "let seed = 1; Math.random = () => (seed = seed * 48271 % 2147483647) / 2147483647;"

# Of each case of a topic at its best site: its answer, its labels and its samples.
CLIPS = """quiz.topics.find(({name}) => name === arguments[0]).findings.flatMap(({cases}) => cases)
  .map(({finding: {title}, index, practice, clips, best}) => ({
    title, index, practice: Boolean(practice),
    clip: {...clips[best], samples: decodeSamples(clips[best].samples).join(' '),
           alone: decodeSamples(clips[best].alone ?? '').join(' ')}}))"""


class Quiz(Page):
    @property
    def truth(self):
        return self("stethoscope.source.patient.finding.title")

    def go(self, mode):
        self.click(f"label:has([value={mode}])")

    def choose(self, right):
        """Clicks the right answer, or the first wrong one. Returns the truth and what was given."""
        truth, titles = self.truth, self.texts("#choices span")
        given = truth if right else next(title for title in titles if title != truth)
        self.click(f"#choices button:nth-child({titles.index(given) + 1})")
        return truth, given

    def queued(self):
        """Two seconds of what is about to be played, from the loop's start, at 2 kHz."""
        return np.array(self(
            "Array.from(renderSound(stethoscope.player.recording, 0, 4000, "
            "{...stethoscope.player.settings, span: stethoscope.player.span}))"
            ".filter((_, i) => i % 24 === 0)"))

    def clips(self, topic):
        cases = self(CLIPS, topic)
        for case in cases:
            for track in ("samples", "alone"):
                case[track] = np.array(case["clip"][track].split(), dtype=float)
        return cases

    def saved(self, folder):
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(folder)})
        self.click("#save")
        for _ in range(600):
            for path in folder.glob("*.csv"):
                with path.open(encoding="utf-8-sig", newline="") as table:
                    return list(csv.DictReader(table))
            time.sleep(0.05)
        pytest.fail("nothing was saved")


def spans(case, name):
    return [(start, end) for event, start, end in case["clip"]["events"] if event == name]


def rms(samples, stretches):
    return np.sqrt(np.mean(np.concatenate(
        [samples[round(start * RATE):round(end * RATE)] for start, end in stretches]) ** 2))


def inner(stretches):
    """Without the ends of a murmur, which lie inside S1 or S2."""
    return [(start + 0.02, end - 0.01) if end - start > 0.08 else (start, end)
            for start, end in stretches]


def centroid_hz(samples):
    power = np.abs(np.fft.rfft(samples)) ** 2
    return np.average(np.fft.rfftfreq(len(samples), 1 / RATE), weights=power)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quiz")
    auscult("quiz", "-o", folder / "quiz.html", "--count", COUNT)
    patient(folder / "secret-one.wav", "preset=s3", "level=-40", seconds=9, rate_hz=RATE)
    patient(folder / "secret-two.wav", "preset=aortic-stenosis", seconds=3, rate_hz=44100)
    write_audio(folder / "secret-three.wav", np.random.default_rng(1).normal(0, 0.1, RATE), RATE)
    with (folder / "key.csv").open("w", newline="", encoding="utf-8") as table:
        csv.writer(table).writerows([
            ["file", "answer", "explanation"], ["secret-one", MARKUP, f"</script>{MARKUP}"],
            ["secret-two", FORMULA, "Two"], ["secret-three", "Noise", ""]])
    auscult("quiz", "-o", folder / "own.html", "--title", MARKUP, folder, folder / "key.csv")
    return folder


@pytest.fixture(scope="module")
def driver():
    with chromium() as driver:
        driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": f"{{{RANDOM}}}"})
        yield driver


@pytest.fixture
def load(driver, folder):
    yield lambda fragment="", name="quiz", **options: Quiz(
        driver, folder / f"{name}.html", fragment=fragment, **options)
    driver.execute_script("localStorage.clear()")
    assert complaints(driver) == []


def test_needs_no_network(folder):
    page = re.sub(r'id="data">[^<]*', "", (folder / "quiz.html").read_text())
    assert not re.search(r"https?:|\b(src|href)=|url\(|@import", page)


def test_loudness_length_and_rate_give_nothing_away(load):
    topics = load()("""quiz.topics.map(({answers}) => answers.map(({practice}) => practice.map(
      patient => {
        const sites = patient.clips.map((_, site) => recordingOf(patient, site));
        const sounds = sites.flatMap(each => [...each.excerpt(0, each.samples.length)]);
        return [Math.sqrt(sounds.reduce((sum, value) => sum + value * value, 0) / sounds.length),
                sites[0].duration, sites[0].beats.length,
                sounds.filter(value => Math.abs(LOUDNESS * value) > 1).length / sounds.length];
      })))""")
    for topic in topics:
        level, length, beats, limited = np.array(topic).transpose(2, 0, 1)  # by answer and patient
        assert level == pytest.approx(1 / 9, rel=0.01)
        assert np.ptp(length, axis=0).max() < 0.03 and np.ptp(beats, axis=0).max() == 0
        assert limited.max() < 0.001
        rates = 60 * beats[0] / length[0]
        assert len(rates) >= 5 and rates.min() < 65 and rates.max() > 85


def test_each_answer_is_there_in_the_sound(load):
    page = load()
    for case in page.clips("s1-s2"):
        lead_db = 20 * np.log10(rms(case["samples"], spans(case, "S1"))
                                / rms(case["samples"], spans(case, "S2")))
        assert {"S1": lead_db > 4, "S2": lead_db < -4}.get(case["title"], True), lead_db
    for case in page.clips("pitch"):
        if case["title"] != "Normal heart":
            assert (centroid_hz(case["alone"]) < 120) == case["title"].startswith("Low")
    for case in page.clips("timing"):
        s1, s2 = spans(case, "S1"), spans(case, "S2")
        gaps = {"systolic": [(one[1] + 0.02, two[0]) for one, two in zip(s1, s2)],
                "diastolic": [(two[1] + 0.02, one[0]) for two, one in zip(s2, s1[1:])]}
        for name, stretches in gaps.items():
            heard = len(case["alone"]) > 0 and rms(case["alone"], stretches) > 200
            assert heard == (name in case["title"].lower()), (case["title"], case["index"])


def test_a_finding_is_all_that_sets_a_patient_apart(load):
    cases = [case for case in load().clips("murmurs") if case["practice"]]
    normal = {case["index"]: case["samples"] for case in cases if not len(case["alone"])}
    for case in cases[len(normal):]:
        rest = case["samples"] - case["alone"] - normal[case["index"]]
        assert np.std(rest) < 0.1 * np.std(case["alone"])
    quiet = [rms(case["samples"], [(end + 0.05, end + 0.2) for _, end in spans(case, "S2")])
             for case in cases[:len(normal)]]
    assert quiet[-1] > 5 * quiet[0]


def test_every_finding_stands_out_in_some_band_even_at_the_bedside(load):
    page, margins = load(), {}
    bands = [signal.butter(2, [hz, 2 * hz], "band", fs=RATE, output="sos")
             for hz in (30, 60, 120, 240)]
    for topic in ["pitch", "timing", "extra-sounds", "murmurs", "cases"]:
        for case in page.clips(topic):
            for name in {event[0] for event in case["clip"]["events"]} - NORMAL:
                own, rest = ([rms(signal.sosfiltfilt(band, track), inner(spans(case, name)))
                              for band in bands]
                             for track in (case["alone"], case["samples"] - case["alone"]))
                margins[topic, case["title"], case["index"], name] = 20 * np.log10(
                    max(np.divide(own, rest)))
    assert len(margins) > 200
    assert {case: db for case, db in margins.items() if db < 3} == {}


def test_a_split_follows_the_breath_that_is_shown(load):
    swings_ms = {"Physiological split": (25, 50), "Wide split": (13, 21), "Fixed split": (-1, 1),
                 "Paradoxical split": (-50, -25)}
    for case in load().clips("splits"):
        a2, p2 = (np.array(spans(case, name)).reshape(-1, 2)[:, 0] for name in ("A2", "P2"))
        if case["title"] == "Single S2":
            assert len(p2) == 0
            continue
        breath = np.cos(2 * np.pi * (a2 - case["clip"]["full"]) * RATE / len(case["samples"]))
        split_ms = 1000 * np.abs(p2 - a2)
        low, high = swings_ms[case["title"]]
        assert low <= split_ms[breath.argmax()] - split_ms[breath.argmin()] <= high


def test_learn_switches_between_the_finding_and_a_normal_heart_on_the_beat(load):
    page = load("#learn/extra-sounds")
    assert page.texts(".heart h3") == ["S3", "No extra sound"]
    assert page.texts(".heart:first-child .events button") == ["S1", "S2", "S3"]
    assert min(page.shades(".heart canvas")) > 0.01
    page.click("#play")
    before, after = page("""(stethoscope.player.schedule(), comparison.swap(), (pieces => {
      const at = pieces.findIndex(({recording}) => recording.patient.finding.title !== 'S3');
      return pieces.slice(at - 1, at + 1).map(({at, from, to, beat}) => ({at, from, to, beat}));
    })(stethoscope.player.pieces))""")
    assert after["beat"] >= 0
    assert after["at"] == pytest.approx(before["at"] + before["to"] - before["from"], abs=1e-4)
    assert after["from"] == pytest.approx(before["to"] if after["beat"] else 0, abs=1e-3)
    assert page.texts(".heard h3") == ["No extra sound"]
    page.wait_for("!document.querySelector('.heard .playhead').hidden")


def test_the_finding_and_each_event_can_be_heard_alone(load):
    page = load("#learn/extra-sounds")
    events = {event["name"]: event for event in page("stethoscope.player.recording.events")[:3]}
    whole = page.queued()

    def heard():
        sound = page.queued()
        return {name for name, event in events.items()
                if rms(sound, [(event["start"], event["end"])])
                > 0.5 * rms(whole, [(event["start"], event["end"])])}

    page.press("f")
    assert heard() == {"S3"}
    page.click(".events [value=S2]")
    assert heard() == {"S2"}
    page.click(".events [value=S2]")
    assert heard() == {"S1", "S2", "S3"}


def test_small_speakers_raise_the_pitch_and_are_remembered(load):
    page = load("#learn/extra-sounds")
    page.press("f")
    low = page.queued()
    page.click("#speakers")
    assert centroid_hz(page.queued()) == pytest.approx(centroid_hz(low) + 300, abs=10)
    assert np.std(page.queued()) == pytest.approx(np.std(low), rel=0.1)
    assert load().find("#speakers").is_selected()


def test_a_whole_case_is_heard_at_four_sites(load):
    page = load("#learn/cases")
    page.click("#finding option:nth-child(5)")
    assert page.truth == "Mitral regurgitation"
    assert page.texts("#chest label:has(:checked)") == ["Mitral"]
    page.click(".switch button:last-child")
    apex = np.std(page.queued())
    page.click("#chest label")
    assert 20 * np.log10(apex / np.std(page.queued())) == pytest.approx(15, abs=1)


def test_the_drill_tells_nothing_before_the_answer_and_all_after_it(load, tmp_path):
    page = load("#drill/extra-sounds")
    given = []
    for right in [True, False, False, True]:
        assert not page.texts("canvas, #verdict:not(:empty), [aria-pressed=true]")
        truth, chosen = page.choose(right)
        given.append((truth, chosen, str(int(right))))
        verdict = page.find("#verdict").text
        assert verdict.startswith(f"Right: {truth}" if right else f"No. The answer is: {truth}")
        assert page.texts(".heart h3")[0] == truth
        assert right or page.texts(".heart h3")[1] == chosen
        assert min(page.shades(".heart canvas")) > 0.01
        page.click("#next")
        assert page("stethoscope.player.playing")

    page = load("#results")
    assert "2 of 4 (50%)" in page.texts("tbody tr")[4]
    truth, chosen, _ = given[1]
    assert page.texts(".confusions li")[0].startswith(f"You took {truth} for {chosen} in ")
    page.find("#student").send_keys(FORMULA)
    rows = page.saved(tmp_path)
    assert [(row["answer"], row["given"], row["right"]) for row in rows] == given
    assert {(row["student"], row["mode"], row["topic"]) for row in rows} == {
        (f"'{FORMULA}", "drill", "Extra sounds")}
    page.click(".confusions button")
    assert page.texts(".heart h3") == [truth, chosen]
    page.go("results")
    page.find("#forget").click()
    page.driver.switch_to.alert.accept()
    assert "Nothing yet" in load("#results").find("#stage").text


def test_what_is_missed_comes_back_sooner_and_more_often(load):
    asked = load()("""Array.from({length: 300}).reduce(answers => {
      const patient = nextPatient([quiz.topics[4]], answers), truth = patient.finding.title;
      return [...answers, {topic: 'extra-sounds', patient: patientNumber(patient), truth,
                           given: truth === 'S4' ? 'S3' : truth}];
    }, [])""")
    titles = np.array([answer["truth"] for answer in asked])
    missed = np.flatnonzero(titles == "S4")
    assert np.diff(missed).max() <= 3
    assert all(len(missed) > 3 * np.sum(titles == other) > 0 for other in set(titles) - {"S4"})
    assert np.all(np.diff([asked[i]["patient"] for i in missed]) != 0)


def test_right_answers_lead_to_the_bedside_and_then_to_the_next_topic(load):
    page = load("#drill/s1-s2")
    patients = []
    for _ in range(10):
        assert "Go on" not in page.find("#stage").text
        page.press("n")
        patients.append(page("stethoscope.source.patient.index"))
        page.choose(True)
    assert max(patients[:2]) < 2 < max(patients)
    assert page("patientsInReach(quiz.topics[0], progress.marked)") == 7
    page.click("#next + button")
    assert page.find("#heading").text == "Is the added sound low or high?"


@pytest.mark.parametrize("wrong", [0, 4])
def test_the_test_gives_its_marks_only_at_the_end(load, tmp_path, wrong):
    page = load("#test")
    page.click("#next")
    given = []
    for number in range(COUNT):
        if number == 2:
            page = load("#results")
            assert "Nothing yet" in page.find("#stage").text
            page.go("test")
        assert page.find("#heading").text.startswith(f"Case {number + 1} of {COUNT}")
        assert not page.find("#next").is_enabled()
        page.choose(number < wrong)  # and then a change of mind
        given.append(page.choose(number >= wrong))
        assert not page.texts("canvas, #verdict:not(:empty)")
        page.click("#next")
    assert page.find("#heading").text.startswith(f"Your mark: {COUNT - wrong} of {COUNT}")
    assert len(page.texts("td.wrong")) == wrong
    rows = page.saved(tmp_path)
    assert [(row["answer"], row["given"]) for row in rows] == given
    assert {(row["mode"], row["attempt"]) for row in rows} == {("test", "1")}
    page.click("td button")
    assert page.truth == page.texts(".heart h3")[0] == given[0][0]
    page.click("#next")
    page.click("#stage > :last-child button")
    assert page.find("#heading").text.startswith("Case 1 of")


def test_works_by_keyboard_and_has_names_for_a_screen_reader(load):
    page = load()
    page.press(TAB + RIGHT)
    assert page.find("#heading").text == "Which sound is the louder?"
    page.press(TAB * 2 + ENTER)
    assert page("stethoscope.player.playing")
    page.press(TAB * 4)
    assert page("document.activeElement.closest('#choices') !== null")
    page.press(ENTER)
    assert page("document.activeElement.id") == "next"
    nodes = page.driver.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
    named = [(node["role"]["value"], node["name"]["value"]) for node in nodes if "name" in node]
    controls = {"button", "radio", "checkbox", "combobox", "radiogroup", "image"}
    assert all(name for role, name in named if role in controls)
    assert any(re.match(r"The sound: S1 from 0 to \d+ ms, S2 from", name) for _, name in named)
    assert "status" in {role for role, _ in named}
    page.press(ENTER)
    assert page("document.activeElement.id") == "heading"
    page.press("2")
    assert page("progress.marked.map(({given}) => given)") == ["S1", "S2"]


def test_fits_a_phone_and_a_finger(load):
    def check():
        assert page("document.documentElement.scrollWidth") == 360
        assert page("Math.min(...[...document.querySelectorAll('button, label, select')]"
                    ".filter(control => control.offsetParent)"
                    ".flatMap(control => [control.offsetWidth, control.offsetHeight]))") >= 44

    page = load("#learn/cases", screen=PHONE)
    check()
    page.go("drill")
    check()
    page.choose(False)
    check()
    assert page("document.querySelector('.beat').getBoundingClientRect().bottom") <= 741
    page.go("results")
    check()


def test_works_where_the_browser_stores_nothing_or_something_damaged(load):
    page = load()
    for damaged in ["{", '{"answers": [null, {"topic": "gone"}], "finished": 3}']:
        page("localStorage.setItem(progress.key, arguments[0])", damaged)
        page = load("#results")
        assert "Nothing yet" in page.find("#stage").text
    page("void (Storage.prototype.setItem = () => { throw new Error('refused'); })")
    page.go("drill")
    for _ in range(2):
        page.choose(True)
        page.press("n")
    page.go("results")
    assert "2 of 2" in page.find("#stage").text
    assert "does not let the page keep them" in page.find("#advice").text


def test_a_teachers_recordings_are_played_and_their_text_stays_text(load, folder, tmp_path):
    assert "secret" not in (folder / "own.html").read_text()
    page = load(name="own")
    assert page.find("h1").text == MARKUP
    assert page.texts(".heart h3") == [MARKUP, "Simulated normal heart"]
    assert page.texts(".heart p")[0] == f"</script>{MARKUP}"
    assert page.texts(".heart:first-child .events button") == ["S1", "Systole", "S2", "Diastole"]
    audio, _ = read_audio(folder / "secret-one.wav")
    sound = page.queued()
    match = np.correlate(audio, sound) / np.linalg.norm(sound)
    assert match.max() / np.linalg.norm(audio[match.argmax():][:len(sound)]) > 0.97

    page.go("test")
    page.click("#next")
    levels = []
    for _ in range(3):
        assert page.texts("#choices span") == [MARKUP, FORMULA, "Noise"]
        levels.append(np.std(page.queued()))
        page.choose(False)
        page.click("#next")
    assert max(levels) < 1.25 * min(levels)
    assert {(row["case"], row["answer"]) for row in page.saved(tmp_path)} == {
        ("2", MARKUP), ("3", f"'{FORMULA}"), ("4", "Noise")}
    for number in range(3):
        page.click(f"tr:nth-child({number + 1}) button")
        assert page.shades(".heart canvas")[2] > 0.01
        page.press("sn")
    page.go("results")
    assert len(page.texts(".confusions li")) == 3
    assert page("window.ran") is None
