# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The Carla projects, against the port tables as lilv reads them. Debian 12 has no Carla."""

import re
import xml.etree.ElementTree as ET

import pytest

from support import HOST_ENV, ROOT, auscult, column, need_program, read_csv, run

PROJECTS = ROOT / "presets" / "carla"


def parameters(uri):
    """The fields of each control port. Carla numbers these alone, inputs and outputs alike."""
    ports = re.split(r"\n\tPort \d+:", run(need_program("lv2info"), uri, env=HOST_ENV).stdout)[1:]
    return [dict(re.findall(r"^\t\t(\w+): +(.*)$", port, re.M), is_input="#InputPort" in port)
            for port in ports if "#ControlPort" in port]


def checked_chain(name):
    """The project's rack as the words of `auscult run`."""
    root = ET.parse(PROJECTS / name).getroot()
    assert (root.tag, root.get("VERSION")) == ("CARLA-PROJECT", "2.5")
    words = []
    for plugin in root.iter("Plugin"):
        assert (plugin.findtext("Info/Type"), plugin.findtext("Data/Active")) == ("LV2", "Yes")
        ports = parameters(plugin.findtext("Info/URI"))
        words.append(plugin.findtext("Info/URI"))
        for saved in plugin.iter("Parameter"):
            port, value = ports[int(saved.findtext("Index"))], saved.findtext("Value")
            assert port["is_input"]
            assert all(saved.findtext(field) == port[field] for field in ("Symbol", "Name"))
            assert float(port["Minimum"]) <= float(value) <= float(port["Maximum"])
            words.append(f"{port['Symbol']}={value}")
    return words


@pytest.mark.parametrize("project, source, meter, rate_bpm", [
    ("live-listening.carxp", "rate=90", "features", 90),
    ("simulated-patient.carxp", "level=-48", "features", 70),
    ("lesson.carxp", "rate=90", "lesson", 70)])
def test_a_project_matches_the_ports_and_finds_its_heart(tmp_path, project, source, meter,
                                                         rate_bpm):
    auscult("synth", "-o", tmp_path / "in.wav", "-s", 12, "-r", 8000, source)
    auscult("run", "-i", tmp_path / "in.wav", "-m", tmp_path / "m.csv", *checked_chain(project))
    found = column(read_csv(tmp_path / "m.csv"), f"{meter}.heart_rate")[-1]
    assert found == pytest.approx(rate_bpm, abs=4)


@pytest.mark.parametrize("project", sorted(path.name for path in PROJECTS.iterdir()))
def test_no_meter_stands_behind_a_gate(project):
    names = [word.split(":")[-1] for word in checked_chain(project) if "=" not in word]
    behind = names[names.index("gate"):] if "gate" in names else []
    assert not {"split", "features", "scope"} & set(behind)
