"""Reads the control file's parameter lines, with their stored values and their changes in time."""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, logit, ndtr

from analysis.commands.importing.draft import Draft, start_between
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.priors import NORMAL_PRIOR, prior_setting
from analysis.commands.importing.synthesis.stored import Fitted, read_fitted
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array

__all__ = ["LONG_LINE", "NORMAL_PRIOR", "SHORT_LINE", "Fitted", "Line", "read_fitted", "read_lines"]

# The number of values on each kind of parameter line.
LONG_LINE = 14
SHORT_LINE = 7
# How a block's parameter acts on the base value, and how a trend's parameters are given.
_MULTIPLIES, _ADDS, _REPLACES, _WALKS = range(4)
_AS_OFFSETS, _DIRECTLY, _AS_SHARES = -1, -2, -3
_RUN_AGAIN = "Run the model again, or remove the .par file and the summary"


class Line(NamedTuple):
    """One parameter of the control file.

    `value` is the run's stored value if `is_fitted`, and is otherwise the initial value. `prior` is
    its mean, standard deviation and kind. `varies` says whether the parameter changes over time.
    `replaced` has the line that stands in for it in each year of a block or a trend. It is
    `irregular` if it also has deviations or follows the environment. `stale_value` is a stored
    value that the control file overrules.
    """

    lower: float
    upper: float
    value: float
    prior: tuple[float, float, float]
    estimated: bool
    varies: bool
    is_fitted: bool
    replaced: "dict[int, Line] | None" = None
    irregular: bool = False
    stale_value: float | None = None

    def in_year(self, year: int) -> "Line":
        """Return the line that holds in a year."""
        return (self.replaced or {}).get(year, self)

    def held(self, name: str, draft: Draft) -> float:
        """Return the value for a setting that cannot be estimated here, and note what is lost."""
        self.note_held(name, draft)
        draft.alter(f"The change over time in {name}", when=self.varies)
        return self.value

    def note_held(self, name: str, draft: Draft) -> None:
        """Note that the parameter is not estimated here, if it is in the source."""
        which = "fitted" if self.is_fitted else "initial"
        if any(line.estimated for line in [self, *(self.replaced or {}).values()]):
            draft.leave(f"The estimation of {name}", f"it is fixed at its {which} value")
        self.note_conflict(name, draft)

    def note_conflict(self, name: str, draft: Draft) -> None:
        """Note a stored value that differs from the one at which the control file fixes it."""
        if self.stale_value is not None:
            draft.leave(
                f"The stored value of {name}, {self.stale_value:g}",
                f"the control file fixes it at {self.value:g}, so the stored run is out of date",
            )

    def setting(
        self, name: str, draft: Draft, ours: Callable[[float], float] | None = None
    ) -> dict[str, Any]:
        """Return the line as an entry under `parameters`, converted by `ours` if that is given."""
        draft.alter(f"The change over time in {name}", when=self.varies)
        self.note_conflict(name, draft)
        convert = ours or float
        value = convert(self.value)
        lower, upper = sorted([convert(self.lower), convert(self.upper)])
        if not (self.estimated and lower < upper):
            return {"fixed": value}
        prior = prior_setting(*self.prior, bounds=(self.lower, self.upper), ours=ours)
        draft.leave(f"The prior on {name}", when=self.prior[2] and not prior)
        return {
            "start": start_between(value, lower, upper),
            "bounds": [lower, upper],
            "prior": prior,
            "published": value if self.is_fitted else None,
        }


def take(file: Stream, lines: Iterator[Line], count: int) -> list[Line]:
    """Return the next `count` parameter lines, and refuse a file that has fewer."""
    taken = list(islice(lines, count))
    if len(taken) < count:
        raise file.misread("there are too few parameter lines")
    return taken


def is_estimated(phase: float, data: Data | None) -> bool:
    """Return whether the run reaches a phase. A negative one is never reached."""
    return bool(0 <= phase <= (data.starter.last_phase if data else math.inf))


def read_lines(file: Stream, fitted: Fitted, group: str, data: Data | None = None) -> list[Line]:
    """Read the long parameter lines that come next, with the values of their `group` in `fitted`.

    The short lines after them describe changes over time, which need `data` to be worked out.
    """
    long_rows = file.lines(LONG_LINE)
    short_rows = file.lines(SHORT_LINE)
    values = _stored(file, fitted, group, count=len(long_rows) + len(short_rows))
    lines = [_line(row, values, place, data) for place, row in enumerate(long_rows)]
    short_lines = [
        _line(row, values, place, data) for place, row in enumerate(short_rows, len(long_rows))
    ]
    if not short_lines:  # the run made up its own, and stored their values
        short_lines = [_generated(value) for value in values[len(long_rows) :]]

    changes = iter(short_lines)
    return [
        _with_changes(file, line, row, changes if short_lines else None, data)
        for line, row in zip(lines, long_rows, strict=True)
    ]


