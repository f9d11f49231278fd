"""A weighted linear mixed model, by REML on its normal equations.

The records enter only through cross-products, which take one pass. The largest random factor has a
diagonal block, and is eliminated. Each trial of the variances then costs nothing per record.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, solve_triangular
from scipy.optimize import minimize, minimize_scalar

from analysis.arrays import Array, Matrix

LOG_RATIO_RANGE = (-9.0, 7.0)
"""Of a random effect's standard deviation to the residual one."""
_CHUNK = 100_000
_MOST_DENSE = 3e7


class Solution(NamedTuple):
    """`squares` is the penalised sum of squares, and `factor` the Cholesky factor of what is left
    of the equations once the largest random factor is eliminated.
    """

    coefficients: Array
    squares: float
    log_determinant: float
    factor: Matrix

    def covariance_root(self, fixed: int) -> Matrix:
        """R, where R R' is the covariance of the fixed effects at unit dispersion."""
        return solve_triangular(self.factor, np.eye(len(self.factor), fixed), lower=True).T


def cross_products(matrix: sparse.csr_array, weights: Array) -> sparse.csr_array:
    """X'WX, a chunk of rows at a time, which keeps the work in the processor's cache."""
    total = sparse.csr_array((matrix.shape[1],) * 2)
    for start in range(0, len(weights), _CHUNK):
        rows = matrix[start : start + _CHUNK]
        rows.data = rows.data * np.repeat(
            np.sqrt(weights[start : start + _CHUNK]), np.diff(rows.indptr)
        )
        total += rows.T.tocsr() @ rows
    return total


class Equations:
    """The columns are the fixed effects, then random factors with these numbers of `levels`."""

    def __init__(
        self, products: sparse.csr_array, right: Array, squares: float, levels: list[int]
    ) -> None:
        self._levels, self._right, self._squares = levels, right, squares
        self._split = split = right.size - sum(levels[-1:])
        self._corner = products[:split, :split].toarray()
        self._diagonal, self._side = products.diagonal()[split:], products[split:, :split]
        if np.prod(self._side.shape, dtype=float) < _MOST_DENSE:
            self._side = self._side.toarray()

    def solve(self, log_ratios: Array) -> Solution:
        split, side, right = self._split, self._side, self._right
        precisions = np.repeat(np.exp(-2 * log_ratios), self._levels)
        penalties = np.pad(precisions, (right.size - precisions.size, 0))
        pivots = self._diagonal + penalties[split:]
        scaled = side * (pivots**-0.5)[:, None]
        overlap = scaled.T @ scaled
        overlap = overlap.toarray() if sparse.issparse(overlap) else overlap
        factor = np.linalg.cholesky(self._corner + np.diag(penalties[:split]) - overlap)
        first = cho_solve((factor, True), right[:split] - side.T @ (right[split:] / pivots))
        coefficients = np.concatenate([first, (right[split:] - side @ first) / pivots])
        volume = 2 * np.log(np.diag(factor)).sum() + np.log(pivots).sum() - np.log(precisions).sum()
        return Solution(
            coefficients, max(self._squares - float(coefficients @ right), 1e-300), volume, factor
        )

    def best_ratios(self, start: Array, freedom: int | None) -> Array:
        """The REML log ratios. The dispersion is 1 if `freedom` is None, and else profiled out."""

        def criterion(log_ratios: Array) -> float:
            solution = self.solve(np.atleast_1d(log_ratios))
            misfit = solution.squares if freedom is None else freedom * np.log(solution.squares)
            return solution.log_determinant + misfit

        if not self._levels:
            return start
        if len(self._levels) == 1:
            found = minimize_scalar(criterion, bounds=LOG_RATIO_RANGE, options={"xatol": 1e-5})
            return np.array([found.x])
        start = np.clip(start, -4, 4)
        simplex = start + np.vstack([np.zeros(start.size), 0.3 * np.eye(start.size)])
        options = {"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-5}
        bounds = [LOG_RATIO_RANGE] * start.size
        return minimize(criterion, start, method="Nelder-Mead", bounds=bounds, options=options).x
