"""Which fishing years the records cover in full."""

import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.fishery.logbooks.context import Context

STRAY_SHARE = 0.05
"""A month with under this share of the usual records may hold nothing but mistyped dates."""
NEIGHBOURS = 3
"""The season of the first or last year is compared with those of this many years beside it."""


def whole_years(context: Context, records: pd.DataFrame) -> range:
    """Find the fishing years to assess, leaving out an incomplete first or last one with a note."""
    settings = context.settings
    calendar = context.calendar
    positions = (records.month.astype(int) - calendar.start_month) % 12
    counts = positions.groupby([records.year.astype(int), positions]).size().unstack(fill_value=0)
    first = settings.first_year or int(counts.index[0])
    latest = int(counts.index[-1])
    last = min(settings.last_year or latest, context.through or latest, latest)
    if last < first:
        fault = f"no year from {first} to {last} has records"
        raise context.refuse(("first_year",), fault, "Change it, last_year or --through")
    absent = sorted(set(range(first, last + 1)) - set(counts.index))
    if absent:
        years = listing(map(calendar.label, absent))
        if len(absent) > 2 or absent[0] == first:
            remedy = "If some dates are mistyped, set logbooks.first_year and last_year"
            raise InputError(Problem(settings.file, f"there are no records for {years}", remedy))
        context.findings.note(
            f"{settings.file} has no records for {years}; the catch is taken as 0."
        )
    if not settings.first_year:
        first = _outermost(context, counts, first, end="first")
    if settings.last_year != last:
        last = _outermost(context, counts.iloc[::-1, ::-1], last, end="last")
    if last < first:
        fault = "no fishing year is covered in full"
        raise InputError(Problem(settings.file, fault, "Set logbooks.first_year and last_year"))
    return range(first, last + 1)


def _outermost(context: Context, counts: pd.DataFrame, year: int, end: str) -> int:
    """Give `year` if it is whole, or else the nearest whole year inside it.

    `end` is "first" or "last". `counts` has the number of records by year and month, and both run
    inwards from that end.
    """
    calendar = context.calendar
    inwards = 1 if end == "first" else -1
    near = counts.iloc[: 2 * NEIGHBOURS].stack()
    fished = counts > STRAY_SHARE * near[near > 0].median()
    fished = fished[fished.any(axis=1)]
    edge = int(fished.index[0])
    faults = dict.fromkeys(range(year, edge, inwards), "has hardly any records")

    # The outermost year fished is cut short if it is idle for longer than any of its neighbours.
    idle_months = fished.to_numpy().argmax(axis=1)
    neighbours = idle_months[1 : NEIGHBOURS + 1]
    cut_short = neighbours.size > 0 and idle_months[0] > neighbours.max()
    in_range = (edge - year) * inwards >= 0
    if in_range and cut_short:
        month = calendar.month_name(int(fished.columns[idle_months[0]]))
        faults[edge] = f"starts in {month}" if end == "first" else f"stops at {month}"
    for dropped, fault in faults.items():
        context.findings.note(
            f"{context.settings.file}: {calendar.label(dropped)} {fault}, so it is left out as "
            f"incomplete. If it is whole, set logbooks.{end}_year to {dropped}."
        )
    return year + inwards * len(faults)
