"""The moult kernel against the slow reference, and the fit to the real fishery."""

import numpy as np
import pytest

import analysis
from analysis.advice.accounts import present_value
from analysis.advice.evaluation import follow
from analysis.inputs.settings.economics import Option
from analysis.models import load
from analysis.report.prose.published import grid_agreement
from analysis.workflow.base_fit.outputs import Outputs
from tests.folders import BRIEF, real
from tests.models.derived import assert_derived_logs
from tests.models.moult_reference import MoultReference
from tests.models.reference import finite_difference
from tests.moult_folders import at_published_lifts, replay_authors_recruits, write_real_giant_crab
from tests.reports import assert_sound, pages, words

VALUES = {"m": 0.05, "l50_female": 138, "ratio_female": 1.2, "l50_male": 131, "ratio_male": 1.3}
VALUES["sigma_r"] = 0.45
RANDOM = {"deviations": "random", "sd": None, "first_year": 1992, "last_year": 2004}


def case(log_r=13.0, recruitment=None):
    overrides = {"recruitment": recruitment or {}}
    setup = load("giant-crab", scenario="published weighting", overrides=overrides)
    rng = np.random.default_rng(1)
    theta = np.array(
        [log_r, *(VALUES.get(p.name, rng.normal(0, 0.3)) for p in setup.parameters[1:])]
    )
    return setup, setup.build(), theta


@pytest.mark.parametrize(("log_r", "recruitment"), [(13.0, None), (12.1, None), (13.1, RANDOM)])
def test_objective_and_gradient_match_the_reference(log_r, recruitment):
    setup, model, theta = case(log_r, recruitment)
    value, gradient = model.objective(theta)
    assert value == pytest.approx(MoultReference(setup, theta).objective(), rel=1e-9)
    assert bool(model.compare(theta).capped_years) == (log_r < 13)
    assert sum(model.compare(theta).components.values()) == pytest.approx(value)
    expected = finite_difference(model.objective.value, theta)
    np.testing.assert_allclose(gradient, expected, rtol=1e-5, atol=1e-7 * np.abs(gradient).max())


@pytest.mark.parametrize(("log_r", "recruitment"), [(12.1, None), (13.1, RANDOM)])
def test_derived_quantities_are_those_reported_and_have_exact_gradients(log_r, recruitment):
    _, model, theta = case(log_r, recruitment)
    assert_derived_logs(model, theta)


def test_equilibrium_matches_running_the_reference_out():
    setup, model, theta = case()
    reference, f, stock = MoultReference(setup, theta), np.array([0.3]), model.stocks(theta[None])
    fished, unfished = (
        reference.year(n, reference.taken(), 0, rate=0)[1]
        for n in (reference.settle(-np.expm1(-0.3)), reference.unfished)
    )
    kg, unfished_kg = ((n * reference.taken() * reference.weight).sum() for n in (fished, unfished))
    assert np.ravel(stock.equilibrium(f)) == pytest.approx(
        [-np.expm1(-0.3) * kg / 1000, kg / unfished_kg]
    )
    assert stock.takings(f, None, ()).spawning[0] == pytest.approx(
        fished[0] @ reference.eggs / (unfished[0] @ reference.eggs)
    )


@pytest.mark.parametrize("catch_t", [60, 900])
def test_a_strategy_is_valued_as_the_reference_values_it(catch_t, monkeypatch):
    setup, model, theta = case()
    reference, deviations = (
        MoultReference(setup, theta),
        np.random.default_rng(2).normal(0, 0.5, (5, 10)),
    )
    option = Option(catch_t=catch_t, legal_sizes=[{"sex": "male", "min_mm": 130}])
    paths = follow(Outputs(setup, model).market(theta), model, theta, option, deviations)
    q = model.trajectory(theta).quantities["catchability:catch rate"]
    expected = reference.npvs(reference.run()[0], catch_t, (150, 130), deviations, q)
    np.testing.assert_allclose(present_value(paths["profit"], 0.03), expected, rtol=1e-8)
    assert (paths["catch_t"] < 0.999 * catch_t).any() == (catch_t == 900)

    monkeypatch.setattr("analysis.advice.evaluation.Quota", type(None))  # as for any other model
    yearly = follow(Outputs(setup, model).market(theta), model, theta, option, deviations)
    for key, values in paths.items():
        np.testing.assert_allclose(yearly[key], values, rtol=1e-9)


def test_each_year_is_also_measured_by_its_own_rules():
    setup, model, theta = case()
    reference = MoultReference(setup, theta)
    kg = np.array(
        [(n * reference.taken(y) * reference.weight).sum() for y, n in reference.run()[1].items()]
    )
    annual = model.trajectory(theta).annual
    np.testing.assert_allclose(annual["own_rules_biomass_t"], kg / 1000, rtol=1e-8)
    np.testing.assert_allclose(annual["own_rules_depletion"], kg / kg[0], rtol=1e-8)
    assert annual["own_rules_depletion"][-1] < 0.8 * annual["depletion"][-1]

    unchanged = load("giant-crab", overrides={"retention": {"legal_sizes": [{"min_mm": 150}]}})
    assert "own_rules_depletion" not in unchanged.build().trajectory(theta).annual


def test_the_authors_recruits_give_the_authors_biomass(tmp_path):
    source = real("giant-crab")
    ratios = replay_authors_recruits(write_real_giant_crab(tmp_path, source), source)
    assert ratios == pytest.approx(np.ones(18), abs=0.12)


def test_the_real_fishery_passes_the_checklist_and_gives_a_report(tmp_path):
    folder = write_real_giant_crab(
        tmp_path / "stock", real("giant-crab"), diagnostics=BRIEF["diagnostics"]
    )
    out = analysis.build(folder, tmp_path / "out", quick=True)
    results = analysis.read_results(out / "results.json")
    assert results.status == "ok"
    years = [results.quantities[f"intermoult_years:{sex}"].estimate for sex in ("female", "male")]
    assert years == pytest.approx([5.5, 6.0], abs=0.06)
    assert results.annual["biomass_t"].lower[-1] < 325 < results.annual["biomass_t"].upper[-1]

    grid = results.evaluation.grid
    npv, eggs = (
        np.reshape([getattr(s, key)[3] for s in grid], (3, 5, 5)) for key in ("npv", "spawning")
    )
    assert (np.diff(npv, axis=1) < 0).all()
    assert (np.diff(npv, axis=2) < 0).all()
    assert (np.diff(eggs, axis=0) > 0).all()
    like_theirs = at_published_lifts(folder, results.evaluation)
    assert grid_agreement(load("giant-crab").assessment.published, like_theirs)["npv"] > 0.9
    assert max(grid, key=lambda s: s.npv[3]).efficient
    assert "Of the 75 combinations" in words(pages(out)["strategies"])
    assert "each year by its own rules" in words(pages(out)["results"])
    assert_sound(out)
