"""The kernel against the slow reference, with every option in use."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import lognorm

from analysis.models import load
from analysis.models.biology.deviations import barycentric_deviations
from tests.folders import BIOLOGY, monthly_tables
from tests.models.derived import assert_derived_logs
from tests.models.reference import Reference, barycentric_basis, finite_difference

# Months per step, start month, deviations, a fished start, log R0 (9.6 hits the harvest cap), lag.
CONFIGURATIONS = [
    (1, 1, "random", False, 12.5, 1),
    (2, 7, "fixed", True, 12.5, 1),
    (3, 10, "none", True, 12.5, 1),
    (4, 2, "random", True, 12.5, 2),
    (6, 12, "fixed", False, 12.5, 3),
    (12, 4, "random", True, 12.5, 1),
    (12, 1, "none", True, 12.5, 10),
    (3, 1, "none", False, 9.6, 1),
]


@pytest.fixture(params=CONFIGURATIONS, ids=str)
def case(request, make_folder):
    months, start, deviations, fished, log_r0, lag = request.param
    rng = np.random.default_rng(months + start)
    seasonal = {name: {"start": 0.5} for name in ("mu", "kappa", "q1", "q2")}
    folder = make_folder(
        monthly_tables(start, seed=months),
        months_per_step=months,
        year_start_month=start,
        biology=BIOLOGY | {"spawning_by_month": rng.uniform(0, 1, 12).tolist()},
        recruitment={"deviations": deviations, "first_year": 2003, "lag_years": lag},
        initial={"state": "fished", "catch_kg": 30000} if fished else {},
        series={"survey": {"seasonal": False}},
        advice={"fishing_pattern": "even"},
        parameters=seasonal | {"sigma_r": {"fixed": 0.3}},
    )
    setup = load(folder)
    theta = rng.normal(0, 0.3, len(setup.parameters))
    f_initial = 0.15 if fished else 0
    theta[:10] = [log_r0, 1.2, 0.9, -1.1, 2.3, 0.2, -0.3, 0.35, 0.25, f_initial]
    if months == 12:
        theta[3:7] = 0
    return setup, setup.build(), theta


def test_objective_and_gradient_match_the_reference(case):
    setup, model, theta = case
    value, gradient = model.objective(theta)
    assert value == pytest.approx(Reference(setup, theta).objective(), rel=1e-10)
    assert model.objective.value(theta) == value
    expected = finite_difference(lambda x: Reference(setup, x).objective(), theta, 1e-4)
    used = [p.shown for p in setup.parameters]
    np.testing.assert_allclose(gradient[used], expected[used], rtol=1e-6)
    assert bool(model.compare(theta).capped_years) == (theta[0] < 10)


def test_scarcity_has_an_exact_gradient_and_falls_with_size(case):
    _, model, theta = case
    value, gradient = model.scarcity(theta)
    assert value > 0 > gradient[0]
    expected = finite_difference(model.scarcity.value, theta)
    np.testing.assert_allclose(gradient, expected, rtol=1e-6, atol=1e-9 * value)


def test_derived_quantities_are_those_reported_and_have_exact_gradients(case):
    _, model, theta = case
    assert_derived_logs(model, theta)


def test_equilibrium_and_projection_match_the_reference(case):
    setup, model, theta = case
    reference = Reference(setup, theta)
    stock = model.stocks(theta[None])
    fishing = np.full(reference.n, 0.3 / reference.n)
    settled = reference.summary(reference.settle(fishing, reference.recruits))
    np.testing.assert_allclose(np.ravel(stock.equilibrium(np.array([0.3]))), settled, rtol=1e-9)

    rows = reference.run()[1]
    assert model.trajectory(theta).annual["depletion"][-1] == pytest.approx(
        reference.summary(rows)[1]
    )
    for deviation in (0.2, -0.1, 0.3, 0.0, -0.2):
        recruits = reference.recruits(rows) * np.exp(deviation)
        reference.year(rows, recruits, lambda k, _: 1 - np.exp(-fishing[k]))
        outcome, stock = stock.advance(np.array([0.3]), np.array([deviation]))
        np.testing.assert_allclose(np.ravel(outcome), reference.summary(rows), rtol=1e-9)


def test_gradient_leads_away_from_a_start_that_cannot_survive(make_folder):
    setup = load(make_folder(initial={"state": "fished"}))
    model = setup.build()
    theta = np.array([p.value for p in setup.parameters])
    theta[[0, 9]] = 22, 3.0
    gradient = model.objective(theta)[1]
    assert not model.compare(theta).start_is_viable
    assert gradient[9] > 0
    np.testing.assert_allclose(
        gradient, finite_difference(model.objective.value, theta), rtol=1e-5, atol=1e-6
    )


@given(st.lists(st.floats(-3, 3), min_size=1, max_size=60))
def test_barycentric_deviations_are_the_published_basis_and_sum_to_zero(coordinates):
    deviations = barycentric_deviations(np.array(coordinates))
    np.testing.assert_allclose(
        deviations, coordinates @ barycentric_basis(len(coordinates)), atol=1e-12
    )
    assert abs(deviations.sum()) < 1e-11


@pytest.mark.parametrize(
    ("weights", "rho"), [((0.102, 0.109, 0.347), 0.971), ((0.109, 0.114, 0.194), 0.941)]
)
def test_rho_from_the_weights_of_table_2_6(make_folder, weights, rho):
    keys = ("weight_before_recruitment_kg", "weight_at_recruitment_kg", "asymptotic_weight_kg")
    biology = {"natural_mortality_per_year": 1} | dict(zip(keys, weights, strict=True))
    assert round(load(make_folder(biology=biology)).assessment.settings.growth.rho, 3) == rho


@pytest.mark.parametrize(("name", "mean", "sd"), [("sigma_r", 0.5, 0.4), ("sigma_index", 0.2, 0.2)])
def test_the_methods_state_a_default_prior_until_its_parameter_is_named(
    make_folder, name, mean, sd
):
    folder = make_folder(recruitment={"deviations": "random"})
    log_variance = np.log(1 + (sd / mean) ** 2)
    prior = lognorm(np.sqrt(log_variance), scale=mean * np.exp(-log_variance / 2))
    lower, upper = prior.interval(0.95)
    statement = (
        f"lognormal with a mean of {prior.mean():.1f} and a standard deviation of "
        f"{prior.std():.1f}. Its median is {prior.median():.2f}, and 95% of it lies between "
        f"{lower:.2f} and {upper:.2f}."
    )
    assert statement in load(folder).describe().equations

    named = load(folder, overrides={"parameters": {name: {"start": 0.3}}})
    assert statement not in named.describe().equations
