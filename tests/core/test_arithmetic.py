"""The quick forms of plain arithmetic, against NumPy's and Python's own."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.core import threads
from analysis.core.logarithm import quick_log
from analysis.core.tiles import multiply, tiled


@given(st.floats(1e-307, 1e308) | st.floats(0.5, 2) | st.floats(1 - 1e-9, 1 + 1e-9))
def test_the_quick_logarithm_is_right_to_its_last_places(x):
    assert quick_log(x) == pytest.approx(math.log(x), rel=1e-15, abs=0)


@pytest.mark.parametrize("x", [0.0, -0.0, -1.0, math.inf, -math.inf, math.nan, 5e-324])
def test_the_quick_logarithm_is_not_a_number_outside_its_range(x):
    assert math.isnan(quick_log(x))


@given(st.integers(0, 1000), st.integers(1, 5), st.floats(0, 1))
def test_a_product_by_tiles_is_the_matrix_product(seed, tiles, share_not_zero):
    rng = np.random.default_rng(seed)
    shape = (3, 8 * tiles, 8 * tiles)
    matrices = rng.normal(size=shape) * (rng.uniform(size=shape) < share_not_zero**3)
    weights, spans = tiled(list(matrices))
    x = rng.normal(size=8 * tiles)
    for which, matrix in enumerate(matrices):
        result = np.full(x.size, np.nan)
        multiply(weights, spans, which, x, result)
        np.testing.assert_allclose(result, matrix @ x, atol=1e-13)


@pytest.mark.parametrize("rows", [0, 1, 199, 200, 301, 5000])
@pytest.mark.parametrize("cores", [1, 3])
def test_the_parts_cover_every_row_once_and_in_order(rows, cores, monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: cores)
    parts = threads.in_parts(rows, lambda part: np.arange(rows)[part])
    assert np.concatenate(parts).tolist() == list(range(rows))
    assert len(parts) == (min(cores, rows // 100) if rows >= 200 else 1)
