"""Finds the header and the cells of delimited text."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.inputs.validation.limits import MOST_COLUMNS, Limits, too_large

_HEAD_BYTES = 200_000
_HEAD_ROWS = 50
_CHUNK_BYTES = 4 * 1024 * 1024
_TEXT = "\x01"
_SPARE_COLUMNS = 20
_ALL_QUOTED = re.compile(r'("[^"]*" +)+"[^"]*"\s*')


class Header(NamedTuple):
    """A table's header row, which ends on line `lines` and has `matches` of the wanted names."""

    matches: int
    lines: int
    delimiter: str
    headings: list[str]


def find_header(raw: bytes, score: Callable[[Sequence[str]], int]) -> Header:
    """Return the first row with the best `score`, trying each delimiter on the first rows.

    A row of one cell, such as a title, ranks below others of the same score.
    """
    lines = raw[:_HEAD_BYTES].decode(errors="replace").split("\n")[: _HEAD_ROWS + 10]
    found = [Header(matches=0, lines=0, delimiter=",", headings=[])]
    for start, line in enumerate(lines[:_HEAD_ROWS]):
        for delimiter in _possible_delimiters(line):
            reader = csv.reader(
                (x + "\n" for x in lines[start:]), delimiter=delimiter, skipinitialspace=True
            )
            try:
                cells = next(reader, [])
            except csv.Error:
                continue
            end = start + reader.line_num
            found.append(
                Header(matches=score(cells), lines=end, delimiter=delimiter, headings=cells)
            )
    return max(found, key=_rank)


def _possible_delimiters(line: str) -> list[str]:
    """Return the delimiters to try on a line that might be the header. A comment has none."""
    if re.match(r"#(?![,;\t|])", line):
        return []
    delimiters = [",", ";", "\t", "|"]
    if _ALL_QUOTED.fullmatch(line):
        delimiters.append(" ")  # as R's write.table has it
    return delimiters


def _rank(header: Header) -> tuple[int, bool]:
    """Rank a possible header by its matches, and then by whether it has more than one cell."""
    filled = [heading for heading in header.headings if heading]
    return header.matches, len(filled) > 1


def read_cells(raw: bytes, name: str, header: Header, limits: Limits) -> pd.DataFrame:
    """Return the rows below the header, by row number, in categorical columns numbered from 0.

    Whatever lies far beyond the header's last column is marked in one last column.
    """
    if raw.count(b"\n") > limits.rows + header.lines:
        raise too_large(name, f"{limits.rows:,} rows")
    width = max(_most_cells(raw, header.delimiter), len(header.headings)) + 1
    if width > 20 * MOST_COLUMNS:
        raise too_large(name, f"{MOST_COLUMNS:,} columns")
    if (raw.count(b"\n") + 1) * (width - 1) > limits.cells:
        raise too_large(name, f"{limits.cells:,} cells, counting the empty ones")
    stream = io.BytesIO(raw)
    for _ in range(header.lines):
        stream.readline()
    # From version 3.1, pandas turns a column's categories into numbers if it can, and would decide
    # for us what 2.415 and 007 mean. A first row of text in every column stops that.
    guard = header.delimiter.join([_TEXT] * width).encode()
    stream = io.BytesIO(b"\n".join([guard, memoryview(raw)[stream.tell() :]]))
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            cells = pd.read_csv(
                stream,
                sep=header.delimiter,
                names=range(width),
                index_col=False,
                dtype="category",
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        where = _place_of_error(str(error), name, header)
        raise InputError(Problem(where, "a quote is not closed", "Close or remove it")) from None
    near = min(width, len(header.headings) + _SPARE_COLUMNS)
    columns = {place: cells[place][1:].cat.remove_categories(_TEXT) for place in range(near)}
    if near < width:
        columns[near] = _any_filled(cells.iloc[:, near:])[1:]
    return pd.DataFrame(columns).set_axis(cells.index[1:] + header.lines)


def _any_filled(cells: pd.DataFrame) -> pd.Series:
    """Return one categorical column that is filled in the rows where any of these columns is."""
    filled = np.zeros(len(cells), dtype=bool)
    for _, column in cells.items():
        by_category = [bool(text.strip()) for text in column.array.categories.tolist()]
        filled |= np.array([*by_category, False])[column.array.codes]  # a blank has the code -1
    return pd.Series(pd.Categorical.from_codes(filled.astype(int), ["", "more"]), cells.index)


def _place_of_error(message: str, name: str, header: Header) -> str:
    """Return the file's name, with the row that an error from pandas points to if there is one."""
    place = re.search(r"(line|row) (\d+)", message)
    if place is None:
        return name
    row = header.lines + int(place[2])
    if place[1] == "line":  # pandas counts lines from 1, and rows from 0
        row -= 1
    return f"{name}, row {row}"


def _most_cells(raw: bytes, delimiter: str) -> int:
    """Return the most cells on any line, or more than that where quotes hold the delimiter."""
    most = 0
    carried = 0  # the delimiters so far on a line that began in an earlier chunk
    for start in range(0, len(raw), _CHUNK_BYTES):
        chunk = np.frombuffer(raw[start : start + _CHUNK_BYTES], np.uint8)
        marks = np.flatnonzero(chunk == ord(delimiter))
        marks_before_line_end = np.searchsorted(marks, np.flatnonzero(chunk == ord("\n")))
        marks_by_line = np.diff(marks_before_line_end, prepend=-carried, append=marks.size)
        most = max(most, marks_by_line.max())
        carried = marks_by_line[-1]
    return int(most) + 1
