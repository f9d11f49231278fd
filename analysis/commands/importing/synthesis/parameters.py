"""Reads the control file's parameter lines, with their fitted values from the .par file."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from analysis.commands.importing.draft import Draft, start_between
from analysis.commands.importing.synthesis.stream import Stream, text_of
from analysis.core.errors import InputError, Problem

# The number of values on each kind of parameter line.
LONG_LINE = 14
SHORT_LINE = 7
NORMAL_PRIOR = 6
Fitted = dict[str, list[float]]


class Line(NamedTuple):
    """One parameter of the control file.

    `value` comes from the .par file if `is_fitted`, and is otherwise the initial value. `prior` is
    its mean, standard deviation and kind. `varies` says whether the parameter changes over time.
    """

    lower: float
    upper: float
    value: float
    prior: tuple[float, float, float]
    estimated: bool
    varies: bool
    is_fitted: bool

    def held(self, name: str, draft: Draft) -> float:
        """Return the value for a setting that cannot be estimated here, and note what is lost."""
        which = "fitted" if self.is_fitted else "initial"
        if self.estimated:
            draft.leave(f"The estimation of {name}", f"it is fixed at its {which} value")
        draft.leave(f"The change over time in {name}", when=self.varies)
        return self.value

    def setting(
        self, name: str, draft: Draft, ours: Callable[[float], float] | None = None
    ) -> dict[str, Any]:
        """Return the line as an entry under `parameters`, converted by `ours` if that is given."""
        draft.leave(f"The change over time in {name}", when=self.varies)
        lower, upper, value = self.lower, self.upper, self.value
        if ours is not None:
            lower, upper, value = ours(lower), ours(upper), ours(value)
        if not self.estimated:
            return {"fixed": value}
        mean, sd, kind = self.prior
        carried = kind == NORMAL_PRIOR and ours is None
        if kind and not carried:
            draft.leave(f"The prior on {name}")
        return {
            "start": start_between(value, lower, upper),
            "bounds": [lower, upper],
            "prior": {"mean": mean, "sd": sd} if carried else None,
            "published": value if self.is_fitted else None,
        }


def read_lines(file: Stream, fitted: Fitted, group: str) -> list[Line]:
    """Read the long parameter lines that come next, with the values of their `group` in `fitted`.

    The short lines after them, which describe changes over time, are passed over.
    """
    rows = file.lines(LONG_LINE)
    file.lines(SHORT_LINE)
    values = fitted.get(group)
    if values is not None and len(values) < len(rows):
        fault = f"the .par file has too few values of {group}"
        raise file.refuse(fault, "Run the model again, or remove that file")
    lines = []
    for place, row in enumerate(rows):
        lower, upper, initial, prior_mean, prior_sd, prior_kind, phase = row[:7]
        environment_link, deviation_link, _, _, _, block_design, _ = row[7:]
        line = Line(
            lower=lower,
            upper=upper,
            value=initial if values is None else values[place],
            prior=(prior_mean, prior_sd, prior_kind),
            estimated=bool(phase > 0),
            varies=bool(environment_link or deviation_link or block_design),
            is_fitted=values is not None,
        )
        lines.append(line)
    return lines


def read_fitted(folder: Path) -> Fitted:
    """Return the values under each heading of ss3.par or ss.par, or none if neither exists."""
    names = sorted(p.name for p in folder.iterdir() if p.name.lower() in ("ss3.par", "ss.par"))
    if not names:
        return {}
    name = names[-1]
    fitted: Fitted = {}
    group: list[float] = []
    for number, line in enumerate(text_of(folder, name).split("\n"), start=1):
        if heading := re.match(r"\s*#\s*(\w+)", line):
            group = fitted.setdefault(heading[1], [])
            continue
        try:
            group += map(float, line.split())
        except ValueError:
            where = f"{name}, line {number}"
            raise InputError(
                Problem(where, "this is not a list of numbers", "Run the model again")
            ) from None
    return fitted
