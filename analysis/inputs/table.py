"""The one reader of users' tables: delimited text in, checked values with row numbers out."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from analysis.formatting import listing
from analysis.inputs import numbers
from analysis.inputs.calendar import MONTHS, Calendar
from analysis.inputs.encoding import read_text
from analysis.inputs.findings import Findings

MISSING = frozenset({"", "na", "n/a", "nan", "null", "#n/a", "-"})
YEARS = range(1800, 2201)
KG_PER_LB = 0.45359237


@dataclass(frozen=True)
class When:
    """A fishing year, and a month's position in it, or None for the whole year."""

    year: int
    position: int | None


@dataclass
class Table:
    """A table's cells as text. Each accessor records its problems and gives None for a bad cell."""

    name: str
    delimiter: str
    rows: list[int]
    columns: dict[str, list[str]]
    findings: Findings
    faulty: bool = False

    def note(self, text: str) -> None:
        self.findings.note(f"{self.name}: {text}")

    def problem(self, index: int, fault: str, remedy: str, column: str | None = None) -> None:
        self.faulty = True
        where = f"{self.name}, row {self.rows[index]}" + (f", column {column}" if column else "")
        self.findings.problem(where, fault, remedy)

    def one_of(self, names: Iterable[str]) -> str | None:
        """The name of the only one of these columns that the table has."""
        options = list(names)
        present = [name for name in options if name in self.columns]
        if len(present) == 1:
            return present[0]
        if present:
            self.findings.problem(self.name, f"it has {listing(present)}", "Keep one of them")
        else:
            fault = f"it has no {' or '.join(options)} column, only {listing(self.columns, 12)}"
            self.findings.problem(self.name, fault, "Rename or add the column in the header row")
        return None

    def note_unused(self, used: Iterable[str]) -> None:
        if unused := sorted(set(self.columns) - set(used)):
            self.note(f"not used: column {listing(unused)}.")

    def amounts(
        self, column: str, *, if_blank: str | None, if_zero: str | None = None
    ) -> list[float | None]:
        """Numbers that are not negative. A blank or a zero is a problem if given a remedy."""
        cells = self.columns[column]
        mark = numbers.decimal_mark(cells, self.delimiter)
        if mark is None:
            index = next(i for i, cell in enumerate(cells) if re.search("[.,]", cell))
            fault = f"'{cells[index]}' could hold a decimal mark or a thousands separator"
            remedy = "Save the table with commas between columns, decimal points and no grouping"
            self.problem(index, fault, remedy, column)
            return [None] * len(cells)
        values: list[float | None] = []
        for index, cell in enumerate(cells):
            value = numbers.parse(cell, mark)
            if cell.lower() in MISSING:
                if if_blank:
                    self.problem(index, "there is no value", if_blank, column)
            elif value is None:
                self.problem(index, f"'{cell}' is not a number", "Write a plain number", column)
            elif value < 0:
                remedy = "Correct it; a code such as -999 cannot stand for a missing value"
                self.problem(index, f"{cell} is negative", remedy, column)
                value = None
            elif value == 0 and if_zero:
                self.problem(index, "the value is zero", if_zero, column)
                value = None
            values.append(value)
        return values

    def names(self, column: str, default: str) -> list[str]:
        """Names of fleets or series. Without the column, every row belongs to `default`."""
        if column not in self.columns:
            return [default] * len(self.rows)
        cells = self.columns[column]
        spellings: dict[str, str] = {}
        for index, cell in enumerate(cells):
            first = spellings.setdefault(cell.casefold(), cell)
            if not cell:
                self.problem(index, "there is no name", f"Name the {column} on every row", column)
            elif first != cell:
                self.problem(
                    index, f"'{cell}' is also written '{first}'", "Spell it one way", column
                )
        return cells

    def words(self, column: str, meanings: Mapping[str, str]) -> list[str]:
        """What each cell means, in any case. Without the column, every cell is blank."""
        cells = self.columns.get(column, [""] * len(self.rows))
        for index, cell in enumerate(cells):
            if cell.lower() not in meanings:
                remedy = f"Write {' or '.join(filter(None, dict.fromkeys(meanings.values())))}"
                self.problem(index, f"'{cell}' is not a {column}", remedy, column)
        return [meanings.get(cell.lower(), "") for cell in cells]

    def dates(self, calendar: Calendar) -> list[When | None]:
        """When each row applies, from its `year` and optional `month`."""
        months = self.columns.get("month", [""] * len(self.rows))
        pairs = enumerate(zip(self.columns["year"], months, strict=True))
        return [self._date(index, year, month, calendar) for index, (year, month) in pairs]

    def _date(self, index: int, year_text: str, month_text: str, calendar: Calendar) -> When | None:
        month = month_number(month_text)
        if month is None and month_text.lower() not in MISSING:
            self.problem(index, f"'{month_text}' is not a month", "Use 1 to 12 or a name", "month")
            return None
        position = None if month is None else calendar.position(month)
        year, end = year_number(year_text)
        if year is None:
            remedy = "Write it as 2019, or 2018–19 for a fishing year; remove any row of totals"
            self.problem(index, f"'{year_text}' is not a year", remedy, "year")
            return None
        if end and calendar.start_month == 1:
            fault = f"'{year_text}' spans two years, but the fishing year starts in January"
            self.problem(index, fault, "Set year_start_month in assessment.yml", "year")
            return None
        if end:
            return When(year, position)
        return When(year if month is None else calendar.fishing_year(year, month), position)


