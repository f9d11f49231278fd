"""The search for a peak, against peaks that are known."""

import numpy as np
import pytest

from analysis.advice.search import peak

TOPS = np.geomspace(0.01, 5, 50)


def test_a_smooth_peak_is_found_to_seven_figures():
    found = peak(lambda f: f * np.exp(-f / TOPS), lower=TOPS / 1.7, upper=TOPS * 2.3)
    np.testing.assert_allclose(found, TOPS, rtol=1e-7)


@pytest.mark.parametrize("shape", [np.sqrt, np.square, np.positive])
def test_a_peak_at_either_limit_is_that_limit(shape):
    np.testing.assert_allclose(peak(shape, lower=TOPS, upper=3 * TOPS), 3 * TOPS)
    np.testing.assert_allclose(peak(lambda f: -shape(f), lower=TOPS, upper=3 * TOPS), TOPS)


def test_a_peak_at_a_cliff_is_not_overshot():
    def catch(f):
        return np.where(f < TOPS, f, 0)

    found = peak(catch, lower=TOPS / np.linspace(1.1, 3, TOPS.size), upper=1.3 * TOPS)
    np.testing.assert_allclose(catch(found), TOPS, rtol=1e-7)
