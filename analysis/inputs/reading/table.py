"""Turns the cells of an assessment's own tables into checked values, with their row numbers."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from analysis.core.errors import InputError
from analysis.core.formatting import listing
from analysis.inputs.calendar import Calendar
from analysis.inputs.reading import numbers
from analysis.inputs.reading.dates import read_dates
from analysis.inputs.reading.error_cells import NOT_AVAILABLE, blank_note, explain_error, is_error
from analysis.inputs.reading.frames import Frame, Reading, read_frame
from analysis.inputs.reading.units import KG_PER_LB as KG_PER_LB
from analysis.inputs.reading.units import KILOGRAMS
from analysis.inputs.reading.words import MISSING, column_name, month_number, year_number
from analysis.inputs.settings.table_options import TableOptions
from analysis.inputs.validation.findings import Findings, suggest
from analysis.inputs.validation.limits import MOST_NAMES, TABLE

_UNITS = {"kgs": "kg", "kilograms": "kg", "tonne": "t", "tonnes": "t", "lbs": "lb", "pounds": "lb"}
_WITH_UNIT = re.compile(
    rf"(catch|biomass|size|length|width)_?(lo|hi)?_?(?:in_)?(kg|t|lb|mm|cm|numbers|thousands|{'|'.join(_UNITS)})"
)
_JOINED = {"samplesize": "sample_size", "fromclass": "from_class", "toclass": "to_class"}
_NO_EFFORT = ("inf", "infinity", "#div/0!")
ANIMALS = {"catch_numbers": 1.0, "catch_thousands": 1000.0}
"""The columns that count a catch, with the animals in one unit of each."""


@dataclass(frozen=True)
class When:
    """A fishing year, and a month's position in it, or None for the whole year."""

    year: int
    position: int | None


