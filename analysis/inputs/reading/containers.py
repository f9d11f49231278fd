"""Turns workbooks and Parquet files into the delimited text that the one reader takes."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from analysis.core.errors import InputError, Problem
from analysis.inputs.validation.limits import MB, MOST_COLUMNS, WORKBOOK_CELLS, Limits, too_large

# The first bytes of each kind of file.
_XLSX = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")


def sheets(raw: bytes, name: str, limits: Limits) -> dict[str, bytes] | None:
    """Return each table in the file as UTF-8 CSV, by its name, or None for plain text."""
    if not raw.startswith((_XLSX, _XLS, _PARQUET)):
        return None
    try:
        if raw.startswith(_PARQUET):
            return {"": _parquet(raw, name, limits)}
        return _workbook(raw, name, limits)
    except InputError:
        raise
    except Exception as error:  # neither library has one type for a damaged file
        fault = f"it cannot be read as a workbook or a Parquet file ({error})"
        raise InputError(
            Problem(name, fault, "Save it again, without a password, or as CSV")
        ) from None


def _workbook(raw: bytes, name: str, limits: Limits) -> dict[str, bytes]:
    """Return each sheet of a workbook as CSV, by its name."""
    from python_calamine import CalamineWorkbook

    if raw.startswith(_XLSX):
        _check_workbook(raw, name, limits)
    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    return {
        sheet: _csv(book.get_sheet_by_name(sheet).to_python(skip_empty_area=False), name, limits)
        for sheet in book.sheet_names
    }


def _check_workbook(raw: bytes, name: str, limits: Limits) -> None:
    """Refuse an xlsx file that is too large, before it is opened.

    The library lays out the whole of a sheet's rectangle, so one far cell could fill memory.
    """
    most_bytes = min(5 * limits.size, 1000 * MB)
    most_cells = min(limits.cells, WORKBOOK_CELLS)
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise zlib.error("it is some other kind of zip file")
        if sum(member.file_size for member in archive.infolist()) > most_bytes:
            raise too_large(name, f"{most_bytes // MB:,} MB when unpacked")
        cells = 0
        for member in archive.infolist():
            cells += _sheet_area(archive.read(member))
            if cells > most_cells:
                raise too_large(name, f"{most_cells:,} cells, counting the empty ones")


def _sheet_area(content: bytes) -> int:
    """Return the cells from A1 to a sheet's last row and column, or 0 if this is not a sheet."""
    if b"sheetData" not in content:
        return 0
    last_row = 0
    columns = set()
    for match in _REFERENCE.finditer(content):
        columns.add(match[1].upper())
        last_row = max(last_row, int(match[2]))
    return last_row * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    """Return the number of a spreadsheet's column, where A is 1 and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _parquet(raw: bytes, name: str, limits: Limits) -> bytes:
    """Return a Parquet file as CSV, having first checked its size from its metadata."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    shape = pq.read_metadata(pa.BufferReader(raw))
    if shape.num_rows > limits.rows or shape.num_columns > MOST_COLUMNS:
        raise too_large(name, f"{limits.rows:,} rows and {MOST_COLUMNS:,} columns")
    if shape.num_rows * shape.num_columns > limits.cells:
        raise too_large(name, f"{limits.cells:,} cells")
    if sum(shape.row_group(i).total_byte_size for i in range(shape.num_row_groups)) > limits.size:
        raise too_large(name, f"{limits.size // MB:,} MB when unpacked")
    # As a dictionary, a long text that is repeated is held once until its rows are counted.
    file = pq.ParquetFile(pa.BufferReader(raw), read_dictionary=shape.schema.names)

    def rows() -> Iterable[Any]:
        yield file.schema_arrow.names
        for batch in file.iter_batches(20_000):
            columns = [_column_text(column) for column in batch.columns]
            yield from zip(*columns, strict=True)

    return _csv(rows(), name, limits)


def _column_text(column: Any) -> np.ndarray:
    """Return the text of each cell of an Arrow column, converting each distinct value once."""
    import pyarrow as pa

    if not pa.types.is_dictionary(column.type):
        column = column.dictionary_encode()
    words = [_text(value) for value in column.dictionary.to_pylist()]
    words.append("")  # a null is given the code -1, which picks this
    codes = column.indices.cast(pa.int64()).fill_null(-1).to_numpy()
    return np.array(words, dtype=object)[codes]


def _csv(rows: Iterable[Any], name: str, limits: Limits) -> bytes:
    """Write rows as CSV, and refuse them as soon as the text passes the size limit."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        writer.writerow(map(_text, row))
        if text.tell() > limits.size:
            raise too_large(name, f"{limits.size // MB:,} MB when unpacked")
    return text.getvalue().encode()


def _text(value: object) -> str:
    """Write one cell as text that the reader can take in only one way."""
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    text = "" if value is None else str(value).removesuffix(".0")
    # With a fourth decimal, a true number cannot be taken for one with a thousands separator.
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
