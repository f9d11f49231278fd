"""Reads each index's catchability and extra error from the control file."""

import math
from typing import Any, NamedTuple

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.parameters import Fitted, Line, read_lines, take
from analysis.commands.importing.synthesis.stream import Stream

_PROPORTIONAL = 1
_LINKS = {
    _PROPORTIONAL: (1, ""),
    2: (1, "a mirror of another's"),
    3: (2, "a power of the stock"),
    4: (2, "a scaled mirror of another's"),
    5: (2, "offset from the stock"),
    6: (3, "a power of the stock with an offset"),
}
"""The number of lines that each link from the stock to an index has, and what it does."""


class Catchability(NamedTuple):
    """One index's lines. A catchability that `floats` takes the value that fits best."""

    link: int
    floats: bool
    log_q: Line
    extra_sd: Line | None


def read_catchabilities(file: Stream, data: Data, fitted: Fitted) -> dict[int, Catchability]:
    """Return the catchability of each fleet that has one, by its place from 0."""
    setups = file.rows(6)
    lines = iter(read_lines(file, fitted, "Q_parm", data))
    found = {}
    for fleet, link, _, has_extra_sd, _, floats in sorted(setups.tolist()):
        if link not in _LINKS:
            raise file.misread(f"there is no catchability link {link:g}")
        log_q, *_ = take(file, lines, _LINKS[link][0])
        extra_sd = take(file, lines, 1)[0] if has_extra_sd else None
        found[data.place(file, fleet)] = Catchability(int(link), bool(floats), log_q, extra_sd)
    if list(lines):
        raise file.misread("there are too many lines of catchability parameters")
    return found


def added_error(own: Catchability) -> float:
    """Return the SD to add to an index's errors. One that has yet to be estimated adds nothing."""
    line = own.extra_sd
    return line.value if line and (line.is_fitted or not line.estimated) else 0.0


def series_setting(
    own: Catchability, fleet: int, height: float, data: Data, draft: Draft
) -> dict[str, Any]:
    """Return an index's entry under `series`. `height` is its selectivity there over ours."""
    name = data.names[fleet]
    log_q = own.log_q
    if own.link != _PROPORTIONAL:
        instead = "its index is proportional to the stock, by a catchability of its own"
        draft.leave(f"The catchability of {name}, which is {_LINKS[own.link][1]}", instead)
    draft.leave(f"The deviations in the catchability of {name}", when=log_q.irregular)
    if log_q.prior[2] and (log_q.estimated or own.floats):
        draft.drop(f"The prior on the catchability of {name}", "not carried over")

    def known(line: Line) -> float | None:
        """Theirs is for each tonne or thousand animals, and ours for each kg or animal."""
        if own.link != _PROPORTIONAL or own.floats or line.estimated or log_q.estimated:
            return None
        line.note_conflict(f"the catchability of {name}", draft)
        return height * math.exp(line.value) / 1000

    is_exact = True
    if own.extra_sd and own.extra_sd.estimated and not own.extra_sd.is_fitted:
        draft.leave(f"Q_extraSD of {name}", "a variance is added in its place")
        is_exact = False
    elif own.extra_sd:
        own.extra_sd.note_held(f"Q_extraSD of {name}", draft)

    first, *later = _periods(own, fleet, data, draft).items()
    blocks = {year: known(line) for year, line in later}
    return {
        "quantity": "weight" if data.index_units[fleet, 1] else "numbers",
        "catchability": known(first[1]),
        "blocks": (blocks if all(blocks.values()) else list(blocks)) or None,
        "cv_is_exact": is_exact,
    }


def _periods(own: Catchability, fleet: int, data: Data, draft: Draft) -> dict[int, Line]:
    """Return the line of catchability from each observed year in which it changes."""
    name = data.names[fleet]
    observed = sorted({int(row[0]) for row in data.index if row[2] == fleet + 1} & set(data.years))
    periods: dict[int, Line] = {}
    for year in observed:
        line = own.log_q.in_year(year)
        if not periods or line is not periods[max(periods)]:
            periods[year] = line
    if len(periods) == len(observed) > 2:  # a catchability for each value would fit them all
        draft.leave(f"The yearly change in the catchability of {name}", "it is constant")
        return {observed[0]: own.log_q}
    if len({id(line) for line in periods.values()}) < len(periods):
        draft.leave(f"The return to an earlier catchability of {name}", "each block has its own")
    return periods
