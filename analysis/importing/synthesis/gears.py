"""The second half of the control file: fishing, catchability, selectivity and weights."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from scipy.special import expit

from analysis.arrays import Array, Matrix
from analysis.importing.draft import Draft
from analysis.importing.synthesis.data import ADDED_TO_INDEX_SD, TIMES_LENGTH_SAMPLES, Data
from analysis.importing.synthesis.parameters import Fitted, Line, read_lines
from analysis.importing.synthesis.stream import Stream

FLAT, LOGISTIC, MIRROR, DOUBLE_NORMAL = 0, 1, 15, 24
# Each pattern's parameters: a number, and so many more for each of its `special` value.
_BY_SIZE = {
    **{0: (0, 0), 1: (2, 0), 2: (6, 0), 5: (2, 0), 6: (2, 1), 8: (8, 0), 9: (6, 0), 11: (2, 0)},
    **{15: (0, 0), 21: (0, 2), 22: (4, 0), 23: (6, 0), 24: (6, 0), 25: (3, 0), 27: (3, 2)},
}
_BY_AGE = {
    **{0: (0, 0), 10: (0, 0), 11: (2, 0), 12: (2, 0), 13: (8, 0), 14: (1, 1), 15: (0, 0)},
    **{16: (2, 0), 17: (1, 1), 18: (8, 0), 19: (6, 0), 20: (6, 0), 26: (3, 0), 27: (3, 2)},
}


def read_gears(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Array:
    """Returns what is to be added to each fleet's index errors."""
    draft.leave("The ballpark F", when=file.numbers(2)[1] > 0)
    method = file.whole()
    file.number()
    if method == 2:
        file.numbers(6 * int(file.numbers(3)[2]))
    elif method == 4:
        file.rows(3)
    if method > 2:
        file.whole()
    draft.leave(
        "F_Method and the errors of the catch",
        "F is continuous, and matches the catch exactly",
        when=method != 3,
    )
    file.lines(7)  # initial F, which goes with the initial catch

    added = _catchabilities(file, data, fitted, draft)
    _selectivities(file, data, fitted, draft)
    if file.whole():
        draft.leave("Two-dimensional selectivity, and every setting after it")
        return added
    if file.whole():
        file.lines(14)
    for factor, fleet, value in file.rows(3):
        name = _name(file, data, fleet)
        if factor == ADDED_TO_INDEX_SD:
            added[int(fleet) - 1] += value
        elif factor == TIMES_LENGTH_SAMPLES and value > 0:
            draft.settings["compositions"].setdefault("multipliers", {})[name] = value
        else:
            draft.leave(f"Variance adjustment {factor:g} of {name}")
    file.numbers(2)
    for part, fleet, _, value, _ in file.rows(5):
        draft.leave(
            f"The lambda of component {part:g} of fleet {fleet:g}",
            "its weight is 1",
            when=value != 1,
        )
    return added


def _name(file: Stream, data: Data, fleet: float) -> str:
    if fleet not in range(1, len(data.names) + 1):
        raise file.misread(f"there is no fleet {fleet:g}")
    return data.names[int(fleet) - 1]


def _take(file: Stream, lines: Iterator[Line], count: int) -> list[Line]:
    if len(taken := list(islice(lines, count))) < count:
        raise file.misread("there are too few parameter lines")
    return taken


