"""Gives each observation its CV, from standard errors or CVs in its own table or a matching one."""

import math
from typing import NamedTuple

from analysis.core.formatting import listing
from analysis.inputs.reading.abundance import LARGEST_CV
from analysis.inputs.reading.arrangement import Arrangement
from analysis.inputs.reading.table import Table, as_cell, in_kilograms
from analysis.inputs.reading.words import MISSING, month_number, year_number
from analysis.inputs.settings.table_options import ERROR_TYPES

_Key = tuple[int | str, int | None, str]


class Errors(NamedTuple):
    """Where a table's errors are: the `table` with them, and their column for each of values."""

    table: Table
    columns: dict[str, str]


def find_errors(table: Table, found: Arrangement, matching: Table | None) -> Errors | None:
    """Find the errors of each column of values. Returns None once a problem is recorded.

    They are in the `matching` table if there is one. Unless `error_columns` says otherwise, they
    have the heading of their values there, and a lone column of values takes those in `cv` or `se`.
    """
    options = table.options
    source = matching or table
    holding = list(found.by_name.values()) or found.values[:1]
    given_for = table.named(options.error_columns)
    given = source.named(options.error_columns.values())
    if given_for is None or given is None:
        return None
    columns = dict(zip(given_for, given, strict=True))
    for column in columns.keys() - holding:
        fault = f"error_columns names '{table.typed(column)}', which is not read as a series"
        table.findings.problem(table.name, fault, "Write each as 'values: their errors'")
        return None

    usual = ["cv"]
    if options.error_type in ("se", "log-se"):
        usual = ["se"]
    elif options.error_type or matching:
        usual = ["cv", "se"]
    for column in holding:
        if matching and (same_heading := matching.find(table.typed(column))):
            columns.setdefault(column, same_heading)
    for name in usual:
        if len(holding) == 1 and name in source.columns:
            columns.setdefault(holding[0], name)

    errors = Errors(table=source, columns=columns)
    return errors if _are_usable(table, holding, errors) else None


def _are_usable(table: Table, holding: list[str], errors: Errors) -> bool:
    """Return whether it is clear what the errors are, and record a problem if it is not."""
    source = errors.table
    lacking = [table.typed(column) for column in holding if column not in errors.columns]
    spare = set(source.columns) - {"year", "month", "series", "fleet", *errors.columns.values()}
    expected = table.options.error_type or source is not table
    if (expected and not errors.columns) or (source is not table and lacking and spare):
        fault = f"it has no column of errors for {listing(lacking)}"
        remedy = "Name each under error_columns, as 'values: their errors'"
        table.findings.problem(source.name, fault, remedy)
        return False
    if not table.options.error_type and set(errors.columns.values()) - {"cv"}:
        fault = "the settings do not say what kind of errors it has"
        remedy = (
            f"Set error_type for {table.name}, under tables, to one of {', '.join(ERROR_TYPES)}"
        )
        table.findings.problem(source.name, fault, remedy)
        return False
    if errors.columns and lacking:
        source.note(f"there are no errors for {listing(lacking)}.")
    if source is not table and spare:
        source.note(f"not used: column {listing(sorted(spare))}.")
    return True


def with_cvs(observed: Table, original: Table, errors: Errors, value: str) -> Table | None:
    """Return the observations with a `cv` column, or None once a problem is recorded.

    `observed` has a row for each observation of the `original` table, in its column `value`.
    """
    if not errors.columns:
        return observed
    error_type = original.options.error_type
    source = errors.table
    places = _places_of_errors(observed, original, source)
    if places is None:
        return None
    if source is original and not error_type and not observed.origins:
        return observed.with_cells("cv", [source.columns["cv"][place] for place in places])

    values = observed.amounts(value, if_blank=None)
    origins = observed.origins or list(errors.columns) * len(observed.rows)
    cvs = [""] * len(observed.rows)
    for origin, column in errors.columns.items():
        own = [index for index, name in enumerate(origins) if name == origin]
        beside = source.with_rows([places[index] for index in own])
        as_typed = _as_typed(observed, original, origin, own, values)
        names = [observed.columns.get("series", origins)[index] for index in own]
        converted = _converted(beside, column, error_type or "cv", as_typed, names)
        for index, cv in zip(own, converted, strict=True):
            cvs[index] = as_cell(cv)
        observed.faulty |= beside.faulty
    if error_type:
        source.note(f"its errors are read as {ERROR_TYPES[error_type]}.")
    return None if observed.faulty else observed.with_cells("cv", cvs)


