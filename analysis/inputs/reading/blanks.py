"""Decides what a blank or NA cell means: no observation, no catch, or a fault."""

from analysis.core.formatting import counted, listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.table import Table
from analysis.inputs.reading.words import MISSING, month_number, year_number


def only_observed(table: Table, columns: list[str]) -> Table | None:
    """Leave out the rows with a blank in any of these columns, as no observation.

    Returns None once a problem is recorded, if that leaves nothing.
    """
    places = range(len(table.rows))
    observed = [i for i in places if not any(_is_blank(table, name, i) for name in columns)]
    what = " or ".join(columns).removesuffix("_kg")
    if not observed:
        fault = f"every row has a blank {what}"
        table.findings.problem(table.name, fault, "Add the values, or read another column")
        return None
    kept = table.with_rows(observed)
    if blanks := len(table.rows) - len(observed):
        table.note(f"a blank {what} is read as no observation ({counted(blanks, 'value')}).")
    emptied = set(table.columns.get("series", [])) - set(kept.columns.get("series", []))
    if names := [f"'{name}'" for name in sorted(emptied) if name.lower() not in MISSING]:
        table.note(f"{listing(names)} has no observation at all.")
    return kept


def without_blank_catch(table: Table, calendar: Calendar, *, shared: bool) -> Table:
    """Deal with the blank catches whose meaning is clear. Any other stays, to be refused.

    Years with no value before the first catch or after the last are left out. In a wide table, a
    fleet's blank beside another fleet's value is no catch. In a table that is `shared` with an
    index, a row may be there for the index alone.
    """
    amounts = [name for name in table.columns if name.startswith("catch_")]
    places = range(len(table.rows))
    blank = {i for i in places if all(_is_blank(table, name, i) for name in amounts)}
    dates = [_date(table, index, calendar) for index in places]
    filled_dates = {dates[index] for index in places if index not in blank}
    filled_years = {year for year, _ in filled_dates if year is not None}
    if not blank or not filled_years:
        return table

    span = range(min(filled_years), max(filled_years) + 1)
    undated = {index for index in blank if _is_blank(table, "year", index)}
    beyond = {index for index in blank if dates[index][0] not in (None, *span)}
    if beyond:
        rows = listing(sorted({table.rows[index] for index in beyond}))
        table.note(
            f"row {rows} has no catch, so the catch covers {calendar.span(span[0], span[-1])}."
        )
    left_out = undated | beyond
    beside_a_value = {index for index in blank - left_out if dates[index] in filled_dates}

    if table.origins:
        table = _with_zeros(table, beside_a_value)
    elif shared:
        fleets = table.columns.get("fleet", [""] * len(table.rows))
        fishing = {(fleets[i], dates[i][1] is None) for i in places if i not in blank}
        surveys = {i for i in blank - left_out if (fleets[i], dates[i][1] is None) not in fishing}
        if for_the_index := beside_a_value | surveys:
            rows = listing(sorted(table.rows[index] for index in for_the_index))
            table.note(f"row {rows} has a blank catch, and adds nothing to it.")
            left_out |= for_the_index
    return table.with_rows([index for index in places if index not in left_out])


def _with_zeros(table: Table, places: set[int]) -> Table:
    """Write 0 for a wide table's catch at these places, and note them by fleet."""
    rows_by_fleet: dict[str, list[int]] = {}
    cells = list(table.columns["catch_kg"])
    for index in sorted(places):
        cells[index] = "0"
        rows_by_fleet.setdefault(table.columns["fleet"][index], []).append(table.rows[index])
    for fleet, rows in rows_by_fleet.items():
        table.note(f"'{fleet}' is blank in row {listing(rows)}; its catch is taken as 0.")
    return table.with_cells("catch_kg", cells)


def _is_blank(table: Table, column: str, index: int) -> bool:
    """Return whether a cell is empty, or holds a word such as NA."""
    return table.columns[column][index].lower() in MISSING


def _date(table: Table, index: int, calendar: Calendar) -> tuple[int | None, int | None]:
    """Return a row's fishing year and its month. Each is None if it is absent or unreadable."""
    year, spans_two = year_number(table.columns["year"][index])
    month = month_number(table.columns["month"][index]) if "month" in table.columns else None
    if year is not None and month is not None and not spans_two:
        year = calendar.fishing_year(year, month)
    return year, month
