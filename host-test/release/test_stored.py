# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What users stored with release 0.1.0 opens whole, and its patients sound the same."""

import json
import shutil
import xml.etree.ElementTree as ET

import numpy as np
import pytest

from fingerprint import fingerprint
from interface import clinic
from support import HOST_ENV, ROOT, auscult, column, need_program, read_audio, read_csv, run

STORED = ROOT / "host-test/release/0.1.0"
PATIENTS = dict(line.split(" | ") for line in (STORED / "patients.txt").read_text().splitlines())

REOPEN = """
AudioEngine:set_backend("None (Dummy)", "", "")
load_session([[%s]], "class")
local bus = Session:route_by_name("Stethoscope")
for i = 0, 7 do
    print("running " .. bus:nth_plugin(i):to_insert():plugin(0):unique_id())
end
Session:save_state("again", false, false, false, false, false)
close_session()
"""


@pytest.fixture(scope="module")
def groups(tmp_path_factory):
    return clinic(tmp_path_factory.mktemp("stored") / "clinic")


@pytest.mark.parametrize("case", PATIENTS)
def test_a_simulated_patient_sounds_the_same(tmp_path, case):
    rate_hz, *settings = case.split()
    found, then = fingerprint(tmp_path, rate_hz, settings), np.array(PATIENTS[case].split(), float)
    assert found[0] == pytest.approx(then[0], abs=1e-3)
    assert found[1:] == pytest.approx(then[1:], abs=1e-3 * then[1])


def controls(session):
    return {(plugin.get("unique-id"), port.get("symbol")): float(port.get("value"))
            for plugin in ET.parse(session).iter("Processor")
            for port in plugin.findall("lv2/Port")}


def test_an_ardour_session_opens_with_its_settings(tmp_path):
    session = tmp_path / "class"
    session.mkdir()
    shutil.copy(STORED / "class.ardour", session)
    (tmp_path / "reopen.lua").write_text(REOPEN % session)
    home = {"HOME": tmp_path, "XDG_CONFIG_HOME": tmp_path / "config", "XDG_CACHE_HOME": tmp_path}
    shown = run(need_program("ardour7-lua"), tmp_path / "reopen.lua", env={**HOST_ENV, **home})
    then = controls(STORED / "class.ardour")
    assert len(then) > 70
    assert all(f"running {uri}\n" in shown.stdout for uri, _ in then), shown.stdout
    assert then.items() <= controls(session / "again.ardour").items()


def test_a_users_preset_gives_its_patient(tmp_path):
    def sound(*settings):
        auscult("synth", "-o", tmp_path / "a.wav", "-s", 3, "-r", 4000, *settings,
                env={"LV2_PATH": f"{tmp_path / 'lv2'}:{HOST_ENV['LV2_PATH']}"})
        return read_audio(tmp_path / "a.wav")[0]

    shutil.copytree(STORED / "presets.lv2", tmp_path / "lv2/presets.lv2")
    assert np.array_equal(sound("preset=Bed 4"), sound(
        "rate=88", "split_pattern=2", "split=55", "s3=40", "systolic=2", "systolic_level=-9.5",
        "seed=17"))


@pytest.mark.parametrize("name", ["p0.tsv", "p0.labels.txt"])
def test_labels_score_as_they_did(groups, name):
    found = json.loads(auscult("score", groups.with_name("p0.tsv"), STORED / name).stdout)
    then = json.loads((STORED / "score.json").read_text())
    assert {key: found[key] for key in then} == pytest.approx(then, abs=1e-3)


def test_a_feature_table_is_reused_and_gives_its_statistics(groups, tmp_path):
    # The recordings are empty, so that every figure has to come from the table.
    for recording in groups.parent.glob("*.wav"):
        (tmp_path / recording.name).touch()
    auscult("study", "--out", tmp_path / "out", "--reuse", STORED / "features.csv", tmp_path,
            groups)
    then, found = (sorted(read_csv(folder / "statistics.csv"), key=lambda row: row["feature"])
                   for folder in (STORED, tmp_path / "out"))
    for name in ("negative_mean", "negative_sd", "positive_mean", "positive_sd", "t"):
        np.testing.assert_allclose(column(found, name), column(then, name), rtol=1e-3)
