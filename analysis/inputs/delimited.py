"""Finds the header and the cells of delimited text."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.limits import MOST_COLUMNS, Limits, too_large

_HEAD_BYTES, _HEAD_ROWS = 200_000, 50
_TEXT = "\x01"
_ALL_QUOTED = re.compile(r'("[^"]*" +)+"[^"]*"\s*')


class Header(NamedTuple):
    """It ends on line `lines`. `matches` is how many of the wanted names it has."""

    matches: int
    lines: int
    delimiter: str
    headings: list[str]


def find_header(raw: bytes, score: Callable[[Sequence[str]], int]) -> Header:
    """The first row with the best `score`. A row of one cell, such as a title, ranks below
    others."""
    lines = raw[:_HEAD_BYTES].decode(errors="replace").split("\n")[: _HEAD_ROWS + 10]
    found = [Header(0, 0, ",", [])]
    for start, line in enumerate(lines[:_HEAD_ROWS]):
        spaced = " " * bool(_ALL_QUOTED.fullmatch(line))  # as R's write.table has it
        for delimiter in "" if re.match(r"#(?![,;\t|])", line) else ",;\t|" + spaced:
            reader = csv.reader(
                (x + "\n" for x in lines[start:]), delimiter=delimiter, skipinitialspace=True
            )
            try:
                cells = next(reader, [])
            except csv.Error:
                continue
            found.append(Header(score(cells), start + reader.line_num, delimiter, cells))
    return max(found, key=lambda h: (h.matches, sum(map(bool, h.headings)) > 1))


def read_cells(raw: bytes, name: str, header: Header, limits: Limits) -> pd.DataFrame:
    """The rows below the header, by row number, in categorical columns numbered from 0."""
    if raw.count(b"\n") > limits.rows + header.lines:
        raise too_large(name, f"{limits.rows:,} rows")
    width = max(_most_cells(raw, header.delimiter), len(header.headings)) + 1
    if len(header.headings) > MOST_COLUMNS or width > 20 * MOST_COLUMNS:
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
        place = re.search(r"(line|row) (\d+)", str(error))
        row = f", row {header.lines + int(place[2]) - (place[1] == 'line')}" if place else ""
        raise InputError(
            Problem(name + row, "a quote is not closed", "Close or remove it")
        ) from None
    columns = {place: cells.pop(place)[1:].cat.remove_categories(_TEXT) for place in range(width)}
    return pd.DataFrame(columns).set_axis(cells.index[1:] + header.lines)


def _most_cells(raw: bytes, delimiter: str) -> int:
    """On any line; or more, where quotes hold the delimiter."""
    most = running = 0
    for start in range(0, len(raw), 1 << 22):
        part = np.frombuffer(raw[start : start + (1 << 22)], np.uint8)
        marks = np.flatnonzero(part == ord(delimiter))
        before = np.searchsorted(marks, np.flatnonzero(part == ord("\n")))
        counts = np.diff(before, prepend=-running, append=marks.size)
        most, running = max(most, counts.max()), counts[-1]
    return int(most) + 1
