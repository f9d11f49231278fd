"""A weighted linear mixed model, by REML on its normal equations.

The records enter only through cross-products, which take one pass. The largest random factor has a
diagonal block, and is eliminated. Each trial of the variances then costs nothing per record.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, solve_triangular
from scipy.optimize import minimize, minimize_scalar

from analysis.core.arrays import Array, Matrix

LOG_RATIO_RANGE = (-9.0, 7.0)
"""The limits on the log of a random effect's standard deviation over the residual one."""
_CHUNK = 100_000
_MOST_DENSE = 3e7


class Solution(NamedTuple):
    """The solution of the mixed model equations at one set of variances.

    `squares` is the penalised sum of squares, and `log_determinant` the other part of the REML
    criterion. `factor` is the Cholesky factor of what is left of the equations once the largest
    random factor is eliminated.
    """

    coefficients: Array
    squares: float
    log_determinant: float
    factor: Matrix

    def covariance_root(self, fixed: int) -> Matrix:
        """Give R, where R R' is the covariance of the `fixed` effects at unit dispersion."""
        return solve_triangular(self.factor, np.eye(len(self.factor), fixed), lower=True).T


def cross_products(matrix: sparse.csr_array, weights: Array) -> sparse.csr_array:
    """Compute X'WX, of shape (columns, columns), where W has the records' `weights`.

    It takes a chunk of rows at a time, which keeps the work in the processor's cache.
    """
    width = matrix.shape[1]
    total = sparse.csr_array((width, width))
    for start in range(0, len(weights), _CHUNK):
        chunk = slice(start, start + _CHUNK)
        rows = matrix[chunk]
        entries_per_row = np.diff(rows.indptr)
        rows.data = rows.data * np.repeat(np.sqrt(weights[chunk]), entries_per_row)
        total += rows.T.tocsr() @ rows
    return total


class Equations:
    """The mixed model equations, (X'WX + P) b = X'Wz, for a response z with weights W.

    The columns of X are the fixed effects, and then random factors with these numbers of `levels`,
    the largest last. `products` is X'WX, `right` is X'Wz and `squares` is z'Wz. The penalty P is
    diagonal: zero for a fixed effect, and for a random one the residual variance over its own.
    """

    def __init__(
        self, products: sparse.csr_array, right: Array, squares: float, levels: list[int]
    ) -> None:
        self._levels = levels
        self._right = right
        self._squares = squares
        # X'WX is split before the largest random factor: [[corner, side'], [side, diagonal]].
        split = right.size - levels[-1] if levels else right.size
        self._split = split
        self._corner = products[:split, :split].toarray()
        self._diagonal = products.diagonal()[split:]
        self._side = products[split:, :split]
        if np.prod(self._side.shape, dtype=float) < _MOST_DENSE:
            self._side = self._side.toarray()

    def solve(self, log_ratios: Array) -> Solution:
        """Solve for b, given the log of each random factor's SD over the residual SD."""
        split = self._split
        side = self._side
        right = self._right

        # 1. The penalty on each column.
        precisions = np.repeat(np.exp(-2 * log_ratios), self._levels)
        penalties = np.pad(precisions, (right.size - precisions.size, 0))

        # 2. Eliminate the largest random factor, leaving corner + P - side' side / pivots.
        pivots = self._diagonal + penalties[split:]
        scaled = side * (pivots**-0.5)[:, None]
        overlap = scaled.T @ scaled
        if sparse.issparse(overlap):
            overlap = overlap.toarray()
        factor = np.linalg.cholesky(self._corner + np.diag(penalties[:split]) - overlap)

        # 3. Solve for the other columns, and substitute back for the eliminated ones.
        others = cho_solve((factor, True), right[:split] - side.T @ (right[split:] / pivots))
        eliminated = (right[split:] - side @ others) / pivots
        coefficients = np.concatenate([others, eliminated])

        # 4. The parts of the REML criterion: z'Wz - b'X'Wz, and ln|X'WX + P| - ln|random P|.
        squares = max(self._squares - float(coefficients @ right), 1e-300)
        log_determinant = (
            2 * np.log(np.diag(factor)).sum() + np.log(pivots).sum() - np.log(precisions).sum()
        )
        return Solution(
            coefficients=coefficients,
            squares=squares,
            log_determinant=log_determinant,
            factor=factor,
        )

    def best_ratios(self, start: Array, freedom: int | None) -> Array:
        """Find the log ratios that minimise the REML criterion.

        `freedom` is the residual degrees of freedom, with which the dispersion is profiled out. If
        it is None, the dispersion is 1.
        """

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
