"""Dated, named values: the form that catches, indices and biomass estimates share."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.table import Table, When

WHOLE_YEAR = -1
"""The `position` of a value that applies to a whole fishing year."""
UNIT_STEP = (2.5, 3.5)
"""The range of a year-to-year step, in powers of ten, that looks like a change of unit."""


def dated_records(
    table: Table,
    calendar: Calendar,
    group: str,
    default: str,
    *parts: str,
    **values: Sequence[float | None],
) -> pd.DataFrame:
    """Return a sorted record for each dated row: `name`, `year`, `position`, `row` and `values`.

    The name comes from the `group` column, or is `default` if the table lacks that. `parts` are
    optional columns that divide a name further. Each division may have one row for a date, and is
    either monthly or annual throughout.
    """
    seen: dict[tuple[tuple[str, ...], When], int] = {}
    monthly: dict[tuple[str, ...], bool] = {}
    records = []
    keys = zip(table.names(group, default), *(table.names(part, "") for part in parts), strict=True)
    for index, (key, when) in enumerate(zip(keys, table.dates(calendar), strict=True)):
        if when is None:
            continue
        if (key, when) in seen:
            fault = f"it repeats the {group} and date of row {seen[key, when]}"
            table.problem(index, fault, f"Combine the two rows, or give each its own {group}")
            continue
        has_month = when.position is not None
        if monthly.setdefault(key, has_month) != has_month:
            fault = f"'{key[0]}' has some rows with a month and some without"
            table.problem(index, fault, f"Fill in the month, or use a second {group}", "month")
            continue
        seen[key, when] = table.rows[index]
        position = WHOLE_YEAR if when.position is None else when.position
        cells = [column[index] for column in values.values()]
        records.append([*key, when.year, position, table.rows[index], *cells])
    frame = pd.DataFrame(records, columns=["name", *parts, "year", "position", "row", *values])
    frame = frame.astype(dict.fromkeys(values, float))
    return frame.sort_values(["year", "position", "name", *parts], ignore_index=True)


def combined(
    tables: Sequence[Table], parts: Sequence[pd.DataFrame | None], *more: str
) -> pd.DataFrame | None:
    """Join the records of several tables, no two of which may cover one name in one year.

    `parts` has each table's records, and `more` any further columns that divide a name. Returns
    None if a table was faulty, or once an overlap is recorded as a problem.
    """
    if any(part is None for part in parts):
        return None
    records = pd.concat(parts, keys=range(len(parts)))  # "level_0" is then the table's place
    keys = ["name", *more, "year"]
    sources = records.reset_index(level=0).drop_duplicates(["level_0", *keys])
    repeats = sources[sources.duplicated(keys)]
    if not repeats.empty:
        first = next(repeats.itertuples())
        fault = f"'{first.name}' is also in {tables[0].name} in that year"
        where = f"{tables[first.level_0].name}, row {first.row}"
        tables[0].findings.problem(where, fault, "Remove it from one, or give it another name")
        return None
    return records.sort_values(["year", "position", "name", *more], ignore_index=True)


def check_units(table: Table, records: pd.DataFrame, value: str, column: str, *parts: str) -> None:
    """Refuse a step of about a thousand times from one year to the next, as from kg to tonnes.

    A single month can differ so much, so a monthly series needs three such months running.
    """
    if table.faulty or not table.options.check_slips:
        return
    for _, rows in records[records[value] > 0].groupby(["name", *parts]):
        steps = np.log10(rows[value]).groupby(rows.position).diff().dropna()
        signs = np.sign(steps).where(steps.abs().between(*UNIT_STEP), 0)
        needed = 1 if rows.position.nunique() == 1 else 3
        starts_run = signs.rolling(needed).sum().abs().shift(1 - needed) == needed
        if starts_run.any():
            first = starts_run.idxmax()
            direction = "larger" if steps[first] > 0 else "smaller"
            fault = (
                f"'{rows.name.iloc[0]}' is about {10 ** abs(steps[first]):,.0f} times "
                f"{direction} than before, as if its unit had changed"
            )
            remedy = (
                "Use one unit throughout; or if this is right, set check_slips to false "
                "under tables"
            )
            table.problem(_place(table, rows.row[first], rows.name[first]), fault, remedy, column)


def _place(table: Table, row: int, name: str) -> int:
    """Return the place of a record in its table. One row of a wide table has several records."""
    names = table.columns.get("series") or table.columns.get("fleet")
    if table.origins and names:
        return list(zip(table.rows, names, strict=True)).index((row, name))
    return table.rows.index(row)
