"""The sparse model matrix, with treatment contrasts, and which of its columns are aliased."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import solve_triangular

from analysis.core.arrays import Array, Flags, Integers, Matrix
from analysis.fishery.regression.formula import Formula, Term
from analysis.fishery.regression.syntax import FormulaError, Node
from analysis.fishery.regression.variables import Variables

MOST_COLUMNS = 6000
"""The most columns allowed, apart from the largest random factor's, which cost almost nothing."""
_ALIASED = 1e-10
_BASELINE = -1
UNSEEN = -2
"""The column of a record whose cell had no data when the model was fitted."""


@dataclass(frozen=True)
class Block:
    """The columns of the model matrix that belong to one term.

    `keys` are the term's cells that hold data and are not a baseline, and each has a column,
    counted from `start`. `baselines` has the code of the level that each contrasted factor drops.
    """

    term: Term
    random: bool
    baselines: dict[Node, int]
    keys: pd.Index
    start: int

    @property
    def columns(self) -> slice:
        """Where this block's columns lie in the model matrix."""
        return slice(self.start, self.start + len(self.keys))

    def uses(self, names: Collection[str]) -> bool:
        """Say whether the term is made from any of these columns of the table."""
        return any(name in names for node in self.term for name in node.columns())

    def encode(self, variables: Variables) -> tuple[Integers, Array]:
        """Find each record's column within the block, and its value in that column.

        The column is negative, and the value zero, for a record at a baseline or in a cell that was
        not fitted.
        """
        column = self.keys.get_indexer(variables.cells(factors(self.term, variables)))
        column[column < 0] = UNSEEN
        column[_at_baseline(self.baselines, variables)] = _BASELINE
        value = (column >= 0).astype(float)
        for node in self.term:
            if node in variables.numbers:
                value *= variables.numbers[node]
        return column, value


def factors(term: Term, variables: Variables) -> list[Node]:
    """List the variables of a term that are factors and not numbers."""
    return [node for node in term if node in variables.levels]


def _at_baseline(baselines: dict[Node, int], variables: Variables) -> Flags:
    """Flag the records that are at the dropped level of any of these factors."""
    found = np.zeros(variables.count, dtype=bool)
    for node, code in baselines.items():
        found |= variables.codes[node] == code
    return found


def lay_out(formula: Formula, variables: Variables) -> list[Block]:
    """Give each term its columns: the fixed terms first, then the random ones by rising size.

    As in R, a factor drops its first level in a term whose other variables are a term too.
    """
    present = {frozenset(term) for term in formula.terms}
    fixed = []
    for term in formula.terms:
        baselines = {
            node: int(variables.codes[node].min())
            for node in factors(term, variables)
            if frozenset(term) - {node} in present
        }
        fixed.append(_unplaced_block(term, variables, baselines, random=False))
    random = [_unplaced_block(term, variables, {}, random=True) for term in formula.random]
    random.sort(key=lambda block: len(block.keys))

    if sum(len(block.keys) for block in fixed + random[:-1]) > MOST_COLUMNS:
        fault = f"the model has over {MOST_COLUMNS:,} coefficients"
        raise FormulaError(fault, "Make its largest factor random, as (1 | grid), or simplify it")

    blocks = []
    start = 0
    for block in fixed + random:
        blocks.append(replace(block, start=start))
        start += len(block.keys)
    return blocks


def _unplaced_block(
    term: Term, variables: Variables, baselines: dict[Node, int], *, random: bool
) -> Block:
    """Make a term's block, as if its columns were the first in the matrix."""
    cells = variables.cells(factors(term, variables))
    keys = np.sort(pd.unique(cells[~_at_baseline(baselines, variables)]))
    return Block(term=term, random=random, baselines=baselines, keys=pd.Index(keys), start=0)


def model_matrix(blocks: Sequence[Block], variables: Variables, width: int) -> sparse.csr_array:
    """Build the sparse model matrix X, of shape (records, `width`), from these blocks.

    A record has at most one entry in each block, so every row starts with the same number.
    """
    shape = (variables.count, len(blocks))
    columns = np.empty(shape, dtype=np.int32)
    values = np.empty(shape)
    for place, block in enumerate(blocks):
        column, value = block.encode(variables)
        values[:, place] = value
        # A record with no column here has a value of zero, so any valid column will do for it.
        columns[:, place] = np.minimum(block.start + np.maximum(column, 0), width - 1)
    index_type = np.int32 if values.size < 2**31 else np.int64
    row_starts = np.arange(0, values.size + 1, len(blocks), dtype=index_type)
    matrix = sparse.csr_array(
        (values.ravel(), columns.ravel(), row_starts), shape=(variables.count, width)
    )
    matrix.eliminate_zeros()
    return matrix


def find_aliased(products: Matrix) -> tuple[Flags, Matrix]:
    """Find the columns of X that earlier columns explain, given `products` = X'X.

    Returns a flag for each column, and a matrix of shape (columns, aliased columns) in which each
    column v is a null vector: X v = 0.
    """
    # 1. Scale to a unit diagonal, so that one tolerance suits every column.
    scale = np.sqrt(np.diag(products))
    scale[scale == 0] = 1
    scaled = products / np.outer(scale, scale)

    # 2. Factor as L L' (Cholesky), skipping each column that has nothing left to explain.
    count = len(products)
    factor = np.zeros((count, count))
    aliased = np.zeros(count, dtype=bool)
    for j in range(count):
        remainder = scaled[j:, j] - factor[j:, :j] @ factor[j, :j]
        aliased[j] = remainder[0] < _ALIASED
        if not aliased[j]:
            factor[j:, j] = remainder / np.sqrt(remainder[0])

    # 3. Solve L' v = 0 with a 1 for each aliased column in turn, and undo the scaling.
    null = np.zeros((count, aliased.sum()))
    null[aliased] = np.eye(aliased.sum())
    kept = factor[:, ~aliased]
    null[~aliased] = -solve_triangular(kept[~aliased].T, kept[aliased].T)
    return aliased, null / scale[:, None] * scale[aliased]
