# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

"""The response and the parts that docs/live/stethoscope.md states are those of its netlist."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"
NETLIST = DOCS / "live/stethoscope.cir"


def table_row(first_cell):
    page = (DOCS / "live/stethoscope.md").read_text(encoding="utf-8")
    row = re.search(rf"^\| {re.escape(first_cell)} \|(.*)\|$", page, re.MULTILINE)
    return [cell.strip() for cell in row[1].split("|")]


def assert_rounds_to(measured, stated):
    assert len(measured) == len(stated)
    for value, text in zip(measured, stated):
        last_digit = 10.0 ** -len(text.partition(".")[2])
        assert value == pytest.approx(float(text), abs=0.6 * last_digit)


@pytest.fixture(scope="module")
def simulated():
    """Each measurement's values, one for each setting of the gain."""
    output = subprocess.run(
        ["ngspice", "-b", NETLIST], capture_output=True, text=True, check=True, timeout=120
    ).stdout
    values = {}
    for name, value in re.findall(r"^([a-z_0-9]+) *= *(\S+)$", output, re.MULTILINE):
        values.setdefault(name, []).append(float(value))
    return values


@pytest.mark.parametrize("index, setting", enumerate(["10k", "1k", "0"]))
def test_the_stated_response_is_the_simulated_one(simulated, index, setting):
    names = "gain_db low_edge_hz high_edge_hz breathing_db at_20_hz_db at_800_hz_db".split()
    assert_rounds_to([simulated[name][index] for name in names], table_row(setting))
    assert simulated["low_edge_hz"][index] == pytest.approx(5, abs=0.25)


def test_the_stated_loss_in_a_sound_card(simulated):
    losses = [simulated[f"card_at_{hz}_hz_db"][0] for hz in (20, 30, 100)]
    assert_rounds_to(losses, table_row("Card's response (dB)"))


def test_the_capsule_has_its_working_voltage(simulated):
    assert 2 < simulated["capsule_v"][0] < 10


def test_schematic_parts_list_and_netlist_agree():
    parts = re.findall(r"^((?:R|RV|C)\d) \S+ \S+ (\S+)$", NETLIST.read_text(), re.MULTILINE)
    labels = set(ElementTree.parse(DOCS / "images/stethoscope.svg").getroot().itertext())
    assert len(parts) == 12
    for name, value in parts:
        value = value.replace("u", "µ")
        assert f"{name} {value}" in labels
        assert re.split("[ ,]", table_row(name)[0])[0] == value
