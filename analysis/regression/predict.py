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

from analysis.arrays import Array, Flags, Integers, Matrix
from analysis.regression.design import UNSEEN, Block, factors, model_matrix
from analysis.regression.fit import Fit
from analysis.regression.formula import YEAR
from analysis.regression.response import transformation
from analysis.regression.syntax import FormulaError, Node
from analysis.regression.variables import Variables, factor, numbers, read_variables

MOST_CELLS = 500_000


@dataclass(frozen=True)
class Prediction:
    """`estimate` is indexed by the cells, and is NaN for one that the data cannot estimate.

    `log_root` times its transpose is the covariance of its logs. `filled` counts the empty cells
    of an interaction that were filled in from the main effects.
    """

    estimate: pd.Series
    log_root: Matrix
    filled: int = 0

    def plus(self, constant: float) -> "Prediction":
        scale = (self.estimate / (self.estimate + constant)).fillna(1).to_numpy()
        return Prediction(self.estimate + constant, self.log_root * scale[:, None], self.filled)

    def log_se(self, against: Flags) -> Array:
        """Of each cell's ratio to the geometric mean of the cells flagged; NaN where it is zero."""
        centre = self.log_root[against].mean(axis=0) if against.any() else 0
        return np.where(self.estimate > 0, np.linalg.norm(self.log_root - centre, axis=1), np.nan)


class _Cells(NamedTuple):
    """One fit's mean in each cell of a grid. Its gradient is `slope` times `matrix` + `common`."""

    grid: Variables
    mean: Array
    slope: Array
    matrix: sparse.csr_array
    common: Array
    filled: int


def predict(
    parts: Sequence[tuple[Fit, Flags]], by: Sequence[Node], data: pd.DataFrame
) -> Prediction:
    """The product of independent fits, cell by cell, then averaged with the shares in `data`.

    Each comes with flags for those of its fitted records whose fishing is taken as standard.
    """
    for node in by:
        for fit, _ in parts if node == YEAR else parts[-1:]:
            if not _has(fit, node):
                fault = f"{node} is not a fixed factor in the formula"
                raise FormulaError(fault, f"Add the term {node}")
    linked = list(by)
    for node in linked:
        for fit, _ in parts:
            for term in (term for term in fit.formula.terms if node in term):
                linked += [other for other in factors(term, fit.variables) if other not in linked]
    coded = {node: factor(node, data) for node in linked}
    whole = _grid({node: levels for node, (_, levels) in coded.items()}, {})
    weights = np.ones(whole.count)
    for node in linked[len(by) :]:
        weights *= np.bincount(coded[node][0])[whole.codes[node]]

    cells = [_cells(fit, by, linked, reference) for fit, reference in parts]
    places = [_places(whole, own.grid) for own in cells]
    means = np.array([np.append(c.mean, np.nan)[at] for c, at in zip(cells, places, strict=True)])
    mean = np.where((means == 0).any(axis=0), 0, means.prod(axis=0))
    # Beside a boundary cell an empty one has nothing to be filled from, and so is left out.
    weights, owner, roots = np.where(np.isnan(mean), 0, weights), whole.cells(list(by)), []
    total = np.bincount(owner, weights * np.nan_to_num(mean))
    with np.errstate(all="ignore"):
        for i, (own, at) in enumerate(zip(cells, places, strict=True)):
            share = (
                weights * own.slope[at] * np.delete(means, i, axis=0).prod(axis=0) / total[owner]
            )
            share = np.nan_to_num(share, posinf=0, neginf=0) * (at >= 0)
            shape = (total.size, own.grid.count)
            slopes = sparse.csr_array((share, (owner, np.maximum(at, 0))), shape)
            gradient = (slopes @ own.matrix).toarray() + np.outer(slopes.sum(axis=1), own.common)
            roots.append(gradient @ parts[i][0].root)
        estimate = total / np.bincount(owner, weights)
    index = pd.MultiIndex.from_product([whole.levels[n] for n in by], names=[str(n) for n in by])
    return Prediction(pd.Series(estimate, index), np.hstack(roots), sum(c.filled for c in cells))


def _has(fit: Fit, node: Node) -> bool:
    return node in fit.variables.levels and any(node in term for term in fit.formula.terms)


def _places(whole: Variables, own: Variables) -> Integers:
    """Each cell of the whole grid as one of a fit's own, or -1 if that fit lacks a level of it."""
    codes = {n: own.levels[n].get_indexer(whole.levels[n])[whole.codes[n]] for n in own.codes}
    cells = Variables(whole.count, codes, own.levels, {}).cells(list(codes))
    return np.where(np.min(list(codes.values()), axis=0) < 0, -1, cells)


