"""Makes the tables of catch, indices and discards from a Stock Synthesis data file."""

import math

import numpy as np
import pandas as pd

from analysis.commands.importing.draft import Draft, cv_of
from analysis.commands.importing.synthesis.contents import (
    DISCARDS,
    IN_WEIGHT,
    INDEX,
    SURVEY,
    Data,
)
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import counted
from analysis.inputs.reading.abundance import LARGEST_CV

EQUILIBRIUM_YEAR = -999

_NORMAL_INDEX = -1
_LOGNORMAL_DISCARDS = -2
_FRACTION_DISCARDED = 2
_SPECIAL_INDICES = {
    2: "fishing effort",
    30: "spawning output",
    31: "recruitment deviations",
    32: "pre-recruits",
    33: "recruits",
    34: "depletion",
    35: "a parameter's deviations",
    36: "recruitment deviations",
}


def catch_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the catch table. In a model with seasons, a season's months share its catch."""
    amounts = _catch_by_season(data, draft)
    rows_per_season = 1 if data.seasons == 1 else 12 // data.seasons
    tables = []
    for fleet, name in enumerate(data.names):
        if not data.lands(fleet):
            continue
        if fleet in data.catch_multipliers:
            amounts[fleet] /= data.catch_multipliers[fleet][:, None]
        values = np.repeat(amounts[fleet] / rows_per_season, rows_per_season, axis=1)
        table = pd.DataFrame({"year": np.repeat(data.years, values.shape[1])})
        if data.seasons > 1:
            table["month"] = np.tile(np.arange(1, 13), len(data.years))
        table["fleet"] = name
        column = "catch_t" if data.fleets[fleet, 3] == IN_WEIGHT else "catch_thousands"
        table[column] = values.ravel()
        tables.append(table)
    return pd.concat(tables) if tables else pd.DataFrame()


def season_shares(season: float, seasons: int) -> Array:
    """Return how a catch divides among seasons: evenly for season 0, and else into one of them."""
    if season <= 0:
        return np.full(seasons, 1 / seasons)
    return np.eye(seasons)[min(int(season), seasons) - 1]


def _catch_by_season(data: Data, draft: Draft) -> Array:
    """Return the catch by fleet, year and season, and note any that the source does not take."""
    amounts = np.zeros((len(data.names), len(data.years), data.seasons))
    for year, season, fleet, amount, _ in data.catch:
        place = int(fleet) - 1
        if amount == 0 or year == EQUILIBRIUM_YEAR:
            continue
        if not 0 <= place < len(data.names) or data.fleets[place, 0] == SURVEY:
            draft.leave(f"The catch of fleet {fleet:g}", "Stock Synthesis does not take it either")
        elif year in data.years:
            amounts[place, int(year) - data.years[0]] += amount * season_shares(
                season, data.seasons
            )
        else:
            draft.leave(f"The catch of {data.names[place]} outside the model's years")
    return amounts


def month_of(written: float) -> int:
    """Return the calendar month of an observation. A sign, or 1000 added, is a code beside it."""
    return min(max(int(abs(written)) % 1000, 1), 12)


def fitted_rows(data: Data, rows: Matrix, kind: int, what: str, draft: Draft) -> Matrix:
    """Return the rows of one kind of data that Stock Synthesis fits, and that can be fitted here.

    A negative year or fleet takes a row out of the source's fit, as does a lambda of zero. A
    super-period, which runs from one negative month to the next, is a mean over several dates.
    """
    years, months, fleets = rows[:, :3].T
    weights = np.array([data.weight(kind, int(fleet) - 1) for fleet in fleets])
    kept = np.isin(years, data.years) & (fleets >= 1) & (fleets <= len(data.names)) & (weights > 0)
    if not kept.all():
        draft.leave(f"{what} that Stock Synthesis does not fit ({(~kept).sum()})")

    is_marker = (months < 0) & (years > 0)
    is_pooled = kept & (is_marker | (np.cumsum(is_marker) % 2 == 1))
    draft.drop(f"{what} of super-periods ({is_pooled.sum()})", when=is_pooled.any())
    return rows[kept & ~is_pooled]


