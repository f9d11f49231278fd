"""Whole fits against another program's, and fits that must not be trusted."""

import json

import numpy as np
import pytest

import analysis
from tests.folders import CASES, real


def folder(name):
    return CASES / name if (CASES / name).is_dir() else real(name)


@pytest.mark.parametrize(
    "name", ["monthly-random", "quarterly-fixed", "giant-crab-annual", "snow-crab-annual"]
)
def test_fit_matches(name):
    """The snow crab's optimum is reached too, though its stock size is poorly determined."""
    results = analysis.fit(folder(name))
    expected = json.loads((folder(name) / "expected.json").read_text())
    assert not results.search_failed
    assert (results.status == "ok") == (name != "snow-crab-annual")
    for key, theirs in expected["parameters"].items():
        assert abs(results.parameters[key].estimate - theirs["estimate"]) < 0.01 * theirs["se"]
        assert results.parameters[key].se == pytest.approx(theirs["se"], rel=0.01)
    ours, theirs = results.depletion, expected["depletion"]
    assert ours.year == theirs["year"]
    np.testing.assert_allclose(ours.estimate[10:], theirs["estimate"][10:], atol=0.001)
    np.testing.assert_allclose(ours.se[10:], theirs["se"][10:], rtol=0.02)


@pytest.mark.parametrize("name", ["no-contrast", "tiger-prawn"])
def test_undetermined_stock_size_is_named_and_gets_no_advice(name):
    results = analysis.fit(folder(name))
    assert (results.status, results.stock_size_determined) == ("unreliable", False)
    assert results.warnings[0].startswith("Stock size is not determined")
    assert set(results.reference_points.values()) == {None}
    assert results.projections == []
    assert results.headline.advised_catch_t is None
    assert results.headline.depletion.estimate is None
    assert not results.search_failed


def test_the_sampler_mixes_on_random_deviations():
    results = analysis.fit(CASES / "monthly-random", mcmc=True)
    posterior = results.posterior
    assert len(posterior.mixing) == 7 + 54
    assert posterior.max_rhat < 1.01
    assert posterior.min_ess_bulk >= 400
    assert posterior.divergences < 0.005 * posterior.chains * posterior.draws
    assert results.status == "ok"
