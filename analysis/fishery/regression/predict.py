"""Marginal predictions: what a standard unit of fishing would catch in each year, month or region.

A factor that interacts with the ones predicted by is averaged on the scale of the response, with
the same weights in every year: its shares of all the records. Every other term is held at its mean
over the reference records.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from analysis.core.arrays import Array, Flags, Integers, Matrix
from analysis.fishery.regression.design import UNSEEN, Block, factors, model_matrix
from analysis.fishery.regression.fit import Fit
from analysis.fishery.regression.formula import YEAR
from analysis.fishery.regression.response import transformation
from analysis.fishery.regression.syntax import FormulaError, Node
from analysis.fishery.regression.variables import Variables, factor, numbers, read_variables

MOST_CELLS = 500_000


@dataclass(frozen=True)
class Prediction:
    """A standardised catch rate for each cell, such as each year, with its uncertainty.

    `estimate` is indexed by the cells, and is NaN for one that the data cannot estimate. `log_root`
    times its transpose is the covariance of the estimates' logs. `filled` counts the empty cells of
    an interaction that were filled in from the main effects.
    """

    estimate: pd.Series
    log_root: Matrix
    filled: int = 0

    def plus(self, constant: float) -> "Prediction":
        """Add a constant to every estimate, and rescale the errors of their logs to match."""
        scale = (self.estimate / (self.estimate + constant)).fillna(1).to_numpy()
        return Prediction(
            estimate=self.estimate + constant,
            log_root=self.log_root * scale[:, None],
            filled=self.filled,
        )

    def log_se(self, against: Flags) -> Array:
        """Give the standard error of the log of each cell's ratio to a reference.

        The reference is the geometric mean of the cells flagged in `against`. The result is NaN for
        a cell whose estimate is zero.
        """
        centre = self.log_root[against].mean(axis=0) if against.any() else 0
        return np.where(self.estimate > 0, np.linalg.norm(self.log_root - centre, axis=1), np.nan)


class _Cells(NamedTuple):
    """One fit's mean in each cell of a grid.

    A cell's gradient against the fixed effects is its `slope` times the sum of its row of `matrix`
    and the row `common`, which all cells share.
    """

    grid: Variables
    mean: Array
    slope: Array
    matrix: sparse.csr_array
    common: Array
    filled: int


def predict(
    parts: Sequence[tuple[Fit, Flags]],
    by: Sequence[Node],
    data: pd.DataFrame,
    coupling: Matrix | None = None,
) -> Prediction:
    """Predict the catch rate for each combination of the factors in `by`.

    `parts` are fits whose means multiply, such as presence and amount. Each comes with flags for
    those of its fitted records whose fishing is taken as standard. The errors are by the delta
    method. The parts are independent, unless `coupling` gives the slopes of the last one's fixed
    effects against the first one's.
    """
    fits = [fit for fit, _ in parts]
    _check_factors(fits, by)

    # 1. Lay out every cell of the linked factors, weighted by their shares of the records.
    linked = _linked_factors(fits, by)
    codes = {}
    levels = {}
    for node in linked:
        codes[node], levels[node] = factor(node, data)
    whole = _grid(levels, means={})
    weights = np.ones(whole.count)
    for node in linked[len(by) :]:
        weights *= np.bincount(codes[node])[whole.codes[node]]

    # 2. Multiply the parts' means in each cell. `means` is by part and cell.
    cells = [_cells(fit, by, linked, reference) for fit, reference in parts]
    places = [_places(whole, own.grid) for own in cells]
    means = np.array(
        [np.append(own.mean, np.nan)[at] for own, at in zip(cells, places, strict=True)]
    )
    mean = np.where((means == 0).any(axis=0), 0, means.prod(axis=0))

    # 3. Average the cells that belong to each prediction. Beside a boundary cell an empty one has
    # nothing to be filled from, and so is left out.
    weights = np.where(np.isnan(mean), 0, weights)
    owner = whole.cells(list(by))
    total = np.bincount(owner, weights=weights * np.nan_to_num(mean))
    with np.errstate(all="ignore"):
        estimate = total / np.bincount(owner, weights=weights)

    # 4. Carry each part's covariance through the gradient of the log of that average.
    gradients = []
    with np.errstate(all="ignore"):
        for part, (own, at) in enumerate(zip(cells, places, strict=True)):
            other_means = np.delete(means, part, axis=0).prod(axis=0)
            share = weights * own.slope[at] * other_means / total[owner]
            share = np.nan_to_num(share, posinf=0, neginf=0) * (at >= 0)
            slopes = sparse.csr_array(
                (share, (owner, np.maximum(at, 0))), shape=(total.size, own.grid.count)
            )
            gradient = (slopes @ own.matrix).toarray() + np.outer(slopes.sum(axis=1), own.common)
            gradients.append(gradient)
    if coupling is not None:
        gradients[0] = gradients[0] + gradients[-1] @ coupling
    roots = [gradient @ fit.root for gradient, fit in zip(gradients, fits, strict=True)]

    index = pd.MultiIndex.from_product(
        [whole.levels[node] for node in by], names=[str(node) for node in by]
    )
    return Prediction(
        estimate=pd.Series(estimate, index=index),
        log_root=np.hstack(roots),
        filled=sum(own.filled for own in cells),
    )


def _check_factors(fits: list[Fit], by: Sequence[Node]) -> None:
    """Require year in every fit, and any other factor predicted by in the last, the amount."""
    for node in by:
        required_in = fits if node == YEAR else fits[-1:]
        if not all(_has(fit, node) for fit in required_in):
            fault = f"{node} is not a fixed factor in the formula"
            raise FormulaError(fault, f"Add the term {node}")


def _linked_factors(fits: list[Fit], by: Sequence[Node]) -> list[Node]:
    """List `by`, and then every factor that interacts with those, directly or through another."""
    linked = list(by)
    for node in linked:  # the loop also visits the factors that it appends
        for fit in fits:
            for term in fit.formula.terms:
                if node in term:
                    partners = factors(term, fit.variables)
                    linked += [other for other in partners if other not in linked]
    return linked


def _has(fit: Fit, node: Node) -> bool:
    """Say whether a variable is a factor in one of a fit's fixed terms."""
    return node in fit.variables.levels and any(node in term for term in fit.formula.terms)


