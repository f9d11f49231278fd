"""Each planted fault must turn the right line of the checklist."""

import math

import pytest

import analysis
from analysis.inference.diagnostics.sampling import FINAL, check_mixing
from analysis.results import Mixing
from tests.folders import BIOLOGY, CATCH, INDEX, monthly_tables

FLAT = {"index.csv": "year,index\n" + "".join(f"{y},{1 + y % 2 / 10}\n" for y in range(2000, 2016))}


def outcomes(folder, outcome="fail"):
    checks = [check for check in analysis.fit(folder).checks if check.outcome == outcome]
    assert all(check.remedy for check in checks)
    return {check.key for check in checks}


def test_informative_data_pass(make_folder):
    assert outcomes(make_folder()) == set()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"penalties": {"recruitment": True}},
        {"parameters": {"log_r0": {"start": 13.5, "bounds": [13, 14]}}},
        {"parameters": {"log_r0": {"fixed": 14}}},
    ],
)
def test_no_penalty_or_bound_can_stand_in_for_data_on_size(make_folder, settings):
    assert "stock_size" in outcomes(make_folder(FLAT, **settings))


def test_a_prior_on_size_gives_a_result_but_does_not_pass_for_data(make_folder):
    folder = make_folder(FLAT, parameters={"log_r0": {"prior": {"mean": 14, "sd": 0.2}}})
    assert "stock_size" in outcomes(folder, "caution")
    assert not analysis.fit(folder).stock_size_determined


def test_the_recruitment_penalty_holds_size_down(make_folder):
    free = analysis.fit(make_folder(FLAT)).parameters["log_r0"].estimate
    held = analysis.fit(make_folder(FLAT, penalties={"recruitment": True})).parameters["log_r0"]
    assert 15.6 < held.estimate < free  # 300 t is 5% of exp(15.607) recruits of 1 kg


def test_a_biomass_estimate_sets_the_scale(make_folder):
    results = analysis.fit(make_folder(FLAT | {"biomass.csv": "year,biomass_t,cv\n2010,20000,0.1"}))
    assert results.status == "ok"
    assert results.observations[-1].predicted == pytest.approx(20000, rel=0.05)


def test_a_bound_that_binds(make_folder):
    parameters = {"sigma_index": {"start": 0.4, "bounds": [0.3, 1]}}
    assert {"bounds", "standard_errors"} <= outcomes(make_folder(parameters=parameters))


def test_a_stock_too_small_for_its_catch(make_folder):
    assert "harvest_cap" in outcomes(make_folder(parameters={"log_r0": {"fixed": 10.5}}))


def test_a_parameter_with_no_effect(make_folder):
    parameters = {"mu": {"start": 0}, "kappa": {"fixed": 0}}
    folder = make_folder(monthly_tables(1, 1), months_per_step=3, parameters=parameters)
    assert "hessian" in outcomes(folder)
    assert any("along mu" in warning for warning in analysis.fit(folder).warnings)


def test_an_error_assumed_too_small_is_a_caution(make_folder):
    assert "residual_spread" in outcomes(
        make_folder(parameters={"sigma_index": {"fixed": 0.005}}), "caution"
    )


def test_natural_mortality_can_be_estimated(make_folder):
    biology = {k: v for k, v in BIOLOGY.items() if k != "natural_mortality_per_year"}
    m = {"start": 0.4, "prior": {"mean": 0.25, "sd": 0.05}}
    free = analysis.fit(make_folder(biology=biology, parameters={"m": m}))
    assert 0 < free.parameters["m"].se < 0.05
    assert free.objective < analysis.fit(make_folder()).objective


def test_the_answer_ignores_the_start_the_index_scale_and_the_catch_unit(make_folder):
    head, *rows = INDEX.split()
    scaled = [f"{row.rpartition(',')[0]},{1000 * float(row.rpartition(',')[2])}" for row in rows]
    files = {
        "index.csv": "\n".join([head, *scaled]),
        "catch.csv": CATCH.replace("catch_kg", "catch_t").replace("000\n", "\n"),
    }
    other = analysis.fit(make_folder(files, parameters={"log_r0": {"start": 3}}))
    assert other.depletion.estimate == pytest.approx(
        analysis.fit(make_folder()).depletion.estimate, abs=1e-5
    )


@pytest.mark.parametrize(
    ("key", "rhat", "ess", "divergences"),
    [("rhat", 1.01, 400, 19), ("ess", 1.009, 399, 19), ("divergences", 1.009, 400, 20)],
)
def test_sampler_thresholds(key, rhat, ess, divergences):
    mixing = Mixing(
        **{"chains": 4, "draws": 1000, "warmup": 1000, "seed": 1, "cpu_s": 1, "target_accept": 0.9},
        **{"max_rhat": rhat, "min_ess_bulk": ess, "divergences": divergences},
        solves_for_size=False,
        mixing={"xi": {"rhat": rhat, "ess_bulk": ess, "ess_tail": ess}},
    )
    assert [c.key for c in check_mixing(mixing, FINAL) if c.outcome == "fail"] == [key]


def test_steepness_has_the_interval_of_xi(make_folder):
    results = analysis.fit(make_folder())
    xi, steepness = results.parameters["xi"], results.quantities["steepness"]
    expected = [(1 + math.exp(end)) / (5 + math.exp(end)) for end in (xi.lower, xi.upper)]
    assert [steepness.lower, steepness.upper] == pytest.approx(expected, rel=1e-4)
