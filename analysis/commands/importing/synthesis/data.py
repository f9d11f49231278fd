"""Reads a Stock Synthesis data file, and makes the catch, index and length tables from it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.commands.importing.draft import Draft, cv_of
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import counted
from analysis.inputs.reading.words import YEARS

# The types of fleet.
CATCHES = 1
BYCATCH = 2
SURVEY = 3
# The kinds of variance adjustment.
ADDED_TO_INDEX_SD = 1
TIMES_LENGTH_SAMPLES = 4

_EQUILIBRIUM_YEAR = -999
_NORMAL_ERROR = -1
_DISCARDED = 1


@dataclass
class Data:
    """The contents of a data file, with the file's own columns in each array.

    `edges` bound the model's size classes, and `bins` are the lower ends of the samples' classes,
    both in cm. `sexes` is 1 or 2, or -1 for one sex of which only a share spawns.
    """

    years: range
    seasons: int
    sexes: int
    oldest_age: int
    names: list[str]
    fleets: Matrix
    catch: Matrix
    index_units: Matrix
    index: Matrix
    edges: Array
    bins: Array
    lengths: Matrix
    added_proportion: float

    def lands(self, fleet: int) -> bool:
        """Return whether a fleet, counted from 0, lands a catch."""
        return self.fleets[fleet, 0] == CATCHES


class _Lengths(NamedTuple):
    """The length samples, the lower ends of their bins, and the constant added to each bin."""

    bins: Array
    samples: Matrix
    added_proportion: float


def read_data(file: Stream, draft: Draft) -> Data:
    """Read the data file from top to bottom, noting in the draft what is not carried over."""
    years = _read_years(file)
    seasons = _read_seasons(file, draft)
    sexes = file.whole()
    oldest_age = file.whole()
    areas = file.whole()
    unsupported = "only a model of one area, with one or two sexes, can be imported"
    if areas != 1 or sexes not in (-1, 1, 2):
        raise file.refuse(unsupported)
    fleet_count = file.whole()
    if fleet_count < 1:
        raise file.refuse(unsupported)

    names, fleets = _read_fleets(file, fleet_count, draft)
    catch = file.rows(5)
    index_units = file.numbers(4 * fleet_count).reshape(-1, 4)
    index = file.rows(5)
    _skip_discards_and_body_sizes(file, draft)

    lower_ends = _read_size_classes(file)
    lengths = _read_lengths(file, fleet_count, abs(sexes), draft)
    lower_ends = np.union1d(lower_ends.round(9), lengths.bins)
    if lower_ends.size < 2:
        raise file.misread("it has no size classes")
    _skip_other_data(file, draft, fleets=fleet_count, sexes=abs(sexes), oldest_age=oldest_age)
    return Data(
        years=years,
        seasons=seasons,
        sexes=sexes,
        oldest_age=oldest_age,
        names=names,
        fleets=fleets,
        catch=catch,
        index_units=index_units,
        index=index,
        edges=np.append(lower_ends, 2 * lower_ends[-1] - lower_ends[-2]),
        bins=lengths.bins,
        lengths=lengths.samples,
        added_proportion=lengths.added_proportion,
    )


def _read_years(file: Stream) -> range:
    """Read the years that the model covers."""
    first = file.whole()
    last = file.whole()
    if first > last or first not in YEARS or last not in YEARS:
        remedy = f"Number them from {YEARS[0]} to {YEARS[-1]}"
        raise file.refuse("these are not calendar years", remedy)
    return range(first, last + 1)


def _read_seasons(file: Stream, draft: Draft) -> int:
    """Read the number of seasons, which must be of equal length, and the month of spawning."""
    seasons = file.whole()
    months = file.numbers(seasons)
    if seasons not in (1, 2, 3, 4, 6, 12) or np.ptp(months) > 0.01 or abs(months.sum() - 12) > 0.1:
        raise file.refuse("the seasons are not equal parts of a year, in whole months")
    file.whole()  # the number of sub-seasons
    if file.number() != 1:
        draft.leave("The spawning month", "spawning is at the start of the year")
    return seasons


def _read_fleets(file: Stream, count: int, draft: Draft) -> tuple[list[str], Matrix]:
    """Return the fleets' names, and a row for each: type, timing, area, unit and multiplier."""
    names = []
    rows = []
    for _ in range(count):
        rows.append(file.numbers(5))
        names.append(file.word())
    fleets = np.array(rows)
    types, _, _, _, multipliers = fleets.T
    if len({name.casefold() for name in names}) < count or (types > SURVEY).any():
        raise file.refuse("it has a predator, or two fleets of one name")
    for name in np.array(names)[types == BYCATCH]:
        file.numbers(6)
        draft.leave(f"The bycatch of {name}", "this fleet kills nothing")
    for name in np.array(names)[multipliers != 0]:
        draft.leave(f"The catch multiplier of {name}")
    return names, fleets