def _places(whole: Variables, own: Variables) -> Integers:
    """Find each cell of the whole grid in a fit's own grid, or -1 if that lacks a level of it."""
    codes = {
        node: own.levels[node].get_indexer(whole.levels[node])[whole.codes[node]]
        for node in own.codes
    }
    recoded = Variables(count=whole.count, codes=codes, levels=own.levels, numbers={})
    cells = recoded.cells(list(codes))
    lacking = np.min(list(codes.values()), axis=0) < 0
    return np.where(lacking, -1, cells)


def _cells(fit: Fit, by: Sequence[Node], linked: list[Node], reference: Flags) -> _Cells:
    """Predict one fit's mean in each cell of those `linked` factors that it has."""
    variables = fit.variables
    levels = {node: variables.levels[node] for node in linked if _has(fit, node)}
    if not fit.rows.any():
        return _boundary_cells(fit, _grid(levels, means={}))
    grid = _grid(
        levels=levels,
        means={node: values[reference].mean() for node, values in variables.numbers.items()},
    )

    # The intercept and the terms with a linked factor come from the grid. The others are held.
    varying = []
    held = []
    for block in fit.blocks:
        on_grid = not block.term or any(node in grid.codes for node in block.term)
        if on_grid and not block.random:
            varying.append(block)
        else:
            held.append(block)
    matrix = model_matrix(varying, grid, width=len(fit.aliased))
    level, common = _held_at_means(fit, held, reference)

    limit = _boundary_values(fit, grid)
    known = _estimable(fit, varying, grid, matrix) & np.isnan(limit)
    matrix, filled = _fill(
        matrix,
        known=known,
        wanted=np.isnan(limit),
        owner=grid.cells([node for node in by if node in grid.codes]),
        others=[codes for node, codes in grid.codes.items() if node not in by],
    )
    mean, slope = _on_response_scale(fit, matrix @ fit.coefficients[: len(common)] + level)
    return _Cells(
        grid=grid,
        mean=np.where(known | filled, mean, limit),
        slope=np.where(known | filled, slope, 0),
        matrix=matrix,
        common=common,
        filled=int(filled.sum()),
    )


def _boundary_cells(fit: Fit, grid: Variables) -> _Cells:
    """Predict a presence that is certain either way. It is 1 outside the cells of zeros."""
    return _Cells(
        grid=grid,
        mean=np.nan_to_num(_boundary_values(fit, grid), nan=1.0),
        slope=np.zeros(grid.count),
        matrix=sparse.csr_array((grid.count, 0)),
        common=np.zeros(0),
        filled=0,
    )


def _held_at_means(fit: Fit, blocks: list[Block], reference: Flags) -> tuple[float, Array]:
    """Average the offset and these terms over the reference records.

    Returns their sum on the scale of the link, and its gradient against the fixed effects.
    """
    level = float(fit.offset[reference].mean())
    gradient = np.zeros(len(fit.aliased))
    for block in blocks:
        level += float(fit.effect(block)[reference].mean())
        if not block.random:
            column, value = block.encode(fit.variables.take(reference))
            totals = np.bincount(np.maximum(column, 0), weights=value, minlength=len(block.keys))
            gradient[block.columns] = totals[: len(block.keys)] / column.size
    return level, gradient