def index_table(data: Data, draft: Draft, added_sd: Array) -> pd.DataFrame:
    """Return the index table, with `added_sd[fleet]` added to the error of each value."""
    rows = []
    for year, month, fleet, value, sd in fitted_rows(data, data.index, INDEX, "Index rows", draft):
        place = int(fleet) - 1
        name = data.names[place]
        _, unit, error, _ = data.index_units[place]
        if unit not in (0, 1):
            measured = _SPECIAL_INDICES.get(int(unit), "an unknown quantity")
            draft.drop(f"The index of {name}, which is of {measured}")
            continue
        total_sd = (sd + added_sd[place]) / math.sqrt(data.weight(INDEX, place))
        if value <= 0 or total_sd <= 0:
            draft.drop(f"The rows of the index of {name} whose value or error is not above zero")
            continue
        draft.leave(f"The error distribution of the index of {name}", "it is lognormal", when=error)
        cv = total_sd / value if error == _NORMAL_INDEX else cv_of(total_sd)
        cv = _capped(cv, f"the index of {name}", draft)
        rows.append((int(year), month_of(month), name, value, cv))
    return pd.DataFrame(rows, columns=["year", "month", "series", "index", "cv"])


def _capped(cv: float, of: str, draft: Draft) -> float:
    """Return a CV that is no larger than our tables allow, and note one that was."""
    draft.leave(f"CVs above {LARGEST_CV:g} in {of}", "they are lowered to it", when=cv > LARGEST_CV)
    return min(cv, LARGEST_CV)


def discard_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the table of discards, each as an amount or a fraction with a CV."""
    units = {int(fleet): (unit, error) for fleet, unit, error in data.discard_units}
    rows = []
    observed = fitted_rows(data, data.discards, DISCARDS, "Discards", draft)
    for year, month, fleet, value, spread in observed:
        place = int(fleet) - 1
        name = data.names[place]
        if place not in data.releasing or int(fleet) not in units:
            draft.drop(f"The discards of {name}")
            continue
        unit, error = units[int(fleet)]
        if value <= 0 or (unit == _FRACTION_DISCARDED and value >= 1):
            draft.drop(f"The rows in which {name} discards nothing, or everything")
            continue
        if error != _LOGNORMAL_DISCARDS:
            draft.leave(f"The error distribution of the discards of {name}", "it is lognormal")

        cv = _discard_cv(value, spread, error, added=data.adjustments.get((DISCARDS, place), 0))
        cv /= math.sqrt(data.weight(DISCARDS, place))
        if unit == _FRACTION_DISCARDED:
            column = "discards_fraction"
            cv /= 1 - value  # the CV of its odds
        elif unit == 1 and data.fleets[place, 3] == IN_WEIGHT:
            column = "discards_t"
        else:
            column = "discards_thousands"
        cv = _capped(cv, f"the discards of {name}", draft)
        date = {"year": int(year)} | ({"month": month_of(month)} if data.seasons > 1 else {})
        rows.append(date | {"fleet": name, column: value, "cv": cv})
    return pd.DataFrame(rows)


def _discard_cv(value: float, spread: float, error: float, added: float) -> float:
    """Return a discard's CV. Its `spread` is a CV, an SD or the SD of a log, as `error` says."""
    if error == _LOGNORMAL_DISCARDS:
        return cv_of(spread + added)
    sd = spread * value if error >= 0 else spread
    return (sd + added) / value


def note_unfitted(data: Data, draft: Draft) -> None:
    """Note each table that no model here fits, and whether the source gave it any weight."""
    for name, kind, fleets in data.unfitted:
        weighted = sum(data.weight(kind, int(fleet)) > 0 for fleet in fleets)
        if weighted:
            draft.drop(f"{name} ({counted(weighted, 'sample')})")
        else:
            draft.leave(name, "Stock Synthesis does not fit it either")
