"""Effort is allowed for once in a hurdle model, and a change in its unit is named."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import analysis
from analysis.fishery.regression import hurdle
from analysis.fishery.regression.standardisation import standardise
from analysis.fishery.regression.syntax import FormulaError
from tests.fishery.logbooks.folders import logbook_rows, write_logbooks
from tests.fishery.regression.effort import named_years, planted_units, rising_effort
from tests.fishery.regression.records import made_up_records
from tests.folders import real

OFFSET = "count ~ year + offset(log(hours))"
COVARIATE = "count ~ year + log(hours)"


@pytest.mark.parametrize(
    ("catches", "presence"),
    [("poisson", OFFSET), ("clumped", OFFSET), ("patchy", OFFSET), ("poisson", COVARIATE)],
)
def test_a_hurdle_follows_the_stock_as_effort_rises(catches, presence):
    rng, misses, errors = np.random.default_rng(1), [], []
    for _ in range(25):
        tows, truth = rising_effort(rng, catches)
        model = standardise(tows, OFFSET, "hurdle-quasi-poisson", presence)
        rates = model.predict(["year"], reference_years=2)
        recent = tows[(tows.year >= 2003) & (tows["count"] > 0)]
        standard_hours = np.exp(np.log(recent.hours).mean())
        misses.append(np.log(rates.estimate.to_numpy() / (truth * standard_hours)))
        errors.append(rates.log_se(np.arange(5) == 0)[-1])
    assert np.mean(misses, axis=0) == pytest.approx(np.zeros(5), abs=0.07)
    assert np.mean(errors) == pytest.approx(np.std([x[-1] - x[0] for x in misses]), rel=0.4)


@pytest.mark.parametrize(
    "formula", ["log(count / hours) ~ year", "log10(count / hours) ~ year + (1 | boat)"]
)
def test_the_amount_moves_with_presence_as_the_coupling_says(formula, monkeypatch):
    rng = np.random.default_rng(2)
    tows, _ = rising_effort(rng, "poisson", tows=150)
    boats = rng.integers(0, 8, len(tows))
    tows = tows.assign(boat=boats, count=tows["count"] * rng.lognormal(0, 0.3, 8)[boats])
    model = standardise(tows, formula, "hurdle-gaussian", COVARIATE)
    step, fit = 1e-4 * rng.normal(size=len(model.presence.coefficients)), hurdle.fit

    def nudged(*arguments, response=None, **options):
        found = fit(*arguments, response=response, **options)
        if response is None:
            return found
        found = replace(found, coefficients=found.coefficients + step)
        return replace(found, eta=sum(map(found.effect, found.blocks)))

    monkeypatch.setattr(hurdle, "fit", nudged)
    moved = standardise(tows, formula, "hurdle-gaussian", COVARIATE).amount.coefficients
    change = (moved - model.amount.coefficients)[:5]
    assert change == pytest.approx(model.coupling @ step, rel=0.02, abs=1e-7)


@pytest.mark.parametrize(
    ("formula", "family", "said"),
    [
        ("count ~ year", "hurdle", "offset for hours, but the amount has none"),
        (COVARIATE, "hurdle", "offset for hours, but the amount has none"),
        ("count / hours ~ year", "hurdle-gaussian", "would count it twice"),
    ],
)
def test_parts_that_cannot_agree_on_effort_are_refused(formula, family, said):
    tows, _ = rising_effort(np.random.default_rng(1), "poisson", tows=30)
    with pytest.raises(FormulaError, match=said):
        standardise(tows, formula, family, OFFSET)


@pytest.mark.parametrize("year", [1990, 1992, 1995])
@pytest.mark.parametrize(
    ("formula", "family"),
    [("catch ~ year + grid", "poisson"), ("log(catch) ~ year * month + (1 | boat)", "gaussian")],
)
def test_a_hurdle_whose_only_zeros_are_a_year(year, formula, family):
    table = made_up_records(1500)
    model = standardise(
        table.eval(f"catch = catch * (year != {year})"), formula, f"hurdle-{family}"
    )
    found = model.predict(["year"]).estimate.to_numpy()
    rest = standardise(table[table.year != year], formula, family).predict(["year"]).estimate
    assert found == pytest.approx(np.insert(rest.to_numpy(), year - 1990, 0), rel=0.01)
    assert f"Every record is 0 in {year} of year, which is predicted as 0." in model.notes


def test_a_hurdle_whose_only_zeros_are_a_place():
    table = made_up_records(1500).eval("catch = catch * (month != 3)")
    found, plain = (
        standardise(table, "catch ~ year + month", family).predict(["year"]).estimate
        for family in ("hurdle-poisson", "poisson")
    )
    assert list(found) == pytest.approx(list(plain))


def test_a_planted_change_of_unit_is_named_and_a_real_change_is_not():
    named, exactly, false_alarms = planted_units(trials=100, seed=1)
    assert named >= 0.98
    assert exactly >= 0.95
    assert false_alarms == 0


def test_minutes_make_an_index_unreliable(tmp_path):
    tows, _ = rising_effort(np.random.default_rng(1), "poisson")
    tows.hours = tows.hours.mask(tows.year == 2002, 60 * tows.hours) / 5 ** (tows.year / 4 - 500)
    tows.to_csv(tmp_path / "tows.csv", index=False)
    results = analysis.standardise(tmp_path / "tows.csv", OFFSET, "poisson")
    assert results.status == "unreliable"
    assert "times larger in 2002 (from row 802) than in the other years" in results.warnings[0]
    assert float(results.warnings[0].split()[3]) == pytest.approx(60, rel=0.05)


def test_an_offset_that_is_a_sum_of_logs_is_checked_despite_a_tow_of_no_length():
    tows, _ = rising_effort(np.random.default_rng(1), "poisson", tows=100)
    tows = tows.assign(width=np.where(tows.year == 2001, 500.0, 5.0))
    tows.loc[0, ["hours", "count"]] = 0
    formula = "count ~ year + offset(log(hours) + log(width))"
    (change,) = standardise(tows, formula, "hurdle").unit_changes
    assert (change.effort, change.years) == ("hours with width", [2001])


def test_the_snow_crab_survey_draws_no_alarm_until_a_unit_is_changed():
    folder = real("snow-crab-survey")
    tows = pd.read_csv(folder / "tows.csv").dropna(subset=["swept_area_m2", "legal_males"])
    tows.swept_area_m2 = tows.swept_area_m2.astype(float)
    for fit in json.loads((folder / "expected.json").read_text()):
        assert named_years(tows, fit["formula"]) == []
        for year in tows.year.unique():
            hectares = tows.swept_area_m2.mask(tows.year == year, tows.swept_area_m2 / 10_000)
            assert named_years(tows.assign(swept_area_m2=hectares), fit["formula"]) == [year]


@pytest.mark.parametrize("excluded", [False, True])
def test_minutes_in_logbooks_are_named_even_if_a_rule_drops_them(tmp_path, excluded):
    rows = logbook_rows()
    rows.hours = rows.hours.mask(rows.date.dt.year.between(2004, 2006), 60 * rows.hours)
    folder = write_logbooks(
        *(tmp_path, rows),
        indices={"cpue": {"formula": "log(catch) ~ year + log(hours)"}},
        exclusions=[{"rule": "range", "column": "hours", "limits": [1, 24]}] * excluded,
    )
    found = analysis.check(folder)
    (note,) = [note for note in found.notes if "unit had changed" in note]
    assert note.startswith("logbooks.csv: hours is about")
    assert float(note.split()[4]) == pytest.approx(60, rel=0.05)
    assert "times larger in 2004 to 2006" in note
    assert found.logbooks.indices[0].status == ("ok" if excluded else "unreliable")
