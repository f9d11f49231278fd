"""The headline comes from one estimator, and random projections agree with their baseline."""

import numpy as np
import pytest
from scipy.stats import norm

import analysis
from analysis.advice.baseline import find_baseline
from analysis.advice.projections import Start, projections
from analysis.inference.approximate import approximate_draws
from analysis.inference.draws import parameter_vectors, read_draws
from analysis.models import load
from analysis.study import sampling
from analysis.study.fitting import saved_estimate
from analysis.study.outputs import Outputs
from analysis.study.saved import POSTERIOR_FILE, Options, saved_results
from tests.folders import BIOLOGY

RANDOM = {"recruitment": {"deviations": "random"}}
CENTURY = {
    "projection_years": 100,
    "strategies": [{"rule": "constant-catch", "catch_t": 0}, {"rule": "constant-f"}],
}


def test_a_plain_fit_leads_with_the_likelihood_and_says_a_report_may_differ(make_folder):
    results = analysis.fit(make_folder())
    headline, last = results.headline, results.depletion.at(-1)
    assert headline.estimator == "likelihood"
    assert "may differ" in headline.basis
    assert (headline.depletion.estimate, headline.depletion.lower) == (last.estimate, last.lower)
    assert headline.msy_t.estimate == results.reference_points["msy_t"]
    assert headline.advised_catch_t == pytest.approx(results.reference_points["advised_catch_t"])
    assert (headline.advice_percentile, headline.chance_above_rule) == (50, 0.5)
    belief = norm(np.log(last.estimate), last.se / last.estimate)
    assert headline.above_target == pytest.approx(belief.sf(np.log(0.6)))
    assert headline.depletion.lower_50 == pytest.approx(np.exp(belief.ppf(0.25)))


@pytest.mark.parametrize("percentile", [20, 35, 80])
def test_a_percentile_by_likelihood_matches_draws_from_its_approximation(make_folder, percentile):
    folder = make_folder(advice={"percentile": percentile, "target_depletion": 0.8})
    setup = load(folder)
    model = setup.build()
    estimate = saved_estimate(setup, model)
    thetas = approximate_draws(model, setup.parameters, estimate, 600, np.random.default_rng(1))
    catches = Outputs(setup, model)(thetas)["reference_points/advised_catch_t"]
    headline = analysis.fit(folder).headline
    assert np.mean(catches < headline.advised_catch_t) == pytest.approx(percentile / 100, abs=0.05)
    assert headline.chance_above_rule == percentile / 100


def test_a_closure_by_likelihood_still_shows_the_catch_that_the_rule_might_allow(make_folder):
    depletion = analysis.fit(make_folder()).depletion.estimate[-1]
    advice = {"limit_depletion": depletion + 0.005, "target_depletion": 0.9}
    headline = analysis.fit(make_folder(advice=advice)).headline
    assert (headline.advised_catch_t, headline.chance_above_rule) == (0, 0)
    assert headline.rule_catch_t.upper > 0


def test_a_converged_posterior_leads_and_advises_its_percentile(make_folder):
    setup = load(make_folder(advice={"percentile": 35}))
    saved = saved_results(setup, Options(mcmc=True, quick=True))
    results, headline = saved.results, saved.results.headline
    assert headline.estimator == "posterior"
    assert results.lead.depletion == results.posterior.depletion
    assert headline.depletion.estimate == results.posterior.depletion.estimate[-1]
    assert headline.above_target == results.posterior.above_target
    draws = read_draws(saved.directory / POSTERIOR_FILE)
    thetas = parameter_vectors(
        draws, setup.parameters, np.array([p.value for p in setup.parameters])
    )
    catches = Outputs(setup, setup.build())(thetas)["reference_points/advised_catch_t"]
    assert headline.advised_catch_t == pytest.approx(np.percentile(catches, 35))
    assert headline.chance_above_rule == pytest.approx(0.35, abs=0.01)


def test_a_posterior_that_has_not_converged_gives_way_to_the_likelihood(make_folder, monkeypatch):
    monkeypatch.setattr(sampling, "FINAL", sampling.FINAL._replace(ess=10**6))
    plan = {"warmup": 101, "draws": 101, "retry": False}
    folder = make_folder(sampling=plan, advice={"strategies": [{"rule": "constant-f"}]}, **RANDOM)
    results = analysis.fit(folder, mcmc=True)
    assert (results.status, results.headline.estimator) == ("unreliable", "likelihood")
    assert "did not converge" in results.headline.basis
    assert results.headline.advised_catch_t == analysis.fit(folder).headline.advised_catch_t
    assert results.lead.depletion == results.depletion
    (projection,) = results.projections
    first = projection.stochastic.depletion.at(0)
    assert first.estimate == pytest.approx(projection.depletion[0], abs=0.02)
    assert first.se > results.depletion.se[-1] / 2


@pytest.mark.parametrize(
    ("mortality", "rho", "xi", "sd"),
    [(0.2, 0.9, 1, 0.6), (0.4, 0.7, -1, 0.4), (0.4, 0.7, 1, 0.8), (1.5, 0.3, 1, 0.8)],
)
def test_a_century_of_random_recruitment_settles_on_unfished_and_the_target(
    make_folder, mortality, rho, xi, sd
):
    biology = BIOLOGY | {"natural_mortality_per_year": mortality, "rho": rho}
    setup = load(make_folder(biology=biology, advice=CENTURY, **RANDOM))
    model, truth = setup.build(), {"log_r0": 19, "xi": xi, "sigma_r": sd}
    theta = np.array([[truth.get(p.name, p.value) for p in setup.parameters]], dtype=float)
    baseline = find_baseline(model, theta, target_depletion=0.6, seed=1)
    one, many = (Start(model.stocks(theta.repeat(n, axis=0)), np.ones(n)) for n in (1, 2000))
    unfished, fished = projections(setup.assessment, np.ones(16), one, many, baseline)
    assert baseline.uncentred_depletion > 1.05
    assert np.mean(unfished.stochastic.depletion.estimate[-10:]) == pytest.approx(1, abs=0.03)
    assert np.mean(fished.stochastic.depletion.estimate[-10:]) == pytest.approx(0.6, abs=0.03)
    assert fished.depletion[-1] == pytest.approx(0.6, abs=0.002)
    assert (baseline.f_factor < 0.97) == (sd == 0.8)