@dataclass
class Table:
    """A table's cells as text. Each accessor records its problems and gives None for a bad cell.

    If it was made from a table with a column for each fleet or series, `origins` has the column
    that each row's value came from.
    """

    name: str
    delimiter: str
    rows: list[int]
    columns: dict[str, list[str]]
    findings: Findings
    options: TableOptions = field(default_factory=TableOptions)
    headings: Mapping[str, str] = field(default_factory=dict)
    faulty: bool = False
    origins: list[str] = field(default_factory=list)

    def with_rows(self, places: Sequence[int]) -> "Table":
        """Return a copy with only the rows at these places, counted from 0."""
        return replace(
            self,
            rows=[self.rows[place] for place in places],
            columns={name: [cells[i] for i in places] for name, cells in self.columns.items()},
            origins=[self.origins[place] for place in places] if self.origins else [],
        )

    def with_columns(self, names: Iterable[str]) -> "Table":
        """Return a copy with only those of these columns that it has."""
        present = [name for name in names if name in self.columns]
        return replace(self, columns={name: self.columns[name] for name in present})

    def with_cells(self, column: str, cells: list[str]) -> "Table":
        """Return a copy with a column added or replaced."""
        return replace(self, columns=self.columns | {column: cells})

    def renamed(self, old: str, new: str) -> "Table":
        """Return a copy in which a column, if it has it, is known by another name."""
        if old not in self.columns:
            return self
        columns = {new if name == old else name: cells for name, cells in self.columns.items()}
        return replace(self, columns=columns, headings={**self.headings, new: self.typed(old)})

    def typed(self, column: str) -> str:
        """Return a column's heading as the file has it."""
        return " ".join(self.headings.get(column, column).split())

    def label(self, column: str) -> str:
        """Return a column's heading, or the one that `rename` puts in its place."""
        renamed = {column_name(old): new for old, new in self.options.rename.items()}
        return renamed.get(column_name(self.typed(column)), self.typed(column))

    def find(self, heading: str) -> str | None:
        """Return the column with this heading, after or before any renaming, or None."""
        if _own_name(heading) in self.columns:
            return _own_name(heading)
        for column in self.columns:
            if column_name(self.typed(column)) == column_name(heading):
                return column
        return None

    def named(self, headings: Iterable[str]) -> list[str] | None:
        """Return the columns that the settings name, or None once a problem is recorded."""
        found = [(heading, self.find(heading)) for heading in headings]
        for heading, column in found:
            if column is None:
                fault = f"the settings under tables name '{heading}', but it has no such column"
                self.findings.problem(self.name, fault, suggest(heading, self.columns))
        columns = [column for _, column in found if column]
        return columns if len(columns) == len(found) else None

    def note(self, text: str) -> None:
        """Record a note on how this table was read."""
        self.findings.note(f"{self.name}: {text}")

    def problem(self, index: int, fault: str, remedy: str, column: str | None = None) -> None:
        """Record a fault in the row at `index`, counted from 0, and mark the table as faulty."""
        self.faulty = True
        where = f"{self.name}, row {self.rows[index]}"
        if column and self.origins and column not in ("year", "month", "sector"):
            where += f", column {self.typed(self.origins[index])}"
        elif column:
            where += f", column {self.typed(column)}"
        self.findings.problem(where, fault, remedy)

    def report_errors(self, column: str) -> bool:
        """Record each cell of a column that is a spreadsheet's error, and return whether any is."""
        cells = self.columns[column]
        places = [index for index, cell in enumerate(cells) if is_error(cell)]
        for index in places:
            self.problem(index, *explain_error(cells[index]), column)
        return bool(places)

    def note_not_available(self, column: str) -> None:
        """Note the cells of an optional column, if it has it, that are #N/A and so blank."""
        cells = self.columns.get(column, [])
        rows = {self.rows[index] for index, cell in enumerate(cells) if cell == NOT_AVAILABLE}
        if rows:
            self.note(blank_note(self.typed(column), sorted(rows)))

    def one_of(self, names: Iterable[str]) -> str | None:
        """Return the one of these columns that the table has. None, or several, is a problem."""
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
        """Note the columns that are not among those `used`.

        One whose name is nearly that of a missing column would lose data, and is a problem.
        """
        known = set(used)
        unused = sorted(set(self.columns) - known)
        absent = known - set(self.columns)
        for column in unused:
            for meant in difflib.get_close_matches(column, absent, n=1, cutoff=0.8):
                remedy = f"Write '{meant}' if that is what you meant, or else another name"
                self.findings.problem(
                    f"{self.name}, column {column}", "it would not be read", remedy
                )
        if unused:
            self.note(f"not used: column {listing(unused)}.")

    def amounts(
        self, column: str, *, if_blank: str | None, if_zero: str | None = None
    ) -> list[float | None]:
        """Return a column's numbers, none of which may be negative.

        `if_blank` and `if_zero` are the remedies for a blank and a zero. Without one, that is
        allowed. A column that may not be zero is an observation, which zero effort can spoil.
        """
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
            elif cell.lower() in _NO_EFFORT and (if_zero or not is_error(cell)):
                remedy = "Leave it blank: with zero effort there is no catch rate"
                self.problem(index, f"'{cell}' comes from dividing by zero", remedy, column)
            elif is_error(cell):
                self.problem(index, *explain_error(cell), column)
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
        """Return each row's fleet or series. Without the column, every row has the `default`."""
        if column not in self.columns:
            return [default] * len(self.rows)
        cells = self.columns[column]
        if self.report_errors(column):
            return cells
        counts = Counter(cells)
        if len(counts) > MOST_NAMES:
            fault = f"it has {len(counts):,} names, over the limit of {MOST_NAMES}"
            self.problem(0, fault, f"Check that it holds the {column}, or join some", column)
            return [default] * len(cells)
        if self.options.check_slips and len(set(self.origins)) < 2:
            remedy = (
                f"Correct it; or if it is another {column}, set check_slips to false under tables"
            )
            for rare, usual in _slips(counts):
                fault = f"'{rare}' looks like a slip for '{usual}'"
                self.problem(cells.index(rare), fault, remedy, column)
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
        """Return what each cell means, in any case. Without the column, every cell is blank."""
        cells = self.columns.get(column, [""] * len(self.rows))
        for index, cell in enumerate(cells):
            if is_error(cell):
                self.problem(index, *explain_error(cell), column)
            elif cell.lower() not in meanings:
                remedy = f"Write {' or '.join(filter(None, dict.fromkeys(meanings.values())))}"
                self.problem(index, f"'{cell}' is not a {column}", remedy, column)
        return [meanings.get(cell.lower(), "") for cell in cells]

    def dates(self, calendar: Calendar) -> list[When | None]:
        """Return when each row applies, from its `year` and optional `month`."""
        self.note_not_available("month")
        months = self.columns.get("month", [""] * len(self.rows))
        pairs = enumerate(zip(self.columns["year"], months, strict=True))
        return [self._date(index, year, month, calendar) for index, (year, month) in pairs]

    def _date(self, index: int, year_text: str, month_text: str, calendar: Calendar) -> When | None:
        """Return when one row applies, or None once a problem is recorded."""
        for column, cell in {"year": year_text, "month": month_text}.items():
            if is_error(cell) and cell.lower() not in MISSING:
                self.problem(index, *explain_error(cell), column)
                return None
        month = month_number(month_text)
        if month is None and month_text.lower() not in MISSING:
            self.problem(index, f"'{month_text}' is not a month", "Use 1 to 12 or a name", "month")
            return None
        position = None if month is None else calendar.position(month)
        year, spans_two = year_number(year_text)
        if year is None:
            remedy = "Write it as 2019, or 2018–19 for a fishing year; remove any row of totals"
            self.problem(index, f"'{year_text}' is not a year", remedy, "year")
            return None
        if spans_two and calendar.start_month == 1:
            fault = f"'{year_text}' spans two years, but the fishing year starts in January"
            self.problem(index, fault, "Set year_start_month in assessment.yml", "year")
            return None
        if month is not None and not spans_two:
            year = calendar.fishing_year(year, month)
        return When(year=year, position=position)


