"""Reads a Stock Synthesis data file."""

import numpy as np

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.contents import (
    BYCATCH,
    CATCHES,
    GENERALISED_SIZES,
    INDEX,
    LENGTHS,
    MEAN_BODY_SIZE,
    SIZE_AT_AGE,
    SURVEY,
    Ages,
    Controls,
    Data,
    SampleControls,
)
from analysis.commands.importing.synthesis.samples import added_proportion, length_table
from analysis.commands.importing.synthesis.stream import Stream
from analysis.commands.importing.synthesis.tables import catch_table, index_table
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import counted
from analysis.inputs.reading.words import YEARS

__all__ = [
    "ADDED_TO_INDEX_SD",
    "BYCATCH",
    "CATCHES",
    "SURVEY",
    "TIMES_LENGTH_SAMPLES",
    "Data",
    "catch_table",
    "index_table",
    "length_table",
    "read_data",
]

ADDED_TO_INDEX_SD = INDEX
TIMES_LENGTH_SAMPLES = LENGTHS
_PARTITIONS = range(3)


def read_data(file: Stream, draft: Draft) -> Data:
    """Read the data file from top to bottom, noting in the draft what is not carried over."""
    years = _read_years(file)
    months = _read_seasons(file, draft)
    sexes = file.whole()
    if sexes not in (-1, 1, 2):
        raise file.misread(f"{sexes} is not a number of sexes")
    oldest_age = file.count()
    if (areas := file.whole()) != 1:
        raise file.refuse(f"only a model of one area can be imported, and this has {areas} areas")
    seasons = months.size
    if seasons not in (1, 2, 3, 4, 6, 12) or np.ptp(months) > 0.01 or abs(months.sum() - 12) > 0.1:
        raise file.refuse("the seasons above are not equal parts of a year, in whole months")

    names, fleets = _read_fleets(file, draft)
    catch = file.rows(5)
    index_units = _read_index_units(file, len(names))
    index = file.rows(5)
    discard_units = file.numbers(3 * file.count()).reshape(-1, 3)
    discards = file.rows(5) if len(discard_units) else np.empty((0, 5))
    body_sizes = _read_body_sizes(file)

    source_ends = _read_size_classes(file).round(9)
    length_controls, bins, lengths = _read_lengths(file, len(names), abs(sexes))
    if source_ends.size == 0:
        source_ends = bins
    if source_ends.size < 2 or (np.diff(source_ends) <= 0).any():
        raise file.misread("it has no size classes, or they are out of order")
    source_edges = np.append(source_ends, 2 * source_ends[-1] - source_ends[-2])
    if bins.size and not source_edges[0] <= bins.min() <= bins.max() < source_edges[-1]:
        raise file.misread("the bins of the length samples run beyond the size classes")

    data = Data(
        years=years,
        seasons=seasons,
        sexes=sexes,
        oldest_age=oldest_age,
        names=names,
        fleets=fleets,
        catch=catch,
        index_units=index_units,
        index=index,
        edges=np.union1d(source_edges, bins),
        bins=bins,
        lengths=lengths,
        added_proportion=added_proportion(length_controls),
        source_edges=source_edges,
        length_controls=length_controls,
        discard_units=discard_units,
        discards=discards,
        ages=_read_ages(file, len(names), abs(sexes), oldest_age),
    )
    _set_aside(data, "Mean body sizes", MEAN_BODY_SIZE, body_sizes)
    _read_other_data(file, data, draft)
    return data


def _read_years(file: Stream) -> range:
    """Read the years that the model covers."""
    first = file.whole()
    last = file.whole()
    if first > last or first not in YEARS or last not in YEARS:
        remedy = f"Number them from {YEARS[0]} to {YEARS[-1]}"
        raise file.refuse("these are not calendar years", remedy)
    return range(first, last + 1)


def _read_seasons(file: Stream, draft: Draft) -> Array:
    """Return the months in each season, and read on to the month of spawning."""
    months = file.numbers(file.count())
    draft.leave("Sub-seasons", "samples see the sizes of mid-season", when=file.whole() > 2)
    if file.number() != 1:
        draft.alter("The spawning month", "spawning is at the start of the year")
    return months


def _read_fleets(file: Stream, draft: Draft) -> tuple[list[str], Matrix]:
    """Return the fleets' names, and a row for each: type, timing, area, unit and multiplier."""
    names = []
    rows = []
    for _ in range(file.count()):
        rows.append(file.numbers(5))
        names.append(file.word())
    fleets = np.reshape(rows, (-1, 5))
    types = fleets[:, 0]
    if len({name.casefold() for name in names}) < len(names):
        raise file.refuse("two fleets have one name", "Give each a name of its own")
    if (types > SURVEY).any():
        raise file.refuse("it has a predator")
    if not (types == CATCHES).any():
        raise file.refuse("no fleet lands a catch")
    for name in np.array(names)[types == BYCATCH]:
        file.numbers(6)
        draft.alter(f"The bycatch of {name}", "this fleet kills nothing")
    return names, fleets


