"""A fit says which observation moves its advice most, and is not "ok" if it rests on a slip."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import analysis
from analysis.inference.diagnostics.influence import shifts_without_each
from analysis.models import load
from analysis.report.prose import diagnostics
from analysis.workflow.base_fit import influence
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.outputs import Outputs
from benchmarks.stocks import STOCKS
from tests.folders import INDEX

SURVEY = {"biomass.csv": "year,biomass_t,cv\n2001,1200,0.2\n2008,500,0.2"}
STEADY = {"recruitment": {"deviations": "none"}, "initial": {"state": "unfished"}}


def lines(results, key):
    return [check for check in results.checks if check.key == key]


def test_a_code_makes_the_fit_unreliable_and_its_effect_is_that_of_removing_the_row(make_folder):
    files = {"index.csv": INDEX.replace("2014,cpue,0.57", "2014,cpue,9.99")} | SURVEY
    results = analysis.fit(make_folder(files, **STEADY))
    assert results.status == "unreliable"
    assert results.warnings[0].startswith("index.csv, row 16: 'cpue' is 9.99 in 2014")
    assert results.influence.where == "index.csv, row 16"

    files = {"index.csv": INDEX.replace("2014,cpue,0.57\n", "")} | SURVEY
    removed = analysis.fit(make_folder(files, **STEADY))
    without = results.influence.without_it
    assert without.depletion == pytest.approx(removed.depletion.estimate[-1], rel=1e-3)
    assert without.msy_t == pytest.approx(removed.reference_points["msy_t"], rel=1e-3)
    assert without.rule_catch_t == pytest.approx(removed.headline.advised_catch_t, rel=1e-3)
    assert [check.outcome for check in lines(removed, "suspect_value")] == ["pass"]

    # The chapter gives changes, and no tonnage that could pass for a second advised catch.
    said = diagnostics.influence(SimpleNamespace(results=results, posterior_leads=False))
    assert "the control rule" in said
    assert "\N{NO-BREAK SPACE}t" not in said


def test_an_outlier_too_small_for_the_table_is_named_by_its_residual(make_folder):
    files = {"index.csv": INDEX.replace("2015,cpue,0.6", "2015,cpue,2.7")}
    assert analysis.check(make_folder(files)).suspects == []
    (line,) = lines(analysis.fit(make_folder(files, **STEADY)), "suspect_value")
    assert line.finding.startswith("index.csv, row 17: 'cpue' is 2.7 in 2015, where the fit")
    assert line.outcome == "fail"  # since the advice leans on it

    confirmed = {"index": {"confirmed": [{"name": "cpue", "year": 2015}]}}
    results = analysis.fit(make_folder(files, **STEADY, tables=confirmed))
    (line,) = lines(results, "suspect_value")
    assert line.outcome == "pass"
    assert "row 17" in line.finding
    assert not any("row 17" in warning for warning in results.warnings)


def test_a_biomass_in_kilograms_is_named_and_the_fit_without_it_is_found(make_folder):
    sound = analysis.fit(make_folder(**STEADY))
    assert (sound.status, sound.warnings) == ("ok", [])
    biomass = {"biomass.csv": "year,biomass_t,cv\n2014,600000,0.3"}
    results = analysis.fit(make_folder(biomass, **STEADY))
    assert results.status == "unreliable"
    assert results.warnings[0].startswith("biomass.csv, row 2: the biomass of 600,000 t")
    assert results.influence.kind == "biomass"
    expected = sound.headline.advised_catch_t
    assert results.influence.without_it.rule_catch_t == pytest.approx(expected, rel=1e-3)


def drawn_setup(model, make_folder):
    """A model with steady recruitment, and observations that were drawn from it."""
    settings = dict(STOCKS[model].settings)
    files = {"index.csv": INDEX.replace("cpue", "pot")}
    unwanted = {}
    if "biology" in settings:
        settings["recruitment"] = settings.get("recruitment", {}) | {"deviations": "none"}
    else:
        settings["parameters"] = {"sigma_process": {"fixed": 0.02}}
        unwanted = {"biology": None}
    if "sizes" in settings:
        rows = [f"{year},pot,total,120,200" for year in range(2001, 2016, 2)]
        files["sizes.csv"] = "\n".join(["year,fleet,type,size_mm,count", *rows])
        settings["series"] = {"pot": {"sd": 0.15}}
        settings["compositions"] = {"effective_sample_size": "given"}
    setup = load(make_folder(files, model=model, **settings), overrides=unwanted)
    population = setup.build()
    if "sizes" in settings:
        truth = {"l50": 95.0, "width": 20.0}
        theta = np.array([truth.get(p.name, p.value) for p in setup.parameters], dtype=float)
        size = [p.role for p in setup.parameters].index("size")
        while not population.trajectory(theta).annual["depletion"][-1] > 0.4:
            theta[size] += 0.1
    else:
        theta = saved_estimate(setup, population).theta
    return replace(setup, assessment=population.simulate(theta, np.random.default_rng(1)))


@pytest.mark.parametrize("model", STOCKS)
def test_one_step_agrees_with_refitting(model, make_folder):
    """For the two observations of abundance, and any two samples, that move depletion most."""
    setup = drawn_setup(model, make_folder)
    population = setup.build()
    estimate = saved_estimate(setup, population)
    outputs = Outputs(setup, population)
    comparison = population.compare(estimate.theta)
    with_it = influence.outcome(outputs, estimate.theta)
    thetas = estimate.theta + shifts_without_each(population, estimate) @ estimate.axes
    moves = outputs.start(thetas).depletion - with_it.depletion

    ranked = np.argsort(-np.abs(moves))
    count = len(comparison.observations)
    for place in [*ranked[ranked < count][:2], *ranked[ranked >= count][:2]]:
        chosen = influence.observation_at(comparison, place, with_it)
        refitted = influence.refitted_without(chosen, setup, estimate).without_it
        assert moves[place] == pytest.approx(refitted.depletion - with_it.depletion, rel=0.35)
