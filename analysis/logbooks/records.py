"""Reads the logbook file into dated records, each of one species group at one place."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.formatting import counted, listing
from analysis.inputs.dates import read_dates
from analysis.inputs.findings import suggest
from analysis.inputs.frames import Frame, Reading, read_frame
from analysis.inputs.words import column_name
from analysis.logbook_results import Step
from analysis.logbooks.allocation import allocate
from analysis.logbooks.context import (
    IDENTIFIERS,
    LABELS,
    PLACES,
    UNKNOWN,
    Context,
    relabelled,
    without_total,
)
from analysis.logbooks.years import whole_years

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
OTHER, ELSEWHERE = "other", "elsewhere"
MOST_UNREADABLE = 0.02


def read_records(context: Context) -> tuple[pd.DataFrame, list[Step], int]:
    """The records in the years assessed, the rows removed to get them, and the last year logged."""
    settings = context.settings
    frame, headings = _read(context)
    records = _interpret(context, frame, headings)
    broken = records.pop("unreadable")
    _report_unreadable(context, broken)
    records["catch"] = (
        records.kg.where(records.group == settings.stock, 0.0).fillna(0).clip(lower=0)
    )
    years, latest = whole_years(context, records[broken.isna()]), int(records.year.max())
    # Later years play no part, so that an earlier report does not change when they are added.
    present = ~(records.year > years[-1]) if context.through else np.ones(len(records), dtype=bool)
    repeated = frame.cells.join(frame.unread).duplicated() & present
    if repeated.any() and not settings.remove_duplicates:
        context.findings.note(
            f"{settings.file}: {counted(repeated.sum(), 'row')}, from row {repeated.idxmax()}, "
            f"repeat "
            "an earlier row and are counted again. Set remove_duplicates to drop them."
        )
    records = allocate(context, records[present])
    steps = [context.step("Rows in the file", records, total=True)]
    for name, removed in {
        "Unreadable date or catch": broken.notna(),
        "Repeats an earlier row": repeated & settings.remove_duplicates,
        f"Outside {context.calendar.span(years[0], years[-1])}": ~records.year.between(
            years[0], years[-1]
        ),
    }.items():
        if (removed := removed.loc[records.index]).any():
            steps.append(context.step(name, records[removed]))
            records = records[~removed]
    steps.append(context.step("Records for the harvest", records, total=True))
    return records.astype({"year": int, "month": int}), without_total(steps, 0), latest


def _read(context: Context) -> tuple[Frame, dict[str, str]]:
    """The file, and its heading for each of our columns that it has."""
    settings = context.settings
    given = {column_name(ours): theirs for ours, theirs in settings.columns.items()}
    if taken := sorted(given.keys() & {*DERIVED} - {"region"}):
        raise context.refuse(
            ("columns", taken[0]), "Stockbook makes this column", "Use another name"
        )
    usual = (
        QUEENSLAND
        if settings.preset
        else {name: name for name in (*QUEENSLAND, "region", "latitude", "longitude")}
    )
    headings = {ours: column_name(theirs) for ours, theirs in (usual | given).items()}
    required = list(dict.fromkeys(headings[ours] for ours in ("date", *given)))
    frame = read_frame(
        context.paths[settings.file],
        settings.file,
        context.findings,
        required,
        headings.values(),
        Reading(encoding=settings.encoding),
    )
    headings = {ours: theirs for ours, theirs in headings.items() if theirs in frame.cells}
    for pair in (IDENTIFIERS, ("kg", "number")):
        if not headings.keys() & pair:
            fault = f"{settings.file} has no column for {' or '.join(pair)}"
            raise context.refuse(("columns",), fault, f"Name one, as {pair[0]}: its heading")
    for heading in [] if "species" in headings else frame.unread.filter(regex="species|taxon"):
        if frame.unread[heading].nunique() > 1:
            fault = f"every row would count as the stock, though {settings.file} has '{heading}'"
            raise context.refuse(("columns",), fault, f"Add species: {heading}")
    return frame, headings


def _interpret(context: Context, frame: Frame, headings: Mapping[str, str]) -> pd.DataFrame:
    settings, cells = context.settings, frame.cells
    records = pd.DataFrame({"date": read_dates(frame, headings["date"], settings.date_order)})
    unreadable = pd.Series(headings["date"], records.index, object).where(records.date.isna())
    for ours, theirs in headings.items():
        if ours in (*IDENTIFIERS, *PLACES):
            records[ours] = relabelled(cells[theirs], cells[theirs].cat.categories.str.upper())
        elif ours in ("kg", "number", "hours", "days", "latitude", "longitude"):
            values = frame.numbers(theirs)
            signed = ours in ("latitude", "longitude")
            bad = cells[theirs].notna() & ~(values >= (-360 if signed else 0))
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
    _identify(records)
    records["group"] = (
        _groups(context, cells[headings["species"]]) if "species" in headings else settings.stock
    )
    records["group"] = records.group.astype("category")
    if "gear" in records:
        records["gear"] = _named(records.gear, settings.gears, None)
    if settings.regions:
        records["region"] = _regions(context, records)
    records["kg"] = _weights(context, records)
    records["unweighed"] = records.kg.isna() & _may_be_stock(context, records) & unreadable.isna()
    if (blank := records.unweighed).any():
        context.findings.note(
            f"{frame.name}: no catch is given in {counted(blank.sum(), 'row')}, from row "
            f"{blank.idxmax()}. They add nothing to the harvest, and their days are left out of "
            "the catch rates. Write 0 if nothing was caught."
        )
    records["kg"] = records.kg.fillna(0.0)
    records["month"], start = records.date.dt.month, context.calendar.start_month
    records["year"] = records.date.dt.year + ((start > 1) & (records.month >= start))
    return records.assign(unreadable=unreadable)


def _identify(records: pd.DataFrame) -> None:
    """Each of fisher and boat stands in for the other. Rows with neither share one unknown boat."""
    first, second = (
        records.get(name, records.get(other)).astype(object)
        for name, other in (IDENTIFIERS, IDENTIFIERS[::-1])
    )
    records["fisher"] = first.fillna(second).astype("category")
    records["boat"] = second.fillna(first).fillna(UNKNOWN).astype("category")


def _named(column: pd.Series, groups: Mapping[str, Sequence[str]], other: str | None) -> pd.Series:
    """The group of each value, in any case. One in no group is `other`, or else keeps its name."""
    owners = {value.casefold(): name for name, values in groups.items() for value in values}
    names = [owners.setdefault(v.casefold(), other or v) for v in column.cat.categories]
    return relabelled(column, names)


def _groups(context: Context, species: pd.Series) -> pd.Series:
    settings, logged = context.settings, list(species.cat.categories)
    groups = {settings.stock: (settings.stock,)} | settings.species
    folded = {name.casefold() for name in logged}
    for name, members in groups.items():
        if absent := [member for member in members if member.casefold() not in folded]:
            allocated = name == settings.stock and settings.allocations
            if len(absent) == len(members) and not allocated:
                fault = f"{settings.file} has no '{absent[0]}'"
                raise context.refuse(("species", name), fault, suggest(absent[0], logged[:200]))
            context.findings.note(f"{settings.file} has no record of {listing(absent)}.")
    known = [member.casefold() for members in groups.values() for member in members]
    for name in logged:
        if name.casefold() not in known and _letters(name) in map(_letters, known):
            fault = f"'{name}' in {settings.file} looks like another spelling of a species"
            raise context.refuse(("species",), fault, "Add it to its group")
    if (blank := species.isna()).any():
        context.findings.note(
            f"{settings.file}: no species is given in {counted(blank.sum(), 'row')}, from row "
            f"{blank.idxmax()}. They are not counted as the stock."
        )
    grouped = _named(species, groups, OTHER)
    return grouped.cat.set_categories(list(dict.fromkeys([*groups, OTHER]))).fillna(OTHER)


def _letters(name: str) -> list[str]:
    return sorted("".join(word.removesuffix("s") for word in column_name(name).split("_")))


def _may_be_stock(context: Context, records: pd.DataFrame) -> pd.Series:
    settings = context.settings
    return records.group.isin([settings.stock, *(item.group for item in settings.allocations)])


def _regions(context: Context, records: pd.DataFrame) -> pd.Series:
    grids = context.column(records, "grid", ("regions",))
    listed = [grid.upper() for grids in context.settings.regions.values() for grid in grids]
    if twice := [grid for grid in listed if listed.count(grid) > 1]:
        raise context.refuse(
            ("regions",), f"grid {twice[0]} is listed twice", "Keep it in one region"
        )
    return _named(grids, context.settings.regions, ELSEWHERE)


def _weights(context: Context, records: pd.DataFrame) -> pd.Series:
    settings, blank = context.settings, pd.Series(np.nan, records.index)
    kg, number = records.get("kg", blank), records.get("number", blank)
    counted_only = _may_be_stock(context, records) & (number > 0) & ~(kg > 0)
    if counted_only.any() and settings.kg_per_animal is None:
        where = f"{settings.file}, row {counted_only.idxmax()}"
        fault = (
            f"{counted(counted_only.sum(), 'row')} of the stock, from this one, have a number "
            f"but no weight"
        )
        raise InputError(Problem(where, fault, "Set logbooks.kg_per_animal"))
    if counted_only.any():
        context.tell(
            "records",
            f"A catch that was logged only as a number is taken to weigh "
            f"{settings.kg_per_animal:g} kg an animal.",
        )
    return kg.mask(
        counted_only | (kg.isna() & (number == 0)), number * (settings.kg_per_animal or 0)
    )


def _report_unreadable(context: Context, columns: pd.Series) -> None:
    """A few slips are left out with a note. More mean that the file is being misread."""
    if (count := int(columns.notna().sum())) == 0:
        return
    row, name = columns.first_valid_index(), context.settings.file
    if count > MOST_UNREADABLE * len(columns):
        fault = f"this cannot be read, nor can {counted(count - 1, 'other row')}"
        remedy = "Write dates as 2019-06-30, and catches as numbers of zero or more"
        raise InputError(Problem(f"{name}, row {row}, column {columns[row]}", fault, remedy))
    context.findings.note(
        f"{name}: left out for an unreadable date or catch: {counted(count, 'row')}, from row "
        f"{row}."
    )
