# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""`auscult lesson` on a real X server and real sound servers, judged by what comes out."""

import contextlib
import os
import re
import resource
import signal

import numpy as np
import pytest
from scipy.signal import correlate, hilbert

from jack_server import RATE_HZ, stop, wait_for
from screen import WARNING, open_screen
from sound_server import PipeWire, PipeWirePulse, PulseAudio, SoundServer, private
from support import ROOT, auscult, need_program, patient, read_audio, run, write_audio
from teacher import Teacher

EVERY_SERVER = pytest.mark.parametrize("kind", [PulseAudio, PipeWirePulse, PipeWire])


@pytest.fixture
def screen(tmp_path):
    with open_screen(tmp_path, "1366x768") as opened:
        yield opened


@contextlib.contextmanager
def desktop(kind):
    with private(kind) as server:
        server.start_daemon()
        server.unplug_speakers = server.add_output("speakers")
        server.overhear("speakers")
        yield server


@pytest.fixture
def server():
    with desktop(PulseAudio) as running:
        yield running


@pytest.fixture(scope="module")
def chest(tmp_path_factory):
    return patient(tmp_path_factory.mktemp("chest") / "chest.wav", "rate=100", seconds=150,
                   rate_hz=RATE_HZ)


def beeps(path, hz, rate_hz=8000):
    """Two seconds, with two beeps in each."""
    time_s = np.arange(2 * rate_hz) / rate_hz
    swell = np.sin(2 * np.pi * time_s) ** 8
    return write_audio(path, 0.2 * swell * np.sin(2 * np.pi * hz * time_s), rate_hz, "PCM_16")


def strongest_hz(sound, lowest_hz=20):
    hz = np.fft.rfftfreq(len(sound), 1 / RATE_HZ)
    return hz[hz >= lowest_hz][np.abs(np.fft.rfft(sound))[hz >= lowest_hz].argmax()]


def hears_pitch(server, hz):
    wait_for(lambda: abs(strongest_hz(server.listen(1)[:, 0]) - hz) < 6, f"{hz} Hz")


def beeps_a_second(server):
    envelope = np.abs(hilbert(server.listen(4)[:, 0]))
    return strongest_hz(envelope, lowest_hz=0.7)


def assert_is_a_stretch_of(take, source, least_s):
    got = np.trim_zeros(read_audio(take)[0], "b")  # a device that has gone gives silence
    whole = read_audio(source)[0]
    assert len(got) >= least_s * RATE_HZ
    # By least squares: the bare correlation leans towards a loud sound that an end cuts.
    energies = np.cumsum(np.r_[0, whole] ** 2, dtype=float)
    matches = correlate(whole.astype(float), got.astype(float), "valid")
    start = (energies[len(got):] - energies[:-len(got)] - 2 * matches).argmin()
    np.testing.assert_allclose(got, whole[start:start + len(got)], atol=1e-4)


@EVERY_SERVER
def test_it_opens_on_a_beating_labelled_heart_whose_controls_are_heard(kind, screen):
    with desktop(kind) as server:
        teacher = Teacher(server, screen)
        wait_for(screen.shows_a_heart, "marked sounds")
        loud = server.listen(2)
        assert np.array_equal(loud[:, 0], loud[:, 1]) and 0.1 < np.abs(loud).max() <= 0.502
        assert strongest_hz(loud[:, 0]) < 150

        teacher.click("Small speakers")
        wait_for(lambda: strongest_hz(server.listen(1)[:, 0]) > 320, "a higher pitch")
        teacher.click("Pause")
        wait_for(teacher.hears_nothing, "silence")
        teacher.click(*["Quieter"] * 6, "Pause")
        wait_for(teacher.hears_a_heart, "the heart again")
        assert np.abs(server.listen(2)).max() <= 10 ** (-19 / 20) * 1.01
        assert 64 <= int(re.search(r"Heart rate +(\d+)", teacher.quit())[1]) <= 76


