"""The length-structured model against its publication, and against another program."""

import math

import numpy as np
import pytest

import analysis
from analysis.inference.priors import with_priors
from analysis.models import load
from analysis.workflow.base_fit.published import published_values
from tests.folders import real
from tests.length_folders import norton_sound_biomass, write_norton_sound
from tests.models.reference import finite_difference

STOCK = "blue-swimmer-crab"


def test_published_parameters_give_the_published_yields():
    points = analysis.fit(STOCK, at_published=True).reference_points
    assert points["msy_t"] == pytest.approx(722, rel=0.1)
    assert points["yield_at_target_t"] == pytest.approx(476, rel=0.1)
    assert points["depletion_at_msy"] == pytest.approx(0.23, abs=0.03)


def test_twice_the_recruits_give_twice_the_yield(tmp_path):
    path = analysis.new(tmp_path / "copy", STOCK) / "assessment.yml"
    path.write_text(path.read_text().replace("-1.5037", repr(-1.5037 + math.log(2))))
    yields = [analysis.fit(s, at_published=True).reference_points["msy_t"] for s in (STOCK, path)]
    assert yields[1] == pytest.approx(2 * yields[0], rel=1e-9)


def test_even_fishing_agrees_with_a_separate_implementation():
    setup = load(STOCK, overrides={"advice": {"fishing_by_month": [1] * 12}})
    stock = setup.build().stocks(np.tile(published_values(setup), (200, 1)))
    catch, depletion = stock.equilibrium(np.linspace(0.1, 3, 200))
    assert (catch.max(), depletion[catch.argmax()]) == pytest.approx((776, 0.21), rel=0.01)
    assert np.interp(-0.6, -depletion, catch) == pytest.approx(505, abs=1)


def test_the_fit_from_neutral_starts_passes_and_shows_both_orders():
    results = analysis.fit(STOCK)
    assert results.status == "ok"
    assert len(results.parameters) == 46
    assert results.parameters["l50_rising"].estimate < results.parameters["l50_falling"].estimate
    assert results.depletion.lower[-1] < 0.33 < results.depletion.upper[-1]
    printed, conserving, refitted = results.orders
    assert printed.reference_points == pytest.approx(results.reference_points)
    assert printed.deaths_per_landing_at_msy > printed.deaths_per_landing_at_target > 1.1
    assert conserving.deaths_per_landing_at_msy == pytest.approx(1, abs=1e-12)
    assert refitted.objective < conserving.objective


def test_the_penalty_on_order_has_an_exact_gradient():
    setup = load(STOCK)
    likelihood, theta = setup.build().objective, published_values(setup)
    posterior = with_priors(likelihood, setup.parameters)
    assert posterior.value(theta) == likelihood.value(theta)
    theta[[p.name for p in setup.parameters].index("l50_inshore_male")] = 14.6
    assert posterior.value(theta) > likelihood.value(theta) + 1
    expected = finite_difference(posterior.value, theta, 1e-4)
    np.testing.assert_allclose(posterior(theta)[1], expected, rtol=1e-6)


def test_the_simulated_catch_meets_the_published_figures(tmp_path):
    assessment = analysis.check(analysis.new(tmp_path, STOCK))
    years = np.array(assessment.years)

    def tonnes(word):
        parts = [part for part in assessment.catch.landings if word in part.name]
        return sum(part.amounts.sum(axis=1) for part in parts) / 1000

    assert (years[0], years[-1]) == (1989, 2019)
    assert (tonnes("")[-1], tonnes("commercial")[-5:].mean()) == pytest.approx((240, 366), abs=0.01)
    assert tonnes("recreational")[-5:].mean() == pytest.approx(28, abs=0.01)
    for word, year, peak in [
        ("pot", 2004, 1412),
        ("trawl", 1998, 362),
        ("offshore commercial pot", 2002, 341),
    ]:
        assert (years[tonnes(word).argmax()], tonnes(word).max()) == pytest.approx(
            (year, peak), abs=0.01
        )


def test_norton_sound_red_king_crab_follows_gmacs(tmp_path):
    """Mature male biomass has the shape and the level of the stored GMACS fit.

    The two are different models of the same tables, so their levels need not be equal. Ours guesses
    the sizes of recruits, takes every trawl survey as unselective, and fishes in whole months. Its
    biomass is a median 0.74 of the stored one, and from 0.61 to 0.89 in single years. The band
    allows a factor of 1.5 in the median and of 2 in any year, either way. That is room for those
    differences, but not for pounds read as kilograms (2.2), a stock counted for one sex too
    few (0.5), or a slip of ten.
    """
    source = real("norton-sound-king-crab")
    results = analysis.fit(write_norton_sound(tmp_path, source))
    ours, stored = norton_sound_biomass(results, source)
    assert results.status == "ok"
    assert np.corrcoef(np.log(ours), np.log(stored))[0, 1] > 0.9
    ratio = ours / stored
    assert 1 / 1.5 < ratio.median() < 1.5
    assert ratio.between(1 / 2, 2).all()
