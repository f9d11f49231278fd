"""Workbooks and Parquet files, turned into the delimited text that the one reader takes."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from analysis.errors import InputError, Problem
from analysis.inputs.limits import MB, MOST_COLUMNS, WORKBOOK_CELLS, Limits, too_large

_XLSX, _XLS, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")


def sheets(raw: bytes, name: str, limits: Limits) -> dict[str, bytes] | None:
    """Each table in the file as UTF-8 CSV, by its name; or None if the file is plain text."""
    if not raw.startswith((_XLSX, _XLS, _PARQUET)):
        return None
    try:
        return (
            {"": _parquet(raw, name, limits)}
            if raw.startswith(_PARQUET)
            else _workbook(raw, name, limits)
        )
    except InputError:
        raise
    except Exception as error:  # neither library has one type for a damaged file
        fault = f"it cannot be read as a workbook or a Parquet file ({error})"
        raise InputError(
            Problem(name, fault, "Save it again, without a password, or as CSV")
        ) from None


def _workbook(raw: bytes, name: str, limits: Limits) -> dict[str, bytes]:
    from python_calamine import CalamineWorkbook

    if raw.startswith(_XLSX):
        _check_workbook(raw, name, limits)
    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    return {
        sheet: _csv(book.get_sheet_by_name(sheet).to_python(skip_empty_area=False), name, limits)
        for sheet in book.sheet_names
    }


def _check_workbook(raw: bytes, name: str, limits: Limits) -> None:
    """The library lays out the whole of a sheet's rectangle, so one far cell could fill memory."""
    most, most_cells, cells = min(5 * limits.size, 1000 * MB), min(limits.cells, WORKBOOK_CELLS), 0
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise zlib.error("it is some other kind of zip file")
        if sum(member.file_size for member in archive.infolist()) > most:
            raise too_large(name, f"{most // MB:,} MB when unpacked")
        for member in archive.infolist():
            content, rows, letters = archive.read(member), 0, {b""}
            for match in _REFERENCE.finditer(content if b"sheetData" in content else b""):
                rows = max(rows, int(match[2]))
                letters.add(match[1].upper())
            widths = (sum((c - 64) * 26**i for i, c in enumerate(x[::-1])) for x in letters)
            if (cells := cells + rows * max(widths)) > most_cells:
                raise too_large(name, f"{most_cells:,} cells, counting the empty ones")


def _parquet(raw: bytes, name: str, limits: Limits) -> bytes:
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
            columns = []
            for column in batch.columns:
                coded = (
                    column if pa.types.is_dictionary(column.type) else column.dictionary_encode()
                )
                words = np.array([*map(_text, coded.dictionary.to_pylist()), ""], dtype=object)
                columns.append(words[coded.indices.cast(pa.int64()).fill_null(-1).to_numpy()])
            yield from zip(*columns, strict=True)

    return _csv(rows(), name, limits)


def _csv(rows: Iterable[Any], name: str, limits: Limits) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        writer.writerow(map(_text, row))
        if text.tell() > limits.size:
            raise too_large(name, f"{limits.size // MB:,} MB when unpacked")
    return text.getvalue().encode()


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    text = "" if value is None else str(value).removesuffix(".0")
    # With a fourth decimal, a true number cannot be taken for one with a thousands separator.
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
