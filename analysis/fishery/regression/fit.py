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
from scipy.sparse.linalg import splu

from analysis.core.arrays import Array, Flags, Integers, Matrix
from analysis.fishery.regression.design import Block, factors, find_aliased, lay_out, model_matrix
from analysis.fishery.regression.families import Family, best_theta
from analysis.fishery.regression.formula import Formula, Term
from analysis.fishery.regression.reml import Equations, Solution, cross_products
from analysis.fishery.regression.response import transformation
from analysis.fishery.regression.syntax import FormulaError, Node
from analysis.fishery.regression.variables import Variables, numbers, read_variables

MOST_ITERATIONS = 60
_LONGEST_STEP = 3


class Boundary(NamedTuple):
    """The cells of a term in which every response is `value`, so that the effect is infinite."""

    term: Term
    cells: Integers
    value: float


class Estimates(NamedTuple):
    """Where the iteration stopped.

    `eta` is each record's linear predictor. `log_ratios` has, for each random factor, the log of
    its standard deviation over the residual one.
    """

    solution: Solution
    eta: Array
    log_ratios: Array
    theta: float
    converged: bool


@dataclass(frozen=True)
class Fit:
    """One formula and family, fitted to a table of records.

    `rows` flags the records that were fitted, which are all but those in a boundary cell.
    `variables`, `response`, `offset` and the linear predictor `eta` cover those records.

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
        """Give a term's contribution to each fitted record's linear predictor."""
        column, value = block.encode(self.variables)
        # The two negative columns, for a baseline and an unseen cell, pick the appended zeros.
        return value * np.append(self.coefficients[block.columns], [0, 0])[column]

    @property
    def residuals(self) -> Array:
        """The fitted records' deviance residuals, divided by the root of the dispersion."""
        mean, _ = self.family.mean(self.eta)
        unscaled = self.family.deviance_residuals(self.response, mean, self.theta)
        return unscaled / self.dispersion**0.5


def fit(
    formula: Formula,
    family: Family,
    data: pd.DataFrame,
    response: Array | None = None,
    extra_offset: Array | None = None,
) -> Fit:
    """Fit a model to `data`, which must have no blanks in the formula's columns.

    A `response`, if given, takes the place of the formula's own, and may leave nothing to
    estimate. An `extra_offset` is added to the formula's offsets. Raises `FormulaError`.
    """
    # 1. Read the variables, and set aside the cells whose effect would be infinite.
    y = numbers(formula.response, data) if response is None else response
    _check_response(formula.response, family, y, data.index)
    offset = sum((numbers(node, data) for node in formula.offsets), np.zeros(y.size))
    if extra_offset is not None:
        offset = offset + extra_offset
    variables = read_variables(formula, data)
    rows, boundaries = _off_boundaries(formula, family, variables, y)
    if not rows.any() and response is not None:
        return _boundaries_alone(formula, family, variables, boundaries)
    if not rows.any():
        raise FormulaError("the response does not vary within any cell", "Simplify the formula")
    if not rows.all():
        variables = variables.take(rows)
        y = y[rows]
        offset = offset[rows]

    # 2. Build the model matrix, and drop the fixed columns that earlier ones explain.
    blocks = lay_out(formula, variables)
    random_blocks = [block for block in blocks if block.random]
    levels = [len(block.keys) for block in random_blocks]
    width = blocks[-1].columns.stop
    fixed = width - sum(levels)
    matrix = model_matrix(blocks, variables, width)
    products = cross_products(matrix, weights=np.ones(y.size))
    aliased, null = find_aliased(products[:fixed, :fixed].toarray())
    kept = np.flatnonzero(~np.pad(aliased, (0, sum(levels))))
    rank = int((~aliased).sum())
    if y.size <= rank or any(not 1 < count < y.size for count in levels):
        fault = f"{y.size} records cannot support {rank} coefficients and these random effects"
        raise FormulaError(fault, "Simplify it; a random factor needs several groups of records")
    if aliased.any():
        matrix = matrix[:, kept]
        products = products[kept][:, kept]

    # 3. Estimate, and put the aliased columns back as zeros.
    found = _iterate(matrix, products, y=y, offset=offset, family=family, levels=levels)
    dispersion = found.solution.squares / (y.size - rank) if family.scaled else 1.0
    coefficients = np.zeros(width)
    coefficients[kept] = found.solution.coefficients
    root = np.zeros((fixed, len(found.solution.factor)))
    root[~aliased] = math.sqrt(dispersion) * found.solution.covariance_root(rank)
    sds = math.sqrt(dispersion) * np.exp(found.log_ratios)
    return Fit(
        formula=formula,
        family=family,
        rows=rows,
        variables=variables,
        response=y,
        offset=offset,
        boundaries=boundaries,
        blocks=blocks,
        aliased=aliased,
        null=null,
        coefficients=coefficients,
        root=root,
        eta=found.eta,
        dispersion=dispersion,
        theta=found.theta,
        random_sd={block.term: float(sd) for block, sd in zip(random_blocks, sds, strict=True)},
        converged=found.converged,
    )


