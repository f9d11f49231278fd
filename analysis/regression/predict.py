"""Marginal predictions: what a standard unit of fishing would catch in each year, month or region.

A factor that interacts with the ones predicted by is averaged on the scale of the response, with
the same weights in every year: its shares of all the records. Every other term is held at its mean
over the reference records.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from analysis.arrays import Array, Flags, Integers, Matrix
from analysis.regression.design import UNSEEN, Block, factors, model_matrix
from analysis.regression.fit import Fit
from analysis.regression.syntax import FormulaError, Node
from analysis.regression.variables import Variables, numbers, read_variables

MOST_CELLS = 500_000
_LOG_BASES = {"log": 1.0, "log1p": 1.0, "log10": math.log(10), "log2": math.log(2)}


@dataclass(frozen=True)
class Prediction:
    """`estimate` is indexed by the cells, and is NaN for one that the data cannot estimate.

    `log_root` times its transpose is the covariance of its logs. `filled` counts the empty cells
    of an interaction that were filled in from the main effects.
    """

    estimate: pd.Series
    log_root: Matrix
    filled: int = 0

    def times(self, other: "Prediction") -> "Prediction":
        """The product with an independent prediction. It is zero wherever this one is."""
        place = other.estimate.index.get_indexer(self.estimate.index)
        factor = np.append(other.estimate, np.nan)[place]
        root = np.hstack([self.log_root, np.pad(other.log_root, [(0, 1), (0, 0)])[place]])
        estimate = (self.estimate * factor).where(self.estimate != 0, 0.0)
        return Prediction(estimate, root, self.filled + other.filled)

    def log_se(self, against: Flags) -> Array:
        """Of each cell's ratio to the geometric mean of the cells flagged; NaN where it is zero."""
        centre = self.log_root[against].mean(axis=0) if against.any() else 0
        return np.where(self.estimate > 0, np.linalg.norm(self.log_root - centre, axis=1), np.nan)


def predict(fit: Fit, by: Sequence[Node], reference: Flags) -> Prediction:
    """`reference` flags, among the fitted records, those whose fishing is taken as standard."""
    fixed = [block for block in fit.blocks if not block.random]
    grid, weights = _grid(fit, fixed, by, reference)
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
    owner, others = grid.cells(list(by)), [node for node in grid.codes if node not in by]
    matrix, filled = _fill(matrix, known, np.isnan(limit), owner, [grid.codes[n] for n in others])
    mean, slope = _on_response_scale(fit, matrix @ fit.coefficients[: len(common)] + level)
    mean, slope = np.where(known | filled, mean, limit), np.where(known | filled, slope, 0)

    # Beside a boundary cell an empty one has nothing to be filled from, and so is left out.
    weights = np.where(np.isnan(mean), 0, weights)
    average = sparse.csr_array((weights, (owner, np.arange(grid.count))))
    with np.errstate(all="ignore"):
        total = average @ np.nan_to_num(mean)
        gradient = ((average * slope) @ matrix).toarray() + np.outer(average @ slope, common)
        log_root = np.nan_to_num(gradient / total[:, None], posinf=0, neginf=0) @ fit.root
        estimate = total / average.sum(axis=1)
    index = pd.MultiIndex.from_product([grid.levels[n] for n in by], names=[str(n) for n in by])
    return Prediction(pd.Series(estimate, index), log_root, int(filled.sum()))


def _grid(
    fit: Fit, fixed: list[Block], by: Sequence[Node], reference: Flags
) -> tuple[Variables, Array]:
    """Every combination of the factors that are linked to `by`, and the weight of each."""
    variables, linked = fit.variables, list(by)
    for node in by:
        if not any(node in block.term for block in fixed) or node not in variables.levels:
            raise FormulaError(
                f"{node} is not a fixed factor in the formula", f"Add the term {node}"
            )
    for node in linked:
        for block in fixed:
            if node in block.term:
                linked += [other for other in factors(block.term, variables) if other not in linked]
    shape = [len(variables.levels[node]) for node in linked]
    if math.prod(shape) > MOST_CELLS:
        raise FormulaError(
            "the factors that interact with year have too many cells", "Make one random"
        )
    codes = dict(zip(linked, np.indices(shape).reshape(len(shape), -1), strict=True))
    weights = np.ones(math.prod(shape))
    for node in linked[len(by) :]:
        weights *= fit.shares[node][codes[node]]
    means = {n: np.full(weights.size, v[reference].mean()) for n, v in variables.numbers.items()}
    return Variables(weights.size, codes, variables.levels, means), weights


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
    """The mean and its slope. A logged response is turned back into a lognormal mean."""
    base = _LOG_BASES.get(fit.formula.response.kind) if fit.family.link == "identity" else None
    if base is None:
        return fit.family.mean(eta)
    mean = np.exp(base * eta + base**2 * fit.dispersion / 2)
    return mean, base * mean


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