def _cells(fit: Fit, by: Sequence[Node], linked: list[Node], reference: Flags) -> _Cells:
    fixed, variables = [block for block in fit.blocks if not block.random], fit.variables
    grid = _grid(
        {node: variables.levels[node] for node in linked if _has(fit, node)},
        {node: values[reference].mean() for node, values in variables.numbers.items()},
    )
    varying = [block for block in fixed if not block.term or set(block.term) & grid.codes.keys()]
    matrix = model_matrix(varying, grid, len(fit.aliased))
    level, common = float(fit.offset[reference].mean()), np.zeros(len(fit.aliased))
    for block in fit.blocks:
        if not any(block is other for other in varying):
            level += float(fit.effect(block)[reference].mean())
            if not block.random:
                column, value = block.encode(fit.variables.take(reference))
                totals = np.bincount(np.maximum(column, 0), value, len(block.keys))
                common[block.columns] = totals[: len(block.keys)] / column.size

    limit = np.full(grid.count, np.nan)
    for term, cells, value in reversed(fit.boundaries):
        if set(term) <= grid.codes.keys():
            limit[np.isin(grid.cells(list(term)), cells)] = value
    known = _estimable(fit, varying, grid, matrix) & np.isnan(limit)
    owner, others = (
        grid.cells([n for n in by if n in grid.codes]),
        [n for n in grid.codes if n not in by],
    )
    matrix, filled = _fill(matrix, known, np.isnan(limit), owner, [grid.codes[n] for n in others])
    mean, slope = _on_response_scale(fit, matrix @ fit.coefficients[: len(common)] + level)
    mean, slope = np.where(known | filled, mean, limit), np.where(known | filled, slope, 0)
    return _Cells(grid, mean, slope, matrix, common, int(filled.sum()))


def _grid(levels: dict[Node, pd.Index], means: dict[Node, float]) -> Variables:
    """Every combination of these factors, with the covariates at their means."""
    shape = [len(own) for own in levels.values()]
    if (count := math.prod(shape)) > MOST_CELLS:
        fault = "the factors that interact with year have too many cells"
        raise FormulaError(fault, "Make one random")
    codes = dict(zip(levels, np.indices(shape).reshape(len(shape), -1), strict=True))
    return Variables(count, codes, levels, {n: np.full(count, v) for n, v in means.items()})


def _estimable(fit: Fit, blocks: list[Block], grid: Variables, matrix: sparse.csr_array) -> Flags:
    """An aliased term that is not among `blocks` counts as having no effect, and is reported."""
    known, own = np.ones(grid.count, dtype=bool), np.zeros(len(fit.aliased), dtype=bool)
    for block in blocks:
        known &= block.encode(grid)[0] != UNSEEN
        own[block.columns] = True
    for vector in fit.null[:, own[fit.aliased]].T:
        known &= np.abs(matrix @ vector) < 1e-6 * np.maximum(np.abs(matrix) @ np.abs(vector), 1)
    return known


def _fill(
    matrix: sparse.csr_array, known: Flags, wanted: Flags, owner: Integers, others: list[Integers]
) -> tuple[sparse.csr_array, Flags]:
    """Give each unknown cell the value that an additive fit to the known cells predicts for it."""
    filled = wanted & ~known & np.isin(owner, owner[known])
    if not filled.any():
        return matrix, filled
    rows = np.arange(known.size)
    additive = sparse.hstack(
        [sparse.csr_array((np.ones(rows.size), (rows, c))) for c in [owner, *others]], "csr"
    )
    seen = additive[known]
    effects = (
        np.linalg.pinv((seen.T @ seen).toarray(), 1e-10, True) @ (seen.T @ matrix[known]).toarray()
    )
    effects[np.abs(effects) < 1e-12] = 0
    return matrix * ~filled[:, None] + (additive * filled[:, None]) @ sparse.csr_array(
        effects
    ), filled


def _on_response_scale(fit: Fit, eta: Array) -> tuple[Array, Array]:
    """The mean and its slope."""
    if fit.family.link != "identity":
        return fit.family.mean(eta)
    return transformation(fit.formula.response).mean(eta, fit.dispersion)


def predict_records(fit: Fit, data: pd.DataFrame) -> pd.Series:
    """The mean of each record; NaN if it lacks a value, or has a level that was not fitted."""
    needed = [c for c in fit.formula.columns if c not in fit.formula.response.columns()]
    rows = data.dropna(subset=needed)
    own, known = read_variables(fit.formula, rows), np.ones(len(rows), dtype=bool)
    for node, levels in fit.variables.levels.items():
        own.codes[node] = levels.get_indexer(own.levels[node])[own.codes[node]]
        own.levels[node], known = levels, known & (own.codes[node] >= 0)
    eta = sum((numbers(node, rows) for node in fit.formula.offsets), np.zeros(len(rows)))
    for block in fit.blocks:
        column, value = block.encode(own)
        known &= block.random | (column != UNSEEN)
        eta += value * np.append(fit.coefficients[block.columns], [0, 0])[column]
    return pd.Series(_on_response_scale(fit, eta)[0], rows.index).where(known).reindex(data.index)
