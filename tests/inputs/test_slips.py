"""Values that can be read, but look like slips, are named by `check`. Sound ones are not."""

import json
import re

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

import analysis
from analysis.commands.cli import app
from analysis.inputs.validation.jumps import find_runs
from benchmarks.stocks import STOCKS
from tests import slips
from tests.folders import CATCH, CATCH_T, INDEX, RATES, problems, real


def index_with(**changes):
    rates = dict(enumerate(RATES, 2000)) | {int(y[1:]): value for y, value in changes.items()}
    return "year,series,index\n" + "".join(f"{y},cpue,{i}\n" for y, i in rates.items())


def fleets(**tonnes):
    rows = [f"{y},{name},{t}" for name, ts in tonnes.items() for y, t in enumerate(ts, 2000)]
    return {"catch.csv": "\n".join(["year,fleet,catch_t", *rows])}


def findings(folder):
    return [suspect.finding for suspect in analysis.check(folder).suspects]


@pytest.mark.parametrize("slip", slips.SLIPS)
def test_a_slip_at_a_random_place_is_named(slip, tmp_path):
    """One may be missed, as when a code is close to the values round it."""
    named = [slips.is_named(slip, n, tmp_path, noise=0.1, monthly=n == 0) for n in range(4)]
    assert sum(named) >= 3


def test_clean_tables_draw_no_alarm(tmp_path):
    for seed, noise in enumerate([0.05, 0.1, 0.2, 0.3, 0.5, 0.8]):
        assert not slips.has_false_alarm(seed, tmp_path, noise, monthly=seed % 3 == 0)


def test_a_scaled_run_is_found_exactly_wherever_it_lies():
    rng = np.random.default_rng(1)
    for _ in range(300):
        count = rng.integers(12, 60)
        logs = np.cumsum(rng.normal(0, 0.05, count)) + rng.normal(0, 0.08, count)
        series = {"times": np.arange(count), "variances": np.zeros(count)}
        assert find_runs(logs, **series) == []

        length = rng.integers(1, 6)
        start = rng.integers(0, count - length + 1)
        factor = rng.choice([10, 60, 1000]) ** rng.choice([-1.0, 1.0])
        logs[start : start + length] += np.log(factor)
        (run,) = find_runs(logs, **series)
        assert (run.start, run.stop) == (start, start + length)
        assert run.factor == pytest.approx(factor, rel=0.6)


def test_slips_close_together_and_at_both_ends_are_each_named(make_folder):
    index = index_with(y2000=10.2, y2007=4.2, y2009=4.8, y2015=6)
    assert [text.split(":")[0] for text in findings(make_folder({"index.csv": index}))] == [
        f"index.csv, row {row}" for row in (2, 9, 11, 17)
    ]


def test_a_code_is_named_even_where_it_fills_most_of_the_series(make_folder):
    index = index_with(**{f"y{year}": 99.9 for year in range(2000, 2009)})
    assert findings(make_folder({"index.csv": index})) == [
        "index.csv, rows 2 to 10: 'cpue' is 99.9 on 9 dates, which looks like a code for a missing "
        "value."
    ]


def test_a_value_of_nines_among_its_like_is_no_code(make_folder):
    assert findings(make_folder({"index.csv": index_with(y2001=0.999)})) == []


def test_a_value_whose_own_cv_allows_it_is_not_named(make_folder):
    header, *rows = index_with(y2008=4.2).split()
    for cv, count in ((0.2, 1), (1.5, 0)):
        with_cvs = [f"{row},{cv if row.startswith('2008') else 0.2}" for row in rows]
        folder = make_folder({"index.csv": "\n".join([f"{header},cv", *with_cvs])})
        assert len(findings(folder)) == count


def test_what_fisheries_do_is_not_named(make_folder):
    histories = [
        [0.2, 1.7, 1.5, *CATCH_T[3:]],  # a slow start
        [10, *[200 + 5 * (year % 3) for year in range(15)]],  # a short first season
        [*CATCH_T[:11], 5, 6, 5, 6, 7],  # a lasting cut
        [*CATCH_T[:9], 5, 0, 0, *CATCH_T[12:]],  # winding down to a closure
    ]
    for history in histories:
        assert findings(make_folder(fleets(pot=history))) == []


