"""Reads how the source finds fishing mortality, and any fishing before its first year."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.commands.importing.draft import Draft, cv_of
from analysis.commands.importing.synthesis.contents import (
    IN_WEIGHT,
    INITIAL_CATCH,
    SURVEY,
    Data,
)
from analysis.commands.importing.synthesis.parameters import Fitted, Line, read_short_lines
from analysis.commands.importing.synthesis.stream import END_OF_LIST, Stream
from analysis.commands.importing.synthesis.tables import EQUILIBRIUM_YEAR, season_shares
from analysis.core.arrays import Matrix
from analysis.inputs.reading.words import column_name

_POPE, _PARAMETERS, _HYBRID, _BY_FLEET = range(1, 5)
_DETAILS_FOLLOW = -9998


def read_fishing(file: Stream, data: Data, fitted: Fitted, draft: Draft) -> dict[int, list[Line]]:
    """Read the way that F is found, and return each fleet's lines of initial F, by season."""
    _, ballpark_year = file.numbers(2)
    draft.leave("The ballpark F", when=ballpark_year > 0)
    method = file.whole()
    file.number()  # the largest F
    has_parameters = method == _PARAMETERS
    if method == _POPE:
        draft.alter("Pope's mid-season harvest", "fishing is continuous")
    elif method == _PARAMETERS:
        file.numbers(2)  # their start and their phase
        file.numbers(6 * file.count())  # those of single years
    elif method == _HYBRID:
        file.whole()  # the number of tuning steps
    elif method == _BY_FLEET:
        rows, end = file.rows_until(3, ends=(END_OF_LIST, _DETAILS_FOLLOW))
        has_parameters = bool((rows[:, 2] < 99).any())  # a phase of 99 means the hybrid method
        file.whole()  # the number of tuning steps
        if end == _DETAILS_FOLLOW:
            file.rows(6)
    else:
        raise file.misread(f"there is no F method {method}")
    draft.leave("F as parameters, and the errors of the catch", "F matches it", when=has_parameters)

    # There is a line for each season and fleet that has an initial catch, in that order.
    _, fleets = np.nonzero(_initial_catch(data).T)
    lines = read_short_lines(file, fitted, "init_F", data)
    if len(lines) != fleets.size:
        raise file.misread(
            f"there are {len(lines)} lines of initial F, for {fleets.size} initial catches"
        )
    by_fleet: dict[int, list[Line]] = {}
    for fleet, line in zip(fleets, lines, strict=True):
        by_fleet.setdefault(int(fleet), []).append(line)
    return by_fleet


def _initial_catch(data: Data) -> Matrix:
    """Return the steady catch before the first year, by fleet and season."""
    amounts = np.zeros((len(data.names), data.seasons))
    for year, season, fleet, amount, _ in data.catch:
        place = int(fleet) - 1
        if year == EQUILIBRIUM_YEAR and 0 <= place < len(data.names):
            amounts[place] += amount * season_shares(season, data.seasons)
    amounts[data.fleets[:, 0] == SURVEY] = 0
    return amounts


def add_fished_start(
    lines: dict[int, list[Line]], heights: Sequence[float], data: Data, draft: Draft
) -> None:
    """Add each fleet's initial F and catch. `heights` are its selectivity there over ours."""
    fleets = {}
    for fleet, own_lines in lines.items():
        name = data.names[fleet]
        if not data.lands(fleet) or not any(line.value or line.estimated for line in own_lines):
            continue
        fleets[name] = _initial_catch_setting(fleet, data)
        if data.seasons > 1:
            draft.alter(f"The seasons of the initial F of {name}", "they are those of its catch")

        # Theirs is a rate a year in each season, and ours is the sum over the year.
        total = own_lines[0]._replace(
            value=sum(line.value for line in own_lines),
            lower=max(sum(line.lower for line in own_lines), 0),
            upper=sum(line.upper for line in own_lines),
        )
        factor = heights[fleet] / data.seasons
        entry = total.setting(f"InitF of {name}", draft, ours=factor.__mul__)
        draft.settings["parameters"][f"initial_f_{column_name(name)}"] = entry
    if fleets:
        recruitment = "equilibrium" if data.starts_on_curve else "unfished"
        fished = {"state": "fished", "fleets": fleets, "recruitment": recruitment}
        draft.settings["initial"] = fished | draft.settings.get("initial", {})


def _initial_catch_setting(fleet: int, data: Data) -> dict[str, Any]:
    """Return a fleet's initial catch and its CV, or nothing if the source does not fit it."""
    rows = data.catch[(data.catch[:, 0] == EQUILIBRIUM_YEAR) & (data.catch[:, 2] == fleet + 1)]
    weight = data.weight(INITIAL_CATCH, fleet)
    log_sd = np.average(rows[:, 4], weights=rows[:, 3])
    if weight <= 0 or log_sd <= 0:
        return {}
    amount = rows[:, 3].sum()
    if fleet in data.catch_multipliers:
        amount /= data.catch_multipliers[fleet][0]
    cv = min(cv_of(min(log_sd / np.sqrt(weight), 2)), 3)
    if data.fleets[fleet, 3] == IN_WEIGHT:
        return {"catch_t": amount, "cv": cv}
    return {"catch_numbers": 1000 * amount, "cv": cv}
