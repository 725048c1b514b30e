# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The Ardour scripts, in a real Ardour without a screen."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from support import BUILD, HOST_ENV, ROOT, auscult, need_program, read_audio, run, write_audio

SCRIPTS = ROOT / "presets" / "ardour"
RATE_HZ = 48000
SECONDS = 8
EXPORT_ATTEMPTS = 12
EXPORT_S = 60

# Ardour 7.3's exporter has two faults, also in a session without plugins: it may crash on freeing
# its export channels, and on a busy machine wait for its disk thread for ever. An export is tried
# again only if its backtrace shows one of them.
ARDOURS_FAULTS = r"PortExportChannel|ExportGraphBuilder::reset|Butler::wait_until_finished"

CHAIN = ["filter", "split", "features", "scope", "envelope", "gate"]

# Ardour keeps only the bytecode of a script's factory, so that is all that the tests run.
PRELUDE = """
function ardour() end
function run_script(path, params)
    dofile(path)
    load(string.dump(factory))(params)()
end
function plugins(route)
    local i = -1
    return function()
        i = i + 1
        if not route:nth_plugin(i):isnil() then return route:nth_plugin(i):to_insert() end
    end
end
function report()
    for route in Session:get_routes():iter() do
        for insert in plugins(route) do
            local plugin = insert:plugin(0)
            print(string.format("|%s|%s|%s|%s|%s", route:name(), plugin:unique_id(),
                                insert:active(), plugin:last_preset().label, route:muted()))
        end
    end
end
function save()
    ARDOUR.LuaAPI.usleep(300000)
    Session:save_state("", false, false, false, false, false)
end
AudioEngine:set_backend("None (Dummy)", "", "")
"""


class Ardour:
    """A session in a folder, with a home directory of its own."""

    def __init__(self, folder):
        need_program("ardour7-lua")
        self.folder = folder
        self.session = folder / "class"
        self.file = self.session / "class.ardour"
        self.env = {**HOST_ENV, "HOME": str(folder), "XDG_CONFIG_HOME": str(folder / "config"),
                    "XDG_CACHE_HOME": str(folder / "cache")}

    def lua(self, body, program="ardour7-lua"):
        """Runs `body` in the session, and returns what report() says of it afterwards."""
        opening = (f'load_session([[{self.session}]], "class")' if self.file.exists()
                   else f'create_session([[{self.session}]], "class", {RATE_HZ})')
        script = self.folder / "test.lua"
        script.write_text(f"{PRELUDE}\n{opening}\n{body}\nsave()\nreport()\nclose_session()\n")
        done = run(program, script, env=self.env)
        assert "Error:" not in done.stdout + done.stderr, done.stdout + done.stderr
        return [line.split("|")[1:] for line in done.stdout.splitlines() if "|urn:" in line]

    def controls(self):
        """The saved value of each control, by route, plugin and symbol."""
        return {(route.get("name"), plugin.get("unique-id"), port.get("symbol")):
                float(port.get("value"))
                for route in ET.parse(self.file).iter("Route")
                for plugin in route.iter("Processor") for port in plugin.findall("lv2/Port")}

    def edit(self, change):
        tree = ET.parse(self.file)
        change(tree.getroot())
        tree.write(self.file, "UTF-8", xml_declaration=True)

    def export(self, *debugging):
        """The left channel of the first SECONDS. `debugging` replaces gdb's command to run."""
        self.edit(mark_session_range)
        self.edit(unplug_sound_card)
        commands = [*(debugging or ["run"]), "sharedlibrary", "echo BACKTRACE\\n", "backtrace"]
        for _ in range(EXPORT_ATTEMPTS):
            done = run("timeout", "--foreground", "--signal", "INT", EXPORT_S, need_program("gdb"),
                       "-nx", "-batch", "-iex", "set debuginfod enabled off",
                       "-iex", f"set auto-solib-add {'on' if debugging else 'off'}",
                       *(word for command in commands for word in ("-ex", command)),
                       "--args", "/bin/sh", need_program("ardour7-export"), "-b", "float",
                       "-o", self.folder / "export.wav", self.session, "class", env=self.env,
                       status=None, stdin=subprocess.DEVNULL)
            if "exited normally]" in done.stdout:
                return read_audio(self.folder / "export.wav")[0][:, 0]
            backtrace = done.stdout.partition("BACKTRACE")[2]
            assert re.search(ARDOURS_FAULTS, backtrace), done.stdout + done.stderr
        raise AssertionError(f"every export ended in a fault of Ardour's:{backtrace}")


def clock(root):
    """SECONDS as Ardour writes a time."""
    return f"a{SECONDS * int(root.find('TempoMap').get('superclocks-per-second'))}"


