"""The effort in a formula, and the years in which it seems to be in another unit.

A change of unit moves every record's effort at once and leaves the catch as it was. A real change
of effort takes the catch with it.
"""

import math
import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.formatting import listing, number
from analysis.fishery.regression.formula import Formula
from analysis.fishery.regression.syntax import Node, evaluate
from analysis.fishery.regression.variables import numbers

NOTABLE_FACTOR = 3.0
"""The least jump in typical effort that is named."""
UNRELIABLE_FACTOR = 5.0
"""The least jump that makes an index unreliable."""
_STANDARD_ERRORS = 4.0
_LOGS = ("log", "log10", "log2", "log1p")
_EFFORT_WORD = re.compile(
    r"(^|_)(effort|hours?|hrs?|min(ute)?s?|days|nights|duration|soak|swept|hectares|distance"
    r"|pots|potlifts|traps|lifts|hooks|nets|sets|shots|tows|hauls)(_|$)"
)


class UnitChange(NamedTuple):
    """A run of `years` in which some `effort` is `factor` times what it is in the years around.

    `row` is the first row of those years.
    """

    effort: str
    years: list[int]
    factor: float
    row: int

    @property
    def serious(self) -> bool:
        """Whether the jump is too large for an index to be relied on."""
        return max(self.factor, 1 / self.factor) >= UNRELIABLE_FACTOR

    def __str__(self) -> str:
        size = number(max(self.factor, 1 / self.factor), digits=2)
        direction = "larger" if self.factor > 1 else "smaller"
        when = listing(self.years)
        if len(self.years) > 2:
            when = f"{self.years[0]} to {self.years[-1]}"
        return (
            f"{self.effort} is about {size} times {direction} in {when} (from row {self.row}) than "
            "in the other years, as if its unit had changed. Use one unit throughout."
        )


def proportional_effort(formula: Formula) -> list[Node]:
    """List what a formula takes the catch to be proportional to: offsets, and a rate's divisor."""
    return [*formula.offsets, *_divisors(formula.response)]


def changes_in_formulas(
    formulas: Sequence[Formula], data: pd.DataFrame, *, is_presence: bool = False
) -> list[UnitChange]:
    """Find the changes of unit in the effort of these formulas, the first of which has the catch.

    Effort is an offset, the divisor of a rate, or a covariate with a name such as `hours`. If the
    response `is_presence`, it says only whether anything was caught.
    """
    if "year" not in data or data.year.isna().any():
        return []
    response = Node("column", next(formulas[0].response.columns()))
    catch = pd.Series(numbers(response, data), index=data.index).groupby(data.year).mean()
    if is_presence:
        catch = -np.log(1 - catch.clip(upper=0.999))  # the Poisson mean with that share of zeros
    efforts: dict[str, pd.Series] = {}
    for formula in formulas:
        efforts |= _efforts(formula, data)
    efforts.pop(response.text, None)
    return [
        change
        for name, effort in efforts.items()
        for change in changes_of_unit(name, effort, data.year, catch)
    ]


def changes_of_unit(
    name: str, effort: pd.Series, years: pd.Series, catch: pd.Series | None
) -> list[UnitChange]:
    """Find the runs of years in which effort jumps, though the catch does not follow it.

    `effort` and `years` are by record. `catch` is the mean of a record by year, if it is known.
    """
    logs = np.log(effort[(effort > 0) & np.isfinite(effort)].astype(float))
    if logs.empty:
        return []
    levels = _levels(logs, years[logs.index])
    usual = _usual_level(levels)
    is_usual = (levels - usual).abs() < math.log(NOTABLE_FACTOR)
    changes = []
    for level, members in groupby(levels.index, key=levels.get):
        run = list(members)
        if is_usual[run[0]]:
            continue
        pairs = [(own, other) for own in run for other in levels.index[is_usual]]
        own, other = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        jump = level - usual
        if catch is None or not _follows(catch[own], catch[other], jump):
            row = years.index[years.isin(run)].min()
            changes.append(UnitChange(effort=name, years=run, factor=math.exp(jump), row=row))
    return changes


def _levels(logs: pd.Series, years: pd.Series) -> pd.Series:
    """Add up, by year, the jumps in mean log effort that are both large and beyond chance."""
    by_year = logs.groupby(years)
    counts = by_year.size()
    squares = ((logs - by_year.transform("mean")) ** 2).sum()
    variance = squares / max(len(logs) - len(counts), 1)
    steps = by_year.mean().diff()
    errors = np.sqrt(variance * (1 / counts + 1 / counts.shift()))
    is_jump = (steps.abs() >= math.log(NOTABLE_FACTOR)) & (steps.abs() > _STANDARD_ERRORS * errors)
    return steps.where(is_jump, 0.0).cumsum()


def _usual_level(levels: pd.Series) -> float:
    """Give the level that most years are near, or the earliest of several such."""
    values = levels.to_numpy()
    near = np.abs(values[:, None] - values) < math.log(NOTABLE_FACTOR)
    return float(values[near.sum(axis=1).argmax()])


def _follows(catch: float, usual_catch: float, jump: float) -> bool:
    """Say whether the catch went at least half as far as the log of effort, the same way."""
    if jump > 0:
        return catch > 0 and catch >= usual_catch * math.exp(jump / 2)
    return catch <= usual_catch * math.exp(jump / 2)


def _efforts(formula: Formula, data: pd.DataFrame) -> dict[str, pd.Series]:
    """Work out each measure of effort in a formula for every record, under its name.

    It need not be finite, since a hurdle model does not use the offset of a record with no catch.
    """

    def column(name: str) -> pd.Series:
        if isinstance(data[name].dtype, pd.CategoricalDtype):
            return pd.to_numeric(data[name].astype(object), errors="coerce")
        return data[name].astype(float)

    covariates = [node for term in formula.terms for node in term if node.kind != "factor"]
    names = [name for node in covariates for name in node.columns() if _EFFORT_WORD.search(name)]
    efforts = {name: data[name] for name in names if pd.api.types.is_numeric_dtype(data[name])}
    for node in proportional_effort(formula):
        if node.kind in _LOGS and node in formula.offsets:
            amount = node.parts[0]
        elif node in formula.offsets:
            amount = Node("exp", parts=(node,))  # it was logged beforehand
        else:
            amount = node
        if name := " with ".join(dict.fromkeys(node.columns())):
            efforts[name] = evaluate(amount, column)
    return efforts


def _divisors(node: Node) -> list[Node]:
    """List what an expression divides by, as `hours` in `log(catch / hours)`."""
    if node.kind == "/":
        return [*_divisors(node.parts[0]), node.parts[1]]
    return [divisor for part in node.parts for divisor in _divisors(part)]
