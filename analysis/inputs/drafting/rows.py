"""Drafts the settings that every table needs: its sheet, its years, and whose each row is."""

import re
from typing import Any

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.calendar import MONTHS
from analysis.inputs.drafting.questions import Plan, Question
from analysis.inputs.drafting.sources import Source
from analysis.inputs.reading.words import column_name, month_number, year_number

_FLEETS = (
    "fleet",
    "sector",
    "gear",
    "method",
    "fishery",
    "flag",
    "country",
    "area",
    "region",
    "zone",
)
_SERIES = ("series", "survey", "index", "index_name", "name", "source")
_STOCKS = ("species", "stock")
_OWN_TIMES = {"catch": "time_?c", "index": "time_?i", "effort": "time_?e"}
"""The headings that SPiCT gives the times of each kind of value."""


def start_table(source: Source, kind: str, plan: Plan, holds: str) -> dict[str, Any]:
    """Add a table to the plan, under this key of `files`, and return its options to add to.

    `holds` is catch, index, effort or errors.
    """
    year = _year_column(source, holds, plan)
    rename = {} if column_name(year) in ("year", "date") else {year: "year"}
    if rename and (other := source.find("year")):
        rename[other] = "other year"
    rename |= _groups(source, kind, year, plan)
    source.used.update([year, *rename, source.find("month") or year])
    _settle_year_start(source, year, plan, holds)

    decision = f"Year: column {year} of {source.name}"
    if rename.get(year) and len(source.years) > 1:
        decision += f", for the {holds}"
    if f"{decision}." not in plan.decisions:
        plan.decisions.append(f"{decision}.")
    plan.files[kind] = source.path.name
    plan.tables[kind] = {"sheet": source.sheet, "keep": source.keep, "rename": rename}
    return plan.tables[kind]


def _year_column(source: Source, holds: str, plan: Plan) -> str:
    """Return the column that dates a table's values, and ask if there is more than one."""
    named = [column_name(name) for name in plan.answers.get("year", ())]
    own_time = _OWN_TIMES.get(holds, "year")
    for candidates in (
        [heading for heading in source.years if column_name(heading) in named],
        [heading for heading in source.years if re.fullmatch(own_time, column_name(heading))],
        [heading for heading in source.years if column_name(heading) == "year"],
        source.years,
    ):
        if len(candidates) == 1:
            return candidates[0]
    fault = f"{listing(source.years)} could each be the year of the {holds}"
    raise plan.stop_to_ask(Question("year", source.name, fault, "one", source.years[0]))


def refuse_several_times(source: Source, columns: list[str]) -> None:
    """Refuse several series that each have their own column of times, unless those agree."""
    times = [x for x in source.years if re.fullmatch(r"time_?i_?\d+", column_name(x))]
    if len(columns) > 1 and any(not source.cells(x).equals(source.cells(times[0])) for x in times):
        fault = f"its series have their own years, in {listing(times)}"
        remedy = "Give them one column of years, with blanks where a series has no value"
        raise InputError(Problem(source.name, fault, remedy))


def _groups(source: Source, kind: str, year: str, plan: Plan) -> dict[str, str]:
    """Return our name for each column that says whose a row is, where that differs from its own.

    Asks which rows to keep if they differ in some other way, such as by species.
    """
    varying = [heading for heading in source.labels if source.cells(heading).nunique() > 1]
    usual = _FLEETS if kind == "catch" else _SERIES + _FLEETS
    ours = ["fleet", "sector"] if kind == "catch" else ["series"]
    groups = [x for name in usual for x in varying if column_name(x) == name]
    source.used.update(x for x in source.labels if column_name(x) in ours)

    dating = [column_name(x) for x in (year, source.find("month")) if x]
    naming = [column_name(x) for x in varying if column_name(x) in _SERIES + _FLEETS]
    repeats = source.frame.cells.dropna(subset=dating[:1]).duplicated(dating + naming).any()
    unclear = [heading for heading in varying if column_name(heading) in _STOCKS]
    unclear += groups[len(ours) :]
    if repeats:
        unclear += [heading for heading in varying if heading not in groups]
    for heading in [heading for heading in unclear if heading not in source.keep][:1]:
        values = source.cells(heading).unique()
        fault = f"its rows are for more than one {heading}: {listing(values)}"
        question = Question("keep", source.name, fault, "the rows to use", f"{heading}={values[0]}")
        raise plan.stop_to_ask(question)

    rename = {}
    free = [name for name in ours if name not in map(column_name, groups)]
    for heading in groups:
        if column_name(heading) not in ours and free:
            rename[heading] = free.pop(0)
            if other := source.find(rename[heading]):
                rename[other] = f"same {other} throughout"
    return rename


def _settle_year_start(source: Source, year: str, plan: Plan, holds: str) -> None:
    """Take the month that the fishing year starts in, and ask for it if January is in doubt."""
    example = 7
    given = plan.answer("year_start_month")
    plan.year_start_month = month_number(given) if given else None
    spanning = [cell for cell in source.cells(year) if year_number(cell)[1]]
    if given and plan.year_start_month is None:
        fault = f"'{given}' is not a month"
    elif spanning and plan.year_start_month in (None, 1):
        fault = f"'{spanning[0]}' is a fishing year that does not start in January"
    elif (
        not given and holds == "catch" and (first := _first_month_of_whole_years(source, year)) > 1
    ):
        fault = (
            f"the catch runs from {MONTHS[first - 1]} to {MONTHS[first - 2]}, like fishing years"
        )
        example = first
    else:
        return
    if all(question.argument != "year_start_month" for question in plan.questions):
        where = f"{source.name}, column {year}"
        wanted = "the first month of the fishing year, from 1 to 12"
        plan.questions.append(Question("year_start_month", where, fault, wanted, str(example)))


def _first_month_of_whole_years(source: Source, year: str) -> int:
    """Return the month that a monthly table starts in, if it ends the month before; or else 1."""
    month = source.find("month")
    if month is None:
        return 1
    years = source.cells(year).map(lambda cell: year_number(cell)[0]).astype(float)
    months = source.cells(month).map(month_number).astype(float)
    counted = (12 * years + months - 1).dropna()
    if counted.empty or (counted.max() + 1 - counted.min()) % 12:
        return 1
    return int(counted.min() % 12) + 1
