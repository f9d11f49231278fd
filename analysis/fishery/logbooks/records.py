"""Reads the logbook file into dated records, each of one species group at one place."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import counted, listing
from analysis.fishery.logbooks.allocation import allocate
from analysis.fishery.logbooks.context import (
    IDENTIFIERS,
    LABELS,
    PLACES,
    UNKNOWN,
    Context,
    relabelled,
    without_total,
)
from analysis.fishery.logbooks.years import whole_years
from analysis.inputs.reading.dates import read_dates
from analysis.inputs.reading.error_cells import NOT_AVAILABLE, explain_error, is_error
from analysis.inputs.reading.frames import Frame, Reading, read_frame
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import suggest
from analysis.results.logbooks import Step

QUEENSLAND = {
    "fisher": "AuthorityChainNumber",
    "boat": "BoatMark",
    "date": "FishingStartDate",
    "species": "CAABSpeciesCommonName",
    "kg": "RetainedWholeWeightDerived",
    "number": "RetainedNumber",
    "grid": "GridDerived",
    "site": "SiteDerived",
    "gear": "FishingMethodTypeDescription",
    "hours": "EffortHours",
    "days": "MaximumFishingDayCount",
}
DERIVED = ("year", "month", "group", "region", "catch", "lunar", "lunar_advanced", "target")
OTHER = "other"
ELSEWHERE = "elsewhere"
MOST_UNREADABLE = 0.02


def read_records(context: Context) -> tuple[pd.DataFrame, list[Step], int]:
    """Read the logbook file, and keep the readable records in the years assessed.

    Returns those records, a line for the report on each kind of row that was removed, and the last
    fishing year in the file.
    """
    settings = context.settings
    frame, headings = _read(context)
    records = _interpret(context, frame, headings)
    broken = records.pop("unreadable")
    _report_unreadable(context, frame, broken)
    stock_kg = records.kg.where(records.group == settings.stock, 0.0)
    records["catch"] = stock_kg.fillna(0).clip(lower=0)
    years = whole_years(context, records[broken.isna()])
    latest = int(records.year.max())

    # Later years play no part, so that an earlier report does not change when they are added.
    present = ~(records.year > years[-1]) if context.through else np.ones(len(records), dtype=bool)
    repeated = frame.cells.join(frame.unread).duplicated() & present
    if repeated.any() and not settings.remove_duplicates:
        context.findings.note(
            f"{settings.file}: {counted(repeated.sum(), 'row')}, from row {repeated.idxmax()}, "
            "repeat an earlier row and are counted again. Set remove_duplicates to drop them."
        )
    records = allocate(context, records[present])

    removals = {"Unreadable date or catch": broken.notna()}
    if settings.remove_duplicates:
        removals["Repeats an earlier row"] = repeated
    span = context.calendar.span(years[0], years[-1])
    removals[f"Outside {span}"] = ~records.year.between(years[0], years[-1])
    steps = [context.step("Rows in the file", records, total=True)]
    for name, flags in removals.items():
        removed = flags.loc[records.index]
        if removed.any():
            steps.append(context.step(name, records[removed]))
            records = records[~removed]
    steps.append(context.step("Records for the harvest", records, total=True))
    return records.astype({"year": int, "month": int}), without_total(steps, place=0), latest


def _read(context: Context) -> tuple[Frame, dict[str, str]]:
    """Read the file, and find its heading for each of our columns that it has."""
    settings = context.settings
    given = {column_name(ours): theirs for ours, theirs in settings.columns.items()}
    taken = sorted(name for name in given if name in DERIVED and name != "region")
    if taken:
        fault = "Stockbook makes this column"
        raise context.refuse(("columns", taken[0]), fault, "Use another name")
    if settings.preset:
        usual = QUEENSLAND
    else:
        usual = {name: name for name in [*QUEENSLAND, "region", "latitude", "longitude"]}
    headings = {ours: column_name(theirs) for ours, theirs in (usual | given).items()}
    frame = read_frame(
        path=context.paths[settings.file],
        name=settings.file,
        findings=context.findings,
        required=list(dict.fromkeys(headings[ours] for ours in ["date", *given])),
        wanted=headings.values(),
        reading=Reading(encoding=settings.encoding),
    )
    headings = {ours: theirs for ours, theirs in headings.items() if theirs in frame.cells}
    _check_columns(context, frame, headings)
    return frame, headings


def _check_columns(context: Context, frame: Frame, headings: Mapping[str, str]) -> None:
    """Refuse a file that names nobody, gives no catch, or has species that would be ignored."""
    file = context.settings.file
    for pair in (IDENTIFIERS, ("kg", "number")):
        if not any(name in headings for name in pair):
            fault = f"{file} has no column for {' or '.join(pair)}"
            raise context.refuse(("columns",), fault, f"Name one, as {pair[0]}: its heading")
    if "species" in headings:
        return
    for heading in frame.unread.filter(regex="species|taxon"):
        if frame.unread[heading].nunique() > 1:
            fault = f"every row would count as the stock, though {file} has '{heading}'"
            raise context.refuse(("columns",), fault, f"Add species: {heading}")


def _interpret(context: Context, frame: Frame, headings: Mapping[str, str]) -> pd.DataFrame:
    """Turn the file's cells into records with a group, region, weight, fishing year and month.

    The column `unreadable` has the heading of any date or catch that could not be read.
    """
    settings = context.settings
    records, unreadable = _typed_columns(context, frame, headings)
    _identify(records)
    if "species" in headings:
        frame.refuse_errors(headings["species"])
        records["group"] = _groups(context, frame.cells[headings["species"]])
    else:
        records["group"] = settings.stock
    records["group"] = records.group.astype("category")
    if "gear" in records:
        gears = _as_logged(context, records.gear, settings.gears, column="gear")
        records["gear"] = _named(records.gear, gears, other=None)
    if settings.regions:
        records["region"] = _regions(context, records)

    records["kg"] = _weights(context, records)
    unweighed = records.kg.isna() & _may_be_stock(context, records) & unreadable.isna()
    for heading in [headings[ours] for ours in ("kg", "number") if ours in headings]:
        # A weight that a formula failed to look up was still caught, so it is no mere blank.
        failed = unweighed & records.index.isin(frame.not_available.get(heading, []))
        unreadable[failed] = heading
        unweighed &= ~failed
    records["unweighed"] = unweighed
    if unweighed.any():
        context.findings.note(
            f"{frame.name}: no catch is given in {counted(unweighed.sum(), 'row')}, from row "
            f"{unweighed.idxmax()}. They add nothing to the harvest, and their days are left out "
            "of the catch rates. Write 0 if nothing was caught."
        )
    records["kg"] = records.kg.fillna(0.0)

    records["month"] = records.date.dt.month
    start_month = context.calendar.start_month
    ends_next_year = (start_month > 1) & (records.month >= start_month)
    records["year"] = records.date.dt.year + ends_next_year
    return records.assign(unreadable=unreadable)


def _typed_columns(
    context: Context, frame: Frame, headings: Mapping[str, str]
) -> tuple[pd.DataFrame, pd.Series]:
    """Read every column but species under our name for it, as a date, a label or a number.

    Also returns, for each row, the heading of any date or catch that could not be read.
    """
    dates = read_dates(frame, headings["date"], context.settings.date_order)
    records = pd.DataFrame({"date": dates})
    unreadable = pd.Series(headings["date"], index=records.index, dtype=object)
    unreadable = unreadable.where(records.date.isna())
    for ours, theirs in headings.items():
        cells = frame.cells[theirs]
        if ours in IDENTIFIERS or ours in PLACES:
            frame.refuse_errors(theirs)
            records[ours] = relabelled(cells, cells.cat.categories.str.upper())
        elif ours in ("kg", "number", "hours", "days", "latitude", "longitude"):
            values = frame.numbers(theirs)
            least = -360 if ours in ("latitude", "longitude") else 0
            bad = cells.notna() & ~(values >= least)
            records[ours] = values.mask(bad)
            if ours in ("kg", "number"):
                unreadable[bad] = theirs
            elif bad.any():
                context.findings.note(
                    f"{frame.name}: {counted(bad.sum(), 'value')} of {theirs}, from row "
                    f"{bad.idxmax()}, cannot be read, and are taken as blank."
                )
        elif ours not in ("date", "species"):
            records[ours] = frame.typed(theirs, as_text=ours in LABELS)
    return records, unreadable


def _identify(records: pd.DataFrame) -> None:
    """Fill in `fisher` and `boat`, each from the other. Rows with neither share an unknown boat."""
    fisher = records.get("fisher", records.get("boat")).astype(object)
    boat = records.get("boat", records.get("fisher")).astype(object)
    records["fisher"] = fisher.fillna(boat).astype("category")
    records["boat"] = boat.fillna(fisher).fillna(UNKNOWN).astype("category")


def _named(column: pd.Series, groups: Mapping[str, Sequence[str]], other: str | None) -> pd.Series:
    """Replace each value by the name of the group that lists it, in upper or lower case.

    A value in no group becomes `other`. If that is None, it keeps its first spelling.
    """
    owners = {value.casefold(): name for name, values in groups.items() for value in values}
    names = [owners.setdefault(value.casefold(), other or value) for value in column.cat.categories]
    return relabelled(column, names)


def _as_logged(
    context: Context, cells: pd.Series, groups: Mapping[str, Sequence[str]], column: str
) -> dict[str, list[str]]:
    """Give the cells that each group of gears or grids lists, and note any that no record has."""
    setting = {"gear": "gears", "grid": "regions"}[column]
    logged = {}
    for name, members in groups.items():
        found = context.matches(members, cells.cat.categories, column, keys=(setting, name))
        logged[name] = [cell for matched in found.values() for cell in matched]
        if absent := [f"'{member}'" for member in members if not found[member]]:
            context.findings.note(
                f"{context.where(setting, name)}: no record has the {column} {listing(absent)}."
            )
    return logged


def _groups(context: Context, species: pd.Series) -> pd.Series:
    """Give each record's species group, after checking the groups against the names logged."""
    settings = context.settings
    logged = list(species.cat.categories)
    listed = {settings.stock: (settings.stock,)} | settings.species
    groups = {}
    for name, members in listed.items():
        found = context.matches(members, logged, column="species", keys=("species", name))
        groups[name] = [*members, *(cell for matched in found.values() for cell in matched)]
        absent = [member for member in members if not found[member]]
        if absent:
            allocated = name == settings.stock and len(settings.allocations) > 0
            if len(absent) == len(members) and not allocated:
                fault = f"{settings.file} has no '{absent[0]}'"
                raise context.refuse(("species", name), fault, suggest(absent[0], logged[:200]))
            context.findings.note(f"{settings.file} has no record of {listing(absent)}.")
    known = [member.casefold() for members in groups.values() for member in members]
    for name in logged:
        if name.casefold() not in known and _letters(name) in map(_letters, known):
            fault = f"'{name}' in {settings.file} looks like another spelling of a species"
            raise context.refuse(("species",), fault, "Add it to its group")
    blank = species.isna()
    if blank.any():
        context.findings.note(
            f"{settings.file}: no species is given in {counted(blank.sum(), 'row')}, from row "
            f"{blank.idxmax()}. They are not counted as the stock."
        )
    grouped = _named(species, groups, other=OTHER)
    return grouped.cat.set_categories(list(dict.fromkeys([*groups, OTHER]))).fillna(OTHER)


