"""Fits a table that was made for another program to Stockbook's columns, as the settings ask."""

from dataclasses import replace

from analysis.core.formatting import counted
from analysis.inputs.reading.table import Table
from analysis.inputs.reading.words import column_name
from analysis.inputs.validation.findings import suggest


def adapted(table: Table) -> Table | None:
    """Apply a table's `keep` and `months` options. Returns None once a problem is recorded."""
    kept = _rows_to_keep(table)
    if kept is None:
        return None
    if dropped := len(table.rows) - len(kept):
        table.note(f"the settings leave out {counted(dropped, 'row')}.")
    columns = {name: [cells[index] for index in kept] for name, cells in table.columns.items()}

    if usual_months := table.options.months:
        names = columns.get("series") or columns.get("fleet", [])
        if not _has(table, "such fleet or series", wanted=list(usual_months), present=names):
            return None
        given_months = columns.get("month", [""] * len(kept))
        columns["month"] = [
            month or str(usual_months.get(name, ""))
            for name, month in zip(names, given_months, strict=True)
        ]
    return replace(table, rows=[table.rows[index] for index in kept], columns=columns)


def _rows_to_keep(table: Table) -> list[int] | None:
    """Return the places of the rows that `keep` selects, or None once a problem is recorded."""
    kept = list(range(len(table.rows)))
    for heading, values in table.options.keep.items():
        column = column_name(heading)
        if not _has(table, f"column '{column}'", wanted=[column], present=list(table.columns)):
            return None
        cells = table.columns[column]
        if not _has(table, f"such {column}", wanted=list(values), present=cells):
            return None
        kept = [index for index in kept if cells[index] in values]
    if not kept:
        table.findings.problem(table.name, "no row is kept", "Change its keep under tables")
        return None
    return kept


def _has(table: Table, what: str, wanted: list[str], present: list[str]) -> bool:
    """Return whether every wanted word is present, and record a problem for each that is not."""
    absent = [word for word in wanted if word not in present]
    for word in absent:
        fault = f"the settings under tables name '{word}', but it has no {what}"
        table.findings.problem(table.name, fault, suggest(word, dict.fromkeys(present)))
    return not absent
