"""The one reader of users' tables, of up to millions of rows. Each distinct cell is read once."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.reading import numbers
from analysis.inputs.reading.containers import SheetText, all_sheets
from analysis.inputs.reading.delimited import Header, read_cells
from analysis.inputs.reading.encoding import as_utf8
from analysis.inputs.reading.error_cells import NOT_AVAILABLE, blank_note, explain_error, is_error
from analysis.inputs.reading.identifiers import spellings
from analysis.inputs.reading.locating import Sought, locate
from analysis.inputs.reading.words import MISSING, column_name
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.limits import MOST_COLUMNS, RECORDS, Limits, read_bytes, too_large

_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1) if chr(code).isalnum()}
_PLAIN_CHARACTERS = _FULL_WIDTH | {ord("\u200b"): None, ord("\ufeff"): None}
_MISSING_CODES = (-99, -999, -9999)


@dataclass(frozen=True)
class Frame:
    """A table as it was read, before any of its cells is given a meaning.

    `cells` has a categorical column of trimmed text for each heading, indexed by row number.
    `unread` has the columns that were not asked for, and `headings` each heading as it was typed.
    `not_available` has, by column, the rows whose #N/A was made blank.
    """

    name: str
    delimiter: str
    cells: pd.DataFrame
    unread: pd.DataFrame
    headings: dict[str, str]
    not_available: Mapping[str, pd.Index] = field(default_factory=dict)

    def refuse(self, row: int, column: str, fault: str, remedy: str) -> InputError:
        """Return the error for a fault in one cell. A spreadsheet's error explains itself."""
        if column in self.cells and is_error(cell := self.cells[column].get(row)):
            fault, remedy = explain_error(cell)
        return InputError(Problem(f"{self.name}, row {row}, column {column}", fault, remedy))

    def errors(self, column: str) -> pd.Series:
        """Flag the cells of a column that hold a spreadsheet's error, such as #REF!."""
        return pd.Series(_flagged(self.cells[column], is_error), index=self.cells.index)

    def refuse_errors(self, column: str) -> None:
        """Refuse the first cell of a column that holds a spreadsheet's error."""
        errors = self.errors(column)
        if errors.any():
            row = errors.idxmax()
            raise self.refuse(row, column, *explain_error(self.cells[column][row]))

    def where(self, keep: Mapping[str, Collection[str]]) -> "Frame":
        """Return the rows that have one of the wanted values in each of these columns it has."""
        cells = self.cells
        for column in keep.keys() & set(cells):
            wanted = _every_spelling(keep[column], self.cells[column])
            cells = cells[cells[column].astype(object).fillna("").isin(wanted)]
        columns = {column: cells[column].cat.remove_unused_categories() for column in cells}
        return replace(self, cells=pd.DataFrame(columns), unread=self.unread.loc[cells.index])

    def interpreted(self, column: str, meaning: Callable[[pd.Index], Any]) -> pd.Series:
        """Return a column's values, given a function from its distinct cells to theirs."""
        cells = self.cells[column].cat
        values = pd.Series(meaning(cells.categories))
        return values.reindex(cells.codes).set_axis(self.cells.index)

    def numbers(self, column: str) -> pd.Series:
        """Return a column as numbers, with NaN for a blank and for text that is not a number."""
        return self.interpreted(column, lambda cells: self._parsed(column, cells))

    def _parsed(self, column: str, cells: pd.Index) -> Array:
        """Return the number in each distinct cell, and refuse an unclear decimal mark."""
        if self.delimiter != ";" and cells.str.fullmatch(r"-?[0-9]{1,15}(\.[0-9]*)?").all():
            return cells.to_numpy(float)
        mark = numbers.decimal_mark(list(cells), self.delimiter)
        if mark is None:
            cell = next(cell for cell in cells if re.search("[.,]", cell))
            fault = f"'{cell}' could hold a decimal mark or a thousands separator"
            remedy = "Save the table with commas between columns, decimal points and no grouping"
            raise self.refuse((self.cells[column] == cell).idxmax(), column, fault, remedy)
        return np.array([numbers.parse(cell, mark) for cell in cells], dtype=float)

    def typed(self, column: str, *, as_text: bool = False) -> pd.Series:
        """Return a column as numbers if every cell is one, and otherwise as text.

        A few words among many numbers are taken for slips, and refused. So are a code such as -999
        and a spreadsheet's error.
        """
        self.refuse_errors(column)
        cells = self.cells[column]
        if as_text:
            return cells
        values = self.numbers(column)
        text = values.isna() & cells.notna()
        if text.any() and text.mean() < 0.1 and values.nunique() > 30:
            fault = f"'{cells[text].iloc[0]}' is not a number, though most of the column is"
            remedy = "Correct it, or leave it blank. If the column names groups, use factor()"
            raise self.refuse(text.idxmax(), column, fault, remedy)
        coded = values.isin(_MISSING_CODES)
        if coded.any():
            fault = f"{values[coded].iloc[0]:g} looks like a code for a missing value"
            raise self.refuse(coded.idxmax(), column, fault, "Leave it blank")
        return cells if text.any() else values


