"""A catch-rate model of one part or two, and everything about its fit that a user should know."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.core.arrays import Matrix
from analysis.core.formatting import counted, listing, number
from analysis.fishery.regression.design import Block, factors
from analysis.fishery.regression.effort import UnitChange, changes_in_formulas
from analysis.fishery.regression.families import FAMILIES, THETA_RANGE
from analysis.fishery.regression.fit import Boundary, Fit, fit
from analysis.fishery.regression.formula import YEAR, label, read_formula
from analysis.fishery.regression.hurdle import Hurdle, fit_hurdle
from analysis.fishery.regression.predict import Prediction, predict
from analysis.fishery.regression.response import transformation
from analysis.fishery.regression.syntax import FormulaError, Node
from analysis.fishery.regression.variables import complete_rows
from analysis.inputs.validation.findings import suggest

HURDLES = {"hurdle": "negative-binomial"}
"""The name of each hurdle model, with the family of its positive part."""
HURDLES.update({f"hurdle-{name}": name for name in FAMILIES if name != "binomial"})
FAMILY_NAMES = [*FAMILIES, *HURDLES]
NOTABLE_DISPERSION = 1.5


@dataclass(frozen=True)
class Standardisation:
    """A fitted catch-rate model, with the notes that its user should read.

    `data` has the complete records, and `amount_data` those that `amount` was given. A hurdle model
    has a `presence` fit too, and its amount is for the positive records alone. `coupling` is as in
    `Hurdle`, and `unit_changes` are the years in which effort seems to be in another unit.
    """

    data: pd.DataFrame
    amount_data: pd.DataFrame
    amount: Fit
    presence: Fit | None
    notes: list[str]
    coupling: Matrix | None = None
    unit_changes: tuple[UnitChange, ...] = ()

    @property
    def reliable(self) -> bool:
        """Whether the model converged, tells year from every term, and has one unit of effort."""
        changes_unit = any(change.serious for change in self.unit_changes)
        return self.converged and not self.confounded and not changes_unit

    @property
    def converged(self) -> bool:
        """Whether every part of the model converged."""
        return self.amount.converged and (self.presence is None or self.presence.converged)

    @property
    def confounded(self) -> list[str]:
        """The terms that could not be told from year, whose changes stay in the index."""
        terms = _confounded(self.amount)
        if self.presence:
            terms += _confounded(self.presence)
        return terms

    @property
    def constant(self) -> float:
        """What was added to the response before its log or root was taken."""
        return 0.0 if self.presence else transformation(self.amount.formula.response).constant

    def predict(self, by: Sequence[str], reference_years: int | None = None) -> Prediction:
        """Predict the catch rate for each combination of the columns in `by`.

        The standard unit of fishing is that of the last `reference_years`, or of all years.
        """
        fits = [self.presence, self.amount] if self.presence else [self.amount]
        span = reference_years or math.inf
        parts = []
        for model in fits:
            years = model.variables.codes.get(YEAR, np.zeros(model.variables.count))
            parts.append((model, years > years.max(initial=0) - span))
        factors_by = [Node("column", name) for name in by]
        return predict(parts, by=factors_by, data=self.data, coupling=self.coupling)


@threadpool_limits.wrap(1)
def standardise(
    data: pd.DataFrame, formula: str, family: str, presence_formula: str | None = None
) -> Standardisation:
    """Fit a catch-rate model to the complete rows of `data`. Raises `FormulaError`.

    Without a `presence_formula`, a hurdle model's presence has the amount's terms but no offsets.
    """
    if family not in FAMILY_NAMES:
        raise FormulaError(f"there is no family '{family}'", suggest(family, FAMILY_NAMES))
    if presence_formula and family not in HURDLES:
        raise FormulaError("only a hurdle model has a formula for presence", "Remove it")
    terms = read_formula(formula)
    presence_terms = read_formula(presence_formula) if presence_formula else terms.without_offsets()
    data, notes = complete_rows(data, list(dict.fromkeys(terms.columns + presence_terms.columns)))
    if family in HURDLES:
        parts = fit_hurdle(terms, presence_terms, FAMILIES[HURDLES[family]], data)
    else:
        parts = Hurdle(presence=None, amount=fit(terms, FAMILIES[family], data), positive=data)
    changes = changes_in_formulas([terms, presence_terms], data, is_presence=family == "binomial")

    notes += map(str, changes)
    if family in HURDLES and parts.presence is None:
        notes.append("No record is zero, so presence is not modelled.")
    notes += _notes(parts.amount)
    notes += _presence_notes(parts)
    return Standardisation(
        data=data,
        amount_data=parts.positive,
        amount=parts.amount,
        presence=parts.presence,
        notes=notes,
        coupling=parts.coupling,
        unit_changes=tuple(changes),
    )


def _presence_notes(parts: Hurdle) -> list[str]:
    """Describe whatever is unusual in the first part of a hurdle model, if there is one."""
    presence = parts.presence
    if presence is None:
        return []
    if not presence.rows.any():
        zeros = [_boundary_note(presence, x) for x in presence.boundaries if x.value == 0]
        return [*zeros, "No other record is zero, so presence is not modelled."]
    notes = [f"Presence: {note}" for note in _notes(presence)]
    if parts.shared:
        notes.append(
            f"Both parts allow for {listing(parts.shared)}, so the amount is fitted with only the "
            "effect that presence leaves."
        )
    return notes


def _confounded(model: Fit) -> list[str]:
    """Name the terms with an aliased column whose null vector involves the year effects."""
    year = np.zeros(len(model.aliased), dtype=bool)
    owners = np.empty(len(model.aliased), dtype=object)
    for block in model.blocks:
        if not block.random:
            year[block.columns] = block.term == (YEAR,)
            owners[block.columns] = "" if YEAR in block.term else label(block.term)
    tied = np.abs(model.null[year]).max(axis=0, initial=0) > 1e-6
    return [name for name in dict.fromkeys(owners[model.aliased][tied]) if name]


def _notes(model: Fit) -> list[str]:
    """Describe whatever is unusual in a fit.

    No level of a factor is named but a year's, since it could identify a boat.
    """
    notes = []
    if not model.converged:
        notes.append("The fit did not converge. A term may predict the zeros exactly; simplify it.")
    notes += [_boundary_note(model, boundary) for boundary in model.boundaries]
    confounded = _confounded(model)
    for block in model.blocks[1:]:
        note = _term_note(model, block, confounded)
        if note:
            notes.append(note)
    if model.family.link == "log" and not model.family.scaled:
        mean, _ = model.family.mean(model.eta)
        variance = model.family.variance(mean, model.theta)
        spread = float(np.mean((model.response - mean) ** 2 / variance))
        if spread > NOTABLE_DISPERSION:
            notes.append(
                f"The records vary {number(spread, digits=2)} times as much as this family allows, "
                "so the intervals are too narrow. The quasi-poisson family would widen them."
            )
    if model.theta == THETA_RANGE[1]:
        notes.append("The records are no more variable than Poisson counts.")
    return notes


def _boundary_note(model: Fit, boundary: Boundary) -> str:
    """Say where every record has the same extreme value."""
    term, cells, value = boundary
    if term == (YEAR,):
        where = listing(model.variables.levels[YEAR][np.sort(cells)])
    else:
        where = counted(len(cells), "cell")
    return (
        f"Every record is {value:g} in {where} of {label(term)}, which is predicted as {value:g}."
    )


def _term_note(model: Fit, block: Block, confounded: list[str]) -> str | None:
    """Say if a term has no variation, has empty cells or is aliased. None if all is well."""
    name = label(block.term)
    if block.random:
        if model.random_sd[block.term] < 1e-3 * math.sqrt(model.dispersion):
            return f"The groups of {name} show no variation."
        return None

    own = factors(block.term, model.variables)
    lost = int(model.aliased[block.columns].sum())
    possible = math.prod(len(model.variables.levels[node]) for node in own)
    fitted = len(pd.unique(model.variables.cells(own)))
    set_aside = sum(len(found.cells) for found in model.boundaries if found.term == block.term)
    empty = possible - fitted - set_aside
    if name in confounded:
        return (
            f"{name} is aliased with year, so it loses {counted(lost, 'coefficient')}, and "
            "its changes stay in the index."
        )
    if empty > 0 and len(own) > 1:
        return f"{name} has {counted(empty, 'cell')} without a fitted record."
    if lost and (len(own) < 2 or block.baselines):
        return f"{name} is aliased with earlier terms, and loses {counted(lost, 'coefficient')}."
    return None
