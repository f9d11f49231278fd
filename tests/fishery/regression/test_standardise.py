"""`standardise` against R, against plain arithmetic, and on awkward tables."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import analysis
from analysis import InputError
from analysis.fishery.regression.formula import label, read_formula
from analysis.fishery.regression.standardisation import standardise
from analysis.fishery.regression.syntax import FormulaError
from tests.fishery.regression.records import made_up_records
from tests.folders import real, stockbook

LME4 = json.loads(Path(__file__).with_name("lme4.json").read_text())["fits"]


@pytest.fixture
def run(tmp_path):
    def fit(table, formula, family="gaussian"):
        table.to_csv(tmp_path / "records.csv", index=False)
        return analysis.standardise(tmp_path / "records.csv", formula, family)

    return fit


@pytest.mark.parametrize("number", range(3))
def test_the_snow_crab_survey_matches_r(number):
    folder = real("snow-crab-survey")
    fit = json.loads((folder / "expected.json").read_text())[number]
    done = stockbook(
        "standardise",
        folder / "tows.csv",
        "--formula",
        fit["formula"],
        "--family",
        fit["family"],
        "--json",
    )
    results = json.loads(done.stdout)
    assert (results["rows"], results["index"]["year"]) == (fit["rows"], fit["index"]["year"])
    assert results["index"]["relative"] == pytest.approx(fit["index"]["relative"], rel=1e-4)
    for key in fit.keys() & {"theta", "dispersion"}:
        assert results[key] == pytest.approx(fit[key], rel=1e-4)


@pytest.mark.parametrize("fit", LME4, ids=[fit["formula"] for fit in LME4])
def test_mixed_models_match_lme4(run, fit):
    """glmer's variances are by maximum likelihood, and so a little smaller than REML's."""
    results, exact = (
        run(made_up_records(3000), fit["formula"], fit["family"]),
        fit["family"] == "gaussian",
    )
    relative, se = np.array(results.index.relative[1:]), np.array(results.index.se[1:])
    assert np.log(relative) == pytest.approx(fit["log_relative"], abs=1e-4 if exact else 2e-3)
    assert se / relative == pytest.approx(fit["log_se"], rel=1e-3 if exact else 1e-2)
    assert results.random_sd == pytest.approx(fit["random_sd"], rel=1e-3 if exact else 5e-2)


@pytest.mark.parametrize(
    "family", ["poisson", "quasi-poisson", "negative-binomial", "hurdle", "hurdle-poisson"]
)
def test_year_alone_gives_the_annual_means(run, family):
    table = made_up_records(1500).eval("kg = catch * present")
    expected = table.groupby("year").kg.mean()
    assert run(table, "kg ~ year", family).index.estimate == pytest.approx(list(expected), rel=1e-6)


def test_an_interaction_is_averaged_with_the_same_weights_in_every_year(run):
    table = made_up_records(4000)
    cells = table.groupby(["year", "month"]).present.mean().unstack()
    expected = cells @ table.month.value_counts(normalize=True)
    assert run(table, "present ~ year * month", "binomial").index.estimate == pytest.approx(
        list(expected)
    )


def test_standard_errors_of_a_hurdle_match_repeated_sampling():
    table, rng, found = made_up_records(1200, years=2), np.random.default_rng(2), []
    for _ in range(150):
        kg = rng.lognormal(0, 0.7, len(table)) * (rng.random(len(table)) < 0.5) * table.month
        rates = standardise(
            table.assign(kg=kg), "log(kg) ~ year * month", "hurdle-gaussian"
        ).predict(["year"])
        found.append((np.diff(np.log(rates.estimate))[0], rates.log_se(np.array([True, False]))[1]))
    contrasts, errors = np.transpose(found)
    assert errors.mean() == pytest.approx(contrasts.std(), rel=0.15)


@pytest.mark.parametrize("missing", [(1992, 7), (1990, 7), (1993, 1)])
def test_an_empty_cell_is_filled_from_the_main_effects(run, missing):
    table = made_up_records(2000).eval("kg = (year - 1985) * month")
    table = table[(table.year != missing[0]) | (table.month != missing[1])]
    results = run(table, "kg ~ year * month", "poisson")
    assert results.index.relative == pytest.approx(np.arange(5, 11) / 5)
    assert "year:month has 1 cell without a fitted record." in results.warnings


def test_a_year_of_zeros_is_zero_and_leaves_the_others_alone(run):
    table = made_up_records(1500)
    rest = run(table[table.year != 1992], "count ~ year + grid", "poisson").index.relative
    results = run(
        table.assign(count=table["count"] * (table.year != 1992)), "count ~ year + grid", "poisson"
    )
    assert results.index.relative == pytest.approx([*rest[:2], 0, *rest[2:]])
    assert results.index.se[2] is None
    assert "Every record is 0 in 1992" in results.warnings[0]


def test_a_term_aliased_with_year_is_unreliable_and_names_no_boat(run):
    table = made_up_records(900)
    results = run(
        table.assign(boat="SECRET" + (table.year // 2).astype(str)), "log(catch) ~ boat + year"
    )
    assert results.status == "unreliable"
    assert results.index.relative == pytest.approx(run(table, "log(catch) ~ year").index.relative)
    assert "boat is aliased with year" in results.warnings[0]
    assert "SECRET" not in results.model_dump_json()


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("y ~ a * b - a:b + c", "a b c"),
        ("y ~ (a + b + c)^2", "a b c a:b a:c b:c"),
        ("y ~ a / b + 0", "a a:b"),
        ("y ~ a * (b + log(c)) + b:a", "a b log(c) a:b a:log(c)"),
        ("y ~ I(a^2) + as.factor(Year) + `Swept area`", "year I(a^2) swept_area"),
    ],
)
def test_formulas_expand_as_in_r(formula, terms):
    assert " ".join(map(label, read_formula(formula).terms[1:])) == terms


@pytest.mark.parametrize(
    ("formula", "family", "expected"),
    [
        ("catch ~ year + open('x')", "gaussian", "'open' is not a function"),
        ("catch ~ year + I(hours.__class__)", "gaussian", "no column 'hours_class'"),
        ("catch ~ year + hour", "gaussian", "Write 'hours'"),
        ("catch ~ year + (hours | boat)", "gaussian", "random slope"),
        ("catch ~ hours", "gaussian", "year is not a fixed factor"),
        (
            "log(present) ~ year",
            "gaussian",
            r"records.csv, row \d+: 'log\(present\)' has no finite",
        ),
        ("catch ~ year + log(boat)", "gaussian", "row 2: boat is not a number"),
        ("catch ~ year", "binomial", "row 2: catch is"),
        ("log(catch + 1) ~ year", "poisson", "takes the log itself"),
        ("catch ~ year", "poison", "Write 'poisson'"),
    ],
)
def test_a_bad_formula_is_explained(run, formula, family, expected):
    with pytest.raises(analysis.InputError, match=expected):
        run(made_up_records(200), formula, family)


@given(
    st.lists(
        st.sampled_from([*"~+-*/:^()|,1'.` ", "year", "x", "log(", "I(", "offset("]), max_size=12
    )
)
def test_any_text_is_a_formula_or_a_clear_error(tokens):
    table = pd.DataFrame({"year": [1, 1, 2, 2, 3, 3], "x": [1.0, 2, 4, 3, 6, 9]})
    try:
        assert standardise(table, "x ~ year + " + "".join(tokens), "gaussian").amount.converged
    except FormulaError as error:
        assert len(error.args) >= 2


def test_a_hurdle_multiplies_its_parts_before_it_averages_them(run):
    cells = [(2000, "a", 90, 100), (2000, "b", 10, 10), (2001, "a", 45, 100), (2001, "b", 60, 10)]
    rows = [(y, z, (m + i % 3 - 1) * (i < p)) for y, z, p, m in cells for i in range(100)]
    table = pd.DataFrame(rows, columns=["year", "zone", "n"])
    index = run(table, "n ~ year * zone", "hurdle-quasi-poisson").index
    assert index.estimate == pytest.approx(list(table.groupby("year").n.mean()))


@pytest.mark.parametrize("response", ["log1p(c)", "log(c + 0.5)", "sqrt(c)", "log10(1 + c / 2)"])
def test_a_transformed_response_is_turned_back_into_a_rate(run, response):
    table = pd.DataFrame({"year": np.repeat([2000, 2001], 500)})
    table["c"] = np.repeat([2, 0.5], 500) * np.random.default_rng(1).lognormal(0, 0.3, 1000)
    results = run(table, f"{response} ~ year")
    assert results.index.estimate[1] / results.index.estimate[0] == pytest.approx(0.25, abs=0.02)
    assert any("understates" in note for note in results.warnings) == (response != "sqrt(c)")
    with pytest.raises(InputError, match="cannot be turned back"):
        run(table, "I(c^0.25) ~ year")
