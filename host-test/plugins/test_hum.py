# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Hum goes, and nothing else does."""

import numpy as np
import pytest
import soundfile
from scipy import signal

from ladspa_host import Plugin
from signals import db, patient, tone
from support import data_folder

AUTO, OFF, FIFTY, SIXTY = range(4)
EXTENDED = 3
BUZZ = (1, 0.3, 0.5, 0.1, 0.2, 0, 0.1, 0, 0.05, 0, 0.05, 0, 0.05)


def hum(hz, count, rate, amplitudes=BUZZ, drift_hz_per_s=0.0):
    time = np.arange(count) / rate
    phase = 2 * np.pi * (hz + drift_hz_per_s * time / 2) * time
    return 0.02 * sum(a * np.sin(n * phase + n * n) for n, a in enumerate(amplitudes, 1))


def leftover(sound, added, rate, mode=AUTO):
    """The output less what the sound alone would give, and the frequency meter each 100 ms."""
    plugin = Plugin("filter", rate, band=EXTENDED, hum=mode)
    out, meter = plugin.watch(sound + added, "hum_frequency", rate // 10)
    return out - Plugin("filter", rate, band=EXTENDED, hum=OFF).run(sound), meter


@pytest.mark.parametrize("rate", [2000, 11025, 48000])
@pytest.mark.parametrize("hz, drift", [(50, 0), (60, 0), (49.3, 0), (60.8, 0), (50.1, -0.02)])
def test_hum_is_found_and_removed_under_a_heart(hz, drift, rate):
    sound = patient(8, rate)
    added = hum(hz, len(sound), rate, drift_hz_per_s=drift)
    left, meter = leftover(sound, added, rate)
    assert db(left[2 * rate:]) < db(added) - 28
    assert meter[-1] == pytest.approx(hz + 8 * drift, abs=0.03)


@pytest.mark.parametrize("rate", [1000, 1500, 384000])
@pytest.mark.parametrize("scale", [1e-4, 20])
def test_level_and_rate_do_not_matter(scale, rate):
    added = scale * hum(50.2, 2 * rate, rate, BUZZ[:5])
    assert db(leftover(0 * added, added, rate)[0][-rate // 2:]) < db(added) - 50


def test_the_level_meter_reads_the_hum():
    plugin = Plugin("filter", 8000)
    plugin.run(tone(60, 2, 8000, 0.03) + tone(180, 2, 8000, 0.04) + 0.5)
    assert plugin["hum_level"] == pytest.approx(20 * np.log10(0.05), abs=0.1)


@pytest.mark.parametrize("mode, hz, amplitudes, removed", [
    (FIFTY, 50, BUZZ, True), (FIFTY, 60, (1,), False), (SIXTY, 60, BUZZ, True),
    (SIXTY, 50, (1,), False), (OFF, 50, BUZZ, False), (FIFTY, 50, (0, 1), True),
    (AUTO, 50, (0, 1), False), (AUTO, 60, (0, 1, 0, 1, 0, 1), True),
])
def test_what_each_mode_takes_for_hum(mode, hz, amplitudes, removed):
    added = hum(hz, 6000, 2000, amplitudes)
    change = db(leftover(0 * added, added, 2000, mode)[0][-2000:]) - db(added)
    assert change < -60 if removed else abs(change) < 0.1


def test_a_heart_sound_at_the_mains_frequency_passes_and_does_not_ring():
    rate = 4000
    sound = np.random.default_rng(1).normal(0, 1e-3, 6 * rate)
    burst = tone(50, 0.1, rate, 0.3) * np.hanning(400)
    sound[4 * rate:4 * rate + 400] += burst
    left = leftover(sound, hum(50, len(sound), rate), rate)[0][4 * rate:]
    notched = signal.lfilter(*signal.iirnotch(50, 30, rate), sound)[4 * rate:] - sound[4 * rate:]
    assert np.abs(left).max() < 0.3 / 500 < np.abs(notched).max() / 30


def test_hum_that_stops_grows_or_changes_mains_is_followed():
    rate = 2000
    sound = patient(20, rate)
    time = np.arange(len(sound)) / rate
    added = np.select([time < 4, time < 8, time < 12, time < 16],
                      [hum(50, len(sound), rate) * gain for gain in (1, 0, 1, 2)],
                      hum(60, len(sound), rate))
    left, meter = leftover(sound, added, rate)
    for change_s in (4, 8, 12, 16):
        assert db(left[(time > change_s + 2) & (time < change_s + 4)]) < db(added[:rate]) - 22
    assert meter[[35, 75, 195]] == pytest.approx([50, 0, 60], abs=0.1)


def test_switching_it_off_makes_no_click():
    plugin = Plugin("filter", 48000, band=EXTENDED)
    sound = tone(50, 3, 48000)
    plugin.run(sound[:96240])
    plugin["hum"] = OFF
    out = plugin.run(sound[96240:])
    assert np.abs(np.diff(out)).max() < 1.3 * np.abs(np.diff(sound)).max()
    assert db(out[-9600:]) == pytest.approx(db(sound), abs=0.1)


def is_untouched(sound, rate):
    return np.array_equal(Plugin("filter", rate).run(sound),
                          Plugin("filter", rate, hum=OFF).run(sound))


@pytest.mark.parametrize("bpm", [60, 75, 120, 200])
@pytest.mark.parametrize("pitch", [50, 60])
@pytest.mark.parametrize("shape", range(3))
def test_an_exactly_periodic_heart_is_not_hum(shape, pitch, bpm):
    sound = patient(20, 2000, rate=bpm, shape=shape, s1_pitch=pitch, s2_pitch=pitch, variety=0,
                    variability=0, noise=0)
    assert is_untouched(sound, 2000)


def test_tones_sweeps_and_noise_are_not_hum():
    for hz in (10, 25, 40, 48, 52, 55, 62, 70, 100, 110, 120, 150, 200, 300, 400):
        assert is_untouched(tone(hz, 5, 2000), 2000), hz
    assert is_untouched(signal.chirp(np.arange(40000) / 2000, 10, 20, 900, "log"), 2000)
    assert is_untouched(np.random.default_rng(1).normal(0, 0.1, 600 * 2000), 2000)


def test_hum_added_to_real_recordings():
    changes = []
    for path in sorted(data_folder("circor/check").glob("*.flac"))[::20]:
        sound, rate = soundfile.read(path)
        added = hum(50.1, len(sound), rate)
        added *= 10 ** ((db(sound) - db(added)) / 20)
        changes.append(db(leftover(sound, added, rate)[0][3 * rate:]) - db(added))
    assert np.median(changes) < -30 and max(changes) < -22
