"""Reads a table of up to millions of records. Each distinct cell is interpreted only once."""

import csv
import gzip
import io
import re
import warnings
import zlib
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.formatting import listing
from analysis.inputs import numbers
from analysis.inputs.encoding import NOT_UTF8, marked_encoding
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.table import MISSING, column_name

_HEAD_BYTES = 200_000
_MISSING_CODES = (-99, -999, -9999)


@dataclass(frozen=True)
class Frame:
    """`cells` has a categorical column of trimmed text for each heading, indexed by row number.

    `unread` has the columns that were not asked for.
    """

    name: str
    delimiter: str
    cells: pd.DataFrame
    unread: pd.DataFrame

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


def read_frame(
    path: Path,
    name: str,
    findings: Findings,
    required: Sequence[str],
    wanted: Collection[str] | None = None,
) -> Frame:
    """Read the `required` columns and any of the `wanted` ones, or all. Raises `InputError`."""
    try:
        with _open(path) as stream:
            head = stream.read(_HEAD_BYTES)
        try:
            return _read(path, name, head, marked_encoding(head), required, wanted)
        except UnicodeDecodeError:
            findings.note(NOT_UTF8.format(name))
            return _read(path, name, head, "cp1252", required, wanted)
    except FileNotFoundError:
        problem = Problem(name, "there is no such file", "Add it, or correct its name")
    except (OSError, EOFError, zlib.error, UnicodeError, csv.Error) as error:
        problem = Problem(name, f"cannot be read ({error})", "Save it again as a UTF-8 CSV file")
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        line = re.search(r"(?:line|row) (\d+)", str(error))
        fault = "a row has more values than the header, or a quote that is not closed"
        problem = Problem(name + (f", row {line[1]}" if line else ""), fault, "Correct the row")
    raise InputError(problem)


def _open(path: Path) -> IO[bytes] | gzip.GzipFile:
    with path.open("rb") as stream:
        packed = stream.read(2) == b"\x1f\x8b"
    return gzip.open(path) if packed else path.open("rb")


def _read(
    path: Path,
    name: str,
    head: bytes,
    encoding: str,
    required: Sequence[str],
    wanted: Collection[str] | None,
) -> Frame:
    start, delimiter, header = _find_header(name, head.decode(encoding, "replace"), required)
    with _open(path) as raw, io.TextIOWrapper(raw, encoding) as stream, warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        cells = pd.read_csv(
            stream,
            sep=delimiter,
            skiprows=start + 1,
            names=range(len(header) + 1),
            index_col=False,
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    cells = pd.DataFrame({place: _trimmed(cells.pop(place)) for place in list(cells)})
    cells.index += start + 2
    first = cells[0].cat
    marked, worded = (
        np.append(first.categories.astype(str).str.startswith(mark), False)[first.codes]
        for mark in ("#", "# ")
    )
    filled = cells.notna().sum(axis=1)  # a boat can be called "#1 Mary"
    cells = cells[(filled > 0) & ~worded & ~(marked & (filled <= max(len(header) // 2, 1)))]
    if (extra := cells[len(header)].notna()).any():
        fault = f"it has more values than the header's {len(header)} columns"
        remedy = f"Remove the extra value, or put quotes round one that holds '{delimiter}'"
        raise InputError(Problem(f"{name}, row {extra.idxmax()}", fault, remedy))
    if cells.empty:
        raise InputError(Problem(name, "there are no rows of data", "Add them below the header"))
    chosen = [c for c in header if c and (wanted is None or c in wanted or c in required)]
    if repeated := {column for column in chosen if chosen.count(column) > 1}:
        fault = f"column {listing(sorted(repeated))} appears twice"
        raise InputError(Problem(f"{name}, row {start + 1}", fault, "Keep one"))
    kept = {column: cells[header.index(column)].cat.remove_unused_categories() for column in chosen}
    unread = {column: cells[i] for i, column in enumerate(header) if column and column not in kept}
    return Frame(name, delimiter, pd.DataFrame(kept), pd.DataFrame(unread, cells.index))


def _find_header(name: str, text: str, required: Sequence[str]) -> tuple[int, str, list[str]]:
    """The first row that names the most of the required columns."""
    candidates = [
        (
            number,
            delimiter,
            [column_name(cell) for cell in next(csv.reader([line], delimiter=delimiter), [])],
        )
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text.replace("\0", ""))[:50])
        for delimiter in ",;\t|"
        if not line.startswith("#") and len(line) < 100_000
    ]
    best = max(
        candidates,
        key=lambda c: (len(set(required) & set(c[2])), len(c[2]) > 1),
        default=(0, ",", []),
    )
    # Without a match, the row could be a record, which must not be quoted back.
    headings = list(filter(None, best[2])) if set(required) & set(best[2]) else []
    if absent := [column for column in required if column not in best[2]]:
        raise InputError(
            Problem(
                name,
                f"it has no column '{column}'",
                suggest(column, headings) if headings else "Name it in the header row",
            )
            for column in absent
        )
    return best


def _trimmed(column: pd.Series) -> pd.Series:
    """Spellings that differ only in their spaces become one, and blanks become missing."""
    words = pd.Series(column.cat.categories, dtype=str)
    if words.str.contains("[\\s\0]").any():
        words = words.str.replace("\0", "").str.split().str.join(" ").str.normalize("NFC")
    codes, categories = pd.factorize(words.mask(words.str.lower().isin(MISSING)))
    return pd.Series(pd.Categorical.from_codes(np.append(codes, -1)[column.cat.codes], categories))
