"""A log-log regression on size, compared between groups (Gardner et al. 2009, chapter 5)."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc, stdtr, stdtrit

from analysis.core.arrays import Array, Matrix
from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Value
from analysis.fishery.side_analyses.tables import read_columns
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.side_analyses import Comparison
from analysis.results.side_analyses import Compared, GroupCurve


class _Regression(NamedTuple):
    """A least-squares fit, with its residual sum of `squares` and degrees of `freedom`."""

    matrix: Matrix
    coefficients: Array
    squares: float
    freedom: int

    def coefficient(self, column: int) -> tuple[float, float, float]:
        """Give one coefficient, its standard error and the half-width of its 95% interval."""
        unscaled = np.linalg.inv(self.matrix.T @ self.matrix)[column, column]
        se = np.sqrt(unscaled * self.squares / self.freedom)
        return self.coefficients[column], se, stdtrit(self.freedom, 0.975) * se


def compare(assessment: Assessment[Any], name: str, plan: Comparison) -> Compared:
    """Regress the log of a response on the log of size, and test whether the groups differ.

    The slope, and each group's ratio to the first, come from parallel curves. The overall test is
    of a separate level and slope for each group against one curve for all. Raises `InputError`.
    """
    data = read_columns(assessment, plan.file, amounts=[plan.size, plan.response], labels=[plan.by])
    data = data.sort_values(plan.size)
    codes, groups = pd.factorize(data[plan.by].astype(str), sort=True)
    x = np.log(data[plan.size].to_numpy(float))
    x = x - x.mean()
    y = np.log(data[plan.response].to_numpy(float))

    # The three model matrices are nested: one curve, then a level and a slope for each later group.
    later_groups = (codes[:, None] == np.arange(1, len(groups))).astype(float)
    curve_terms = 3 if plan.curved else 2
    shared = np.vander(x, curve_terms, increasing=True)
    with_levels = np.hstack([shared, later_groups])
    with_slopes = np.hstack([with_levels, later_groups * x[:, None]])
    width = with_slopes.shape[1]
    if len(groups) < 2 or np.linalg.matrix_rank(with_slopes) < width or y.size < width + 3:
        remedy = f"Give two or more values of {plan.by}, each with several sizes"
        raise InputError(Problem(plan.file, "there is too little to compare", remedy))
    single = _regress(shared, y)
    parallel = _regress(with_levels, y)
    separate = _regress(with_slopes, y)

    curves = []
    for code, group in enumerate(groups):
        ratio = Value(estimate=1)
        p = None
        if code > 0:
            ratio, p = _ratio(parallel, column=curve_terms + code - 1)
        rows = codes == code
        curve = GroupCurve(
            name=group,
            ratio=ratio,
            p=p,
            sizes=list(data[plan.size][rows]),
            values=list(data[plan.response][rows]),
            fitted=list(np.exp(with_slopes[rows] @ separate.coefficients)),
        )
        curves.append(curve)

    slope, se, margin = parallel.coefficient(1)
    added = single.freedom - separate.freedom
    f_statistic = (single.squares / separate.squares - 1) * separate.freedom / added
    return Compared(
        name=name,
        groups=curves,
        slope=Value(estimate=slope, se=se, lower=slope - margin, upper=slope + margin),
        p=fdtrc(added, separate.freedom, f_statistic),
    )


def _regress(matrix: Matrix, y: Array) -> _Regression:
    """Fit `y` by least squares to a model matrix of full rank, with a row for each animal."""
    coefficients, squares, _, _ = np.linalg.lstsq(matrix, y)
    return _Regression(
        matrix=matrix,
        coefficients=coefficients.astype(float),
        squares=squares[0],
        freedom=y.size - matrix.shape[1],
    )


def _ratio(fit: _Regression, column: int) -> tuple[Value, float]:
    """Turn a group's effect on the log scale into a ratio, with the p-value of its t test."""
    effect, se, margin = fit.coefficient(column)
    ratio = Value(
        estimate=np.exp(effect),
        se=np.exp(effect) * se,
        lower=np.exp(effect - margin),
        upper=np.exp(effect + margin),
    )
    return ratio, 2 * stdtr(fit.freedom, -abs(effect / se))
