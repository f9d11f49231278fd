"""Reads fishing, catchability, selectivity and data weights from the end of the control file."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.data import ADDED_TO_INDEX_SD, TIMES_LENGTH_SAMPLES, Data
from analysis.commands.importing.synthesis.parameters import (
    LONG_LINE,
    SHORT_LINE,
    Fitted,
    Line,
    read_lines,
)
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array, Matrix

# The selectivity patterns that are carried over.
FLAT = 0
LOGISTIC = 1
MIRROR = 15
DOUBLE_NORMAL = 24
_MIRROR_OF_RANGE = 5
_RANGES_OF_AGE = (10, 11)

# Each pattern's parameters: a number, and so many more for each of its `special` value.
_BY_SIZE = {
    0: (0, 0), 1: (2, 0), 2: (6, 0), 5: (2, 0), 6: (2, 1), 8: (8, 0), 9: (6, 0), 11: (2, 0),
    15: (0, 0), 21: (0, 2), 22: (4, 0), 23: (6, 0), 24: (6, 0), 25: (3, 0), 27: (3, 2),
}  # fmt: skip
_BY_AGE = {
    0: (0, 0), 10: (0, 0), 11: (2, 0), 12: (2, 0), 13: (8, 0), 14: (1, 1), 15: (0, 0),
    16: (2, 0), 17: (1, 1), 18: (8, 0), 19: (6, 0), 20: (6, 0), 26: (3, 0), 27: (3, 2),
}  # fmt: skip
_LINES_BY_DISCARD_OPTION = {1: 4, 2: 8, 4: 11}
_LINES_BY_CATCHABILITY_LINK = {3: 2, 4: 2, 5: 2, 6: 3}


class _Curve(NamedTuple):
    """One fleet's selectivity by size or by age, as the control file gives it.

    In a pattern that mirrors another fleet, `special` is that fleet's number, from 1.
    """

    pattern: int
    special: int
    lines: list[Line]


def read_gears(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Array:
    """Add the fleets, surveys and index series to the draft.

    Returns the standard deviation to add to each fleet's index errors.
    """
    _skip_fishing_method(file, draft)
    added_sd = _catchabilities(file, data, fitted, draft)
    _selectivities(file, data, fitted, draft)
    if file.whole():
        draft.leave("Two-dimensional selectivity, and every setting after it")
        return added_sd
    if file.whole():
        file.lines(LONG_LINE)  # the parameters of tagging

    for factor, fleet, value in file.rows(3):
        name = _name(file, data, fleet)
        if factor == ADDED_TO_INDEX_SD:
            added_sd[int(fleet) - 1] += value
        elif factor == TIMES_LENGTH_SAMPLES and value > 0:
            draft.settings["compositions"].setdefault("multipliers", {})[name] = value
        else:
            draft.leave(f"Variance adjustment {factor:g} of {name}")

    file.numbers(2)  # two controls of the likelihood, before its weights
    for part, fleet, _, weight, _ in file.rows(5):
        if weight != 1:
            draft.leave(f"The lambda of component {part:g} of fleet {fleet:g}", "its weight is 1")
    return added_sd


def _skip_fishing_method(file: Stream, draft: Draft) -> None:
    """Read past the way that F is found. Stockbook's way is nearest to method 3, the hybrid."""
    _, ballpark_year = file.numbers(2)
    draft.leave("The ballpark F", when=ballpark_year > 0)
    method = file.whole()
    file.number()  # the largest F
    if method == 2:
        _, _, detailed_rows = file.numbers(3)
        file.numbers(6 * int(detailed_rows))
    elif method == 4:
        file.rows(3)
    if method > 2:
        file.whole()  # the number of tuning steps
    if method != 3:
        draft.leave(
            "F_Method and the errors of the catch", "F is continuous, and matches the catch exactly"
        )
    file.lines(SHORT_LINE)  # initial F, which goes with the initial catch


def _name(file: Stream, data: Data, fleet: float) -> str:
    """Return the name of a fleet, counted from 1, and refuse a number that has no fleet."""
    if fleet not in range(1, len(data.names) + 1):
        raise file.misread(f"there is no fleet {fleet:g}")
    return data.names[int(fleet) - 1]


