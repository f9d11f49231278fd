"""A catch-rate model of one part or two, and everything about its fit that a user should know."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.formatting import counted, listing, number
from analysis.inputs.findings import suggest
from analysis.regression.design import factors
from analysis.regression.families import FAMILIES, THETA_RANGE
from analysis.regression.fit import Fit, fit
from analysis.regression.formula import YEAR, label, read_formula
from analysis.regression.predict import Prediction, predict
from analysis.regression.response import transformation
from analysis.regression.syntax import FormulaError, Node
from analysis.regression.variables import complete_rows, numbers

HURDLES = {
    "hurdle": "negative-binomial",
    **{f"hurdle-{name}": name for name in FAMILIES if name != "binomial"},
}
FAMILY_NAMES = [*FAMILIES, *HURDLES]
NOTABLE_DISPERSION = 1.5


@dataclass(frozen=True)
class Standardisation:
    """`data` has the complete records, and `amount_data` those that `amount` was given.

    A hurdle model has a `presence` fit too, and its amount is for the positive records alone.
    """

    data: pd.DataFrame
    amount_data: pd.DataFrame
    amount: Fit
    presence: Fit | None
    notes: list[str]

    @property
    def converged(self) -> bool:
        return self.amount.converged and (self.presence is None or self.presence.converged)

    @property
    def confounded(self) -> list[str]:
        """The terms that could not be told from year, whose changes stay in the index."""
        return [term for part in (self.amount, self.presence) if part for term in _confounded(part)]

    @property
    def constant(self) -> float:
        """What was added to the response before its log or root was taken."""
        return 0.0 if self.presence else transformation(self.amount.formula.response).constant

    def predict(self, by: Sequence[str], reference_years: int | None = None) -> Prediction:
        """For the fishing of the last `reference_years`, or of all years."""
        parts = []
        for model in filter(None, (self.presence, self.amount)):
            years = model.variables.codes.get(YEAR, np.zeros(model.variables.count))
            parts.append((model, years > years.max() - (reference_years or math.inf)))
        return predict(parts, [Node("column", name) for name in by], self.data)


@threadpool_limits.wrap(1)
def standardise(
    data: pd.DataFrame, formula: str, family: str, presence_formula: str | None = None
) -> Standardisation:
    """Raises `FormulaError`. Unless given, presence has the amount's terms without its offsets."""
    if family not in FAMILY_NAMES:
        raise FormulaError(f"there is no family '{family}'", suggest(family, FAMILY_NAMES))
    if presence_formula and family not in HURDLES:
        raise FormulaError("only a hurdle model has a formula for presence", "Remove it")
    terms = read_formula(formula)
    presence_terms = read_formula(presence_formula) if presence_formula else terms.without_offsets()
    data, notes = complete_rows(data, list(dict.fromkeys(terms.columns + presence_terms.columns)))
    positive, presence = data, None
    if family in HURDLES:
        response = Node("column", next(terms.response.columns()))
        caught = numbers(response, data)
        if (caught < 0).any():
            raise FormulaError(f"{response} is negative", "Correct it", data.index[caught < 0][0])
        if not caught.any():
            raise FormulaError("nothing was caught in any record", "Check the response")
        if caught.all():
            notes.append("No record is zero, so presence is not modelled.")
        else:
            positive = data[caught > 0]
            presence = fit(presence_terms, FAMILIES["binomial"], data, (caught > 0).astype(float))
    amount = fit(terms, FAMILIES[HURDLES.get(family, family)], positive)
    notes += _notes(amount) + [
        f"Presence: {note}" for note in (_notes(presence) if presence else [])
    ]
    return Standardisation(data, positive, amount, presence, notes)


def _confounded(model: Fit) -> list[str]:
    year = np.zeros(len(model.aliased), dtype=bool)
    owners = np.empty(len(model.aliased), dtype=object)
    for block in model.blocks:
        if not block.random:
            year[block.columns] = block.term == (YEAR,)
            owners[block.columns] = "" if YEAR in block.term else label(block.term)
    tied = np.abs(model.null[year]).max(axis=0, initial=0) > 1e-6
    return [name for name in dict.fromkeys(owners[model.aliased][tied]) if name]


def _notes(model: Fit) -> list[str]:
    """No level of a factor is named but a year's, since it could identify a boat."""
    notes, levels, confounded = [], model.variables.levels, _confounded(model)
    if not model.converged:
        notes.append("The fit did not converge. A term may predict the zeros exactly; simplify it.")
    for term, cells, value in model.boundaries:
        where = (
            listing(levels[YEAR][np.sort(cells)])
            if term == (YEAR,)
            else counted(len(cells), "cell")
        )
        notes.append(
            f"Every record is {value:g} in {where} of {label(term)}, which is predicted as "
            f"{value:g}."
        )
    for block in model.blocks[1:]:
        name, own = label(block.term), factors(block.term, model.variables)
        if block.random:
            if model.random_sd[block.term] < 1e-3 * math.sqrt(model.dispersion):
                notes.append(f"The groups of {name} show no variation.")
            continue
        lost = int(model.aliased[block.columns].sum())
        empty = math.prod(len(levels[n]) for n in own) - len(pd.unique(model.variables.cells(own)))
        empty -= sum(len(b.cells) for b in model.boundaries if b.term == block.term)
        if name in confounded:
            notes.append(
                f"{name} is aliased with year, so it loses {counted(lost, 'coefficient')}, and "
                "its changes stay in the index."
            )
        elif empty > 0 and len(own) > 1:
            notes.append(f"{name} has {counted(empty, 'cell')} without a fitted record.")
        elif lost and (len(own) < 2 or block.baselines):
            notes.append(
                f"{name} is aliased with earlier terms, and loses {counted(lost, 'coefficient')}."
            )
    if model.family.link == "log" and not model.family.scaled:
        mean = model.family.mean(model.eta)[0]
        spread = float(
            np.mean((model.response - mean) ** 2 / model.family.variance(mean, model.theta))
        )
        if spread > NOTABLE_DISPERSION:
            notes.append(
                f"The records vary {number(spread, 2)} times as much as this family allows, so the "
                "intervals are too narrow. The quasi-poisson family would widen them."
            )
    if model.theta == THETA_RANGE[1]:
        notes.append("The records are no more variable than Poisson counts.")
    return notes
