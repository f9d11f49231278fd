"""Which fishing years the records cover in full."""

import pandas as pd

from analysis.errors import InputError, Problem
from analysis.formatting import listing
from analysis.logbooks.context import Context

STRAY_SHARE, NEIGHBOURS = 0.05, 3
"""A month with under this share of the usual records may hold nothing but mistyped dates."""


def whole_years(context: Context, records: pd.DataFrame) -> range:
    settings, calendar = context.settings, context.calendar
    positions = (records.month.astype(int) - calendar.start_month) % 12
    counts = positions.groupby([records.year.astype(int), positions]).size().unstack(fill_value=0)
    first, latest = settings.first_year or int(counts.index[0]), int(counts.index[-1])
    last = min(settings.last_year or latest, context.through or latest, latest)
    if last < first:
        fault = f"no year from {first} to {last} has records"
        raise context.refuse(("first_year",), fault, "Change it, last_year or --through")
    if absent := sorted(set(range(first, last + 1)) - set(counts.index)):
        years = listing(map(calendar.label, absent))
        if len(absent) > 2 or absent[0] == first:
            remedy = "If some dates are mistyped, set logbooks.first_year and last_year"
            raise InputError(Problem(settings.file, f"there are no records for {years}", remedy))
        context.findings.note(
            f"{settings.file} has no records for {years}; the catch is taken as 0."
        )
    if not settings.first_year:
        first = _outermost(context, counts, first, "first")
    if settings.last_year != last:
        last = _outermost(context, counts.iloc[::-1, ::-1], last, "last")
    if last < first:
        fault = "no fishing year is covered in full"
        raise InputError(Problem(settings.file, fault, "Set logbooks.first_year and last_year"))
    return range(first, last + 1)


def _outermost(context: Context, counts: pd.DataFrame, year: int, end: str) -> int:
    """`year`, or the nearest whole one inside it. `counts` runs inwards from that end."""
    calendar, inwards = context.calendar, 1 if end == "first" else -1
    near = counts.iloc[: 2 * NEIGHBOURS].stack()
    fished = counts > STRAY_SHARE * near[near > 0].median()
    fished = fished[fished.any(axis=1)]
    edge, depth = int(fished.index[0]), fished.to_numpy().argmax(axis=1)
    faults = dict.fromkeys(range(year, edge, inwards), "has hardly any records")
    if (edge - year) * inwards >= 0 and depth[0] > depth[1 : NEIGHBOURS + 1].max(initial=-1) >= 0:
        month = calendar.month_name(int(fished.columns[depth[0]]))
        faults[edge] = f"starts in {month}" if end == "first" else f"stops at {month}"
    for dropped, fault in faults.items():
        context.findings.note(
            f"{context.settings.file}: {calendar.label(dropped)} {fault}, so it is left out as "
            f"incomplete. If it is whole, set logbooks.{end}_year to {dropped}."
        )
    return year + inwards * len(faults)