def _as_typed(
    observed: Table, original: Table, origin: str, own: list[int], values: list[float | None]
) -> list[float | None]:
    """Return the values at the places `own` in the unit that they were typed in.

    That is the unit of their standard errors. Only a wide table's weights have been changed.
    """
    if not (observed.origins and in_kilograms("biomass").keys() & observed.columns.keys()):
        return [values[index] for index in own]
    by_row = dict(zip(original.rows, original.amounts(origin, if_blank=None), strict=True))
    return [by_row[observed.rows[index]] for index in own]


def _converted(
    table: Table, column: str, error_type: str, values: list[float | None], names: list[str]
) -> list[float | None]:
    """Return a column's errors as CVs. `values` and `names` have each row's value and series."""
    errors = table.amounts(column, if_blank=None, if_zero="Give an error above zero")
    table.note_not_available(column)
    blank = [cell.lower() in MISSING for cell in table.columns[column]]
    with_errors = {name for name, is_blank in zip(names, blank, strict=True) if not is_blank}
    cvs: list[float | None] = []
    for index, (error, value) in enumerate(zip(errors, values, strict=True)):
        if blank[index] and names[index] in with_errors:
            remedy = "Give an error for every observation of the series, or for none"
            table.problem(index, "there is an observation, but no error", remedy, column)
        cv = _as_cv(error, value, error_type) if error and value else None
        if cv is not None and cv > LARGEST_CV:
            fault = f"{error:g} is too large for {ERROR_TYPES[error_type]}"
            table.problem(index, fault, "Correct it, or the error_type under tables", column)
        cvs.append(cv)
    return cvs


def _as_cv(error: float, value: float, error_type: str) -> float:
    """Return the coefficient of variation of a lognormal observation that has this error."""
    if error_type == "percent":
        return error / 100
    if error_type == "se":
        return error / value
    if error_type == "log-se":
        return math.sqrt(math.expm1(min(error, 10) ** 2))  # a larger one would overflow
    return error


def _places_of_errors(observed: Table, original: Table, source: Table) -> list[int] | None:
    """Return the place in `source` of each observation's row; None once a problem is recorded."""
    place_of_row = {row: place for place, row in enumerate(original.rows)}
    own_places = [place_of_row[row] for row in observed.rows]
    if source is original:
        return own_places

    by_series = all({"series", "fleet"} & set(table.columns) for table in (original, source))
    by_key: dict[_Key, int] = {}
    for place in range(len(source.rows)):
        first = by_key.setdefault(_key(source, place, by_series=by_series), place)
        if first != place and source.columns["year"][place].lower() not in MISSING:
            source.problem(place, f"it repeats the date of row {source.rows[first]}", "Keep one")
    places = []
    for place in own_places:
        key = _key(original, place, by_series=by_series)
        if key in by_key:
            places.append(by_key[key])
        else:
            fault = f"{source.name} has no row for this observation"
            original.problem(place, fault, "Add its error there, under the same date")
    return None if source.faulty or original.faulty else places


def _key(table: Table, place: int, *, by_series: bool) -> _Key:
    """Return what matches a row of values with a row of errors: its year, month and series."""
    year = table.columns["year"][place]
    month = table.columns["month"][place] if "month" in table.columns else ""
    names = table.columns.get("series") or table.columns.get("fleet")
    series = names[place] if by_series and names else ""
    return year_number(year)[0] or year, month_number(month), series
