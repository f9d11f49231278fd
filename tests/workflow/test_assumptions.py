"""A fit tries the structures that its settings leave out, and says which one decides the advice."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from ruamel.yaml import YAML

import analysis
from analysis.commands.terminal import print_results
from analysis.core.formatting import interval, percent, tonnes
from analysis.inference.diagnostics.misfit import check_misfit
from analysis.inference.search import Search, with_value
from analysis.models import load
from analysis.report import Report, prose, tables
from analysis.workflow.base_fit.compute import compute
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.saved import Options, provenance
from tests.folders import BIOLOGY, monthly_tables, real

YEARS = np.arange(1990, 2020)


def fished_stock(make_folder, **settings):
    """A simulated stock whose records begin after forty years of steady fishing."""
    rate = np.r_[
        np.full(40, 0.2), np.linspace(0.2, 0.3, 10), np.linspace(0.3, 0.04, 8), [0.04] * 12
    ]
    survival, rho = np.exp(-0.25), 0.8
    numbers = 1e5 / (1 - survival)
    biomass = (1e5 + survival * 0.36 * numbers) / (1 - rho * survival)
    unfished, spawners, rows = numbers, 1.0, []
    for harvest in rate:
        left = survival * (1 - harvest)
        middle = (1 - left) / -np.log(left)
        rows.append((harvest * biomass * survival**0.5, biomass * middle))
        spawners = numbers * middle / (unfished * (1 - survival) / 0.25)
        recruits = 1e5 * 4 * spawners / (1 + 3 * spawners)
        biomass = left * (0.36 * numbers + rho * biomass) + recruits
        numbers = left * numbers + recruits
    catch, seen = np.array(rows[40:]).T
    index = seen / 1e5 * np.random.default_rng(1).lognormal(0, 0.05, YEARS.size)
    files = {
        "catch.csv": pd.DataFrame({"year": YEARS, "catch_kg": catch}).to_csv(index=False),
        "index.csv": pd.DataFrame({"year": YEARS, "index": index}).to_csv(index=False),
    }
    return make_folder(files, **settings)


def line(results, key):
    return next(check for check in results.checks if check.key == key)


def trial(results, name):
    return next(item for item in results.assumptions.trials if item.name == name)


def test_a_missed_fished_start_is_named_and_holds_the_status_until_it_is_chosen(
    make_folder, capsys
):
    folder = fished_stock(make_folder)
    results = analysis.fit(folder)
    check, fished = line(results, "assumption_fished_start"), trial(results, "a fished start")
    assert (results.status, check.outcome) == ("unreliable", "fail")
    assert results.assumptions.trials[0].status == "unreliable"
    assert f"advises {tonnes(fished.advised_catch_t)}" in check.finding
    least, most = results.assumptions.advice_range_t
    assert least <= fished.advised_catch_t <= most

    use, keep = (YAML(typ="safe").load(text) for text in re.findall("`(.*?)`", check.remedy))
    adopted = analysis.fit(fished_stock(make_folder, **use))
    assert adopted.status == "ok"
    assert adopted.headline.advised_catch_t == pytest.approx(fished.advised_catch_t)
    assert adopted.parameters["f_initial"].estimate == pytest.approx(-np.log(0.8), rel=0.3)
    assert not any("state: fished" in text for text in adopted.warnings)

    kept = analysis.fit(fished_stock(make_folder, **keep))
    assert line(kept, "assumption_fished_start").outcome == "caution"

    report = Report(load(folder), results, folder)
    assert "fished start" in prose.assumptions.brief(report)
    assert tonnes(fished.advised_catch_t) in tables.assumptions(report).cells.to_string()
    print_results(results)
    assert "A fished start" in capsys.readouterr().out


def test_a_stock_that_needs_no_other_structure_passes_and_hears_what_it_cannot_rule_out(
    make_folder, capsys
):
    results = analysis.fit(make_folder())
    assert (results.status, line(results, "assumption").outcome) == ("ok", "pass")
    names = [item.name for item in results.assumptions.trials]
    assert names == ["the settings as given", "a fished start", "random recruitment"]
    assert not results.assumptions.better_alone
    assert trial(results, "a fished start").gain > 2.71  # but the catch starts at 7% of its peak
    print_results(results)
    vaguer = interval(trial(results, "random recruitment").depletion, percent)
    assert f"would widen the 95% interval of final biomass to {vaguer}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({}, {"seasonal recruitment": False, "seasonal catchability": False}),
        (
            {"q1": {"fixed": 0}, "q2": {"fixed": 0}, "mu": {"start": 0}, "kappa": {"start": 1}},
            {"seasonal catchability": True},
        ),
        (
            {"q1": {"fixed": 0.3}, "mu": {"fixed": 0}, "kappa": {"fixed": 0}},
            {"seasonal recruitment": True},
        ),
    ],
)
def test_seasons_are_tried_in_short_steps_unless_they_are_in_use(make_folder, parameters, expected):
    settings = {"initial": {"state": "fished"}, "recruitment": {"deviations": "random"}}
    folder = make_folder(monthly_tables(1, 2), months_per_step=3, parameters=parameters, **settings)
    setup = load(folder)
    found = setup.specification.alternatives(setup)
    assert {item.name: item.stated for item in found} == expected
    for item in found:
        assert load(folder, overrides=item.settings).parameters != setup.parameters
        kept = load(folder, overrides=item.keep)
        assert {a.name: a.stated for a in kept.specification.alternatives(kept)}[item.name]


def test_a_season_in_the_index_is_found(make_folder):
    source = fished_stock(make_folder)
    index = pd.read_csv(source / "index.csv").merge(pd.DataFrame({"month": [2, 5, 8, 11]}), "cross")
    noise = np.random.default_rng(2).normal(0, 0.05, len(index))
    index["index"] *= np.exp(0.4 * np.cos(2 * np.pi * index.month / 12) + noise)
    files = {
        "catch.csv": (source / "catch.csv").read_text(),
        "index.csv": index.to_csv(index=False),
    }
    biology = BIOLOGY | {"weight_before_recruitment_kg": 0.95, "rho": 0.945}
    folder = make_folder(files, months_per_step=3, biology=biology, initial={"state": "fished"})
    results = analysis.fit(folder)
    assert results.assumptions.better_alone[0] == "seasonal catchability"
    remedy = line(results, "assumption_seasonal_catchability").remedy
    assert "`parameters: {q1: {start: 0}, q2: {start: 0}}`" in remedy


@pytest.mark.parametrize(
    ("residuals", "outcomes"),
    [
        ([1, -1, -1, 1] * 4, {"autocorrelation": "pass", "misfit": "pass"}),
        ([1] * 8 + [-1] * 8, {"autocorrelation": "caution", "misfit": "pass"}),
        ([4, -4, -4, 4] * 4, {"autocorrelation": "pass", "misfit": "fail"}),
        ([1, -1] * 6 + [2, -4, -4, -4], {"autocorrelation": "pass", "misfit": "fail"}),
    ],
)
def test_runs_and_gross_misses_are_named(make_folder, residuals, outcomes):
    setup = load(make_folder())
    comparison = setup.build().compare(np.array([p.value for p in setup.parameters], dtype=float))
    rows = comparison.observations.assign(sd=0.2)
    rows["predicted"] = rows.observed * np.exp(-0.2 * np.array(residuals))
    checks = check_misfit(setup, comparison._replace(observations=rows), better=[])
    assert {check.key: check.outcome for check in checks} == outcomes


def test_the_ling_names_its_fished_start_and_its_autocorrelation():
    results = analysis.fit(real("stocks") / "pink-ling")
    assert results.status == "unreliable"
    fished = trial(results, "a fished start")
    assert fished.advised_catch_t < results.headline.advised_catch_t / 3
    assert tonnes(fished.advised_catch_t) in line(results, "assumption_fished_start").finding
    assert results.assumptions.better_alone[0] == "random recruitment"
    assert line(results, "autocorrelation").outcome == "caution"


def test_a_fished_start_is_named_for_the_tiger_prawn_but_leaves_its_unfished_size_open():
    results = analysis.fit(real("tiger-prawn"))
    check = line(results, "assumption_fished_start")
    fished = trial(results, "a fished start")
    assert not results.stock_size_determined
    assert (fished.better, fished.advised_catch_t) == (True, None)
    assert f"would advise {tonnes(fished.best_fit_catch_t)}, but" in check.finding

    # By a finer profile: a stock seventy times as large, at 1% of unfished, fits as well.
    setup = load(real("tiger-prawn"), overrides={"initial": {"state": "fished"}})
    model = setup.build()
    best = saved_estimate(setup, model)
    search = Search(model.objective, setup.parameters).with_size_held()
    theta = best.theta
    for log_r0 in best.theta[0] + np.linspace(0, np.log(70), 25):
        theta = search.settle(with_value(theta, 0, log_r0)).theta
    assert search.at(theta).value - best.objective < 1.92
    assert model.trajectory(theta).annual["depletion"][-1] < 0.02


def test_a_survey_that_the_model_misses_badly_is_not_ok():
    folder = real("stocks") / "st-matthew-king-crab"
    setup = load(folder, overrides={"files": {"biomass": "biomass.csv"}})
    bare = replace(setup, specification=replace(setup.specification, alternatives=lambda _: []))
    results = compute(bare, Options(), provenance(bare))[0]
    assert line(results, "misfit").outcome == "fail"
    assert "Estimate the index error" not in " ".join(results.warnings)