def _skip_discards_and_body_sizes(file: Stream, draft: Draft) -> None:
    """Read past the discards and the mean body sizes, and note how many there were."""
    if discarding_fleets := file.whole():
        file.numbers(3 * discarding_fleets)
        draft.leave(f"Discards ({counted(len(file.rows(5)), 'row')})")
    if file.whole():
        file.number()
        draft.leave(f"Mean body sizes ({counted(len(file.rows(7)), 'row')})")


def _read_size_classes(file: Stream) -> Array:
    """Return the lower ends of the population's classes, or none if it uses the samples' bins."""
    method = file.whole()
    if method == 2:
        width, least, most = file.numbers(3)
        if not 0 < width < most - least < 10_000 * width:
            raise file.misread("these are not size classes")
        return np.arange(least, most + width / 2, width)
    if method == 3:
        return file.numbers(file.whole())
    return np.empty(0)


def _read_lengths(file: Stream, fleets: int, sexes: int, draft: Draft) -> _Lengths:
    """Read the length samples, and the controls that say how they are fitted."""
    form = file.whole()
    if form == 0:
        return _Lengths(bins=np.empty(0), samples=np.empty((0, 6)), added_proportion=1e-5)
    # Form 1 has a row for each fleet. The other is a list, led by the fleet and the partition.
    controls = file.numbers(7 * fleets).reshape(-1, 7) if form == 1 else file.rows(9)[:, 2:]
    tail, added, joined_sexes, compressed_bins, error_form, _, _ = controls.T
    if (tail > 0).any() or (joined_sexes > 0).any() or (compressed_bins > 0).any():
        draft.leave("Tail compression of lengths")
    if error_form.any():
        draft.leave("The Dirichlet error of lengths", "they are multinomial")
    bins = file.numbers(file.whole())
    return _Lengths(
        bins=bins,
        samples=file.rows(6 + sexes * bins.size),
        added_proportion=float(np.clip(added.max(initial=0), 1e-9, 1e-3)),
    )


def _skip_other_data(file: Stream, draft: Draft, fleets: int, sexes: int, oldest_age: int) -> None:
    """Read past the kinds of data that no model here is fitted to, and note each one."""
    age_bins = file.whole()  # negative when the controls are given as a list
    age_columns = sexes * abs(age_bins)
    if age_bins:
        file.numbers(abs(age_bins))
        ageing_errors = file.whole()
        file.numbers(2 * ageing_errors * (oldest_age + 1))
        if age_bins > 0:
            file.numbers(7 * fleets)
        else:
            file.rows(9)
        file.whole()
        if samples := len(file.rows(9 + age_columns)):
            draft.leave(f"Age compositions ({counted(samples, 'sample')}) and ageing error")
    if file.whole():
        samples = len(file.rows(7 + 2 * age_columns))
        file.lines(age_columns)  # the rest of the last line, if it was written as two
        draft.leave(f"Mean size at age ({counted(samples, 'sample')})", when=samples)
    if file.whole():
        draft.leave(f"Environmental series ({counted(len(file.rows(3)), 'row')})")

    # Reading stops at the first of these that is present, so those after it are not known.
    last_kinds = ["Generalised size compositions", "Tags", "Morph compositions"]
    for place, name in enumerate(last_kinds):
        if file.whole():
            unknown = "".join(f", and any {other.lower()}" for other in last_kinds[place + 1 :])
            draft.leave(name + unknown)
            return


def catch_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the catch table. In a model with seasons, a season's months share its catch."""
    amounts = _catch_by_season(data, draft)
    rows_per_season = 1 if data.seasons == 1 else 12 // data.seasons
    tables = []
    for fleet, name in enumerate(data.names):
        if not data.lands(fleet):
            continue
        values = np.repeat(amounts[fleet] / rows_per_season, rows_per_season, axis=1)
        table = pd.DataFrame({"year": np.repeat(data.years, values.shape[1])})
        if data.seasons > 1:
            table["month"] = np.tile(np.arange(1, 13), len(data.years))
        table["fleet"] = name
        column = "catch_t" if data.fleets[fleet, 3] == 1 else "catch_thousands"
        table[column] = values.ravel()
        tables.append(table)
    return pd.concat(tables) if tables else pd.DataFrame()