def column_name(heading: str) -> str:
    """A heading without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", heading.lower()).strip("_")


def read_table(
    folder: Path,
    name: str,
    findings: Findings,
    key: str = "year",
    rename: Mapping[str, str] | None = None,
) -> Table | None:
    """Read a table whose header is the first row with a `key` column, once it is renamed."""
    text = read_text(folder, name, findings)
    if text is None:
        return None
    lines = text.split("\n")
    names = {column_name(old): column_name(new) for old, new in (rename or {}).items()}
    found = _find_header(lines, key, names)
    if found is None:
        remedy = f"Start the table with a row of column names, one of which is {key}"
        findings.problem(name, f"no header row with a {key} column was found", remedy)
        return None
    start, delimiter, header = found
    if repeated := {column for column in header if column and header.count(column) > 1}:
        fault = f"column {listing(sorted(repeated))} appears twice"
        findings.problem(f"{name}, row {start + 1}", fault, "Keep one")
        return None
    table = Table(name, delimiter, [], {column: [] for column in header if column}, findings)
    body = io.StringIO("\n".join(lines[start + 1 :]))
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    row = start + 2
    try:
        for raw in reader:
            _add_row(table, header, [" ".join(cell.split()) for cell in raw], row)
            row = start + 2 + reader.line_num
    except csv.Error as error:
        findings.problem(f"{name}, row {row}", str(error), "Look for a quote that is not closed")
        return None
    if not table.rows:
        findings.problem(name, "there are no rows of data", "Add them below the header")
        return None
    return table


def in_kilograms(quantity: str) -> Mapping[str, float]:
    """The column names that a weight may have, and the kilograms in one unit of each."""
    return {f"{quantity}_kg": 1.0, f"{quantity}_t": 1000.0, f"{quantity}_lb": KG_PER_LB}


def _add_row(table: Table, header: list[str], cells: list[str], row: int) -> None:
    if not any(cells) or cells[0].startswith("#"):
        return
    named = max(place for place, column in enumerate(header) if column) + 1
    if any(cells[named:]):
        fault = f"it has more values than the header's {named} columns"
        remedy = f"Remove the extra value, or put quotes round one that holds '{table.delimiter}'"
        table.findings.problem(f"{table.name}, row {row}", fault, remedy)
        table.faulty = True
        return
    table.rows.append(row)
    for place, column in enumerate(header):
        if column:
            table.columns[column].append(cells[place] if place < len(cells) else "")


def _find_header(
    lines: list[str], key: str, names: Mapping[str, str]
) -> tuple[int, str, list[str]] | None:
    for number, line in enumerate(lines[:50]):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter), [])
            header = [names.get(heading, heading) for heading in map(column_name, cells)]
            if key in header and len(header) > 1 and not line.startswith("#"):
                return number, delimiter, header
    return None


def month_number(text: str) -> int | None:
    if match := re.fullmatch(r"(\d{1,2})([.,]0+)?", text):
        return int(match[1]) if 1 <= int(match[1]) <= 12 else None
    word = text.lower().rstrip(".")
    matches = (n for n, name in enumerate(MONTHS, 1) if name.lower().startswith(word))
    return next(matches, None) if len(word) >= 3 else None


def year_number(text: str) -> tuple[int | None, bool]:
    """The year, or the later of two such as 2018–19, and whether there were two."""
    match = re.fullmatch(r"(\d{4})(?:[.,]0+|\s*[-–—/]\s*(\d{2}|\d{4}))?", text)
    year, end = (int(match[1]), match[2]) if match else (0, None)
    valid = year in YEARS and (not end or str(year + 1).endswith(end))
    return year + bool(end) if valid else None, bool(end)