def _catchabilities(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Array:
    setups, added = file.rows(6), np.zeros(len(data.names))
    lines = iter(read_lines(file, fitted, "Q_parm"))
    for fleet, link, _, extra, _, floats in sorted(setups.tolist()):
        name, place = _name(file, data, fleet), int(fleet) - 1
        q, *_ = _take(file, lines, {3: 2, 4: 2, 5: 2, 6: 3}.get(int(link), 1))
        draft.leave(
            f"The catchability link of {name}",
            "its index is proportional to the stock",
            when=link != 1,
        )
        draft.leave(f"The change over time in the catchability of {name}", when=q.varies)
        draft.leave(f"The prior on the catchability of {name}", when=q.estimated and q.prior[2])
        series: dict[str, Any] = {
            "quantity": "weight" if data.index_units[place, 1] else "numbers",
            "catchability": None
            if q.estimated or floats or link != 1
            else math.exp(q.value) / 1000,
            "cv_is_exact": True,
        }
        for sd in _take(file, lines, int(extra)):
            series["cv_is_exact"], added[place] = not sd.estimated, sd.value * (not sd.estimated)
            draft.leave(
                f"Q_extraSD of {name}", "a variance is added in its place", when=sd.estimated
            )
        draft.settings["series"][name] = series
    return added


def _selectivities(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    by_size, by_age = file.numbers(8 * len(data.names)).astype(int).reshape(2, -1, 4)
    lines = iter(read_lines(file, fitted, "selparm"))
    size_lines, age_lines = (
        [
            _own_lines(file, lines, row, counts, data, name, draft)
            for row, name in zip(rows, data.names, strict=True)
        ]
        for rows, counts in ((by_size, _BY_SIZE), (by_age, _BY_AGE))
    )
    gears: list[dict[str, Any]] = []
    for place, name in enumerate(data.names):
        (pattern, _, _, other), own = by_size[place], size_lines[place]
        curve: dict[str, Any] | None = {"form": "flat"}
        if pattern == LOGISTIC:
            curve = _logistic(place)
            for slot, line, label in zip(
                ("l50", "width"), own, ("Size_inflection", "Size_95%width"), strict=True
            ):
                draft.settings["parameters"][curve[slot]] = line.setting(
                    f"{label} of {name}", draft
                )
        elif pattern in (5, MIRROR) and 0 < other <= place:
            curve = gears[other - 1]["selectivity"]
            draft.leave(
                f"The range of sizes that {name} mirrors",
                when=own and (own[0].value > 1 or own[1].value > 0),
            )
        elif pattern == DOUBLE_NORMAL:
            values = [line.held(f"the double normal of {name}", draft) for line in own]
            curve = {"by_size": _double_normal(data.edges, data.bins, *values).round(8)}
        elif pattern != FLAT:
            curve = _logistic(place)
            draft.leave(f"Size selectivity {pattern} of {name}", "a logistic curve is estimated")

        (pattern, _, _, other), ages = by_age[place], None
        if pattern in (10, 11):
            ages = [max(int(line.value), 0) for line in age_lines[place]] or [1, data.oldest_age]
        elif pattern == MIRROR and 0 < other <= place:
            ages = gears[other - 1]["ages_years"]
            curve = gears[other - 1]["selectivity"] if curve == {"form": "flat"} else curve
        elif pattern != FLAT:
            curve = _logistic(place) if curve == {"form": "flat"} else curve
            draft.leave(f"Age selectivity {pattern} of {name}", "selectivity is by length alone")
        gears.append({"selectivity": curve, "ages_years": ages})
        draft.settings["fleets" if data.lands(place) else "surveys"][name] = gears[-1]


def _own_lines(
    file: Stream,
    lines: Iterator[Line],
    row: Matrix,
    counts: dict[int, tuple[int, int]],
    data: Data,
    name: str,
    draft: Draft,
) -> list[Line]:
    """The lines of a curve. Those of its retention and its male offsets are passed."""
    pattern, discard, male, special = map(int, row)
    if pattern not in counts:
        raise file.refuse(f"{name} has selectivity pattern {pattern}, which cannot be read")
    base, each = counts[pattern]
    own = _take(file, lines, base + each * (abs(special) or data.oldest_age))
    _take(file, lines, {1: 4, 2: 8, 4: 11}.get(discard, 0))
    _take(file, lines, 4 if male in (1, 2) else (3 if pattern == LOGISTIC else 5) * (male > 2))
    draft.leave(
        f"The retention and discard mortality of {name}",
        "all that it selects is landed",
        when=discard,
    )
    draft.leave(f"The difference between the sexes in the selectivity of {name}", when=male)
    return own


def _logistic(fleet: int) -> dict[str, Any]:
    return {"form": "logistic-width", "l50": f"l50_{fleet + 1}", "width": f"width_{fleet + 1}"}


def _double_normal(
    edges: Array,
    bins: Array,
    peak: float,
    top: float,
    up: float,
    down: float,
    first: float,
    last: float,
) -> Array:
    """Two normal limbs and a plateau, joined smoothly (Methot and Wetzel 2013, Appendix A)."""
    sizes, width = (edges[:-1] + edges[1:]) / 2, edges[edges.size // 2] - edges[edges.size // 2 - 1]
    end = peak + width + (0.99 * sizes[-1] - peak - width) * expit(top)
    rising, falling = (
        np.exp(-((sizes - peak) ** 2) / np.exp(up)),
        np.exp(-((sizes - end) ** 2) / np.exp(down)),
    )
    start = int(np.searchsorted(edges, bins[0])) if bins.size else 0
    if first > -999:
        rising = expit(first) + expit(-first) * (rising - rising[start]) / (1 - rising[start])
    if last > -999:
        falling = 1 - expit(-last) * (falling - 1) / (falling[-1] - 1)
    left, right = (expit(20 * (sizes - x) / (1 + np.abs(sizes - x))) for x in (peak, end))
    curve = rising * (1 - left) + left * (1 - right + falling * right)
    if first > -999:
        curve[:start] = curve[start] * (sizes[:start] / sizes[start]) ** 2
    return np.clip(curve, 0, 1)