def test_a_total_is_found_among_many_fleets_and_when_it_alone_covers_early_years(make_folder):
    parts = np.random.default_rng(2).uniform(20, 40, (14, 16)).round(2)
    parts[:, :3] = 0
    total = [300, 310, 290, *parts[:9, 3:].sum(axis=0).round()]
    folder = make_folder(fleets(north=total, **{f"port {i}": p for i, p in enumerate(parts)}))
    (suspect,) = analysis.check(folder).suspects
    assert "'north' is the sum of 'port 0', 'port 1'" in suspect.fault
    assert "and 4 more" in suspect.fault
    assert suspect.grave


def test_steady_quotas_that_add_up_are_no_total(make_folder):
    assert findings(make_folder(fleets(a=[50] * 16, b=[30] * 16, c=[80] * 16))) == []


def test_a_unit_that_a_multiplier_corrects_is_not_named(make_folder):
    files = fleets(pot=CATCH_T, net=[1000 * (t + 7) for t in CATCH_T])
    assert "different units" in findings(make_folder(files))[0]
    corrected = [{"table": "catch", "name": "net", "by": 0.001}]
    assert findings(make_folder(files, multipliers=corrected)) == []


def test_the_line_that_a_remedy_gives_confirms_that_value_and_no_other(tmp_path):
    tables = slips.clean_tables(np.random.default_rng(3), noise=0.1, monthly=True)
    tables.index.loc[[20, 70], "index"] *= 100
    first, second = analysis.check(tables.write(tmp_path, year_start_month=7)).suspects
    assert (first.where, second.where) == ("index.csv, row 22", "index.csv, row 72")

    entry = yaml.safe_load(re.search("`(.*)`", first.remedy)[1])
    assert entry == {"name": "cpue", "year": 1986, "month": 9}
    folder = tables.write(tmp_path, year_start_month=7, tables={"index": {"confirmed": [entry]}})
    assert [suspect.confirmed for suspect in analysis.check(folder).suspects] == [True, False]


def test_a_confirmation_needs_a_year_with_its_month(make_folder):
    folder = make_folder(tables={"index": {"confirmed": [{"name": "cpue", "month": 3}]}})
    assert "a month but no year" in problems(folder)[0]


def test_check_warns_and_does_not_refuse(make_folder):
    catch = CATCH.replace("2012,pot,70000", "2012,pot,700000")
    done = CliRunner().invoke(app, ["check", str(make_folder({"catch.csv": catch}))])
    assert done.exit_code == 0
    assert "no problems" not in done.stdout
    assert "WARN  catch.csv, row 14: 'pot' is 700 t in 2012, where its neighbours" in done.stdout


@pytest.mark.parametrize("model", ["length-structured", "age-structured", "moult"])
def test_classes_that_stop_short_are_named_and_the_remedy_cures_it(model, make_folder):
    def suspects(last_mm):
        settings = json.loads(json.dumps(STOCKS[model].settings))
        settings["sizes"]["last_mm"] = last_mm
        settings["files"].pop("compositions")
        folder = make_folder({"index.csv": INDEX.replace("cpue", "pot")}, model=model, **settings)
        return analysis.check(folder).suspects

    (suspect,) = suspects(last_mm=115)
    assert "weighed at 115 mm" in suspect.fault
    assert suspects(last_mm=int(re.search(r"midpoint of (\d+) mm", suspect.remedy)[1])) == []


@pytest.mark.parametrize(
    "stock", ["stocks", "tiger-prawn", "snow-crab-annual", "giant-crab-annual"]
)
def test_real_stocks_draw_no_alarm(stock):
    folders = [path.parent for path in real(stock).rglob("assessment.yml")]
    assert folders
    assert [finding for folder in folders for finding in findings(folder)] == []