def response_to_offset(model: Fit, slopes: sparse.csr_array) -> Matrix:
    """Give the slope of each fixed effect against some quantities that the offset depends on.

    `slopes`, D, is the offset's slope by fitted record and quantity. From the mixed model
    equations, the coefficients move by -(X'WX + P)^-1 X'WD.
    """
    fixed = len(model.aliased)
    width = len(model.coefficients)
    kept = np.flatnonzero(~np.pad(model.aliased, (0, width - fixed)))
    matrix = model_matrix(model.blocks, model.variables, width)[:, kept]
    mean, slope = model.family.mean(model.eta)
    weights = slope**2 / model.family.variance(mean, model.theta)
    penalties = np.zeros(width)
    for block in model.blocks:
        if block.random:
            penalties[block.columns] = model.dispersion / model.random_sd[block.term] ** 2
    left = cross_products(matrix, weights) + sparse.diags_array(penalties[kept])
    right = matrix.T @ (sparse.diags_array(weights) @ slopes)
    moves = np.zeros((width, slopes.shape[1]))
    moves[kept] = -splu(left.tocsc()).solve(right.toarray())
    return moves[:fixed]


def _boundaries_alone(
    formula: Formula, family: Family, variables: Variables, boundaries: list[Boundary]
) -> Fit:
    """Make the fit of records that are all in boundary cells, which has no coefficients."""
    rows = np.zeros(variables.count, dtype=bool)
    return Fit(
        formula=formula,
        family=family,
        rows=rows,
        variables=variables.take(rows),
        response=np.zeros(0),
        offset=np.zeros(0),
        boundaries=boundaries,
        blocks=[],
        aliased=np.zeros(0, dtype=bool),
        null=np.zeros((0, 0)),
        coefficients=np.zeros(0),
        root=np.zeros((0, 0)),
        eta=np.zeros(0),
        dispersion=1.0,
        theta=math.inf,
        random_sd={},
        converged=True,
    )


def _iterate(
    matrix: sparse.csr_array,
    products: sparse.csr_array,
    *,
    y: Array,
    offset: Array,
    family: Family,
    levels: list[int],
) -> Estimates:
    """Fit weighted linear mixed models to the working response until the predictor settles.

    This is the iteration of Breslow and Clayton (1993). `matrix` is X, of shape (records, columns),
    and `products` is X'X. `y` and `offset` are by record, and `levels` counts the columns of each
    random factor. A Gaussian model needs one pass.
    """
    linear = family.link == "identity"
    freedom = y.size - matrix.shape[1] + sum(levels)
    tolerance = 1e-4 if levels else 1e-7
    eta = family.start(y)
    log_ratios = np.zeros(len(levels))
    theta = math.inf
    for iteration in range(MOST_ITERATIONS):
        # 1. Linearise: w = slope^2 / variance, and z = eta - offset + (y - mean) / slope.
        mean, slope = family.mean(eta)
        if family.has_theta and iteration > 0:
            theta = best_theta(y, mean)
        weights = slope**2 / family.variance(mean, theta)
        working = eta - offset + (y - mean) / slope
        level = np.average(working, weights=weights)  # taken out to keep the sums of squares exact
        working -= level

        # 2. Fit z by REML, and give the level back to the intercept.
        if not linear:
            products = cross_products(matrix, weights)
        equations = Equations(
            products=products,
            right=matrix.T @ (weights * working),
            squares=float(weights @ working**2),
            levels=levels,
        )
        log_ratios = equations.best_ratios(log_ratios, freedom=freedom if family.scaled else None)
        solution = equations.solve(log_ratios)
        solution.coefficients[0] += level

        # 3. Move the linear predictor, by a limited amount after the first pass.
        step = matrix @ solution.coefficients + offset - eta
        largest = float(np.abs(step).max())
        if iteration > 0 and largest > _LONGEST_STEP:
            step = step * (_LONGEST_STEP / largest)
        eta = eta + step
        converged = linear or (iteration > 0 and largest < tolerance)
        if converged:
            break
    return Estimates(
        solution=solution, eta=eta, log_ratios=log_ratios, theta=theta, converged=converged
    )


def _check_response(node: Node, family: Family, y: Array, rows: pd.Index) -> None:
    """Refuse a response that the family cannot have, naming its first such row."""
    if family.link == "log":
        impossible = y < 0
    elif family.link == "logit":
        impossible = (y != 0) & (y != 1)
    else:
        impossible = np.isnan(y)
    if impossible.any():
        fault = f"{node} is {y[impossible][0]:g}, which this family cannot have"
        remedy = "Correct it. A code for a missing value must be left blank"
        if family.link == "logit":
            remedy = "Give 0 or 1, or use a hurdle family, which fits presence and amount"
        raise FormulaError(fault, remedy, rows[impossible][0])
    function, constant = transformation(node)
    if (function or constant) and family.link == "log":
        raise FormulaError("this family takes the log itself", "Give the response untransformed")


def _off_boundaries(
    formula: Formula, family: Family, variables: Variables, y: Array
) -> tuple[Flags, list[Boundary]]:
    """Set aside the cells that are all zeros, or for a binomial all ones, until none is left.

    Returns flags for the records that remain, and the cells that were set aside.
    """
    rows = np.ones(y.size, dtype=bool)
    found: list[Boundary] = []
    if family.link == "identity":
        return rows, found
    extremes = (0.0, 1.0) if family.link == "logit" else (0.0,)
    terms = [term for term in formula.terms if list(term) == factors(term, variables)]
    searching = True
    while searching:
        searching = False
        for term in terms:
            cell, keys = pd.factorize(variables.cells(list(term)))
            for value in extremes:
                remaining = np.bincount(cell, weights=rows)
                others = np.bincount(cell, weights=rows & (y != value))
                stuck = (others == 0) & (remaining > 0)
                if stuck.any():
                    found.append(Boundary(term=term, cells=keys[stuck], value=value))
                    rows &= ~stuck[cell]
                    searching = True
    return rows, found
