"""The Laplace approximation and the sampler, against brute force."""

import numpy as np
import pytest

import analysis
from analysis.inference import nuts
from analysis.inference.laplace import Marginal
from analysis.inference.maximum import maximise_likelihood
from analysis.inference.posterior import sample_posterior
from analysis.inference.priors import with_priors
from analysis.inference.unconstrained import Unconstrained
from analysis.inputs.settings import Sampling
from analysis.models import load
from tests.folders import CASES
from tests.models.reference import finite_difference

TWO_EFFECTS = {"deviations": "random", "first_year": 2004, "last_year": 2005}


def test_laplace_is_close_to_quadrature_and_has_a_true_gradient(make_folder):
    setup = load(make_folder(recruitment=TWO_EFFECTS))
    objective = setup.build().objective
    theta = np.array([p.value for p in setup.parameters])
    theta[0], theta[7] = 12.6, 0.1
    marginal = Marginal(objective, np.array([10, 11]))
    value, gradient = marginal(theta)

    grid = np.linspace(-7, 7, 71)
    joint = [objective.value(np.r_[theta[:10], a, b]) for a in grid for b in grid]
    assert value == pytest.approx(-np.log(np.exp(-np.array(joint)).sum() * 0.2**2), abs=2e-3)
    expected = finite_difference(lambda x: marginal(x)[0], theta, 1e-3)
    np.testing.assert_allclose(gradient[:10], expected[:10], rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize("seasonal", [False, True])
def test_sampler_coordinates_keep_the_posterior_and_have_a_true_gradient(make_folder, seasonal):
    annual = make_folder(recruitment=TWO_EFFECTS, parameters={"sigma_r": {"fixed": 0.3}})
    setup = load(CASES / "monthly-random" if seasonal else annual)
    model, free = setup.build(), [p.estimated for p in setup.parameters]
    target = Unconstrained(
        model, setup.parameters, maximise_likelihood(model.objective, setup.parameters)
    )
    posterior, gaps = with_priors(model.objective, setup.parameters), []
    for x in np.random.default_rng(1).normal(size=(5, target.size)):
        value, gradient = target.objective(x)
        expected = finite_difference(target.objective.value, x, 1e-2)
        np.testing.assert_allclose(gradient, expected, rtol=2e-3, atol=2e-3)
        jacobian = finite_difference(lambda y: target.parameters(y)[free], x, 1e-2)
        gaps.append(value - posterior.value(target.parameters(x)) + np.linalg.slogdet(jacobian)[1])
    assert np.ptp(gaps) < 1e-3


def test_posterior_matches_a_grid(make_folder):
    folder = make_folder(parameters={"sigma_index": {"fixed": 0.15}})
    setup = load(folder)
    density = with_priors(setup.build().objective, setup.parameters)
    rest, size = [p.value for p in setup.parameters[2:]], setup.parameters[0]
    axes = {"log_r0": np.linspace(size.lower, size.upper, 900), "xi": np.linspace(-4, 6, 120)}
    mass = np.exp([[-density.value(np.r_[a, b, rest]) for b in axes["xi"]] for a in axes["log_r0"]])
    sampled = analysis.fit(folder, mcmc=True).posterior.parameters
    for other, (name, grid) in zip((1, 0), axes.items(), strict=True):
        weights = np.nansum(mass, axis=other) / np.nansum(mass)
        value, cumulative = sampled[name], weights.cumsum() - weights / 2
        reached = np.interp([value.lower, value.estimate, value.upper], grid, cumulative)
        # Four Monte Carlo standard errors, at an effective sample size of 1,000.
        assert (np.abs(reached - [0.025, 0.5, 0.975]) < [0.02, 0.063, 0.02]).all()


def test_chains_that_go_on_are_those_of_a_longer_run(make_folder):
    setup = load(make_folder())
    model = setup.build()
    problem = model, setup.parameters, maximise_likelihood(model.objective, setup.parameters)
    short = Sampling(warmup=100, draws=100)
    continued, mixing = sample_posterior(*problem, short, lambda mixing: mixing.draws > 150)
    whole, _ = sample_posterior(*problem, Sampling(warmup=100, draws=200))
    assert mixing.draws == continued.posterior.sizes["draw"] == 200
    assert continued.posterior.equals(whole.posterior)
    assert sample_posterior(*problem, short, lambda _: False)[1].draws == 400


def test_a_chain_that_cannot_start_stops_the_run(make_folder):
    setup = load(make_folder())
    model = setup.build()
    target = Unconstrained(
        model, setup.parameters, maximise_likelihood(model.objective, setup.parameters)
    )
    starts = iter([target.start(1)])
    traces = nuts.sample(
        *(target.objective, target.size, lambda _: next(starts, np.full(target.size, np.nan))),
        **{"chains": 2, "warmup": 100, "lengths": [100], "target_accept": 0.9, "seed": 1},
    )
    with pytest.raises(RuntimeError):
        next(traces)
