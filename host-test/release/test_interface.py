# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What the binaries and the bundle show to the world."""

import re

import pytest

from interface import facts
from ladspa_host import descriptors
from support import BUILD, BUNDLE, HOST_ENV, LADSPA, ROOT, need_program, run

LADSPA_NAMES = sorted(descriptors())


def frozen():
    return (ROOT / "host-test/release/interface.txt").read_text().splitlines()


def lv2_ports(name):
    """Each port's fields, as lilv reads them from the Turtle."""
    text = run(need_program("lv2info"), f"urn:auscult:{name}", env=HOST_ENV).stdout
    return [dict(re.findall(r"^\t\t(\w+): +(.+)$", port, re.M))
            for port in re.split(r"\tPort \d+:", text)[1:]]


def test_nothing_that_was_released_has_changed():
    present = set(run(BUILD / "host-test/release/list_ports").stdout.splitlines() + facts())
    assert len(frozen()) > 900
    assert [line for line in frozen() if line not in present] == []


def test_the_released_plugins_are_in_the_binaries():
    uris = {line.split()[2] for line in frozen() if line.split()[1] == "uri"}
    assert uris <= set(run(need_program("lv2ls"), env=HOST_ENV).stdout.split())
    ids = {line for line in frozen() if line.split()[1] == "ladspa"}
    assert ids <= {f"{name} ladspa {plugin.id}" for name, plugin in descriptors().items()}


def test_ladspa_ids_are_distinct_and_may_be_released():
    ids = [plugin.id for plugin in descriptors().values()]
    assert len(set(ids)) == len(ids) and all(1000 < number < 0x1000000 for number in ids)


def test_the_bundle_is_valid():
    done = run(need_program("lv2_validate"), *sorted(BUNDLE.glob("*.ttl")))
    assert "Found 0 errors" in done.stdout + done.stderr


@pytest.mark.parametrize("name", LADSPA_NAMES)
def test_ladspa_has_the_ports_ranges_and_defaults_of_lv2(name):
    plugin, ports = descriptors()[name], lv2_ports(name)
    assert plugin.symbols() == [port["Symbol"] for port in ports]
    for index, port in enumerate(ports):
        if port["Symbol"] in plugin.defaults():
            hint = plugin.hints[index]
            expected = [float(port[field]) for field in ("Minimum", "Maximum", "Default")]
            assert [hint.low, hint.high, hint.default()] == pytest.approx(expected), port["Symbol"]


@pytest.mark.parametrize("binary, symbol", [
    (BUNDLE / "auscult.so", "lv2_descriptor"),
    (BUNDLE / "auscult_ui.so", "lv2ui_descriptor"),
    (LADSPA, "ladspa_descriptor"),
])
def test_a_binary_exports_only_its_descriptor(binary, symbol):
    assert run("nm", "-D", "--defined-only", "-j", binary).stdout.split() == [symbol]


@pytest.mark.parametrize("binary", [BUNDLE / "auscult.so", LADSPA], ids=["lv2", "ladspa"])
def test_an_audio_binary_needs_only_the_c_library(binary):
    needed = re.findall(r"NEEDED +(\w+)", run("objdump", "-p", binary).stdout)
    assert "libc" in needed and set(needed) <= {"libc", "libm", "libpthread", "ld"}