class Reading(NamedTuple):
    """How to read a file.

    In a workbook, the one named `sheet` is read, even if it is hidden. Otherwise it is the visible
    sheet that is called `usual_sheet`, or else the one that fits.

    `naming` gives a heading its column's name, and a cell in `missing` is as if it were blank.
    `keep` has the values, by column, of the only rows that will be used.
    """

    limits: Limits = RECORDS
    encoding: str | None = None
    sheet: str = ""
    naming: Callable[[str], str] = column_name
    missing: frozenset[str] = MISSING
    keep: Mapping[str, Collection[str]] = MappingProxyType({})
    usual_sheet: str = ""


def read_frame(
    path: Path,
    name: str,
    findings: Findings,
    required: Sequence[str],
    wanted: Collection[str] | None = None,
    reading: Reading = Reading(),  # noqa: B008 (it cannot be changed)
) -> Frame:
    """Read the `required` columns and any of the `wanted` ones, or all. Raises `InputError`.

    A required column may be written as alternatives, such as "year|date".
    """
    raw = read_bytes(path, name, reading.limits.size)
    raw, header = _locate(raw, name, findings, required, reading)
    if len(header.headings) > MOST_COLUMNS:
        raise too_large(name, f"{MOST_COLUMNS:,} columns")
    names = [reading.naming(heading) for heading in header.headings]
    chosen = _chosen_columns(names, required, wanted)
    if repeated := {column for column in chosen if chosen.count(column) > 1}:
        fault = f"column {listing(sorted(repeated))} appears twice"
        raise InputError(Problem(f"{name}, row {header.lines}", fault, "Keep one"))

    cells = read_cells(raw, name, header, reading.limits)
    del raw  # logbooks can be large, so each form of the table is freed once the next is made
    not_available = [_rows_not_available(cells[place], reading) for place in cells]
    cells = pd.DataFrame(
        {place: _trimmed(cells.pop(place), reading.missing) for place in list(cells)}
    )

    width = max(number for number, column in enumerate(names, start=1) if column)
    cells = _without_comments(cells, width, name, findings)
    if cells.empty:
        raise InputError(Problem(name, "there are no rows of data", "Add them below the header"))
    if cells[width].notna().any() and names[0] and _counts_rows(cells[0]):
        cells = cells.drop(columns=0).set_axis(range(cells.shape[1] - 1), axis=1)  # R's row names
        not_available = not_available[1:]
    _check_width(_perhaps_kept(cells, names, reading), width, name, header.delimiter)

    kept = {column: cells[names.index(column)].cat.remove_unused_categories() for column in chosen}
    unread = {column: cells[i] for i, column in enumerate(names) if column and column not in kept}
    blanked = {column: not_available[names.index(column)] for column in chosen}
    blanked = {column: rows for column, rows in blanked.items() if len(rows)}
    for column, rows in blanked.items():
        findings.note(f"{name}: {blank_note(column, rows)}")
    return Frame(
        name=name,
        delimiter=header.delimiter,
        cells=pd.DataFrame(kept),
        unread=pd.DataFrame(unread, index=cells.index),
        headings=dict(zip(names, header.headings, strict=True)),
        not_available=blanked,
    )


def _rows_not_available(column: pd.Series, reading: Reading) -> pd.Index:
    """Return the rows in which a column's #N/A will be read as a blank."""
    if NOT_AVAILABLE.lower() in reading.missing and NOT_AVAILABLE in column.cat.categories:
        return column.index[column == NOT_AVAILABLE]
    return column.index[:0]


