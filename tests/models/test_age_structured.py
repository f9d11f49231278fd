"""The kernel against the slow reference, with every option in use, and against its invariants."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from analysis.inputs.settings.economics import Rules
from analysis.models import load
from analysis.models.age_structured.catch import mean_alive
from tests.folders import monthly_tables, problems
from tests.length_folders import BIOLOGY, SETTINGS, write_length_assessment
from tests.models.age_reference import AgeReference
from tests.models.derived import assert_derived_logs
from tests.models.reference import finite_difference

CURVE = {"form": "logistic-width", "l50": "l50", "width": "width"}
AGED = {
    "model": "age-structured",
    "biology": {
        "natural_mortality_per_year": 0.9,
        "oldest_age_years": 4,
        "first_mature_age_years": 1,
        "female": BIOLOGY["female"] | {"growth": {"l_inf_cm": 10, "k_per_year": 0.7, "cv": 0.15}},
        "male": {
            "growth": {
                "l_inf_cm": 13,
                "k_per_year": 0.6,
                "t0_years": -0.3,
                "cv": {20: 0.25, 100: 0.1},
            },
            "weight": BIOLOGY["male"]["weight"],
            "relative_mortality": [1.5, 1.1],
        },
    },
    "recruitment": {"first_year": 2003, "bias_adjustment": 0.7, "female_share": 0.45},
    "fleets": {
        "pot": {"selectivity": CURVE, "female_selectivity": CURVE | {"l50": "l50_female"}},
        "net": SETTINGS["fleets"]["net"]
        | {"selectivity": CURVE | {"l50": "l50_net"}, "ages_years": [1, 3]},
    },
    "surveys": {"survey": {"selectivity": CURVE | {"l50": "l50_survey"}, "ages_years": [0, 2]}},
    "series": SETTINGS["series"] | {"survey": {"quantity": "weight"}},
    "parameters": {name: {"start": 1} for name in ("mu", "kappa", "q1", "q2")},
}
VALUES = {
    "log_r0": 16.5,
    "xi": 0.8,
    "m": 1.0,
    "mu": 4.2,
    "kappa": 0.9,
    "q1": 0.2,
    "q2": -0.1,
    "sigma_r": 0.4,
    "l50": 7.2,
    "l50_female": 6.1,
    "l50_net": 5.5,
    "l50_survey": 3.0,
    "width": 2.2,
}
CONFIGURATIONS = {
    "monthly": {
        "months_per_step": 1,
        "recruitment": {"by_month": [1, 2, 0] * 4, "bias_adjustment": {2002: 0.1, 2005: 0.9}},
    },
    "quarterly, random": {
        "year_start_month": 7,
        "recruitment": {"deviations": "random", "bias_adjustment": 1},
    },
    "annual, one fleet counted": {"months_per_step": 12},
    "at the highest F": {"months_per_step": 6},
}


@pytest.fixture(params=CONFIGURATIONS, scope="module")
def configuration(request):
    return request.param


@pytest.fixture(scope="module")
def folder(configuration, tmp_path_factory):
    tables = {}
    if "counted" in configuration:
        catch = monthly_tables(1, seed=5)["catch.csv"].replace("catch_kg", "catch_kg,catch_numbers")
        tables = {"catch.csv": catch.replace(",net,", ",net,,")}
    settings = AGED | CONFIGURATIONS[configuration]
    return write_length_assessment(tmp_path_factory.mktemp("stock"), tables, **settings)


@pytest.fixture(scope="module")
def case(configuration, folder):
    setup = load(folder)
    rng = np.random.default_rng(1)
    theta = np.zeros(len(setup.parameters))
    for place, parameter in enumerate(setup.parameters):
        value = VALUES.get(parameter.name, rng.normal(0, 0.3))
        if parameter.shown:
            theta[place] = value
    if "highest" in configuration:
        theta[0] -= 2.4
    return setup, setup.build(), theta


@pytest.fixture(scope="module")
def reference(folder, case):
    setup, _, theta = case
    names = [parameter.name for parameter in setup.parameters]
    return AgeReference(folder, dict(zip(names, theta, strict=True)))


def test_the_stock_matches_the_reference(configuration, case, reference):
    _, model, theta = case
    annual = model.trajectory(theta).annual
    annual_f = np.reshape(reference.f, (len(reference.years), -1)).sum(axis=1)
    np.testing.assert_allclose(1000 * annual["biomass_t"], reference.spawning_kg, rtol=1e-8)
    np.testing.assert_allclose(annual["recruits"], reference.recruits, rtol=1e-8)
    np.testing.assert_allclose(annual["fishing_mortality"], annual_f, rtol=1e-8)

    comparison = model.compare(theta)
    assert comparison.components.get("Catch penalty", 0) == pytest.approx(reference.penalty)
    assert bool(comparison.capped_years) == ("highest" in configuration)


def test_derived_quantities_are_those_reported_and_have_exact_gradients(case):
    _, model, theta = case
    assert_derived_logs(model, theta)


def test_the_fit_to_each_index_matches_the_reference(case, reference):
    _, model, theta = case
    observations = model.compare(theta).observations
    for name in ("cpue", "survey", "annual"):
        rows = observations[observations.series == name]
        term = -norm.logpdf(np.log(rows.observed / rows.predicted), scale=rows.sd).sum()
        assert term == pytest.approx(reference.index_term(name), abs=1e-6)


def test_a_size_sample_matches_the_reference(case, reference):
    _, model, theta = case
    samples = model.compare(theta).compositions
    sample = next(s for s in samples if (s.fleet, s.sex) == ("survey", "female"))
    females = reference.alive[reference.step_of(year=2004, month=2)][0]
    expected = females @ reference.schedules.caught("survey")[0]
    np.testing.assert_allclose(sample.predicted, expected / expected.sum(), atol=2e-4)


def test_the_gradient_is_exact(case):
    setup, model, theta = case
    for function in (model.objective, model.scarcity):
        value, gradient = function(theta)
        expected = finite_difference(function.value, theta)
        assert function.value(theta) == value
        assert len(gradient) == len(setup.parameters)
        np.testing.assert_allclose(
            gradient, expected, rtol=2e-5, atol=1e-7 * np.abs(gradient).max()
        )


def test_a_long_projection_settles_at_the_equilibrium(case):
    _, model, theta = case
    stock = model.stocks(theta[None])
    f = np.array([0.4])
    steady = np.zeros(1)
    assert stock.equilibrium(0 * f).depletion == pytest.approx(1)
    for _ in range(150):
        outcome, stock = stock.advance(f, steady)
    np.testing.assert_allclose(outcome, stock.equilibrium(f), rtol=1e-8)
    for deviation in (steady, None):
        assert stock.takings(f, deviation, [0.1]).catch_t.sum() == pytest.approx(outcome.catch_t[0])
    closed = model.stocks(theta[None], Rules(shares={"female": 0}))
    assert closed.equilibrium(f).depletion == pytest.approx(1)


def test_the_takings_are_the_catch(case):
    setup, model, theta = case
    landed = model.takings(theta, [0.05, 0.2]).catch_t.sum(axis=(1, 2, 3))
    short = model.compare(theta)
    recorded = setup.assessment.catch.annual_kg / 1000 + short.counted_catch_t
    supplied = ~np.isin(setup.assessment.years, short.capped_years)
    np.testing.assert_allclose(landed[supplied], recorded[supplied], rtol=1e-9)
    assert (landed[~supplied] < recorded[~supplied]).all()


@given(st.lists(st.floats(1e-6, 100), min_size=1, max_size=20))
def test_the_mean_share_alive_is_exact_without_exp(rates):
    z = np.array(rates)
    found = np.empty(z.size)
    mean_alive(z, z.max(), found)
    np.testing.assert_allclose(found, -np.expm1(-z) / z, rtol=1e-12)


def test_too_few_ages_are_refused(tmp_path):
    slow = AGED["biology"] | {"natural_mortality_per_year": 0.1, "oldest_age_years": 2}
    assert (
        "still growing"
        in problems(write_length_assessment(tmp_path, **AGED | {"biology": slow}))[0]
    )


@pytest.mark.parametrize(("deviations", "stated"), [("random", True), ("fixed", False)])
def test_the_methods_state_the_prior_of_an_estimated_sigma_r(tmp_path, deviations, stated):
    settings = AGED | {"recruitment": {"deviations": deviations}}
    methods = load(write_length_assessment(tmp_path, **settings)).describe().equations
    assert ("lognormal with a mean of 0.5 and a standard deviation of 0.4" in methods) == stated
