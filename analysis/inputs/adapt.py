"""Fits a table that was made for another program to Stockbook's columns, as the settings ask."""

from dataclasses import replace

from analysis.formatting import counted
from analysis.inputs.findings import suggest
from analysis.inputs.table import Table
from analysis.inputs.words import column_name


def adapted(table: Table) -> Table | None:
    """The table with only the rows to keep, and with the months that it lacks."""
    kept, options = list(range(len(table.rows))), table.options
    for given, values in options.keep.items():
        column = column_name(given)
        if not _has(table, f"column '{column}'", [column], list(table.columns)):
            return None
        cells = table.columns[column]
        if not _has(table, f"such {column}", list(values), cells):
            return None
        kept = [index for index in kept if cells[index] in values]
    if not kept:
        table.findings.problem(table.name, "no row is kept", "Change its keep under tables")
        return None
    if dropped := len(table.rows) - len(kept):
        table.note(f"the settings leave out {counted(dropped, 'row')}.")
    columns = {name: [cells[index] for index in kept] for name, cells in table.columns.items()}

    if options.months:
        names = columns.get("series") or columns.get("fleet", [])
        if not _has(table, "such fleet or series", list(options.months), names):
            return None
        months = zip(names, columns.get("month", [""] * len(kept)), strict=True)
        columns["month"] = [month or str(options.months.get(name, "")) for name, month in months]
    return replace(table, rows=[table.rows[index] for index in kept], columns=columns)


def _has(table: Table, what: str, wanted: list[str], present: list[str]) -> bool:
    absent = [word for word in wanted if word not in present]
    for word in absent:
        fault = f"the settings under tables name '{word}', but it has no {what}"
        table.findings.problem(table.name, fault, suggest(word, dict.fromkeys(present)))
    return not absent
