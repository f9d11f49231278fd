"""Decides which columns are the catch, and in what unit."""

import itertools

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.drafting import headings
from analysis.inputs.drafting.questions import Plan, Question
from analysis.inputs.drafting.rows import start_table
from analysis.inputs.drafting.sources import Choice, Source, chosen_by_user, which_columns
from analysis.inputs.reading.units import KILOGRAMS, in_words, split_unit, unit_named
from analysis.inputs.reading.words import column_name

ROUNDING = 0.01
"""How far a total may be from the sum of its parts, as a share of the largest total."""
_UNITS = f"the unit of the catch ({', '.join(KILOGRAMS)})"
_COUNTS = {"numbers", "number", "num", "count", "individuals"}


def plan_catch(sources: list[Source], plan: Plan) -> Choice:
    """Add the catch table to the plan, and return its columns."""
    choice = chosen_by_user(sources, "catch", plan) or _by_headings(sources, plan)
    source = choice.source
    columns = choice.columns
    options = start_table(source, "catch", plan, holds="catch")
    source.used.update(columns)
    units = _units(choice, plan)

    from_heading = [_unit_in_heading(choice, column) for column in columns]
    headed_catch = [x for x in source.headings if column_name(split_unit(x)[0]) == "catch"]
    if len(columns) > 1 or columns != headed_catch:
        options["columns"] = columns
    if None in from_heading and units:
        options["unit"] = units[from_heading.index(None)]

    decision = f"Catch: {choice}"
    if units:
        decision += f", in {listing(map(in_words, dict.fromkeys(units)))}"
    if len(columns) > 1:
        decision += ". They are added together, as fleets"
    plan.decisions.append(f"{decision}.")
    return choice


def _unit_in_heading(choice: Choice, column: str) -> str | None:
    """Return the unit that a heading gives. Among several, a bare unit may be a name."""
    name, unit = split_unit(column)
    return unit if name or len(choice.columns) == 1 else None


def _by_headings(sources: list[Source], plan: Plan) -> Choice:
    """Return the columns that can only be the catch, and ask if there are none such."""
    likely = [source for source in sources if source.role == "catch"]
    likely = likely or [source for source in sources if source.with_role("catch")]
    if len(likely) != 1:
        fault = (
            "more than one table has a catch" if likely else "no heading says which is the catch"
        )
        raise _ask(likely or sources, fault, plan)
    source = likely[0]

    named = source.with_role("catch")
    columns = named
    if source.role == "catch" and not (named and source.with_role("index", "effort")):
        # In a table of catches, a column that is headed only "Trawl" or "Spain" is a catch too.
        columns = source.with_role("catch", "") if named else source.numeric
    parts = _without_total(source, columns)
    if len(parts) < len(columns):
        total = next(column for column in columns if column not in parts)
        plan.decisions.append(f"Column {total} of {source.name} is the sum of the other catches.")
        source.used.add(total)
    if not parts or any(headings.role(column) not in ("catch", "") for column in parts):
        raise _ask([source], "no heading says which is the catch", plan)
    if len(parts) > 1 and not _can_be_added(source, parts):
        fault = f"{listing(parts)} may be parts of the catch, or may overlap"
        raise _ask([source], fault, plan)
    return Choice(source=source, columns=parts)


def _ask(sources: list[Source], fault: str, plan: Plan) -> Exception:
    """Return the error that asks for the catch's columns, and for a unit if no heading has one."""
    questions = [which_columns(sources, "catch", fault)]
    has_unit = any(split_unit(column)[1] for source in sources for column in source.numeric)
    if not has_unit and not plan.answer("catch_unit"):
        where = questions[0].where
        questions.append(Question("catch_unit", where, "no heading gives a unit", _UNITS, "t"))
    return plan.stop_to_ask(*questions)


def _without_total(source: Source, columns: list[str]) -> list[str]:
    """Return the columns without one that is the sum of two or more others.

    Unless it is headed as a total, it must be exactly their sum, and not just close to it.
    """
    if len(columns) < 3:
        return columns
    values = pd.DataFrame({column: source.values(column) for column in columns}).fillna(0)
    for column in columns:
        others = values.drop(columns=column).sum(axis=1)
        tolerance = ROUNDING if headings.is_a_total(column) else 1e-9
        if np.allclose(values[column], others, rtol=0, atol=tolerance * values[column].max()):
            return [other for other in columns if other != column]
    return columns


def _can_be_added(source: Source, columns: list[str]) -> bool:
    """Return whether columns are separate fleets, and not versions or totals of one catch."""
    subjects = [headings.subject(column, without=headings.CATCH) for column in columns]
    if () in subjects or len(set(subjects)) < len(subjects):
        return False
    if len({headings.role(column) for column in columns}) > 1:
        return False
    if any(headings.is_a_total(column) or headings.is_a_version(column) for column in columns):
        return False
    values = pd.DataFrame({column: source.values(column) for column in columns}).fillna(0)
    for first, second in itertools.combinations(columns, 2):
        if values[first].any() and values[first].equals(values[second]):
            return False
    # A subtotal, such as a country's beside its fleets', is exactly the sum of a run of columns.
    running = values.cumsum(axis=1)
    running.insert(0, "", 0.0)
    for start, stop in itertools.combinations(range(len(columns) + 1), 2):
        run = running.iloc[:, stop] - running.iloc[:, start]
        outside = columns[:start] + columns[stop:]
        if run.any() and any(np.allclose(run, values[column]) for column in outside):
            return False
    return True


def _units(choice: Choice, plan: Plan) -> list[str]:
    """Return each column's unit. If any is not known, ask for it and return none."""
    source = choice.source
    in_table = _from_a_column_of_units(source)
    given = plan.answer("catch_unit") or in_table
    unit = unit_named(given) if given else None
    units = []
    for column in choice.columns:
        where = f"{source.name}, column {column}"
        own = _unit_in_heading(choice, column) or unit_named(in_table or "")
        if set(headings.words(column)) & _COUNTS:
            fault = "it counts animals, and the surplus-production model needs a catch in weight"
            raise InputError(Problem(where, fault, "Give a column of weights, with --catch"))
        if own and unit and own != unit:
            fault = f"the table says {in_words(own)}, not {in_words(unit)}"
            raise InputError(Problem(where, fault, "Correct it, or omit --catch-unit"))
        if known := own or unit:
            units.append(known)
            continue
        largest = source.values(column).max()
        fault = f"its heading gives no unit, and its values reach {largest:,.6g}"
        if given:
            fault = f"'{given}' is not a unit of weight with one meaning"
        plan.questions.append(Question("catch_unit", where, fault, _UNITS, example="t"))
        return []
    return units


def _from_a_column_of_units(source: Source) -> str | None:
    """Return what a column headed "unit" says, or None if there is none. It may not change."""
    for heading in source.labels:
        if column_name(heading) not in ("unit", "units", "catch_unit", "catch_units"):
            continue
        source.used.add(heading)
        units = source.cells(heading).map(lambda cell: unit_named(cell) or cell)
        if units.nunique() > 1:
            where = f"{source.name}, row {(units != units.iloc[0]).idxmax()}, column {heading}"
            raise InputError(Problem(where, "the unit changes", "Use one unit throughout"))
        return next(iter(units), None)
    return None