def _boundary_values(fit: Fit, grid: Variables) -> Array:
    """Give the 0 or 1 of each cell that was set aside as a boundary, and NaN for the others."""
    values = np.full(grid.count, np.nan)
    for term, cells, value in reversed(fit.boundaries):
        if set(term) <= grid.codes.keys():
            values[np.isin(grid.cells(list(term)), cells)] = value
    return values


def _grid(levels: dict[Node, pd.Index], means: dict[Node, float]) -> Variables:
    """Make a row for every combination of these factors, with the covariates at their means."""
    shape = [len(own) for own in levels.values()]
    count = math.prod(shape)
    if count > MOST_CELLS:
        fault = "the factors that interact with year have too many cells"
        raise FormulaError(fault, "Make one random")
    return Variables(
        count=count,
        codes=dict(zip(levels, np.indices(shape).reshape(len(shape), -1), strict=True)),
        levels=levels,
        numbers={node: np.full(count, mean) for node, mean in means.items()},
    )


def _estimable(fit: Fit, blocks: list[Block], grid: Variables, matrix: sparse.csr_array) -> Flags:
    """Flag the cells that had data, and whose prediction no aliased coefficient could change.

    An aliased term that is not among `blocks` counts as having no effect, and is reported.
    """
    known = np.ones(grid.count, dtype=bool)
    own = np.zeros(len(fit.aliased), dtype=bool)
    for block in blocks:
        column, _ = block.encode(grid)
        known &= column != UNSEEN
        own[block.columns] = True
    for vector in fit.null[:, own[fit.aliased]].T:
        known &= np.abs(matrix @ vector) < 1e-6 * np.maximum(np.abs(matrix) @ np.abs(vector), 1)
    return known


def _fill(
    matrix: sparse.csr_array, known: Flags, wanted: Flags, owner: Integers, others: list[Integers]
) -> tuple[sparse.csr_array, Flags]:
    """Give each unknown cell the row that an additive fit to the known cells predicts for it.

    `matrix` is by cell and fixed effect. The additive fit has an effect for each `owner`, which is
    the prediction that a cell belongs to, and for each level of the `others`. Returns the matrix
    with those rows replaced, and flags for them.
    """
    filled = wanted & ~known & np.isin(owner, owner[known])
    if not filled.any():
        return matrix, filled
    rows = np.arange(known.size)
    indicators = [
        sparse.csr_array((np.ones(rows.size), (rows, codes))) for codes in [owner, *others]
    ]
    additive = sparse.hstack(indicators, format="csr")
    seen = additive[known]
    inverse = np.linalg.pinv((seen.T @ seen).toarray(), rcond=1e-10, hermitian=True)
    effects = inverse @ (seen.T @ matrix[known]).toarray()
    effects[np.abs(effects) < 1e-12] = 0
    kept_rows = matrix * ~filled[:, None]
    filled_rows = (additive * filled[:, None]) @ sparse.csr_array(effects)
    return kept_rows + filled_rows, filled


def _on_response_scale(fit: Fit, eta: Array) -> tuple[Array, Array]:
    """Turn a linear predictor into the mean catch rate, and that mean's slope against it."""
    if fit.family.link != "identity":
        return fit.family.mean(eta)
    return transformation(fit.formula.response).mean(eta, fit.dispersion)


def predict_records(fit: Fit, data: pd.DataFrame) -> pd.Series:
    """Predict each record's mean. It is NaN if a value is blank, or a level was not fitted."""
    needed = [c for c in fit.formula.columns if c not in fit.formula.response.columns()]
    rows = data.dropna(subset=needed)
    own = read_variables(fit.formula, rows)
    known = np.ones(len(rows), dtype=bool)
    for node, levels in fit.variables.levels.items():
        own.codes[node] = levels.get_indexer(own.levels[node])[own.codes[node]]
        own.levels[node] = levels
        known &= own.codes[node] >= 0
    eta = sum((numbers(node, rows) for node in fit.formula.offsets), np.zeros(len(rows)))
    for block in fit.blocks:
        column, value = block.encode(own)
        if not block.random:
            known &= column != UNSEEN
        eta += value * np.append(fit.coefficients[block.columns], [0, 0])[column]
    mean, _ = _on_response_scale(fit, eta)
    return pd.Series(mean, index=rows.index).where(known).reindex(data.index)