def read_short_lines(file: Stream, fitted: Fitted, group: str, data: Data) -> list[Line]:
    """Read the short parameter lines that come next, with the values of their `group`."""
    rows = file.lines(SHORT_LINE)
    values = _stored(file, fitted, group, count=len(rows))
    return [_line(row, values, place, data) for place, row in enumerate(rows)]


def _stored(file: Stream, fitted: Fitted, group: str, count: int) -> list[float]:
    """Return a group's stored values, and refuse a stored run that lacks some of them."""
    values = fitted.get(group, [])
    if fitted and len(values) < count:
        raise file.refuse(f"the stored run has too few values of {group}", _RUN_AGAIN)
    return values


def _line(row: Array, values: list[float], place: int, data: Data | None) -> Line:
    """Make a line from the first seven numbers of a row, and from any stored value.

    A run takes a fixed value from the control file, unless it is told to start from the .par file.
    """
    lower, upper, initial, prior_mean, prior_sd, prior_kind, phase = row[:SHORT_LINE]
    estimated = is_estimated(phase, data)
    value = values[place] if values else initial
    stale_value = None
    is_overruled = not estimated and not (data and data.starter.starts_from_par)
    if is_overruled and not math.isclose(value, initial, rel_tol=1e-4, abs_tol=1e-12):
        stale_value, value = value, initial
    return Line(
        lower=lower,
        upper=upper,
        value=value,
        prior=(prior_mean, prior_sd, prior_kind),
        estimated=estimated,
        varies=False,
        is_fitted=bool(values),
        stale_value=stale_value,
    )


def _generated(value: float) -> Line:
    """Make the line of a parameter that the run made up for itself, which it then estimated."""
    return Line(-math.inf, math.inf, value, (0, 0, 0), estimated=True, varies=False, is_fitted=True)


def _with_changes(
    file: Stream, line: Line, row: Array, changes: Iterator[Line] | None, data: Data | None
) -> Line:
    """Add a parameter's changes over time, taking the short lines that it owns from `changes`."""
    environment, deviations, _, _, _, design, form = map(int, row[SHORT_LINE:])
    if not (environment or deviations or design):
        return line
    if data is None or changes is None:
        return line._replace(varies=True, irregular=True)
    if design > len(data.blocks) or design < _AS_SHARES or (design > 0 and not 0 <= form <= _WALKS):
        raise file.misread(f"there is no design {design} of blocks with the form {form}")

    replaced = {}
    if design > 0:
        spans = data.blocks[design - 1]
        replaced = _in_blocks(line, spans, form, take(file, changes, len(spans)), data.years)
    elif design < 0:
        replaced = _along_trend(line, design, take(file, changes, 3), data.years)
    if environment:
        take(file, changes, 2 if abs(environment) // 100 == 4 else 1)
    if deviations:
        take(file, changes, 2)
    return line._replace(varies=True, replaced=replaced, irregular=bool(environment or deviations))


def _in_blocks(
    base: Line, spans: Array, form: int, changes: list[Line], years: range
) -> dict[int, Line]:
    """Return the line that stands in for `base` in each year that is in a block."""
    replaced: dict[int, Line] = {}
    value = base.value
    for (first, last), change in zip(spans, changes, strict=True):
        if form == _MULTIPLIES:
            value = base.value * math.exp(change.value)
        elif form == _REPLACES:
            value = change.value
        else:
            value = change.value + (value if form == _WALKS else base.value)

        own = change
        if form != _REPLACES or math.isinf(change.lower):
            own = change._replace(value=value, lower=base.lower, upper=base.upper, prior=(0, 0, 0))
        end = years[-1] if last < 0 else last  # a negative year means "to the end"
        replaced |= {year: own for year in years if first <= year <= end}
    return replaced


def _along_trend(base: Line, form: int, changes: list[Line], years: range) -> dict[int, Line]:
    """Return a fixed line for each year, along a cumulative normal curve from the base value.

    The three `changes` give the value in the last year, the year of fastest change, and the width.
    """
    end, middle, width = (line.value for line in changes)
    span = base.upper - base.lower
    if form == _AS_OFFSETS:  # both are then shares, moved along a logistic curve
        end = expit(logit((base.value - base.lower) / span) + 2 * end)
        middle = expit(math.log(2) + 2 * middle)
    if form != _DIRECTLY:
        end = base.lower + end * span
        middle = years[0] + middle * (years[-1] - years[0])
    progress = ndtr((np.array(years) - middle) / width)
    progress = (progress - progress[0]) / (progress[-1] - progress[0] or 1)
    values = base.value + (end - base.value) * progress
    return {
        year: base._replace(value=value, estimated=False, stale_value=None)
        for year, value in zip(years, values, strict=True)
    }
