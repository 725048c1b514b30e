# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""The figures of `auscult study`, worked out again from its feature table with SciPy."""

import json
import re
from collections import defaultdict

import numpy as np
import pytest
from scipy import stats

from browser import chromium, complaints, set_screen
from support import auscult, column, data_folder, read_csv, write_audio

PATIENTS = 20  # with two recordings each; every other one has a faster heart and a louder murmur
P_TO_ENTER = 0.05
HOSTILE = "=<b>loud</b>"

# Few enough to be far from collinear, so that seven digits of CSV decide every step alike.
FEATURES = ["heart_rate", "sdnn", "fundamental", "shimmer_relative", "jitter_absolute",
            "time_centroid", "bandwidth", "c2", "c5", "c18"]


@pytest.fixture(scope="module")
def cohort(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cohort")
    random = np.random.default_rng(1)
    rows = ["record,patient,group", "hiss,p99,normal"]
    for index in range(2 * PATIENTS):
        loud = index // 2 % 2
        auscult("synth", "-o", folder / f"r{index:02}.wav", "-s", 8, "-r", 2000, f"seed={index}",
                f"rate={random.normal(72 + 12 * loud, 8):.0f}",
                f"variability={random.uniform(0, 6) + 4 * loud:.1f}",
                "systolic=holo", f"systolic_level={random.normal(-24 + 8 * loud, 4):.1f}")
        rows.append(f"r{index:02},p{index // 2},{HOSTILE if loud else 'normal'}")
    write_audio(folder / "hiss.wav", random.normal(0, 0.1, 16000), 2000)
    (folder / "groups.csv").write_text("\n".join(rows))
    return folder


def study(cohort, out, *options, **keywords):
    return auscult("study", cohort, cohort / "groups.csv", "--out", out, *options, **keywords)


@pytest.fixture(scope="module")
def results(cohort, tmp_path_factory):
    out = tmp_path_factory.mktemp("results")
    study(cohort, out, "--features", ",".join(FEATURES), "--p-value", P_TO_ENTER, "--folds", 5)
    return out


@pytest.fixture(scope="module")
def sample(results):
    rows = read_csv(results / "features.csv")
    return np.stack([column(rows, name) for name in FEATURES], 1), column(rows, "positive") > 0


def by_patient(x, y):
    """The mean of each patient's two recordings."""
    return x.reshape(-1, 2, x.shape[1]).mean(1), y[::2]


def fisher(x, y):
    return abs(x[y].mean(0) - x[~y].mean(0)) / (2 * (x[y].std(0, ddof=1) + x[~y].std(0, ddof=1)))


def scatter(x):
    return (x - x.mean(0)).T @ (x - x.mean(0))


def wilks(x, y, kept):
    x = x[:, sorted(kept)]
    return np.linalg.det(scatter(x[y]) + scatter(x[~y])) / np.linalg.det(scatter(x))


def stepwise(x, y):
    """The textbook method, by determinants: the steps as (feature, lambda, F, p), and the kept."""
    def test(others, feature):
        freedom = len(y) - 2 - len(others)
        f = freedom * (wilks(x, y, others) / wilks(x, y, others | {feature}) - 1)
        return f, stats.f.sf(f, 1, freedom), feature

    kept, steps = set(), []
    while True:
        f, p, feature = min((test(kept - {i}, i) for i in kept), default=(0, 0, 0))
        if p <= 2 * P_TO_ENTER:
            f, p, feature = max(test(kept, i) for i in set(range(x.shape[1])) - kept)
            if p >= P_TO_ENTER:
                return steps, sorted(kept)
        kept ^= {feature}
        steps.append((FEATURES[feature], wilks(x, y, kept), f, p))


def test_the_feature_table_is_what_analyze_measures(cohort, results, tmp_path):
    auscult("analyze", "--out", tmp_path, "--write", "json", cohort / "r03.wav")
    summary = json.loads((tmp_path / "r03.json").read_text())
    row = read_csv(results / "features.csv")[3]
    assert (row["recording"], row["patient"], row["positive"]) == ("r03.wav", "p1", "1")
    for name in FEATURES:
        assert float(row[name]) == pytest.approx(summary["features"][name], rel=1e-5)


def test_one_beat_is_a_row_of_the_beat_table(cohort, tmp_path):
    study(cohort, tmp_path, "--window", "one-beat", "--features", "spectral")
    auscult("analyze", "--out", tmp_path, "--write", "beats", "--window", "beat",
            cohort / "r00.wav")
    beats = read_csv(tmp_path / "r00.beats.csv")
    middle = np.argmin(abs(column(beats, "s1_start") - 4))
    assert column(read_csv(tmp_path / "features.csv"), "c4")[0] == pytest.approx(
        column(beats, "c4")[middle], rel=1e-4)


def test_the_poor_recording_is_dropped_and_counted(results):
    assert [(row["recording"], row["reason"]) for row in read_csv(results / "left-out.csv")] == [
        ("hiss.wav", "poor")]
    assert "Poor recordings, dropped: 1" in (results / "study.txt").read_text()


def test_each_feature_agrees_with_scipy(results, sample):
    x, y = by_patient(*sample)
    rows = read_csv(results / "statistics.csv")
    x = x[:, [FEATURES.index(row["feature"]) for row in rows]]
    welch = stats.ttest_ind(x[y], x[~y], equal_var=False)
    expected = {"negative_mean": x[~y].mean(0), "negative_sd": x[~y].std(0, ddof=1),
                "positive_mean": x[y].mean(0), "positive_sd": x[y].std(0, ddof=1),
                "t": welch.statistic, "p": welch.pvalue, "fisher": fisher(x, y)}
    for name, values in expected.items():
        assert column(rows, name) == pytest.approx(values, rel=1e-3), name
    assert all(np.diff(column(rows, "fisher")) <= 0)


def test_the_steps_agree_with_scipy(results, sample):
    expected, _ = stepwise(*by_patient(*sample))  # the groups are equal, so a draw has them all
    rows = [row for row in read_csv(results / "stepwise.csv") if row["draw"] == "1"]
    assert len(expected) >= 2
    assert [row["feature"] for row in rows] == [step[0] for step in expected]
    for index, name in enumerate(["wilks_lambda", "f", "p"], 1):
        assert column(rows, name) == pytest.approx([step[index] for step in expected], rel=1e-3)


def test_each_score_comes_from_the_other_folds_alone(results, sample):
    rows = read_csv(results / "scores.csv")
    for fold in range(1, 6):
        held = column(rows, "fold") == fold
        x, y = by_patient(sample[0][~held], sample[1][~held])
        unseen = sample[0][held]

        _, kept = stepwise(x, y)
        high, low = x[y][:, kept], x[~y][:, kept]
        weights = np.linalg.solve((scatter(high) + scatter(low)) / (len(y) - 2),
                                  high.mean(0) - low.mean(0))
        odds = (unseen[:, kept] - (high.mean(0) + low.mean(0)) / 2) @ weights
        assert column(rows, "discriminant")[held] == pytest.approx(odds, abs=1e-3)

        best = fisher(x, y).argmax()
        sign = np.sign(x[y, best].mean() - x[~y, best].mean())
        values, y = sign * sample[0][~held, best], sample[1][~held]
        cuts = np.convolve(np.unique(values), [0.5, 0.5], "valid")[::-1]
        cut = max(cuts, key=lambda cut: sum(values[y] > cut) - sum(values[~y] > cut))
        assert column(rows, "threshold")[held] == pytest.approx(
            (sign * unseen[:, best] - cut) / values.std(ddof=1), abs=1e-3)


@pytest.mark.parametrize("patients", [3, PATIENTS])
def test_patients_in_both_groups_get_the_paired_test(cohort, results, sample, tmp_path, patients):
    (tmp_path / "sites.csv").write_text("record,patient,site\n" + "".join(
        f"r{index:02},p{index // 2},{'AB'[index % 2]}\n" for index in range(2 * patients)))
    done = auscult("study", cohort, tmp_path / "sites.csv", "--out", tmp_path, "--features",
                   ",".join(FEATURES), "--reuse", results / "features.csv")
    rows = read_csv(tmp_path / "statistics.csv")
    x = sample[0][:2 * patients, [FEATURES.index(row["feature"]) for row in rows]]
    paired = stats.ttest_rel(x[1::2], x[::2])
    assert column(rows, "t") == pytest.approx(paired.statistic, rel=1e-3)
    assert column(rows, "p") == pytest.approx(paired.pvalue, rel=1e-3)
    assert f"of {patients // 2} patients a group" in done.stdout
    assert np.isfinite(column(read_csv(tmp_path / "scores.csv"), "discriminant")).all()


def test_a_patient_stays_in_one_fold(results):
    folds = defaultdict(set)
    for row in read_csv(results / "scores.csv"):
        folds[row["patient"]].add(row["fold"])
    assert [len(own) for own in folds.values()] == [1] * PATIENTS


def test_the_classifiers_figures_follow_from_their_scores(results, sample):
    y = sample[1]
    for row in read_csv(results / "classifiers.csv"):
        scores = column(read_csv(results / "scores.csv"), row["classifier"])
        call = scores > 0
        area = stats.mannwhitneyu(scores[y], scores[~y]).statistic / y.sum() / (~y).sum()
        expected = {"sensitivity": call[y].mean(), "specificity": 1 - call[~y].mean(),
                    "ppv": y[call].mean(), "npv": 1 - y[~call].mean(),
                    "accuracy": (call == y).mean(), "auroc": area,
                    "false_positives": (call & ~y).sum(), "true_positives": (call & y).sum()}
        assert {key: float(row[key]) for key in expected} == pytest.approx(expected)
        curve = [point for point in read_csv(results / "roc.csv")
                 if point["classifier"] == row["classifier"]]
        assert np.trapz(column(curve, "true_positive_rate"),
                        column(curve, "false_positive_rate")) == pytest.approx(area)
        assert area > 0.65


def test_only_the_seed_changes_the_result(cohort, tmp_path):
    def scores(*options):
        study(cohort, tmp_path, *options)
        return (tmp_path / "scores.csv").read_text()

    assert scores() == scores("--jobs", 3) != scores("--seed", 2)
    assert not list(tmp_path.glob("*~"))


def test_reused_features_give_the_same_figures(cohort, results, tmp_path):
    hollow = tmp_path / "hollow"
    hollow.mkdir()
    for row in read_csv(results / "features.csv"):
        (hollow / row["recording"]).touch()
    reuse = ["study", hollow, cohort / "groups.csv", "--reuse", results / "features.csv"]
    auscult(*reuse, "--features", "c5", "--out", tmp_path)
    before = next(row for row in read_csv(results / "statistics.csv") if row["feature"] == "c5")
    assert column(read_csv(tmp_path / "statistics.csv"), "t") == pytest.approx(
        [float(before["t"])], rel=1e-3)
    assert "no column 'c1'" in auscult(*reuse, "--features", "c1", status=1).stderr
    assert "--window long, not beat" in auscult(
        *reuse, "--features", "c5", "--window", "beat", status=1).stderr
    assert "would replace" in auscult(*reuse, "--out", results, status=2).stderr


RESAVED = {
    "semicolons and decimal commas":
        lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(",", ";")).encode("utf-8-sig"),
    "a line that names the separator": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "quotes and spare columns":
        lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).replace("\n", ",,\n").encode(),
    "capitals": lambda text: text.upper().encode(),
}