def _letters(name: str) -> list[str]:
    """Sort a name's letters, so that plurals, spacing and the order of words do not count."""
    return sorted("".join(word.removesuffix("s") for word in column_name(name).split("_")))


def _may_be_stock(context: Context, records: pd.DataFrame) -> pd.Series:
    """Flag the records of the stock, and of any broader group that is allocated to it."""
    broader = [rule.group for rule in context.settings.allocations]
    return records.group.isin([context.settings.stock, *broader])


def _regions(context: Context, records: pd.DataFrame) -> pd.Series:
    """Give each record the region that lists its grid."""
    regions = context.settings.regions
    grids = context.column(records, "grid", keys=("regions",))
    listed = [grid.upper() for members in regions.values() for grid in members]
    for grid in listed:
        if listed.count(grid) > 1:
            fault = f"grid {grid} is listed twice"
            raise context.refuse(("regions",), fault, "Keep it in one region")
    return _named(grids, _as_logged(context, grids, regions, column="grid"), other=ELSEWHERE)


def _weights(context: Context, records: pd.DataFrame) -> pd.Series:
    """Give each record's kg, from its number of animals if it has only that."""
    settings = context.settings
    blank = pd.Series(np.nan, index=records.index)
    kg = records.get("kg", blank)
    number = records.get("number", blank)
    counted_only = _may_be_stock(context, records) & (number > 0) & ~(kg > 0)
    if counted_only.any():
        if settings.kg_per_animal is None:
            where = f"{settings.file}, row {counted_only.idxmax()}"
            fault = (
                f"{counted(counted_only.sum(), 'row')} of the stock, from this one, have a number "
                "but no weight"
            )
            raise InputError(Problem(where, fault, "Set logbooks.kg_per_animal"))
        context.tell(
            "records",
            "A catch that was logged only as a number is taken to weigh "
            f"{settings.kg_per_animal:g} kg an animal.",
        )
    none_caught = kg.isna() & (number == 0)
    kg_per_animal = settings.kg_per_animal or 0
    return kg.mask(counted_only | none_caught, number * kg_per_animal)


def _report_unreadable(context: Context, frame: Frame, columns: pd.Series) -> None:
    """Note a few unreadable rows, or refuse many, which mean that the file is being misread.

    `columns` has the heading of each row's unreadable cell, and is blank for a good row.
    """
    count = int(columns.notna().sum())
    if count == 0:
        return
    row = columns.first_valid_index()
    name = context.settings.file
    if count > MOST_UNREADABLE * len(columns):
        others = counted(count - 1, "other row")
        fault = f"this cannot be read, nor can {others}"
        remedy = "Write dates as 2019-06-30, and catches as numbers of zero or more"
        cell = frame.cells[columns[row]][row]
        if row in frame.not_available.get(columns[row], ()):
            cell = NOT_AVAILABLE
        if is_error(cell):
            cause, remedy = explain_error(cell)
            fault = f"{cause}, so {fault}"
        raise InputError(Problem(f"{name}, row {row}, column {columns[row]}", fault, remedy))
    context.findings.note(
        f"{name}: left out for an unreadable date or catch: {counted(count, 'row')}, from row "
        f"{row}."
    )
