# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Installing in every way, the man page, the shell completion and the demo."""

import os
import re
import shutil

import pytest

from support import BUILD, COMMAND, COMMANDS, ROOT, auscult, need_program, patient, run

PLUGINS = sorted(path.stem for path in (ROOT / "plugins").glob("*.c"))


def make(*words, **env):
    # The build is up to date, and is left so.
    return run("make", "-C", ROOT, "--old-file=all", f"BUILD={BUILD}", *words,
               env={"MAKEFLAGS": "", **env})


def files_in(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def assert_works(command, lv2_folder, elsewhere):
    """The dynamic loader's log shows that nothing comes from the build tree."""
    listed = run(need_program("lv2ls"), env={"LV2_PATH": str(lv2_folder)}).stdout.split()
    assert listed == [f"urn:auscult:{name}" for name in PLUGINS]
    options = {"cwd": elsewhere, "env": {"LV2_PATH": "", "LD_DEBUG": "files"}}
    run(command, "synth", "-o", "a.wav", "-s", 8, "-r", 4000, "preset=normal-adult", "rate=90",
        "variability=0", **options)
    assert "90 bpm" in run(command, "analyze", "--write", "html", "a.wav", **options).stdout
    loaded = run(command, "run", "-i", "a.wav", "-o", "b.wav", "filter", "gate", **options).stderr
    assert f"{lv2_folder}/auscult.lv2/auscult.so" in loaded and str(BUILD) not in loaded
    run(command, "quiz", "-o", "quiz.html", "--topics", "s1-s2", "--count", 2, **options)
    assert (elsewhere / "quiz.html").stat().st_size > 100000


def test_install_and_uninstall(tmp_path):
    stage = tmp_path / "a stage"
    (stage / "opt/x/bin").mkdir(parents=True)
    (stage / "opt/x/bin/other").touch()
    where = [f"DESTDIR={stage}", "PREFIX=/opt/x"]
    make("install", *where)
    assert {"opt/x/lib/ladspa/auscult.so", "opt/x/share/ladspa/rdf/auscult.rdf",
            "opt/x/share/man/man1/auscult.1", "opt/x/share/bash-completion/completions/auscult",
            } <= set(files_in(stage))
    assert all(path.stat().st_mode & 0o004 for path in (stage / "opt/x").glob("[ls]*/**/*"))
    assert_works(stage / "opt/x/bin/auscult", stage / "opt/x/lib/lv2", tmp_path)
    make("uninstall", *where)
    assert files_in(stage) == ["opt/x/bin/other"]
    assert not list(stage.rglob("*auscult*"))


def test_install_for_one_user(tmp_path):
    home = tmp_path / "home"
    env = {"HOME": str(home), "XDG_DATA_HOME": "", "XDG_CONFIG_HOME": ""}
    assert "to PATH" in make("install-user", **env).stdout
    assert (home / ".ladspa/auscult.so").is_file()
    assert (home / ".vamp/auscult.so").is_file() == (BUILD / "vamp/auscult.so").is_file()
    assert_works(home / ".local/bin/auscult", home / ".lv2", tmp_path)
    entry = (home / ".local/share/applications/auscult.desktop").read_text()
    assert f'Exec="{home}/.local/bin/auscult" lesson %F' in entry
    assert (home / ".local/share/icons/hicolor/scalable/apps/auscult.svg").is_file()
    for version in 7, 8, 9:
        assert (home / f".config/ardour{version}/scripts/auscult_one_window.lua").is_file()
    assert "DISPLAY is not set" in run(home / ".local/bin/auscult", "lesson", status=1,
                                       env={"DISPLAY": "", "LV2_PATH": ""}).stderr
    make("uninstall-user", **env)
    assert files_in(home) == []


def test_package(tmp_path):
    need_program("dpkg-shlibdeps")
    make("deb", f"DEB_FOLDER={tmp_path}")
    package, = tmp_path.glob("auscult_*.deb")
    shutil.rmtree(tmp_path / "deb")
    assert "liblilv-0-0" in run("dpkg-deb", "--field", package, "Depends").stdout
    run(need_program("lintian"), "--allow-root", "--fail-on", "error", package)
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    assert_works(usr / "bin/auscult", usr / "lib/lv2", tmp_path)
    assert "DISPLAY is not set" in run(usr / "bin/auscult", "lesson", status=1, cwd=tmp_path,
                                       env={"DISPLAY": "", "LV2_PATH": ""}).stderr
    assert "Auscult Gate" in run(need_program("listplugins"),
                                 env={"LADSPA_PATH": str(usr / "lib/ladspa")}).stdout
    assert "vamp:auscult:" in run(need_program("vamp-simple-host"), "--list-ids",
                                  env={"VAMP_PATH": str(usr / "lib/vamp")}).stdout


def test_man_page_has_every_option_and_setting():
    done = run(need_program("groff"), "-man", "-ww", "-Tascii", "-P-cbou", BUILD / "auscult.1")
    assert not done.stderr
    helps = [auscult(name, "--help").stdout for name in COMMANDS]
    helps += [auscult("run", name, "--help").stdout for name in PLUGINS]
    terms = re.findall(r"^  (?:-., )?(--[a-z-]+|\w+=)", "".join(helps), re.MULTILINE)
    assert len(terms) > 100 and [term for term in terms if term not in done.stdout] == []


@pytest.mark.parametrize("line, offered", [
    ("", ["--help", "--version", *COMMANDS]),
    ("an", ["analyze"]),
    ("analyze --split-m", ["--split-method"]),
    ("analyze --detector ", ["teager", "tracker"]),
    ("analyze --detector=te", ["teager"]),
    ("analyze -w tsv,j", ["tsv,json"]),
    ("analyze -q recordi", []),
    ("run -i a.wav ", PLUGINS),
    ("run -i ", []),
    ("run filter gate d", ["depth=", "detector="]),
    ("run gate filter ba", ["band="]),
    ("run gate listen=s", ["s1", "s2", "sounds", "systole"]),
    ("run gate depth=", []),
    ("synth -o a.wav preset=normal-a", ["normal-adult"]),
    ("live gate timing=p", ["precise"]),
])
def test_completion(line, offered):
    script = '. "$0"; COMP_LINE=$1 COMP_POINT=${#1}; _auscult; echo "${COMPREPLY[@]}"'
    done = run("bash", "-c", script, ROOT / "scripts/completion.bash", f"auscult {line}",
               env={"PATH": f"{BUILD}:{os.environ['PATH']}"})
    assert (sorted(done.stdout.split()), done.stderr) == (sorted(offered), "")


def test_demo_measures_the_truth(tmp_path):
    shown = run(ROOT / "scripts/demo.sh", COMMAND, tmp_path).stdout
    for unit, tolerance in [("bpm", 2), ("ms", 5)]:
        measured, truth = re.search(rf"([\d.]+) {unit} +([\d.]+) {unit}", shown).groups()
        assert float(measured) == pytest.approx(float(truth), abs=tolerance)
    assert re.search("fixed +fixed", shown) and re.search("mid-systolic +mid-systolic", shown)
    assert float(re.search(r"F1 ([\d.]+)", shown)[1]) > 0.95
    assert "not measured" not in shown and (tmp_path / "patient.html").is_file()


def test_demo_of_a_users_file(tmp_path):
    mine = patient(tmp_path / "my $own 'take'.wav", "rate=100")
    shown = run(ROOT / "scripts/demo.sh", COMMAND, tmp_path / "demo", mine).stdout
    assert float(re.search(r"([\d.]+) bpm", shown)[1]) == pytest.approx(100, abs=2)
    assert (tmp_path / "demo" / f"{mine.stem}.html").is_file()
