"""Fits one formula and family: REML if Gaussian, and otherwise iterated weighted REML.

With random effects that iteration is penalised quasi-likelihood (Breslow and Clayton 1993), which
is close to the Laplace approximation when each group has tens of records or more.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from analysis.arrays import Array, Flags, Integers, Matrix
from analysis.regression.design import Block, factors, find_aliased, lay_out, model_matrix
from analysis.regression.families import Family, best_theta
from analysis.regression.formula import Formula, Term
from analysis.regression.reml import Equations, Solution, cross_products
from analysis.regression.response import transformation
from analysis.regression.syntax import FormulaError, Node
from analysis.regression.variables import Variables, numbers, read_variables

MOST_ITERATIONS = 60


class Boundary(NamedTuple):
    """Cells of a term in which every response is `value`, so that their effect is infinite."""

    term: Term
    cells: Integers
    value: float


class Estimates(NamedTuple):
    solution: Solution
    eta: Array
    log_ratios: Array
    theta: float
    converged: bool


@dataclass(frozen=True)
class Fit:
    """`rows` flags the records that were fitted: all but those in a boundary cell. `variables`,
    `response`, `offset` and `eta` cover those.

    `root` times its transpose is the covariance of the fixed effects. `null` has a null vector of
    the model matrix for each `aliased` column. `dispersion` is 1 unless the family estimates it.
    """

    formula: Formula
    family: Family
    rows: Flags
    variables: Variables
    response: Array
    offset: Array
    boundaries: list[Boundary]
    blocks: list[Block]
    aliased: Flags
    null: Matrix
    coefficients: Array
    root: Matrix
    eta: Array
    dispersion: float
    theta: float
    random_sd: dict[Term, float]
    converged: bool

    def effect(self, block: Block) -> Array:
        """A term's contribution to each fitted record's linear predictor."""
        column, value = block.encode(self.variables)
        return value * np.append(self.coefficients[block.columns], [0, 0])[column]

    @property
    def residuals(self) -> Array:
        """Deviance residuals, scaled by the dispersion."""
        mean = self.family.mean(self.eta)[0]
        return (
            self.family.deviance_residuals(self.response, mean, self.theta) / self.dispersion**0.5
        )


def fit(formula: Formula, family: Family, data: pd.DataFrame, response: Array | None = None) -> Fit:
    """`data` has no blanks in the formula's columns. Raises `FormulaError`."""
    y = numbers(formula.response, data) if response is None else response
    _check_response(formula.response, family, y, data.index)
    offset = sum((numbers(node, data) for node in formula.offsets), np.zeros(y.size))
    variables = read_variables(formula, data)
    rows, boundaries = _off_boundaries(formula, family, variables, y)
    if not rows.any():
        raise FormulaError("the response does not vary within any cell", "Simplify the formula")
    if not rows.all():
        variables, y, offset = variables.take(rows), y[rows], offset[rows]

    blocks = lay_out(formula, variables)
    width, levels = blocks[-1].columns.stop, [len(b.keys) for b in blocks if b.random]
    matrix, fixed = model_matrix(blocks, variables, width), width - sum(levels)
    products = cross_products(matrix, np.ones(y.size))
    aliased, null = find_aliased(products[:fixed, :fixed].toarray())
    kept, rank = np.flatnonzero(~np.pad(aliased, (0, sum(levels)))), int((~aliased).sum())
    if y.size <= rank or any(not 1 < count < y.size for count in levels):
        fault = f"{y.size} records cannot support {rank} coefficients and these random effects"
        raise FormulaError(fault, "Simplify it; a random factor needs several groups of records")
    if aliased.any():
        matrix, products = matrix[:, kept], products[kept][:, kept]

    found = _iterate(matrix, products, y, offset, family, levels)
    dispersion = found.solution.squares / (y.size - rank) if family.scaled else 1.0
    coefficients, root = np.zeros(width), np.zeros((fixed, len(found.solution.factor)))
    coefficients[kept] = found.solution.coefficients
    root[~aliased] = math.sqrt(dispersion) * found.solution.covariance_root(rank)
    spreads = math.sqrt(dispersion) * np.exp(found.log_ratios)
    return Fit(
        *(formula, family, rows, variables, y, offset, boundaries, blocks, aliased, null),
        coefficients=coefficients,
        root=root,
        eta=found.eta,
        dispersion=dispersion,
        theta=found.theta,
        random_sd=dict(zip([b.term for b in blocks if b.random], spreads.tolist(), strict=True)),
        converged=found.converged,
    )


def _iterate(
    matrix: sparse.csr_array,
    products: sparse.csr_array,
    y: Array,
    offset: Array,
    family: Family,
    levels: list[int],
) -> Estimates:
    linear, freedom = family.link == "identity", y.size - matrix.shape[1] + sum(levels)
    eta, log_ratios, theta = family.start(y), np.zeros(len(levels)), math.inf
    for iteration in range(MOST_ITERATIONS):
        mean, slope = family.mean(eta)
        if family.has_theta and iteration:
            theta = best_theta(y, mean)
        weights = slope**2 / family.variance(mean, theta)
        working = eta - offset + (y - mean) / slope
        level = np.average(working, weights=weights)  # taken out to keep the sums of squares exact
        working -= level
        products = products if linear else cross_products(matrix, weights)
        equations = Equations(
            products, matrix.T @ (weights * working), float(weights @ working**2), levels
        )
        log_ratios = equations.best_ratios(log_ratios, freedom if family.scaled else None)
        solution = equations.solve(log_ratios)
        solution.coefficients[0] += level
        step = matrix @ solution.coefficients + offset - eta
        largest = float(np.abs(step).max())
        eta = eta + (step * min(1, 3 / largest) if iteration and largest else step)
        if converged := linear or (iteration > 0 and largest < (1e-4 if levels else 1e-7)):
            break
    return Estimates(solution, eta, log_ratios, theta, converged)


def _check_response(node: Node, family: Family, y: Array, rows: pd.Index) -> None:
    impossible = {"identity": y != y, "log": y < 0, "logit": (y != 0) & (y != 1)}[family.link]
    if impossible.any():
        fault = f"{node} is {y[impossible][0]:g}, which this family cannot have"
        remedy = "Correct it. A code for a missing value must be left blank"
        if family.link == "logit":
            remedy = "Give 0 or 1, or use a hurdle family, which fits presence and amount"
        raise FormulaError(fault, remedy, rows[impossible][0])
    if any(transformation(node)) and family.link == "log":
        raise FormulaError("this family takes the log itself", "Give the response untransformed")


def _off_boundaries(
    formula: Formula, family: Family, variables: Variables, y: Array
) -> tuple[Flags, list[Boundary]]:
    """Set aside the cells that are all zeros, or for a binomial all ones, until none is left."""
    rows, found, before = np.ones(y.size, dtype=bool), list[Boundary](), -1
    values = {"identity": (), "log": (0.0,), "logit": (0.0, 1.0)}[family.link]
    terms = [term for term in formula.terms if list(term) == factors(term, variables)]
    while values and len(found) > before:
        before = len(found)
        for term in terms:
            cell, keys = pd.factorize(variables.cells(list(term)))
            for value in values:
                others = np.bincount(cell, rows & (y != value))
                if (stuck := (others == 0) & (np.bincount(cell, rows) > 0)).any():
                    found.append(Boundary(term, keys[stuck], value))
                    rows &= ~stuck[cell]
    return rows, found
