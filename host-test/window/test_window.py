# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The scope in other people's hosts, on an X server of its own; and the programs here."""

import contextlib
import re
import shutil

import numpy as np
import pytest

from jack_server import Server, jackd, wait_for
from screen import BACKDROP, DARK_PAPER, INK, PAPER, S1_WASH, S2_WASH, open_screen
from support import BUILD, BUNDLE, HOST_ENV, ROOT, need_program, read_audio, run, write_audio

SCOPE = "urn:auscult:scope"
LOGGED = {"stdout": None, "stderr": None}  # pytest shows them on failure

# From plugins/inline/picture.c.
INLINE_INKS = 0x6DBBFA, 0xFFAB57, 0x45D3B0


@pytest.fixture
def screen(tmp_path):
    with open_screen(tmp_path, "1600x1000") as opened:
        yield opened


@contextlib.contextmanager
def patient_into(screen, host, *options):
    """Runs a JACK server, the simulated patient, and a host of the scope that listens to it."""
    with jackd(screen.dump.with_name("jackd.log")) as server:
        server.env.update(screen.env)
        server.start_jalv(screen.dump.with_name("heart.log"), "jalv", "-i", "-n", "heart",
                          "urn:auscult:heart")
        process = server.start_jalv(screen.dump.with_name("scope.log"), host, *options,
                                    "-n", "scope", SCOPE)
        server.connect("heart:out", "scope:in")
        yield process


@pytest.mark.parametrize("name", ["link", "view", "controls", "findings", "inline"])
def test_without_a_screen(name):
    run(BUILD / f"host-test/window/test_{name}")


def test_the_window_itself(tmp_path):
    with open_screen(tmp_path, "2560x1600") as screen:
        run(BUILD / "host-test/window/test_x11",
            env={**screen.env, "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"})


def test_the_audio_binary_needs_no_graphics_library():
    assert not re.search("cairo|X11", run("ldd", BUNDLE / "auscult.so").stdout)
    assert "cairo" in run("ldd", BUNDLE / "auscult_ui.so").stdout


@pytest.mark.parametrize("host", ["lv2apply", "lv2file"])
def test_a_host_with_no_window_gets_its_audio_back(host, tmp_path):
    noise = np.random.default_rng(1).uniform(-0.5, 0.5, 8000).astype("float32")
    source = write_audio(tmp_path / "in.wav", noise, 8000)
    run(need_program(host), "-i", source, "-o", tmp_path / "out.wav", SCOPE, env=HOST_ENV)
    assert np.array_equal(read_audio(tmp_path / "out.wav")[0], noise)


def test_in_jalv_gtk3_it_scrolls_freezes_measures_and_resizes(screen):
    with patient_into(screen, "jalv.gtk3") as host:
        wait_for(screen.shows_a_heart, "marked sounds")
        wait_for(screen.moves, "scrolling")

        screen.xdotool("mousemove", 200, 250, "mousedown", 1, "mousemove", 400, 250, "mouseup", 1)
        wait_for(lambda: not screen.moves(), "it to freeze")
        wait_for(lambda: np.all(screen.pixels()[300:480, [200, 400]] == INK), "the cursor")

        screen.xdotool("key", "space")
        wait_for(screen.moves, "scrolling")

        small = screen.count(PAPER)
        assert not np.any(screen.pixels()[900:, 1500:] == PAPER)
        screen.xdotool("search", "--maxdepth", 1, "--onlyvisible", "--name", "Auscult Scope",
                       "windowsize", 1600, 1000)
        wait_for(lambda: np.any(screen.pixels()[900:, 1500:] == PAPER), "it to fill the screen")

        screen.xdotool("key", "d")
        wait_for(lambda: screen.count(DARK_PAPER) > small, "the dark theme")
        assert host.poll() is None


def test_console_jalv_shows_it_alone(screen):
    with patient_into(screen, "jalv", "-s"):
        wait_for(screen.shows_a_heart, "marked sounds")
        wait_for(screen.moves, "scrolling")


def test_on_a_laptop_a_lesson_opens_whole_and_starts_with_two_clicks(tmp_path):
    with open_screen(tmp_path, "1366x768") as screen, jackd(tmp_path / "jackd.log") as server:
        server.env.update(screen.env)
        server.start(need_program("jalv.gtk3"), "urn:auscult:lesson", **LOGGED)
        wait_for(lambda: screen.count(BACKDROP) > 20000, "the window")
        rows, columns = np.nonzero(screen.pixels() == BACKDROP)
        assert 1200 < np.ptp(columns) and 600 < np.ptp(rows) < 700
        assert columns.max() < 1365 and rows.max() < 767

        top = rows.min()
        screen.xdotool("mousemove", 150, top + 65, "click", 1, "mousemove", 150, top + 120,
                       "click", 1)
        wait_for(screen.shows_a_heart, "marked sounds")
        screen.xdotool("key", "h")
        wait_for(lambda: screen.count(S1_WASH) + screen.count(S2_WASH) < 50, "the marks to go")
        wait_for(screen.moves, "scrolling")


def make_ardour_session(home, env):
    """With the scope's window open."""
    settings = home / ".config/ardour7"
    settings.mkdir(parents=True)
    (settings / ".a7").touch()
    (settings / "instant.xml").write_text("<instant><no-memory-warning/></instant>")
    made = run(need_program("ardour7-lua"), ROOT / "host-test/window/session.lua", env=env)
    shutil.copy(ROOT / "host-test/window/ardour.config", settings / "config")
    name = re.search(r"^window (\S+)", made.stdout, re.MULTILINE)[1]
    window = f'<Window name="{name}" visible="1" x-off="460" y-off="120" custom-ui="1"/>'
    session = home / "scope/scope.ardour"
    session.write_text(
        session.read_text().replace("</Session>", f"<Extra><UI>{window}</UI></Extra></Session>"))
    return session


def test_in_ardour_with_the_inline_displays(screen, tmp_path):
    home = tmp_path / "home"
    env = {**screen.env, "HOME": str(home), "XDG_CONFIG_HOME": str(home / ".config"),
           "XDG_CACHE_HOME": str(home / ".cache"), "LV2_PATH": str(BUNDLE.parent)}
    session = make_ardour_session(home, env)
    with contextlib.closing(Server(env)) as programs:
        ardour = programs.start(need_program("ardour"), "--no-announcements", "--no-splash",
                                session, **LOGGED)
        wait_for(screen.shows_a_heart, "marked sounds")
        screen.xdotool("search", "--onlyvisible", "--name", "scope - Ardour", "windowsize", 1600,
                       1000, "mousemove", 300, 500, "key", "alt+m")
        wait_for(lambda: min(map(screen.count, INLINE_INKS)) > 30, "the inline displays")
        assert ardour.poll() is None