def mark_session_range(root):
    root.find("Locations").clear()
    ET.SubElement(root.find("Locations"), "Location", id="90000", name="session", start="a0",
                  end=clock(root), flags="IsSessionRange", locked="0")


# With its ports connected to a sound card, Ardour now and then exports 16 samples early on a busy
# machine. That is the latency of those ports' resampler.
def unplug_sound_card(root):
    for port in root.iter("Port"):
        for connection in port.findall("Connection"):
            if connection.get("other").startswith("system:"):
                port.remove(connection)


# Importing is the editor's job, and there is no editor here.
def place_recording(root):
    ET.SubElement(root.find("Sources"), "Source", {
        "name": "patient.wav", "type": "audio", "flags": "", "id": "90001", "channel": "0",
        "origin": ""})
    ET.SubElement(root.find("Playlists/Playlist"), "Region", {
        "name": "patient", "id": "90002", "type": "audio", "start": "a0", "channels": "1",
        "length": f"{clock(root)}@a0", "source-0": "90001", "master-source-0": "90001",
        "fade-in-active": "0", "fade-out-active": "0"})


# Ardour runs some silence first, which shifts the lower rate of the linear-phase band against the
# recording and leaves a trace. In the other case every bit is the same.
@pytest.mark.parametrize("presets, residue", [
    ({"filter": "Bell", "gate": "S2 only"}, 0),
    ({"filter": "Published: linear-phase band", "gate": "S2 only, precise"}, 0.01)],
    ids=["live", "precise"])
def test_a_stethoscope_track_reopens_and_exports_what_run_gives(tmp_path, presets, residue):
    ardour = Ardour(tmp_path)
    loads = "".join(
        f'local p = track:nth_plugin({CHAIN.index(name)}):to_insert():plugin(0)\n'
        f'assert(p:load_preset(p:preset_by_label("{label}")))\n' for name, label in presets.items())
    made = ardour.lua(f"""
        run_script([[{SCRIPTS / "auscult_stethoscope.lua"}]])
        local track = Session:route_by_name("Stethoscope")
        track:panner_shell():set_bypassed(true)
        {loads}""")
    assert [row[:3] for row in made] == [["Stethoscope", f"urn:auscult:{name}", "true"]
                                         for name in CHAIN]
    saved = ardour.controls()
    assert saved["Stethoscope", "urn:auscult:gate", "listen"] == 2
    assert ardour.lua("") == made and ardour.controls() == saved

    recording = tmp_path / "patient.wav"
    auscult("synth", "-o", recording, "-s", SECONDS, "preset=aortic-stenosis")
    shutil.copy(recording, ardour.session / "interchange" / "class" / "audiofiles")
    ardour.edit(place_recording)
    exported = ardour.export()
    words = [word for name in CHAIN
             for word in ([name, f"preset={presets[name]}"] if name in presets else [name])]
    auscult("run", "-i", recording, "-o", tmp_path / "run.wav", *words)
    expected = read_audio(tmp_path / "run.wav")[0]
    assert len(exported) == len(expected)
    assert 0.1 < expected.std() / read_audio(recording)[0].std() < 0.8  # the gate is at work
    assert np.std(exported - expected) <= residue * expected.std()
    assert signal.correlate(exported, expected).argmax() == len(expected) - 1


def test_the_track_template_takes_the_dialogs_fields(tmp_path):
    made = Ardour(tmp_path).lua(f"""
        dofile([[{SCRIPTS / "auscult_stethoscope.lua"}]])
        local fields = route_setup()
        fields.name, fields.how_many = "Bed", 2
        run_script([[{SCRIPTS / "auscult_stethoscope.lua"}]], fields)""")
    assert len(made) == 2 * len(CHAIN)
    assert len({row[0] for row in made if row[0].startswith("Bed")}) == 2


def test_the_lesson_session_plays_one_patient_through_the_stethoscope(tmp_path):
    ardour = Ardour(tmp_path)
    ardour.lua(f'run_script([[{SCRIPTS / "auscult_lesson.lua"}]])')
    reopened = ardour.lua("")
    assert all(active == "true" for _, _, active, _, _ in reopened)
    assert {uri.split(":")[-1] for _, uri, *_ in reopened} == {*CHAIN, "aid", "heart"}

    patients = [row for row in reopened if row[1] == "urn:auscult:heart"]
    assert len(patients) == 12 and all(name == preset for name, _, _, preset, _ in patients)
    assert [name for name, *_, muted in patients if muted == "false"] == ["Normal adult"]
    controls = ardour.controls()
    assert controls["Fixed split", "urn:auscult:heart", "split"] == 50
    assert controls["Stethoscope", "urn:auscult:filter", "band"] == 3
    assert controls["Stethoscope", "urn:auscult:aid", "levelling"] == 0
    master = ET.parse(ardour.file).find("Routes/Route[@name='Master']/IO[@direction='Input']")
    feeding = {link.get("other").split("/")[0] for link in master.iter("Connection")}
    assert feeding == {"Stethoscope"}

    ardour.export()
    auscult("analyze", "--out", tmp_path, "--write", "json", tmp_path / "export.wav")
    summary = json.loads((tmp_path / "export.json").read_text())
    assert summary["heart_rate_bpm"] == pytest.approx(70, abs=4)