def test_a_click_on_the_chest_moves_the_stethoscope(server, screen):
    teacher = Teacher(server, screen, "patient=mitral-regurgitation", "band=extended")

    def murmur_db(site):
        """The upper quartile of the loudness lies in the murmur, and the top in S1 or S2."""
        teacher.click(site)
        server.listen(1.5)
        loudness = server.listen(2.6)[:, 0].reshape(-1, 960).std(axis=1)
        return 20 * np.log10(np.percentile(loudness, 72) / loudness.max())

    assert murmur_db("Mitral") > murmur_db("Aortic") + 4


@EVERY_SERVER
def test_a_stethoscope_is_muted_recorded_unplugged_and_played_back(kind, screen, chest):
    with desktop(kind) as server:
        server.add_input("Laptop", chest)  # which must not take the stethoscope's place
        unplug = server.add_input("Littmann", chest)
        teacher = Teacher(server, screen, "--input", "littmann")
        wait_for(screen.shows_a_heart, "marked sounds")
        assert teacher.hears_nothing()
        teacher.click("Listen", "Record")
        wait_for(teacher.hears_a_heart, "the stethoscope")
        server.listen(3)
        teacher.click("Record")
        teacher.reads("Recorded")
        assert_is_a_stretch_of(teacher.recordings()[0], chest, least_s=3.5)
        assert teacher.recordings()[0].with_suffix(".tsv").read_text().count("\t1\n") >= 4

        teacher.click("Record")
        server.listen(2)
        unplug()
        teacher.reads("Littmann was unplugged; the recording so far is kept")
        wait_for(teacher.sees_a_warning, "the message")
        wait_for(teacher.hears_nothing, "silence")
        assert len(read_audio(teacher.recordings()[1])[0]) >= 1.8 * RATE_HZ

        server.add_input("Littmann", chest)
        teacher.reads("Stethoscope, muted: Littmann", times=2)
        assert teacher.hears_nothing()
        teacher.click("Play back")
        teacher.reads(f"Clip 2 of 2: {teacher.recordings()[1]}")
        wait_for(teacher.hears_a_heart, "the recording")
        assert "muted again" not in teacher.quit()


def test_the_input_is_chosen_from_a_list_and_muted_when_the_outputs_change(server, screen, chest):
    for name in "Laptop", "Stethoscope":
        server.add_input(name, chest)
    teacher = Teacher(server, screen)
    teacher.click("Stethoscope")
    teacher.press("s", "Return")
    teacher.reads("Stethoscope, muted: Stethoscope")
    wait_for(teacher.hears_nothing, "silence")
    teacher.click("Listen")
    wait_for(teacher.hears_a_heart, "the stethoscope")
    server.add_output("projector")
    teacher.reads("muted again")
    wait_for(teacher.hears_nothing, "silence")


@pytest.mark.parametrize("ending", ["kill", "server", "screen", "full disk"])
def test_a_recording_outlasts_any_ending(ending, server, tmp_path, chest):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600000, 600000))

    server.add_input("Littmann", chest)
    with contextlib.ExitStack() as display:
        teacher = Teacher(server, display.enter_context(open_screen(tmp_path, "1366x768")),
                          "-i", "Litt", preexec_fn=fill_the_disk if ending == "full disk" else None)
        teacher.reads("Stethoscope, muted")
        wait_for(teacher.screen.shows_a_heart, "marked sounds")
        teacher.click("Record")
        wait_for(lambda: sum(map(os.path.getsize, teacher.recordings())) > 500000, "a recording")
        if ending == "kill":
            teacher.program.send_signal(signal.SIGKILL)
        elif ending == "server":
            stop(server.daemon)
            teacher.reads("the recording so far is kept")
            teacher.quit()
        elif ending == "screen":
            display.close()
        else:
            teacher.reads("the recording stopped")
            teacher.quit(status=1)
        teacher.program.wait(30)
    assert_is_a_stretch_of(teacher.recordings()[0], chest, least_s=2.5)


