"""The delay-difference model's exact Hessian, against differences of its gradient."""

import numpy as np
import pytest

from analysis.inference.laplace import Marginal
from analysis.inference.priors import with_priors
from analysis.models import load
from tests.folders import BIOLOGY, monthly_tables
from tests.models.reference import finite_difference

PENALTY = {"ddust_recruitment": True, "ddust_least_share": 0.6, "ddust_exponent": 2.5}
# Months per step, log R0 (9.6 hits the harvest cap), recruitment's settings, and other settings.
CONFIGURATIONS = [
    (1, 12.5, {}, {}),
    (3, 12.5, {"first_year": 2003, "last_year": 2005, "lag_years": 2}, {}),
    (12, 12.5, {"lag_years": 10}, {"initial": {"state": "fished", "catch_kg": 30000}}),
    (2, 9.6, {"first_year": 2002}, {}),
    (6, 11.5, {}, {"penalties": PENALTY}),
]


@pytest.fixture(params=CONFIGURATIONS, ids=str)
def case(request, make_folder):
    months, log_r0, recruitment, settings = request.param
    rng = np.random.default_rng(months)
    folder = make_folder(
        monthly_tables(start_month=1, seed=months),
        months_per_step=months,
        biology=BIOLOGY | {"spawning_by_month": rng.uniform(0, 1, 12).tolist()},
        recruitment={"deviations": "random"} | recruitment,
        **settings,
    )
    setup = load(folder)
    theta = rng.normal(size=len(setup.parameters))
    f_initial = 0.15 if "initial" in settings else 0
    theta[:10] = [log_r0, 1.2, 0.9, -1.1, 2.3, 0.2, -0.3, 0.35, 0.25, f_initial]
    return setup.build().objective, theta


def test_the_hessian_is_the_slope_of_the_gradient(case):
    objective, theta = case
    expected = finite_difference(lambda x: objective(x)[1], theta, 1e-4)[10:, 10:]
    scale = np.abs(expected).max()
    np.testing.assert_allclose(objective.effect_hessian(theta), expected, atol=1e-7 * scale)


def test_the_laplace_approximation_is_the_same_by_differences(case):
    objective, theta = case
    random = np.arange(10, theta.size)
    value, gradient = Marginal(objective, random)(theta)
    objective.effect_hessian = None
    expected_value, expected = Marginal(objective, random)(theta)
    assert value == pytest.approx(expected_value, abs=1e-6)
    np.testing.assert_allclose(gradient[:10], expected[:10], atol=1e-5 * np.abs(expected).max())


def test_a_prior_that_the_effects_move_falls_back_on_differences(make_folder):
    random = {"deviations": "random"}
    plain = load(make_folder(recruitment=random))
    assert with_priors(plain.build().objective, plain.parameters).effect_hessian
    prior = {"final_depletion": {"prior": {"mean": 0.4, "sd": 0.1}}}
    setup = load(make_folder(recruitment=random, parameters=prior))
    assert with_priors(setup.build().objective, setup.parameters).effect_hessian is None
