# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Model labels for the adults with valve disease. Only the patient has a label, and a diseased
valve is silent at most sites, so each recording is labelled by plain measures of its typical beat.
A finding is taken to be there only if the patient's valves can also make it."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from harness.features.case import DIASTOLIC, FINDINGS, SYSTOLIC, UNKNOWN, Case
from harness.features.pictures import STEPS_A_DB, lay

# The rises in dB from which a finding is surely there, and under which it surely is not.
SYSTOLIC_DB, DIASTOLIC_DB, SNAP_DB = (4.5, 1.0), (3.7, 1.8), (5.0, 1.0)
DOUBT_DB = 1.5  # without a cause, a rise must be this much more to be taken seriously
LOW_BANDS_MORE_DB = 3.0  # a normal diastole has some rumble


def _levels(typical: np.void, bands: slice) -> tuple[np.ndarray, int]:
    return (typical["levels"][:typical["points"], bands].mean(axis=1) / STEPS_A_DB,
            int(typical["s2_mark_ms"]) // 5)


def systolic_rise_db(typical: np.void) -> float:
    """How far mid-systole stands above the quiet part of diastole, from 80 to 380 Hz."""
    levels, s2 = _levels(typical, slice(2, 6))
    return float(np.median(levels[s2 * 4 // 10:s2 * 9 // 10]) - np.quantile(levels[s2:], 0.3))


def diastolic_rise_db(typical: np.void) -> float:
    """How far three quarters of some 120 ms after S2 stand above the beat's quietest 40 ms."""
    rises = []
    for bands, more_db in ((slice(3, 6), 0.0), (slice(1, 3), LOW_BANDS_MORE_DB)):
        levels, s2 = _levels(typical, bands)
        if len(levels) < s2 + 52:
            return np.nan
        held = np.quantile(sliding_window_view(levels[s2 + 24:-4], 24), 0.25, axis=1).max()
        rises.append(held - sliding_window_view(levels, 8).mean(axis=1).min() - more_db)
    return float(max(rises))


def snap_rise_db(typical: np.void) -> float:
    """How far a peak 65 to 125 ms after S2's stands above the 35 ms on either side of it."""
    levels, s2 = _levels(typical, slice(3, 6))
    levels = np.tile(levels, 2)
    peak = s2 - 4 + int(levels[s2 - 4:s2 + 11].argmax())
    return float(max(levels[at] - max(levels[at - 7:at].min(), levels[at:at + 8].min())
                     for at in range(peak + 13, peak + 26)))


def _label(rise_db: float, limits_db: tuple[float, float], possible: bool) -> int:
    sure_db, none_db = limits_db
    if possible and rise_db > sure_db:
        return 1
    return 0 if rise_db < (none_db if possible else sure_db + DOUBT_DB) else UNKNOWN


def has_systolic_rise(case: Case) -> bool:
    return systolic_rise_db(lay(case.audio, case.beats)) > SYSTOLIC_DB[0]


def has_diastolic_cause(valves: str) -> bool:
    return "MS" in valves or "AR" in valves


def model_labelled(case: Case, valves: str) -> Case:
    typical = lay(case.audio, case.beats)
    case = case.knowing(**dict.fromkeys(FINDINGS, UNKNOWN)).knowing(
        systolic=_label(systolic_rise_db(typical), SYSTOLIC_DB, True),
        diastolic=_label(diastolic_rise_db(typical), DIASTOLIC_DB, has_diastolic_cause(valves)),
        snap=_label(snap_rise_db(typical), SNAP_DB, "MS" in valves))
    ejection = case.has(SYSTOLIC) == 1 and "AS" in valves and "MR" not in valves
    manners = {SYSTOLIC: ("mid", "diamond")} if ejection else {}
    if case.has(DIASTOLIC) == 1 and "AR" not in valves:
        manners[DIASTOLIC] = ("mid", "")
    return replace(case, manners=manners)