@pytest.mark.parametrize("form", RESAVED)
def test_features_are_reused_after_a_spreadsheet_has_saved_them(cohort, results, tmp_path, form):
    for row in read_csv(results / "features.csv"):
        (tmp_path / row["recording"]).touch()
    (tmp_path / "saved.csv").write_bytes(RESAVED[form]((results / "features.csv").read_text()))
    auscult("study", tmp_path, cohort / "groups.csv", "--reuse", tmp_path / "saved.csv",
            "--features", ",".join(FEATURES), "--out", tmp_path / "out")
    assert read_csv(tmp_path / "out/features.csv") == read_csv(results / "features.csv")


def test_labels_give_the_beats_of_a_study(cohort, tmp_path):
    for index in range(12):  # every other beat's labels, so half the rate
        rows = np.loadtxt(cohort / f"r{index:02}.tsv")
        s1 = np.flatnonzero(rows[:-5, 2] == 1)[::2]
        marks = [(*rows[i + k, :2], 1 + k) for i in s1 for k in range(3)]
        marks += [(rows[a + 2, 1], rows[b, 0], 4) for a, b in zip(s1, s1[1:])]
        np.savetxt(tmp_path / f"r{index:02}.tsv", sorted(marks), "%g", "\t")
    (tmp_path / "g.csv").write_text("".join(f"r{i:02},{i % 2}\n" for i in range(12)))

    def rates(*options):
        auscult("study", cohort, tmp_path / "g.csv", "--out", tmp_path, "--min-quality", 0,
                *options)
        return column(read_csv(tmp_path / "features.csv"), "heart_rate")

    assert rates("--labels", tmp_path) == pytest.approx(rates() / 2, rel=0.05)


