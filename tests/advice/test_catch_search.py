"""The search for the F that gives a catch, against curves whose answers are known."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import lambertw

from analysis.advice.catch_search import year_under_catch
from analysis.advice.projections import f_for_catch
from analysis.models.protocol import Outcome


@dataclass
class Curves:
    """Stocks whose catch is their size times a function of F."""

    size: np.ndarray
    shape: object
    highest_f: float = 100.0

    def advance(self, f, deviation):
        return Outcome(catch_t=self.size * self.shape(f), depletion=np.exp(-f)), self


SIZES = np.random.default_rng(1).lognormal(np.log(300), 1.5, size=500)
STEADY = np.zeros(SIZES.size)


@pytest.mark.parametrize("guess", [1e-4, 0.2, 100])
def test_a_catch_that_levels_off_is_found_from_any_guess(guess):
    stocks = Curves(SIZES, lambda f: -np.expm1(-f))
    year = year_under_catch(stocks, 100, STEADY, guess=STEADY + guess)
    enough = SIZES > 100
    assert 0 < enough.mean() < 1
    assert year.f[enough] == pytest.approx(-np.log1p(-100 / SIZES[enough]), rel=1e-6)
    assert year.outcome.catch_t[enough] == pytest.approx(100, rel=1e-10)
    assert (year.f[~enough] == stocks.highest_f).all()


def test_a_catch_is_taken_though_the_highest_f_would_give_less():
    """A very high F takes animals before they grow. This curve peaks at F = 5."""
    stocks = Curves(SIZES, lambda f: f * np.exp(-f / 5))
    f = f_for_catch(stocks, 200, STEADY)
    enough = SIZES * 5 / np.e > 200
    assert 0 < enough.mean() < 1
    assert f[enough] == pytest.approx(-5 * lambertw(-40 / SIZES[enough]).real, rel=1e-6)
    assert (f[~enough] == stocks.highest_f).all()


def test_no_catch_no_stock_and_an_impossible_stock_end_the_search():
    stocks = Curves(np.array([0.0, np.nan, 50.0]), lambda f: np.minimum(f, 0.9))
    assert f_for_catch(stocks, 0, np.zeros(3)).tolist() == [0, 0, 0]
    assert f_for_catch(stocks, 40, np.zeros(3))[[0, 2]] == pytest.approx([100, 0.8])