def test_clips_step_pass_over_a_bad_one_end_and_slow_down(server, screen, tmp_path):
    folder = tmp_path / "my clips"
    folder.mkdir()
    beeps(folder / "1 ä=b.wav", 100)
    (folder / "2.wav").write_bytes(b"RIFF\0\0\0\0WAVE")
    beeps(folder / "3.flac", 200, rate_hz=44100)
    teacher = Teacher(server, screen, folder)
    hears_pitch(server, 100)
    teacher.click("Next")
    hears_pitch(server, 200)
    teacher.reads("clip 2, 2.wav, cannot be played")
    assert teacher.sees_a_warning()
    assert beeps_a_second(server) == pytest.approx(2, abs=0.1)

    teacher.click("Half speed")
    server.listen(0.5)
    assert beeps_a_second(server) == pytest.approx(1, abs=0.1)
    assert strongest_hz(server.listen(2)[:, 0]) == pytest.approx(200, abs=6)

    teacher.click("Half speed", "Hide", "Previous")
    hears_pitch(server, 100)
    teacher.reads("clip 2 cannot be played")  # its name could give the answer away
    teacher.click("Loop")
    wait_for(teacher.hears_nothing, "the clip's end")
    teacher.click("Pause")
    hears_pitch(server, 100)


def test_clips_are_dropped_or_opened_and_have_a_report(server, screen, tmp_path):
    browser = tmp_path / "xdg-open"
    browser.write_text('#!/bin/sh\ncp "$1" "$0.part" && mv "$0.part" "$0.html"\n')
    browser.chmod(0o755)
    server.env["PATH"] = f"{tmp_path}:{os.environ['PATH']}"
    teacher = Teacher(server, screen)
    assert not teacher.drop("https://example.org/heart.wav")
    teacher.reads("only files and folders")
    assert teacher.drop(beeps(tmp_path / "a 100% é.wav", 300).as_uri())
    hears_pitch(server, 300)

    patient(tmp_path / "visit.wav", seconds=6)
    teacher.click("Open")
    teacher.press("v", "Return")
    teacher.reads("Clip 2 of 2")
    teacher.click("Report")
    wait_for(browser.with_suffix(".html").exists, "the browser")
    assert "visit.wav" in browser.with_suffix(".html").read_text()


def test_a_clip_at_full_scale_is_not_covered_by_advice(server, screen, tmp_path):
    samples, rate_hz = read_audio(patient(tmp_path / "loud.wav", "level=-6"))
    loud = write_audio(tmp_path / "loud.wav", np.clip(4 * samples, -1, 1), rate_hz)
    Teacher(server, screen, loud)
    wait_for(screen.shows_a_heart, "marked sounds")
    assert 0 < screen.count(WARNING) < 4000  # the crosses and the level, and no banner


def test_with_no_sound_system_and_nothing_that_plays_the_lesson_goes_on(screen, tmp_path):
    os.mkfifo(tmp_path / "pipe.wav")
    with private(PulseAudio) as server:
        teacher = Teacher(server, screen, tmp_path / "gone.wav", tmp_path / "pipe.wav")
        wait_for(screen.shows_a_heart, "marked sounds")
        assert teacher.sees_a_warning()
        for words in "goes on in silence", "gone.wav", "an ordinary file":
            teacher.reads(words)

        server.start_daemon()
        server.add_output("speakers")
        server.overhear("speakers")
        teacher.click("Patient")
        wait_for(teacher.hears_a_heart, "the sound")


def test_it_plays_through_alsa_and_gives_up_an_output_that_keeps_failing(screen, tmp_path):
    played = tmp_path / "played.raw"
    with private(SoundServer) as server:
        (server.folder / "alsa.conf").write_text(
            'pcm.default { type file  slave.pcm { type null }  format raw\n'
            f'  file "|head -c 800000 >{played}" }}')
        teacher = Teacher(server, screen)
        teacher.reads("the sound output has gone", times=2)
        wait_for(screen.shows_a_heart, "marked sounds")
        assert teacher.sees_a_warning()
        assert teacher.quit().count("the sound output has gone") == 2
    assert 0.1 < np.abs(np.fromfile(played, np.float32)).max() <= 0.502


def test_with_no_display_or_a_wrong_setting_it_says_so():
    with private(SoundServer) as nothing:
        assert "DISPLAY is not set" in auscult("lesson", status=1, env=nothing.env).stderr
        assert "normal-adult" in auscult("lesson", "patient=me", status=2, env=nothing.env).stderr


def test_the_menu_entry_is_valid():
    done = run(need_program("desktop-file-validate"), ROOT / "presets/desktop/auscult.desktop")
    assert not done.stdout
