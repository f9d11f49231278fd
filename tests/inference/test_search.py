"""The search finds the marginal optimum from any start, and owns up when it does not."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import rosen, rosen_der

import analysis
from analysis.inference import laplace
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.priors import with_priors
from analysis.inference.quasi_newton import quasi_newton
from analysis.inference.search import Search, with_value
from analysis.models import load
from analysis.study.fitting import examine
from benchmarks.stocks import write_stock
from tests.folders import problems, real

RANDOM = {"recruitment": {"deviations": "random"}}


def fitted(source, **overrides):
    setup = load(source, overrides=overrides)
    model = setup.build()
    with np.errstate(all="ignore"):
        return setup, model, maximise_likelihood(model.objective, setup.parameters)


def test_quasi_newton_respects_bounds_and_steps_back_from_nan():
    """With x at most 0.5, Rosenbrock's valley is lowest at (0.5, 0.25)."""
    tried = []

    def holed(x):
        tried.append(math.nan if x[0] > 0 and x[1] > 1 else rosen(x))
        return tried[-1], rosen_der(x)

    bounds = np.array([-20.0, -9.0]), np.array([0.5, 9.0])
    value, x = quasi_newton(holed, lambda x: np.eye(2), np.array([-1.5, 1.5]), bounds, 1e-6)
    assert np.isnan(tried).any()
    assert value == pytest.approx(0.25)
    np.testing.assert_allclose(x, [0.5, 0.25], atol=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_every_start_gives_one_optimum_and_one_verdict(tmp_path, seed):
    write_stock("delay-difference", seed, tmp_path)
    starts = [
        {},
        {"log_r0": {"start": 10.5}},
        {"log_r0": {"start": 15.5}},
        {"log_r0": {"start": 13, "prior": {"mean": 13, "sd": 1000}}},
    ]
    first, *others = (fitted(tmp_path, parameters=start)[2] for start in starts)
    assert first.distance < 0.01
    for other in others:
        assert other.objective == pytest.approx(first.objective, abs=1e-4)
        assert other.size_evidence == pytest.approx(first.size_evidence, abs=1e-3)


def test_no_held_stock_size_fits_better_than_the_estimate(tmp_path):
    write_stock("delay-difference", 3, tmp_path)
    setup, model, estimate = fitted(tmp_path)
    held = Search(model.objective, setup.parameters).with_size_held()
    for level in estimate.theta[0] + np.array([-0.1, 0.1, 0.5, 1, 2]):
        assert held.settle(with_value(estimate.theta, 0, level)).value > estimate.objective


@pytest.mark.parametrize(("index_sd", "optimum"), [(0.15, -9.10), (0.1, None)])
def test_the_snow_crab_optimum_is_reached(index_sd, optimum):
    estimate = fitted(real("snow-crab-annual"), parameters={"sigma_index": {"fixed": index_sd}})[2]
    assert estimate.distance < 0.01
    assert estimate.objective < -9
    if optimum:
        assert estimate.objective == pytest.approx(optimum, abs=0.01)


@pytest.mark.parametrize(
    "stock",
    [
        "albacore",
        "deep-water-fish",
        "northern-prawn",
        "nz-rock-lobster",
        "pink-ling",
        "st-matthew-king-crab",
        "swordfish",
    ],
)
def test_no_real_stock_has_a_spread_at_its_bound(stock):
    estimate = fitted(real("stocks") / stock, **RANDOM)[2]
    assert estimate.distance < 0.01
    assert not {"sigma_r", "sigma_index"} & set(estimate.at_bound)


@pytest.mark.parametrize(
    "failure",
    [
        {"distance": 40.0, "size_evidence": -18.0},
        {"distance": math.inf, "objective": math.nan, "size_evidence": math.nan, "axes": None},
        {"size_evidence": math.nan},
    ],
)
def test_a_failed_search_does_not_blame_the_data(make_folder, failure):
    setup, model, estimate = fitted(make_folder())
    found = examine(setup, model, replace(estimate, **failure))
    assert not found.determined
    assert found.checks[0].finding.startswith("The search for the best fit failed")
    assert "absolute biomass" not in found.checks[0].remedy


def test_an_unnamed_spread_has_a_lognormal_prior_and_a_named_one_has_none(make_folder):
    named = {"sigma_r": {"start": 0.3}}
    setups = load(make_folder(**RANDOM)), load(make_folder(**RANDOM, parameters=named))
    default, plain = (with_priors(s.build().objective, s.parameters) for s in setups)
    place = [p.name for p in setups[0].parameters].index("sigma_r")
    start = np.array([p.value for p in setups[0].parameters], dtype=float)
    density = stats.lognorm(s=math.sqrt(math.log(1.64)), scale=0.5 / math.sqrt(1.64))
    assert (density.mean(), density.std()) == pytest.approx((0.5, 0.4))
    leftovers = []
    for sd in (0.05, 0.3, 1.2):
        theta = with_value(start, place, sd)
        leftovers.append(default.value(theta) - plain.value(theta) + density.logpdf(sd))
        slope = (density.logpdf(sd - 1e-7) - density.logpdf(sd + 1e-7)) / 2e-7
        assert (default(theta)[1] - plain(theta)[1])[place] == pytest.approx(slope, rel=1e-5)
    assert np.ptp(leftovers) < 1e-9


def test_a_lognormal_prior_needs_a_positive_parameter(make_folder):
    prior = {"distribution": "lognormal", "mean": 1, "sd": 1}
    (problem,) = problems(make_folder(parameters={"xi": {"start": 1, "prior": prior}}))
    assert "cannot be negative" in problem


def test_the_gradient_holds_where_curvature_is_floored(make_folder, monkeypatch):
    monkeypatch.setattr(laplace, "LEAST_CURVATURE", 3.0)
    setup, model, estimate = fitted(make_folder(**RANDOM))
    marginal = Search(model.objective, setup.parameters).marginal
    theta = estimate.theta + 0.02
    mode = marginal.mode(theta)
    assert not np.allclose(mode.axes.T @ mode.axes, mode.volume_axes.T @ mode.volume_axes)
    for i, p in enumerate(setup.parameters):
        if p.estimated and p.role != "random":
            above, below = (marginal(with_value(theta, i, theta[i] + h))[0] for h in (1e-5, -1e-5))
            assert marginal(theta)[1][i] == pytest.approx(
                (above - below) / 2e-5, rel=1e-3, abs=1e-3
            )


def test_fixed_deviations_say_what_their_intervals_leave_out(make_folder):
    spread = {"sigma_r": {"fixed": 0.2}}
    fixed = analysis.fit(make_folder(recruitment={"deviations": "fixed"}, parameters=spread))
    assert any("long-run level" in text and "to random" in text for text in fixed.warnings)
    assert not any("fixed effects" in text for text in analysis.fit(make_folder(**RANDOM)).warnings)
