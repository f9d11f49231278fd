"""The observed discards: which steps and animals each covers, and how it is fitted.

An amount is lognormal with its CV. So are the odds of a fraction p, which are discards over
landings; their log has a standard deviation that is 1 / (1 - p) times as large.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Matrix
from analysis.core.estimates import Check
from analysis.inputs.reading.discards import FRACTION, KG, NUMBERS
from analysis.inputs.reading.records import WHOLE_YEAR
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.sized import schedules
from analysis.models.sized.settings import Sized
from analysis.results import DiscardFit

LARGEST_RESIDUAL_SPREAD = 2.0


class Discarded(NamedTuple):
    """One row of the table of discards. `value` is in its `unit`: kg, numbers or a fraction."""

    name: str
    year: int
    position: int
    row: int
    value: float
    cv: float
    unit: str
    steps: range

    @property
    def log_value(self) -> float:
        """The log of what is fitted: the amount, or the odds of the fraction."""
        return math.log(self.value / self._share_kept)

    @property
    def sd(self) -> float:
        """The standard deviation of `log_value`."""
        return math.sqrt(math.log1p(self.cv**2)) / self._share_kept

    def at(self, log_value: float) -> "Discarded":
        """The row with another `log_value`, and the same `sd`."""
        if self.unit != FRACTION:
            return self._replace(value=math.exp(log_value))
        share_kept = 1 / (1 + math.exp(log_value))
        cv = math.sqrt(math.expm1((self.sd * share_kept) ** 2))
        return self._replace(value=math.exp(log_value) * share_kept, cv=cv)

    @property
    def _share_kept(self) -> float:
        return 1 - self.value if self.unit == FRACTION else 1.0


COLUMNS = list(Discarded._fields[:-1])
"""The columns of `Assessment.discards`."""


def observed(assessment: Sized) -> list[Discarded]:
    """Each row of the assessment's table of discards, with the steps that it covers."""
    if assessment.discards is None:
        return []
    per_year = assessment.steps_per_year
    rows = []
    for row in assessment.discards[COLUMNS].itertuples(index=False):
        first = (row.year - assessment.years[0]) * per_year
        steps = range(first, first + per_year)
        if row.position != WHOLE_YEAR:
            first += row.position // assessment.settings.months_per_step
            steps = range(first, first + 1)
        rows.append(Discarded._make([*row, steps]))
    return rows


def as_records(rows: Sequence[Discarded]) -> pd.DataFrame:
    """The inverse of `observed`."""
    return pd.DataFrame([row[:-1] for row in rows], columns=COLUMNS)


def per_animal(assessment: Sized, row: Discarded) -> Matrix | float:
    """What one animal counts for. A fraction is in the unit of its fleet's catch."""
    fleet_is_counted = row.name in assessment.catch.counted_fleets
    if row.unit == NUMBERS or (row.unit == FRACTION and fleet_is_counted):
        return 1.0
    return schedules.weights(assessment.settings)


def landed(assessment: Sized, row: Discarded, step: int, curve: float) -> Matrix:
    """By sex and size: what one selected animal adds to the landings, at this retention `curve`."""
    return schedules.retained(assessment, row.name, step) * curve * per_animal(assessment, row)


def released(assessment: Sized, row: Discarded, step: int, curve: float) -> Matrix:
    """By sex and size: what one selected animal adds to the discards, at this retention `curve`."""
    kept = schedules.retained(assessment, row.name, step) * curve
    return (1 - kept) * per_animal(assessment, row)


def fitted(assessment: Sized, row: Discarded, residual: float) -> DiscardFit:
    """A row as the results hold it, from the residual of its `log_value`. Weights are in tonnes."""
    whole_year = row.position == WHOLE_YEAR
    scale = 0.001 if row.unit == KG else 1.0
    is_possible = abs(residual) < 100  # an impossible stock gives NaN
    return DiscardFit(
        fleet=row.name,
        unit="t" if row.unit == KG else row.unit,
        year=row.year,
        month=None if whole_year else assessment.calendar.month(row.position),
        time=row.year + (0 if whole_year else (row.position - 5.5) / 12),
        observed=scale * row.value,
        predicted=scale * row.at(row.log_value - residual).value if is_possible else None,
        sd=row.sd,
        residual=residual / row.sd,
    )


def cautions(fits: Sequence[DiscardFit]) -> list[Check]:
    """A caution for each fleet whose discards are missed by much more than their error."""
    found = []
    for fleet in dict.fromkeys(row.fleet for row in fits):
        residuals = np.array([row.residual for row in fits if row.fleet == fleet], dtype=float)
        spread = float(np.sqrt(np.mean(residuals**2)))
        if spread > LARGEST_RESIDUAL_SPREAD:
            check = Check(
                key=f"discards:{fleet}",
                name="Fit to the discards",
                outcome="caution",
                finding=f"The model misses the discards of “{fleet}” by {spread:.1f} times their "
                "stated error.",
                remedy="Check their unit and CVs, and whether retention needs a curve or blocks.",
            )
            found.append(check)
    return found


def check_discards(assessment: Sized, findings: Findings) -> None:
    """Record each row that the model could not predict, or that shares a step with another."""
    settings = assessment.settings
    file = settings.files.name("discards")
    rows = observed(assessment)
    if not rows:
        return
    catch = dict(zip(settings.fleets, schedules.catch_by_step(assessment).T, strict=True))
    covered: dict[tuple[str, int], int] = {}
    for row in rows:
        where = f"{file}, row {row.row}"
        if row.name not in settings.fleets:
            fault = f"'{row.name}' is not under fleets"
            findings.problem(where, fault, suggest(row.name, settings.fleets))
            continue
        is_driven = settings.fleets[row.name].effort is not None
        fished = [step for step in row.steps if is_driven or catch[row.name][step]]
        curve = 0.5 if settings.has_retention_curve(row.name) else 1.0
        earlier = covered.setdefault((row.name, row.steps[0]), row.row)
        if earlier != row.row:
            fault = f"it is in the same {settings.months_per_step}-month step as row {earlier}"
            findings.problem(where, fault, "Give one row for all that was released in a step")
        elif not fished:
            remedy = "Check the date. A fleet's discards follow from its landings"
            findings.problem(where, f"'{row.name}' landed nothing then", remedy)
        elif not any(released(assessment, row, step, curve).any() for step in fished):
            remedy = "Give it a retention curve, legal sizes or the sexes that it keeps"
            findings.problem(where, f"'{row.name}' keeps all that it catches then", remedy)
    if settings.months_per_step > 1 and any(row.position != WHOLE_YEAR for row in rows):
        findings.note(
            f"{file}: a row with a month stands for the whole of its "
            f"{settings.months_per_step}-month step."
        )