def _catch_by_season(data: Data, draft: Draft) -> Array:
    """Return the catch by fleet, year and season, and note any outside the model's years."""
    amounts = np.zeros((len(data.names), len(data.years), data.seasons))
    for year, season, fleet, amount, _ in data.catch:
        place = int(fleet) - 1
        if not (1 <= fleet <= len(data.names) and data.lands(place)):
            continue
        name = data.names[place]
        if year in data.years:
            step = min(int(season), data.seasons) - 1
            amounts[place, int(year) - data.years[0], step] += amount
        elif amount and year == _EQUILIBRIUM_YEAR:
            draft.leave(f"The initial equilibrium catch of {name}", "the stock starts unfished")
        elif amount:
            draft.leave(f"The catch of {name} outside the model's years")
    return amounts


def index_table(data: Data, draft: Draft, added_sd: Array) -> pd.DataFrame:
    """Return the index table, with `added_sd[fleet]` added to the error of each value."""
    rows = []
    for year, month, fleet, value, sd in _fitted(data, data.index, "Index rows", draft):
        place = int(fleet) - 1
        name = data.names[place]
        _, unit, error, _ = data.index_units[place]
        if unit not in (0, 1):
            draft.leave(f"The index of {name}", "it is not of numbers or biomass, and is left out")
            continue
        draft.leave(f"The error distribution of the index of {name}", "it is lognormal", when=error)
        total_sd = sd + added_sd[place]
        cv = total_sd / value if error == _NORMAL_ERROR else cv_of(total_sd)
        rows.append((int(year), int(abs(month)), name, value, cv))
    return pd.DataFrame(rows, columns=["year", "month", "series", "index", "cv"])


def length_table(data: Data, draft: Draft) -> pd.DataFrame:
    """Return the table of size compositions, in which each sex is a sample of its own."""
    tables = []
    upper_ends = np.append(data.bins[1:], data.edges[-1])
    for row in _fitted(data, data.lengths, "Length samples", draft):
        year, month, fleet, sex_code, partition, sample_size = row[:6]
        place = int(fleet) - 1
        name = data.names[place]
        if partition == _DISCARDED:
            draft.leave(f"The lengths of the discards of {name}")
            continue
        by_sex = _counts_by_sex(row[6:], sex_code, data)
        if len(by_sex) > 1:
            draft.leave("The sex ratio within length samples", "each sex is a sample of its own")
        whole_year = data.seasons == 1 and data.lands(place)
        total = np.sum(list(by_sex.values()))
        for sex, counts in by_sex.items():
            if not counts.any() or sample_size <= 0:
                continue
            share = counts.sum() / total
            sample = {
                "year": int(year),
                "month": "" if whole_year else int(abs(month)),
                "fleet": name,
                "sex": sex,
                "type": "total",
                "size_lo_cm": data.bins,
                "size_hi_cm": upper_ends,
                "count": counts,
                "sample_size": sample_size * share,
            }
            tables.append(pd.DataFrame(sample))
    return pd.concat(tables) if tables else pd.DataFrame()


def _counts_by_sex(values: Array, sex_code: float, data: Data) -> dict[str, Array]:
    """Divide a sample by its code: 0 for unsexed, 1 for females, 2 for males and 3 for both."""
    counts = values.reshape(-1, data.bins.size)
    if data.sexes != 2 or sex_code == 0:
        return {"combined": counts[0]}
    by_sex = {}
    if int(sex_code) % 4 in (1, 3):
        by_sex["female"] = counts[0]
    if int(sex_code) % 4 in (2, 3):
        by_sex["male"] = counts[1]
    return by_sex


def _fitted(data: Data, rows: Matrix, what: str, draft: Draft) -> Matrix:
    """Return the rows that Stock Synthesis fits. A negative year or fleet takes a row out."""
    years, months, fleets = rows[:, :3].T
    kept = np.isin(years, data.years) & (fleets >= 1) & (fleets <= len(data.names))
    if not kept.all():
        draft.leave(f"{what} that Stock Synthesis does not fit ({(~kept).sum()})")
    if (months < 0).any():
        draft.leave(f"Super-periods among the {what.lower()}", "each row is fitted as it stands")
    return rows[kept]
