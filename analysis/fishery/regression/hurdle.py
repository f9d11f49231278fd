"""Fits a hurdle model's two parts so that they allow for effort once between them.

More effort makes a catch more likely, and makes it larger. An offset says that the mean catch,
which is the product of the two, is proportional to effort. If presence depends on that effort too,
the amount must therefore have only what presence leaves:

    amount = exp(terms + offset) * p(standard effort) / p(effort)

Here p is the fitted chance of a catch. The Poisson-link model of Thorson (2018, Canadian Journal of
Fisheries and Aquatic Sciences 75: 1369-1382) divides effort between its parts in the same way.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import listing
from analysis.fishery.regression.design import model_matrix
from analysis.fishery.regression.effort import proportional_effort
from analysis.fishery.regression.families import FAMILIES, Family
from analysis.fishery.regression.fit import Fit, fit, response_to_offset
from analysis.fishery.regression.formula import Formula
from analysis.fishery.regression.response import transformation
from analysis.fishery.regression.syntax import FormulaError, Node
from analysis.fishery.regression.variables import numbers


class Hurdle(NamedTuple):
    """A hurdle model's parts. `presence` is None if every record has a catch.

    `positive` has the records that `amount` was given. If the parts share any columns of effort,
    those are `shared`, and `coupling` has the slope of each of the amount's fixed effects against
    each of those of presence.
    """

    presence: Fit | None
    amount: Fit
    positive: pd.DataFrame
    shared: tuple[str, ...] = ()
    coupling: Matrix | None = None


def fit_hurdle(
    terms: Formula, presence_terms: Formula, family: Family, data: pd.DataFrame
) -> Hurdle:
    """Fit presence to all of `data`, and the amount to its positive rows. Raises `FormulaError`."""
    caught = _caught(terms, data)
    if caught.all():
        return Hurdle(presence=None, amount=fit(terms, family, data), positive=data)
    shared = _shared_effort(terms, presence_terms)
    positive = data[caught]
    presence = fit(presence_terms, FAMILIES["binomial"], data, response=caught.astype(float))
    if not shared or not presence.rows.any():
        return Hurdle(presence=presence, amount=fit(terms, family, positive), positive=positive)

    # 1. Find how far each record's effort moves the log of its chance, in the amount's own scale.
    # In a cell where every record has a catch, it does not.
    scale = _per_log(terms, family, shared)
    standard = _at_standard_effort(presence, shared)
    log_chance, gradient = _log_chance(presence)
    standard_log_chance, standard_gradient = _log_chance(standard)
    correction = np.zeros(len(data))
    correction[presence.rows] = scale * (standard_log_chance - log_chance)

    # 2. Fit the amount with that in its offset, and take it out again for predictions.
    amount = fit(terms, family, positive, extra_offset=correction[caught])
    fitted = np.flatnonzero(caught)[amount.rows]
    amount = replace(amount, offset=amount.offset - correction[fitted])

    # 3. An error in presence moves the correction, and so the amount.
    in_presence = sparse.eye_array(len(data), format="csr")[fitted][:, presence.rows]
    slopes = in_presence @ (scale * (standard_gradient - gradient))
    return Hurdle(
        presence=standard,
        amount=amount,
        positive=positive,
        shared=shared,
        coupling=response_to_offset(amount, slopes),
    )


def _caught(terms: Formula, data: pd.DataFrame) -> np.ndarray:
    """Flag the records with a catch, and refuse a response that no hurdle model can have."""
    response = Node("column", next(terms.response.columns()))
    values = numbers(response, data)
    if (values < 0).any():
        raise FormulaError(f"{response} is negative", "Correct it", data.index[values < 0][0])
    if not values.any():
        raise FormulaError("nothing was caught in any record", "Check the response")
    return values > 0


def _shared_effort(terms: Formula, presence_terms: Formula) -> tuple[str, ...]:
    """List the columns that the amount is proportional to, and that presence depends on too."""
    efforts = [name for node in proportional_effort(terms) for name in node.columns()]
    offsets = [name for node in presence_terms.offsets for name in node.columns()]
    if lacking := [name for name in offsets if name not in efforts]:
        fault = f"presence has an offset for {listing(lacking)}, but the amount has none"
        raise FormulaError(fault, "Give both formulas the offset, or make it an ordinary term")
    covariates = [x for term in presence_terms.terms for node in term for x in node.columns()]
    return tuple(name for name in dict.fromkeys(efforts) if name in offsets + covariates)


def _per_log(terms: Formula, family: Family, shared: tuple[str, ...]) -> float:
    """Give what the amount's linear predictor gains when the log of its mean gains 1."""
    if family.link == "log":
        return 1.0
    base = transformation(terms.response).log_of_base
    if base is None:
        fault = f"both parts allow for {listing(shared)}, which would count it twice"
        raise FormulaError(fault, "Fit the log of the catch, or take that out of presence")
    return 1 / base


def _at_standard_effort(presence: Fit, shared: tuple[str, ...]) -> Fit:
    """Copy a presence fit, with every record's effort at the mean of them all."""
    variables = presence.variables
    for node in variables.levels:
        if set(node.columns()) & set(shared):
            fault = f"presence has {node} as a factor, but the amount takes it as effort"
            raise FormulaError(fault, "Make it a number in both, as in log(hours)")
    held = {
        node: np.full(variables.count, values.mean())
        for node, values in variables.numbers.items()
        if set(node.columns()) & set(shared)
    }
    standard = replace(
        presence,
        variables=replace(variables, numbers=variables.numbers | held),
        offset=np.full(variables.count, presence.offset.mean()),
    )
    return replace(standard, eta=standard.offset + sum(map(standard.effect, standard.blocks)))


def _log_chance(presence: Fit) -> tuple[Array, sparse.csr_array]:
    """Give the log of each record's chance of a catch, and its slope against each fixed effect."""
    chance, _ = presence.family.mean(presence.eta)
    fixed = [block for block in presence.blocks if not block.random]
    matrix = model_matrix(fixed, presence.variables, width=len(presence.aliased))
    return np.log(chance), sparse.diags_array(1 - chance) @ matrix