def _without_comments(
    cells: pd.DataFrame, width: int, name: str, findings: Findings
) -> pd.DataFrame:
    """Drop blank rows and comments from a table whose header has `width` columns.

    A row that starts with "# " is a comment. One that starts with "#" and no space is a comment
    only if it is at most half full, since a boat can be called "#1 Mary". An error such as
    #REF! is never one.
    """
    filled = cells.notna().sum(axis=1)
    plain_comment = _starts_with(cells[0], "# ")
    marked = _starts_with(cells[0], "#") & ~_flagged(cells[0], is_error)
    short_comment = marked & (filled <= max(width // 2, 1))
    could_be_data = plain_comment & (filled >= width)
    if width > 1 and could_be_data.any():
        rows = listing(cells.index[could_be_data])
        findings.note(f"{name}: taken as a comment, for its '# ': row {rows}.")
    return cells[(filled > 0) & ~plain_comment & ~short_comment]


def _starts_with(column: pd.Series, mark: str) -> np.ndarray:
    """Return whether each cell of a categorical column starts with `mark`."""
    by_category = column.cat.categories.astype(str).str.startswith(mark)
    return np.append(by_category, False)[column.cat.codes]  # a blank has the code -1


def _flagged(column: pd.Series, test: Callable[[str], bool]) -> np.ndarray:
    """Return whether each cell of a categorical column passes a test. A blank does not."""
    by_category = [test(cell) for cell in column.cat.categories.tolist()]
    return np.array([*by_category, False])[column.cat.codes]  # a blank has the code -1


def _every_spelling(values: Collection[str], column: pd.Series) -> list[str]:
    """Return some listed values, with the cells of a categorical column that they mean."""
    present = set(column.cat.categories)
    return [*values, *(cell for value in values for cell in spellings(value, present))]


def _perhaps_kept(cells: pd.DataFrame, names: list[str], reading: Reading) -> pd.DataFrame:
    """Return the rows that `keep` could select, even if an extra value has shifted their cells."""
    for column, values in reading.keep.items():
        if column in names and "" not in values:
            wanted = _every_spelling(values, cells[names.index(column)])
            cells = cells[cells.isin(wanted).any(axis=1)]
    return cells


def _check_width(cells: pd.DataFrame, width: int, name: str, delimiter: str) -> None:
    """Refuse the first rows that have a value beyond the header's last column."""
    too_long = cells.iloc[:, width:].notna().any(axis=1)
    if too_long.any():
        fault = f"it has more values than the header's {width} columns"
        remedy = f"Remove the extra value, or put quotes round one that holds '{delimiter}'"
        rows = too_long.index[too_long][:20]
        raise InputError(Problem(f"{name}, row {row}", fault, remedy) for row in rows)


def _chosen_columns(
    names: list[str], required: Sequence[str], wanted: Collection[str] | None
) -> list[str]:
    """Return the names of the columns to read, in the table's order and with any repeats."""
    named = [column for column in names if column]
    if wanted is None:
        return named
    asked = {option for column in required for option in column.split("|")}
    return [column for column in named if column in wanted or column in asked]


def _locate(
    raw: bytes, name: str, findings: Findings, required: Sequence[str], reading: Reading
) -> tuple[bytes, Header]:
    """Return the text of the table that has the required columns, and its header."""
    tables = all_sheets(raw, name, reading.limits)
    if tables is None:
        tables = {"": SheetText(as_utf8(raw, name, findings, reading.encoding))}
    sought = Sought(
        required=required,
        naming=reading.naming,
        sheet=reading.sheet,
        usual_sheet=reading.usual_sheet,
    )
    return locate(tables, name, sought, findings)


def _counts_rows(column: pd.Series) -> bool:
    """Return whether a column is 1, 2, 3 and so on, as R's row names are."""
    return list(column) == [str(number) for number in range(1, len(column) + 1)]


def _trimmed(column: pd.Series, missing: Collection[str]) -> pd.Series:
    """Tidy a column's spaces and full-width characters, and make the `missing` words blank."""
    words = column.cat.categories.tolist()
    if re.search("[^!-~]", "".join(words)):
        spaced = (" ".join(word.translate(_PLAIN_CHARACTERS).split()) for word in words)
        words = [unicodedata.normalize("NFC", word) for word in spaced]
    filled = np.array([None if word.lower() in missing else word for word in words], dtype=object)
    codes, distinct = pd.factorize(filled)
    codes = np.append(codes, -1)[column.array.codes]
    return pd.Series(pd.Categorical.from_codes(codes, pd.Index(distinct, dtype=str)), column.index)