# There is no editor here: every region counts as selected, and the dialogs answer at once.
EDITOR = """
local track = Session:route_by_name("Heart"):to_track()
Editor = { get_selection = function()
    return { regions = { regionlist = function() return track:playlist():region_list() end } }
end }
local function nothing() end
LuaDialog = {
    MessageType = {}, ButtonType = {},
    Message = function(_, text) return { run = function() print("Error: " .. text) end } end,
    Dialog = function() return { run = function() return { action = answer } end } end,
    ProgressWindow = function()
        return { progress = nothing, canceled = nothing, done = nothing }
    end,
}
"""


@pytest.mark.skipif(not (BUILD / "vamp/auscult.so").exists(), reason="built without vamp/vamp.h")
def test_the_action_marks_the_sounds_that_analyze_finds(tmp_path):
    ardour = Ardour(tmp_path)
    ardour.lua('Session:new_audio_track(2, 2, nil, 1, "Heart", -1, ARDOUR.TrackMode.Normal, true)')
    auscult("synth", "-o", tmp_path / "made.wav", "-s", SECONDS)
    heart = read_audio(tmp_path / "made.wav")[0]
    noise = np.random.default_rng(1).normal(0, 0.2, len(heart))
    recording = write_audio(ardour.session / "interchange/class/audiofiles/patient.wav",
                            np.column_stack([noise, heart]), RATE_HZ)
    auscult("analyze", "--out", tmp_path, "--write", "labels", recording)
    rows = [row.split() for row in (tmp_path / "patient.labels.txt").read_text().splitlines()]
    sounds = [row for row in rows if row[2] in ("S1", "S2")]

    def place_later(root):
        place_recording(root)
        left = root.find("Sources/Source[@id='90001']")
        ET.SubElement(root.find("Sources"), "Source",
                      {**left.attrib, "id": "90003", "channel": "1"})
        root.find("Playlists/Playlist/Region").attrib.update({
            "length": f"{clock(root)}@{clock(root)}", "channels": "2", "source-1": "90003",
            "master-source-1": "90003"})

    ardour.edit(place_later)

    # Debian's wrapper hides every Vamp plugin but Ardour's own.
    wrapper = tmp_path / "ardour-lua"
    wrapper.write_text(Path(need_program("ardour7-lua")).read_text().replace(
        "VAMP_PATH=", f"VAMP_PATH={BUILD / 'vamp'}:"))
    wrapper.chmod(0o755)

    def markers(answer):
        ardour.lua(f'{EDITOR}\nanswer = "{answer}"\n'
                   f'run_script([[{SCRIPTS / "auscult_mark_sounds.lua"}]])', wrapper)
        root = ET.parse(ardour.file).getroot()
        second = int(clock(root)[1:]) / SECONDS
        return sorted((int(mark.get("start")[1:]) / second - SECONDS,
                       int(mark.get("end")[1:]) / second - SECONDS, mark.get("name"))
                      for mark in root.iter("Location") if mark.get("name") in ("S1", "S2"))

    marked = markers("mark")
    assert len(sounds) > 15 and [mark[2] for mark in marked] == [row[2] for row in sounds]
    assert np.array([mark[:2] for mark in marked]) == pytest.approx(
        np.array(sounds)[:, :2].astype(float), abs=1e-4)
    assert markers("mark") == marked
    assert markers("remove") == []


def test_the_one_window_template_plays_a_patient(tmp_path):
    ardour = Ardour(tmp_path)
    made = ardour.lua(f'run_script([[{SCRIPTS / "auscult_one_window.lua"}]])')
    assert [row[:3] for row in made] == [["Lesson", "urn:auscult:lesson", "true"]]
    assert ardour.controls()["Lesson", "urn:auscult:lesson", "source"] == 1
    ardour.export()
    summary = json.loads(auscult("analyze", "--json", tmp_path / "export.wav").stdout)
    assert summary["heart_rate_bpm"] == pytest.approx(70, abs=4)


def test_a_crash_in_a_plugin_is_not_tried_again(tmp_path):
    ardour = Ardour(tmp_path)
    ardour.lua(f'run_script([[{SCRIPTS / "auscult_one_window.lua"}]])')
    with pytest.raises(AssertionError, match=r"(?s)received signal SIGSEGV.*BACKTRACE"):
        ardour.export("set breakpoint pending on", "tbreak aus_lesson_process", "run",
                      "set $pc = 0", "continue")
