# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulated patients that the tracker is tested and measured on."""

from typing import Any

FINDINGS: dict[str, dict[str, Any]] = {
    "normal": {}, "35 bpm": dict(rate=35), "50 bpm": dict(rate=50), "120 bpm": dict(rate=120),
    "160 bpm": dict(rate=160), "200 bpm": dict(rate=200),
    "atrial fibrillation": dict(rhythm="fibrillation", rate=90),
    "extra beats": dict(extra_beats=20), "S3": dict(s3=60), "S4": dict(s4=60),
    "mid-systolic click": dict(click="mid"), "ejection click": dict(click="ejection"),
    "opening snap": dict(snap=60), "split S1": dict(s1_split=35),
    "wide split": dict(split_pattern="wide", split=60),
    "paradoxical split": dict(split_pattern="paradoxical", split=50),
    "80 ms split, tone bursts in silence": dict(split_pattern="fixed", split=80, shape="tone",
                                                noise=0),
    "holosystolic murmur": dict(systolic="holo"), "mid-systolic murmur": dict(systolic="mid"),
    "early diastolic murmur": dict(diastolic="early"),
    "mid to late diastolic murmur": dict(diastolic="mid_late"),
}
