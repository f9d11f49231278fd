"""The one reader of users' tables, of up to millions of rows. Each distinct cell is read once."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.formatting import listing
from analysis.inputs import numbers
from analysis.inputs.containers import sheets
from analysis.inputs.delimited import Header, find_header, read_cells
from analysis.inputs.encoding import as_utf8
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.limits import RECORDS, Limits, read_bytes
from analysis.inputs.words import MISSING, column_name

_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1) if chr(code).isalnum()}
_MISSING_CODES = (-99, -999, -9999)


@dataclass(frozen=True)
class Frame:
    """`cells` has a categorical column of trimmed text for each heading, indexed by row number.

    `unread` has the columns that were not asked for, and `headings` each column's as it was typed.
    """

    name: str
    delimiter: str
    cells: pd.DataFrame
    unread: pd.DataFrame
    headings: dict[str, str]

    def refuse(self, row: int, column: str, fault: str, remedy: str) -> InputError:
        return InputError(Problem(f"{self.name}, row {row}, column {column}", fault, remedy))

    def interpreted(self, column: str, meaning: Callable[[pd.Index], Any]) -> pd.Series:
        """The column, given a function from its distinct cells to their values."""
        cells = self.cells[column].cat
        values = pd.Series(meaning(cells.categories))
        return values.reindex(cells.codes).set_axis(self.cells.index)

    def numbers(self, column: str) -> pd.Series:
        """NaN for a blank, and for text that is not a number."""
        return self.interpreted(column, lambda cells: self._parsed(column, cells))

    def _parsed(self, column: str, cells: pd.Index) -> Array:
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
        """Numbers if every cell is one, and otherwise text; but a few typing slips are an error."""
        cells = self.cells[column]
        if as_text:
            return cells
        values = self.numbers(column)
        text = values.isna() & cells.notna()
        if text.any() and text.mean() < 0.1 and values.nunique() > 30:
            fault = f"'{cells[text].iloc[0]}' is not a number, though most of the column is"
            remedy = "Correct it, or leave it blank. If the column names groups, use factor()"
            raise self.refuse(text.idxmax(), column, fault, remedy)
        if (coded := values.isin(_MISSING_CODES)).any():
            fault = f"{values[coded].iloc[0]:g} looks like a code for a missing value"
            raise self.refuse(coded.idxmax(), column, fault, "Leave it blank")
        return cells if text.any() else values


class Reading(NamedTuple):
    """How to read a file. Of several sheets that fit, the one named `sheet` is taken.

    `naming` gives a heading its column's name, and a cell in `missing` is as if it were blank.
    """

    limits: Limits = RECORDS
    encoding: str | None = None
    sheet: str = ""
    naming: Callable[[str], str] = column_name
    missing: frozenset[str] = MISSING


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
    raw, header = _locate(
        read_bytes(path, name, reading.limits.size), name, findings, required, reading
    )
    cells = read_cells(raw, name, header, reading.limits)
    del raw
    cells = pd.DataFrame(
        {place: _trimmed(cells.pop(place), reading.missing) for place in list(cells)}
    )
    names, first = [reading.naming(heading) for heading in header.headings], cells[0].cat
    marked, worded = (
        np.append(first.categories.astype(str).str.startswith(mark), False)[first.codes]
        for mark in ("#", "# ")
    )
    filled, count = cells.notna().sum(axis=1), max(i for i, x in enumerate(names, 1) if x)
    if (hidden := worded & (filled >= count) & (count > 1)).any():
        findings.note(
            f"{name}: taken as a comment, for its '# ': row {listing(cells.index[hidden])}."
        )
    # A boat can be called "#1 Mary".
    cells = cells[(filled > 0) & ~worded & ~(marked & (filled <= max(count // 2, 1)))]
    if cells.empty:
        raise InputError(Problem(name, "there are no rows of data", "Add them below the header"))
    if cells[count].notna().any() and names[0] and _counts_rows(cells[0]):
        cells = cells.drop(columns=0).set_axis(range(cells.shape[1] - 1), axis=1)  # R's row names
    if (extra := cells.iloc[:, count:].notna().any(axis=1)).any():
        fault = f"it has more values than the header's {count} columns"
        remedy = f"Remove the extra value, or put quotes round one that holds '{header.delimiter}'"
        raise InputError(
            Problem(f"{name}, row {row}", fault, remedy) for row in extra.index[extra][:20]
        )
    asked = {option for column in required for option in column.split("|")}
    chosen = [c for c in names if c and (wanted is None or c in wanted or c in asked)]
    if repeated := {column for column in chosen if chosen.count(column) > 1}:
        fault = f"column {listing(sorted(repeated))} appears twice"
        raise InputError(Problem(f"{name}, row {header.lines}", fault, "Keep one"))
    kept = {column: cells[names.index(column)].cat.remove_unused_categories() for column in chosen}
    unread = {column: cells[i] for i, column in enumerate(names) if column and column not in kept}
    headings = dict(zip(names, header.headings, strict=True))
    return Frame(
        name, header.delimiter, pd.DataFrame(kept), pd.DataFrame(unread, cells.index), headings
    )


def _locate(
    raw: bytes, name: str, findings: Findings, required: Sequence[str], reading: Reading
) -> tuple[bytes, Header]:
    """The text of the table that has the required columns, and its header."""

    def lacking(headings: Sequence[str]) -> list[str]:
        names = set(map(reading.naming, headings))
        return [column for column in required if names.isdisjoint(column.split("|"))]

    texts = sheets(raw, name, reading.limits) or {
        "": as_utf8(raw, name, findings, reading.encoding)
    }
    found = {
        sheet: find_header(text, lambda cells: len(required) - len(lacking(cells)))
        for sheet, text in texts.items()
    }
    named = [sheet for sheet in found if column_name(sheet) == column_name(reading.sheet) != ""]
    most = max(header.matches for header in found.values())
    best = named or [sheet for sheet, header in found.items() if header.matches == most]
    header = found[best[0]]
    if absent := lacking(header.headings):
        # Without a match, the row could be a record, which must not be quoted back.
        seen = list(filter(None, map(reading.naming, header.headings))) * bool(header.matches)
        raise InputError(
            Problem(
                name,
                "it has no column " + " or ".join(f"'{x}'" for x in column.split("|")),
                suggest(column.partition("|")[0], seen) if seen else "Name it in the header row",
            )
            for column in absent
        )
    if len(best) > 1:
        remedy = (
            f"Call the one to read '{reading.sheet}'" if reading.sheet else "Save one by itself"
        )
        raise InputError(Problem(name, f"sheets {listing(best)} could each be the table", remedy))
    return texts[best[0]], header


def _counts_rows(column: pd.Series) -> bool:
    return list(column) == [str(number) for number in range(1, len(column) + 1)]


def _trimmed(column: pd.Series, missing: Collection[str]) -> pd.Series:
    """Spellings that differ only in their spaces become one, and blanks become missing."""
    words = pd.Series(column.cat.categories, dtype=str)
    if words.str.contains("[^!-~]").any():
        words = words.str.replace("[\u200b\ufeff]", "", regex=True)
        words = words.str.translate(_FULL_WIDTH)
        words = words.map(lambda word: " ".join(word.split())).astype(str).str.normalize("NFC")
    codes, categories = pd.factorize(words.mask(words.str.lower().isin(missing)))
    codes = np.append(codes, -1)[column.cat.codes]
    return pd.Series(pd.Categorical.from_codes(codes, categories), column.index)
