"""Reads fishing, catchability, selectivity and data weights from the end of the control file."""

import math

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis import catchability
from analysis.commands.importing.synthesis.contents import INDEX, INITIAL_CATCH, SIZE_AT_AGE, Data
from analysis.commands.importing.synthesis.curves import age_axis, read_curves, size_axis
from analysis.commands.importing.synthesis.fishing import add_fished_start, read_fishing
from analysis.commands.importing.synthesis.parameters import (
    LONG_LINE,
    SHORT_LINE,
    Fitted,
    read_lines,
)
from analysis.commands.importing.synthesis.patterns import DOUBLE_NORMAL, FLAT, LOGISTIC, MIRROR
from analysis.commands.importing.synthesis.retention import retention_settings
from analysis.commands.importing.synthesis.selectivity import forms_of, gear_setting
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array

__all__ = ["DOUBLE_NORMAL", "FLAT", "LOGISTIC", "MIRROR", "read_gears"]

_OTHER_LAMBDAS = {
    8: "the catch",
    10: "the recruitment deviations",
    11: "the priors",
    12: "the parameters' deviations",
    13: "the crash penalty",
    15: "the tags",
    16: "the tags",
    17: "the ballpark F",
    18: "the regime shifts",
}
"""The parts of the likelihood whose weight cannot be set here, by their numbers."""


def read_gears(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> Array:
    """Add the fleets, surveys, index series and any fished start to the draft.

    Returns the standard deviation to add to each fleet's index errors.
    """
    initial_lines = read_fishing(file, data, fitted, draft)
    catchabilities = catchability.read_catchabilities(file, data, fitted)
    heights = _read_selectivities(file, data, fitted, draft)
    if file.whole() and file.width != LONG_LINE:
        _skip_two_dimensional(file, data, draft)
    if file.width == 1:  # the switch for tags; the first releases of 3.30 have no other before it
        file.whole()
    file.lines(LONG_LINE)  # the parameters of tagging
    _read_weights(file, data, draft)

    add_fished_start(initial_lines, heights, data, draft)
    added_sd = np.array([data.adjustments.get((INDEX, n), 0.0) for n in range(len(data.names))])
    for fleet in {int(number) - 1 for year, _, number, *_ in data.index if year in data.years}:
        if fleet in catchabilities and data.weight(INDEX, fleet) > 0:
            own = catchabilities[fleet]
            added_sd[fleet] += catchability.added_error(own)
            series = catchability.series_setting(own, fleet, heights[fleet], data, draft)
            draft.settings["series"][data.names[fleet]] = series
        elif fleet >= 0 and fleet not in catchabilities:
            raise file.misread(f"the index of fleet {fleet + 1} has no catchability")
    return added_sd


def _read_selectivities(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> list[float]:
    """Add each fleet and survey to the draft, and return its selectivity there over ours."""
    size_rows, age_rows = file.numbers(8 * len(data.names)).reshape(2, -1, 4)
    lines = iter(read_lines(file, fitted, "selparm", data))
    by_size = read_curves(file, lines, size_rows, size_axis(data), data)
    by_age = read_curves(file, lines, age_rows, age_axis(data), data)
    data.dirichlet = [math.exp(min(line.value, 50)) for line in lines]

    size_forms = forms_of(by_size, data, draft)
    age_forms = forms_of(by_age, data, draft)
    retention = retention_settings(by_size, by_age, data, draft)
    heights = []
    for fleet, name in enumerate(data.names):
        gear, height = gear_setting(
            by_size[fleet], by_age[fleet], size_forms[fleet], age_forms[fleet], data
        )
        peaks = by_size[fleet].values.max(axis=(1, 2)) * by_age[fleet].values.max(axis=(1, 2))
        if not (size_forms[fleet] or age_forms[fleet]) and np.ptp(peaks) > 0.01:
            draft.leave(f"The change in the height of the selectivity of {name}", "its peak is 1")
        gear["retention"] = retention.get(fleet)
        draft.settings["fleets" if data.lands(fleet) else "surveys"][name] = gear
        heights.append(height)
    return heights


def _skip_two_dimensional(file: Stream, data: Data, draft: Draft) -> None:
    """Read past the deviations of selectivity by year and by size or age."""
    while (fleet := file.number()) > 0:
        name = data.names[data.place(file, fleet)]
        draft.alter(f"The two-dimensional deviations in the selectivity of {name}")
        file.numbers(10)
        file.lines(SHORT_LINE)
    file.end_line()


def _read_weights(file: Stream, data: Data, draft: Draft) -> None:
    """Read the variance adjustments, and the lambdas that hold when the run ends."""
    for kind, fleet, value in file.rows(3):
        data.adjustments[int(kind), data.place(file, fleet)] = value

    last_phase = min(file.number(), data.starter.last_phase)
    file.number()  # whether the likelihood has its constants
    others = {}
    for kind, fleet, phase, weight, _ in file.rows(5):
        if phase > last_phase:
            continue
        if kind <= SIZE_AT_AGE or kind == INITIAL_CATCH:
            data.lambdas[int(kind), int(fleet) - 1] = weight
        else:
            others[_OTHER_LAMBDAS.get(int(kind), f"component {kind:g}")] = weight
    for part, weight in others.items():
        draft.leave(f"The lambda of {part}, {weight:g}", when=weight != 1)