def test_the_table_is_never_overwritten(cohort, tmp_path):
    table = tmp_path / "features.csv"
    table.write_text((cohort / "groups.csv").read_text())
    done = auscult("study", cohort, table, "--out", tmp_path, status=1)
    assert "features.csv" in done.stderr
    assert table.read_text() == (cohort / "groups.csv").read_text()


def test_a_group_name_stays_text(results):
    assert read_csv(results / "features.csv")[2]["group"] == "'" + HOSTILE
    assert HOSTILE not in (results / "study.html").read_text()


def test_the_page_shows_the_plots_and_fits_a_phone(results):
    assert not re.search(r"https?:|\b(src|href)=|\bnan\b", (results / "study.html").read_text())
    with chromium() as driver:
        set_screen(driver, 360, 740, phone=True)
        driver.get((results / "study.html").as_uri())
        assert driver.find_element("tag name", "h1").text == f"Study: {HOSTILE} against normal"
        assert [plot.size["width"] > 300
                for plot in driver.find_elements("tag name", "svg")] == [True] * 4
        assert driver.execute_script("return document.documentElement.scrollWidth") == 360
        assert complaints(driver) == []


@pytest.mark.parametrize("name, groups", [("cinc2016/check", ("normal", "abnormal")),
                                          ("circor/check", ("absent", "present"))])
def test_the_data_sets_tables_work_as_they_are(name, groups, tmp_path):
    folder = data_folder(name)
    for path in sorted(folder.glob("*.flac"))[::5]:
        (tmp_path / path.name).symlink_to(path)
    text = auscult("study", tmp_path, folder / "index.csv").stdout
    assert re.search(r"{} +negative.*\n +{} +positive".format(*groups), text)