def _read_index_units(file: Stream, fleets: int) -> Matrix:
    """Return a row for each fleet's index: its number, unit, error, and a control of the output."""
    columns = 3 if file.width == 3 else 4  # the first releases of 3.30 have no such control
    rows = np.zeros((fleets, 4))
    rows[:, :columns] = file.numbers(columns * fleets).reshape(fleets, columns)
    if sorted(rows[:, 0]) != list(range(1, fleets + 1)):
        raise file.misread("the units of the indices are not given once for each fleet")
    return rows[np.argsort(rows[:, 0])]


def _read_body_sizes(file: Stream) -> Matrix:
    """Read the mean lengths and weights of the catch."""
    if not file.whole():
        return np.empty((0, 7))
    file.number()  # the degrees of freedom of their error
    return file.rows(7)


def _read_size_classes(file: Stream) -> Array:
    """Return the lower ends of the population's classes, or none if it uses the samples' bins."""
    method = file.whole()
    if method == 2:
        width, least, most = file.numbers(3)
        if not 0 < width < most - least < 10_000 * width:
            raise file.misread("these are not size classes")
        return np.arange(least, most + width / 1000, width)
    if method == 3:
        return file.numbers(file.count())
    if method != 1:
        raise file.misread(f"{method} is not a way to give the size classes")
    return np.empty(0)


def _read_controls(file: Stream, fleets: int, *, as_list: bool) -> SampleControls:
    """Read how samples are fitted: a row for each fleet, or a list led by fleet and partition."""
    controls: SampleControls = {}
    if not as_list:
        for fleet in range(fleets):
            # The first releases of 3.30 have no column for the least size, which was then 1.
            own = Controls._make([*file.numbers(6), 1] if file.width == 6 else file.numbers(7))
            controls |= {(fleet, partition): own for partition in _PARTITIONS}
        return controls
    for number, partition, *values in file.rows(9):
        if number > 0:
            controls[int(number) - 1, int(partition)] = Controls(*values)
            continue
        # A negative number stands for every partition of that fleet, and of all later ones.
        for fleet in range(-int(number) - 1, fleets):
            controls |= {(fleet, each): Controls(*values) for each in _PARTITIONS}
    return controls


def _read_lengths(file: Stream, fleets: int, sexes: int) -> tuple[SampleControls, Array, Matrix]:
    """Read the controls of the length samples, the lower ends of their bins, and the samples."""
    form = file.whole()
    if form == 0:
        return {}, np.empty(0), np.empty((0, 6))
    controls = _read_controls(file, fleets, as_list=form != 1)
    bins = file.numbers(file.count()).round(9)
    return controls, bins, file.rows(6 + sexes * bins.size)


def _read_ages(file: Stream, fleets: int, sexes: int, oldest_age: int) -> Ages | None:
    """Read the age samples with their bins, errors and controls, if there are any bins."""
    count = file.whole()  # negative when the controls are given as a list
    if count == 0:
        return None
    bins = file.numbers(abs(count))
    errors = file.numbers(2 * file.count() * (oldest_age + 1)).reshape(-1, 2, oldest_age + 1)
    return Ages(
        bins=bins,
        errors=errors,
        controls=_read_controls(file, fleets, as_list=count < 0),
        range_unit=file.whole(),
        samples=file.rows(9 + sexes * bins.size),
    )


def _set_aside(data: Data, name: str, kind: int, rows: Matrix) -> None:
    """Record a table that no model here fits. Its rows start with a year, a month and a fleet."""
    fitted = rows[np.isin(rows[:, 0], data.years) & (rows[:, 2] > 0)]
    if len(fitted):
        data.unfitted.append((name, kind, fitted[:, 2] - 1))


def _read_other_data(file: Stream, data: Data, draft: Draft) -> None:
    """Read the kinds of data that no model here is fitted to, down to the file's end marker."""
    if file.whole():
        age_bins = data.ages.bins.size if data.ages else 0
        rows = file.rows(7 + 2 * abs(data.sexes) * age_bins)
        _set_aside(data, "Mean size at age", SIZE_AT_AGE, rows)
    if file.whole():
        draft.leave(f"Environmental series ({counted(len(file.rows(3)), 'row')})")
    _read_generalised_sizes(file, data)
    if tags := file.whole():
        groups = file.count()
        recaptures = file.count()
        file.numbers(3 if tags == 2 else 2)
        file.numbers(8 * groups + 5 * recaptures)
        draft.drop(f"Tags ({counted(groups, 'group')})")
    if file.whole():
        raise file.refuse("it has samples of growth patterns")
    if file.whole() != 0 or file.number() != 999:
        raise file.misread("the data do not end where they should")


def _read_generalised_sizes(file: Stream, data: Data) -> None:
    """Read the size samples that have bins of their own, by length or by weight."""
    methods = file.whole()
    settings = 5
    if methods < 0:  # each method then has two more settings, for its error
        methods = file.count()
        settings = 7
    if methods == 0:
        return
    bin_counts, _, _, _, sample_counts, *_ = file.numbers(settings * methods).reshape(-1, methods)
    file.numbers(int(bin_counts.sum()))
    rows = []
    for _ in range(int(sample_counts.sum())):
        method = file.whole()
        if not 1 <= method <= methods:
            raise file.misread(f"there is no method {method} of measuring size")
        rows.append(file.numbers(6))
        file.numbers(abs(data.sexes) * int(bin_counts[method - 1]))
    _set_aside(data, "Generalised size samples", GENERALISED_SIZES, np.reshape(rows, (-1, 6)))
