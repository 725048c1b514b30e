# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""How the tracker does on a stethoscope it has never met: trains a network without one database of
the 2016 set, builds a copy of the core around it, and scores that on the database."""

import argparse
import os
import shutil
import subprocess
import sys

from harness import core
from train import fitting
from train.tracker import fit
from train.tracker.model import Network

STEPS, RATE = 6000, 4e-3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", choices=list("abe"))
    database = parser.parse_args().database

    copy = core.BUILD / "train" / f"without-{database}"
    shutil.rmtree(copy, ignore_errors=True)
    for folder in ("dsp", "harness", "host", "host-test", "plugins", "mk", "scripts", "train"):
        shutil.copytree(core.ROOT / folder, copy / folder)
    shutil.copy(core.ROOT / "Makefile", copy)
    fitting.begin(1)
    network = Network()  # from nothing, as the released weights have heard every database
    fit.train(network, fit.STAGES[0]._replace(steps=STEPS, rate=RATE), 1, copy.name, database)
    network.export(copy / fit.WEIGHTS.relative_to(core.ROOT))
    subprocess.run(["make", "-s", "-C", str(copy), "BUILD=build", "build/libcore.so"], check=True)
    print(f"\nTrained for {STEPS} steps without database {database}:", flush=True)
    subprocess.run([sys.executable, "-m", "train.tracker.accuracy", "databases"], check=True,
                   env={**os.environ, "AUSCULT_BUILD": str(copy / "build")})


if __name__ == "__main__":
    main()
