"""The sparse model matrix, with treatment contrasts, and which of its columns are aliased."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import solve_triangular

from analysis.arrays import Array, Flags, Integers, Matrix
from analysis.regression.formula import Formula, Term
from analysis.regression.syntax import FormulaError, Node
from analysis.regression.variables import Variables

MOST_COLUMNS = 6000
"""Not counting the largest random factor, whose levels cost almost nothing."""
_ALIASED = 1e-10
_BASELINE, UNSEEN = -1, -2


@dataclass(frozen=True)
class Block:
    """A term's columns: one for each of the `keys`, the cells that hold data and are no
    baseline."""

    term: Term
    random: bool
    baselines: dict[Node, int]
    keys: pd.Index
    start: int

    @property
    def columns(self) -> slice:
        return slice(self.start, self.start + len(self.keys))

    def encode(self, variables: Variables) -> tuple[Integers, Array]:
        """Each row's column within the block, which is negative if it has none, and its value."""
        column = self.keys.get_indexer(variables.cells(factors(self.term, variables)))
        column[column < 0] = UNSEEN
        column[_at_baseline(self.baselines, variables)] = _BASELINE
        value = (column >= 0).astype(float)
        for node in self.term:
            if node in variables.numbers:
                value *= variables.numbers[node]
        return column, value


def factors(term: Term, variables: Variables) -> list[Node]:
    return [node for node in term if node in variables.levels]


def _at_baseline(baselines: dict[Node, int], variables: Variables) -> Flags:
    found = np.zeros(variables.count, dtype=bool)
    for node, code in baselines.items():
        found |= variables.codes[node] == code
    return found


def lay_out(formula: Formula, variables: Variables) -> list[Block]:
    """The fixed terms, then the random ones from the smallest to the largest.

    As in R, a factor drops its first level in a term whose other variables are a term too.
    """
    present, found = set(map(frozenset, formula.terms)), []
    for random, terms in ((False, formula.terms), (True, formula.random)):
        for term in terms:
            own = factors(term, variables)
            contrasted = [n for n in own if not random and frozenset(term) - {n} in present]
            baselines = {node: int(variables.codes[node].min()) for node in contrasted}
            keys = np.sort(pd.unique(variables.cells(own)[~_at_baseline(baselines, variables)]))
            found.append((term, random, baselines, pd.Index(keys)))
    found.sort(key=lambda item: item[1] * len(item[3]))
    starts = np.cumsum([0, *(len(item[3]) for item in found)])
    if starts[-1 - bool(formula.random)] > MOST_COLUMNS:
        fault = f"the model has over {MOST_COLUMNS:,} coefficients"
        raise FormulaError(fault, "Make its largest factor random, as (1 | grid), or simplify it")
    return [Block(*item, int(start)) for item, start in zip(found, starts, strict=False)]


def model_matrix(blocks: Sequence[Block], variables: Variables, width: int) -> sparse.csr_array:
    shape = (variables.count, len(blocks))
    columns, values = np.empty(shape, dtype=np.int32), np.empty(shape)
    for place, block in enumerate(blocks):
        column, values[:, place] = block.encode(variables)
        columns[:, place] = np.minimum(block.start + np.maximum(column, 0), width - 1)
    offsets = np.arange(
        0, values.size + 1, len(blocks), dtype=np.int32 if values.size < 2**31 else np.int64
    )
    matrix = sparse.csr_array((values.ravel(), columns.ravel(), offsets), (shape[0], width))
    matrix.eliminate_zeros()
    return matrix


def find_aliased(products: Matrix) -> tuple[Flags, Matrix]:
    """The columns that earlier ones explain, given X'X, and a null vector of X for each."""
    scale = np.sqrt(np.diag(products))
    scale[scale == 0] = 1
    scaled, count = products / np.outer(scale, scale), len(products)
    factor, aliased = np.zeros((count, count)), np.zeros(count, dtype=bool)
    for j in range(count):
        remainder = scaled[j:, j] - factor[j:, :j] @ factor[j, :j]
        aliased[j] = remainder[0] < _ALIASED
        if not aliased[j]:
            factor[j:, j] = remainder / np.sqrt(remainder[0])
    null = np.zeros((count, aliased.sum()))
    null[aliased] = np.eye(aliased.sum())
    kept = factor[:, ~aliased]
    null[~aliased] = -solve_triangular(kept[~aliased].T, kept[aliased].T)
    return aliased, null / scale[:, None] * scale[aliased]