def read_table(
    folder: Path,
    name: str,
    findings: Findings,
    key: str = "year|date",
    options: TableOptions | None = None,
    kind: str = "",
) -> Table | None:
    """Read a table whose header is the first row with a `key` column, once it is renamed.

    A `date` stands in for a year and a month. In a workbook, the sheet may be named for the `kind`.
    Rows that `keep` leaves out are returned too, but no fault is found in them.
    """
    options = options or TableOptions()
    names = {column_name(old): _own_name(new) for old, new in options.rename.items()}

    def naming(heading: str) -> str:
        return names.get(column_name(heading)) or _own_name(heading)

    reading = Reading(
        limits=TABLE,
        encoding=options.encoding,
        sheet=options.sheet or "",
        usual_sheet=kind,
        naming=naming,
        missing=frozenset({""}),
        keep={naming(heading): values for heading, values in options.keep.items()},
    )
    dates = None
    try:
        frame = read_frame(folder / name, name, findings, required=[key], reading=reading)
        if "date" in key and "year" not in frame.cells:
            dates = _every_date(frame.where(reading.keep), options)
    except InputError as error:
        findings.problems += error.problems
        return None
    columns = {
        column: cells.astype(object).fillna("").tolist() for column, cells in frame.cells.items()
    }
    if dates is not None:
        del columns["date"]
        for column, parts in {"year": dates.dt.year, "month": dates.dt.month}.items():
            columns[column] = parts.astype(str).reindex(frame.cells.index, fill_value="").tolist()
    return Table(
        name=name,
        delimiter=frame.delimiter,
        rows=frame.cells.index.tolist(),
        columns=columns,
        findings=findings,
        options=options,
        headings=frame.headings,
    )


def _every_date(frame: Frame, options: TableOptions) -> pd.Series:
    """Read the `date` column, and refuse the first row that has no date in it."""
    dates = read_dates(frame, "date", options.date_order, monthly=True)
    unread = dates.isna()
    if unread.any():
        cell = frame.cells.date[unread].iloc[0]
        fault = "there is no date" if pd.isna(cell) else f"'{cell}' is not a date"
        remedy = "Write it as 2019-06-30 or 2019-06; remove any row of totals"
        raise frame.refuse(unread.idxmax(), "date", fault, remedy)
    return dates


def _own_name(heading: str) -> str:
    """Return Stockbook's name for a heading, such as `catch_t` for "Catch (tonnes)"."""
    name = column_name(heading)
    if match := _WITH_UNIT.fullmatch(name):
        quantity, end, unit = match.groups()
        parts = [quantity, end, _UNITS.get(unit, unit)]
        return "_".join(part for part in parts if part)
    return _JOINED.get(name, name)


def _slips(counts: Counter[str]) -> list[tuple[str, str]]:
    """Return pairs of a rare name and the common one that it looks like a slip for.

    A rare name has a row or two. Names that differ only by a number or a last letter set apart,
    such as "zone 1" or "zone B", are not slips.
    """

    def stem(name: str) -> str:
        return re.sub(r"\d+|[\W_]\w$", "", name.casefold())

    def close(a: str, b: str) -> bool:
        return a != b and (
            sorted(a) == sorted(b) or difflib.SequenceMatcher(None, a, b).ratio() >= 0.8
        )

    return [
        (rare, usual)
        for rare, few in counts.items()
        for usual, many in counts.items()
        if few <= 2 and many >= 4 * few and close(stem(rare), stem(usual))
    ]


def in_kilograms(quantity: str) -> Mapping[str, float]:
    """Return the column names that a weight may have, with the kilograms in one unit of each."""
    return {f"{quantity}_{unit}": kilograms for unit, kilograms in KILOGRAMS.items()}


def as_cell(value: float | None) -> str:
    """Write a number in full, so that its decimal mark cannot be mistaken. None is a blank."""
    return "" if value is None else f"{value:.16e}"
