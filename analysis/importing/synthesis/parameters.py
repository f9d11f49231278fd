"""Parameter lines of the control file, with their fitted values from the .par file."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from analysis.errors import InputError, Problem
from analysis.importing.draft import Draft, start_between
from analysis.importing.synthesis.stream import Stream, text_of

LONG_LINE, SHORT_LINE, NORMAL_PRIOR = 14, 7, 6
Fitted = dict[str, list[float]]


class Line(NamedTuple):
    """`value` is the fitted value if there `is_fitted` one, and otherwise the initial one."""

    lower: float
    upper: float
    value: float
    prior: tuple[float, float, float]
    estimated: bool
    varies: bool
    is_fitted: bool

    def held(self, name: str, draft: Draft) -> float:
        """The value, for a setting that cannot be estimated here."""
        which = "fitted" if self.is_fitted else "initial"
        draft.leave(
            f"The estimation of {name}", f"it is fixed at its {which} value", when=self.estimated
        )
        draft.leave(f"The change over time in {name}", when=self.varies)
        return self.value

    def setting(
        self, name: str, draft: Draft, ours: Callable[[float], float] | None = None
    ) -> dict[str, Any]:
        """As one of our parameters, which may be a function of theirs."""
        draft.leave(f"The change over time in {name}", when=self.varies)
        lower, upper, value = (ours(x) if ours else x for x in self[:3])
        if not self.estimated:
            return {"fixed": value}
        mean, sd, kind = self.prior
        carried = kind == NORMAL_PRIOR and ours is None
        draft.leave(f"The prior on {name}", when=kind and not carried)
        return {
            "start": start_between(value, lower, upper),
            "bounds": [lower, upper],
            "prior": {"mean": mean, "sd": sd} if carried else None,
            "published": value if self.is_fitted else None,
        }


def read_lines(file: Stream, fitted: Fitted, group: str) -> list[Line]:
    """The long lines that come next. The short ones after them, for changes over time, are
    passed."""
    rows, values = file.lines(LONG_LINE), fitted.get(group)
    file.lines(SHORT_LINE)
    if values is not None and len(values) < len(rows):
        fault = f"the .par file has too few values of {group}"
        raise file.refuse(fault, "Run the model again, or remove that file")
    return [
        Line(
            *(row[0], row[1], row[2] if values is None else values[place]),
            prior=(row[3], row[4], row[5]),
            estimated=bool(row[6] > 0),
            varies=bool(row[[7, 8, 12]].any()),
            is_fitted=values is not None,
        )
        for place, row in enumerate(rows)
    ]


def read_fitted(folder: Path) -> Fitted:
    """The values under each name in ss3.par or ss.par, if there is one."""
    names = sorted(p.name for p in folder.iterdir() if p.name.lower() in ("ss3.par", "ss.par"))
    fitted: Fitted = {}
    group: list[float] = []
    for number, line in enumerate(text_of(folder, names[-1]).split("\n") if names else [], 1):
        if heading := re.match(r"\s*#\s*(\w+)", line):
            group = fitted.setdefault(heading[1], [])
            continue
        try:
            group += map(float, line.split())
        except ValueError:
            where = f"{names[-1]}, line {number}"
            raise InputError(
                Problem(where, "this is not a list of numbers", "Run the model again")
            ) from None
    return fitted