def _take(file: Stream, lines: Iterator[Line], count: int) -> list[Line]:
    """Return the next `count` parameter lines, and refuse a file that has fewer."""
    taken = list(islice(lines, count))
    if len(taken) < count:
        raise file.misread("there are too few parameter lines")
    return taken


def _catchabilities(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Array:
    """Add each index series to the draft, and return the fixed extra SD of each fleet's index."""
    setups = file.rows(6)
    lines = iter(read_lines(file, fitted, "Q_parm"))
    added_sd = np.zeros(len(data.names))
    for fleet, link, _, extra_lines, _, floats in sorted(setups.tolist()):
        name = _name(file, data, fleet)
        place = int(fleet) - 1
        log_q = _take(file, lines, _LINES_BY_CATCHABILITY_LINK.get(int(link), 1))[0]
        if link != 1:
            draft.leave(
                f"The catchability link of {name}", "its index is proportional to the stock"
            )
        draft.leave(f"The change over time in the catchability of {name}", when=log_q.varies)
        _, _, prior_kind = log_q.prior
        if log_q.estimated and prior_kind:
            draft.leave(f"The prior on the catchability of {name}")

        is_known = link == 1 and not log_q.estimated and not floats
        series: dict[str, Any] = {
            "quantity": "weight" if data.index_units[place, 1] else "numbers",
            # Theirs is for each tonne or thousand animals, and ours for each kg or animal.
            "catchability": math.exp(log_q.value) / 1000 if is_known else None,
            "cv_is_exact": True,
        }
        for extra_sd in _take(file, lines, int(extra_lines)):
            series["cv_is_exact"] = not extra_sd.estimated
            added_sd[place] = 0.0 if extra_sd.estimated else extra_sd.value
            if extra_sd.estimated:
                draft.leave(f"Q_extraSD of {name}", "a variance is added in its place")
        draft.settings["series"][name] = series
    return added_sd


def _selectivities(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> None:
    """Add each fleet and survey to the draft, with its selectivity and any range of ages."""
    size_rows, age_rows = file.numbers(8 * len(data.names)).astype(int).reshape(2, -1, 4)
    lines = iter(read_lines(file, fitted, "selparm"))
    size_curves = _read_curves(file, lines, size_rows, _BY_SIZE, data, draft)
    age_curves = _read_curves(file, lines, age_rows, _BY_AGE, data, draft)
    gears: list[dict[str, Any]] = []
    for place, name in enumerate(data.names):
        by_size = _size_selectivity(size_curves[place], place, gears, data, draft)
        gear = _gear(by_size, age_curves[place], place, gears, data, draft)
        gears.append(gear)
        draft.settings["fleets" if data.lands(place) else "surveys"][name] = gear


def _size_selectivity(
    curve: _Curve, place: int, earlier_gears: list[dict[str, Any]], data: Data, draft: Draft
) -> dict[str, Any]:
    """Return the `selectivity` setting that stands for a fleet's curve by size."""
    name = data.names[place]
    if curve.pattern == FLAT:
        return {"form": "flat"}
    if curve.pattern == LOGISTIC:
        logistic = _logistic(place)
        inflection, width = curve.lines
        parameters = draft.settings["parameters"]
        parameters[logistic["l50"]] = inflection.setting(f"Size_inflection of {name}", draft)
        parameters[logistic["width"]] = width.setting(f"Size_95%width of {name}", draft)
        return logistic
    if curve.pattern in (_MIRROR_OF_RANGE, MIRROR) and 0 < curve.special <= place:
        if curve.lines and (curve.lines[0].value > 1 or curve.lines[1].value > 0):
            draft.leave(f"The range of sizes that {name} mirrors")
        return earlier_gears[curve.special - 1]["selectivity"]
    if curve.pattern == DOUBLE_NORMAL:
        values = [line.held(f"the double normal of {name}", draft) for line in curve.lines]
        return {"by_size": _double_normal(data.edges, data.bins, *values).round(8)}
    draft.leave(f"Size selectivity {curve.pattern} of {name}", "a logistic curve is estimated")
    return _logistic(place)


def _gear(
    by_size: dict[str, Any],
    by_age: _Curve,
    place: int,
    earlier_gears: list[dict[str, Any]],
    data: Data,
    draft: Draft,
) -> dict[str, Any]:
    """Return a fleet's settings: its selectivity by size, and what can be kept of that by age."""
    selectivity = by_size
    is_flat = by_size == {"form": "flat"}
    ages = None
    if by_age.pattern in _RANGES_OF_AGE:
        ages = [max(int(line.value), 0) for line in by_age.lines] or [1, data.oldest_age]
    elif by_age.pattern == MIRROR and 0 < by_age.special <= place:
        mirrored = earlier_gears[by_age.special - 1]
        ages = mirrored["ages_years"]
        if is_flat:
            selectivity = mirrored["selectivity"]
    elif by_age.pattern != FLAT:
        if is_flat:
            selectivity = _logistic(place)
        name = data.names[place]
        draft.leave(f"Age selectivity {by_age.pattern} of {name}", "selectivity is by length alone")
    return {"selectivity": selectivity, "ages_years": ages}


def _read_curves(
    file: Stream,
    lines: Iterator[Line],
    rows: Matrix,
    line_counts: dict[int, tuple[int, int]],
    data: Data,
    draft: Draft,
) -> list[_Curve]:
    """Take each fleet's curve from `lines`, passing over its retention and its male offsets."""
    curves = []
    for name, row in zip(data.names, rows, strict=True):
        pattern, discard_option, male_option, special = map(int, row)
        if pattern not in line_counts:
            raise file.refuse(f"{name} has selectivity pattern {pattern}, which cannot be read")
        base, each = line_counts[pattern]
        own_lines = _take(file, lines, base + each * (abs(special) or data.oldest_age))
        curves.append(_Curve(pattern=pattern, special=special, lines=own_lines))

        _take(file, lines, _LINES_BY_DISCARD_OPTION.get(discard_option, 0))
        _take(file, lines, _male_line_count(male_option, pattern))
        if discard_option:
            draft.leave(
                f"The retention and discard mortality of {name}", "all that it selects is landed"
            )
        if male_option:
            draft.leave(f"The difference between the sexes in the selectivity of {name}")
    return curves


def _male_line_count(male_option: int, pattern: int) -> int:
    """Return the number of lines that set one sex's selectivity apart from the other's."""
    if male_option <= 0:
        return 0
    if male_option <= 2:
        return 4
    return 3 if pattern == LOGISTIC else 5


def _logistic(fleet: int) -> dict[str, Any]:
    """Return a logistic curve whose two parameters are named for a fleet, counted from 0."""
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
    """Return selectivity by size class: two normal limbs and a plateau, joined smoothly.

    The curve is that of Methot and Wetzel (2013, Appendix A). The plateau starts at `peak`, in cm,
    and `top` is the logit of its extent. `up` and `down` are the log widths of the limbs. `first`
    and `last` are the logits of selectivity at the two ends, or -999 to leave an end as it falls.
    """
    sizes = (edges[:-1] + edges[1:]) / 2
    middle = edges.size // 2
    width = edges[middle] - edges[middle - 1]
    end = peak + width + (0.99 * sizes[-1] - peak - width) * expit(top)

    # Make the two limbs, and scale each to its end value.
    rising = np.exp(-((sizes - peak) ** 2) / np.exp(up))
    falling = np.exp(-((sizes - end) ** 2) / np.exp(down))
    start = int(np.searchsorted(edges, bins[0])) if bins.size else 0
    if first > -999:
        rising = expit(first) + expit(-first) * (rising - rising[start]) / (1 - rising[start])
    if last > -999:
        falling = 1 - expit(-last) * (falling - 1) / (falling[-1] - 1)

    # Join them to the plateau with steep logistic steps.
    past_peak = expit(20 * (sizes - peak) / (1 + np.abs(sizes - peak)))
    past_end = expit(20 * (sizes - end) / (1 + np.abs(sizes - end)))
    curve = rising * (1 - past_peak) + past_peak * (1 - past_end + falling * past_end)
    if first > -999:
        curve[:start] = curve[start] * (sizes[:start] / sizes[start]) ** 2
    return np.clip(curve, 0, 1)
