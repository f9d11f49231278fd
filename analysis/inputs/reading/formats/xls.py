"""Reads Excel's older xls workbooks, with xlrd, which tells an error from a blank."""

import io
import struct
from collections.abc import Iterator, Mapping
from typing import Any

from analysis.inputs.reading.error_cells import UNSAVED, as_error
from analysis.inputs.reading.formats.sheet import ZERO_PADDED, Sheet, check_cells
from analysis.inputs.validation.limits import Limits

_FROM_XLWT = b"\x5c\x00\x70\x00None "
"""The author's record in a file from xlwt, which saves empty text as every formula's value."""


def read_xls(raw: bytes, name: str, limits: Limits) -> Iterator[Sheet]:
    """Yield each sheet of a workbook. Raises `InputError` if it is too large."""
    import xlrd

    stream = _workbook_stream(raw)
    empty_formula = UNSAVED if _FROM_XLWT in stream[:200] else ""
    book = xlrd.open_workbook(
        file_contents=stream,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    widths = {}
    for style, details in enumerate(book.xf_list):
        shown = book.format_map.get(details.format_key)
        if shown and ZERO_PADDED.fullmatch(shown.format_str or ""):
            widths[style] = len(shown.format_str)
    cells = 0
    for place in range(book.nsheets):
        sheet = book.sheet_by_index(place)
        cells += sheet.nrows * max(sheet.ncols, 1)
        check_cells(cells, name, limits)
        rows = (
            [_value(cell, book.datemode, widths, empty_formula) for cell in row]
            for row in sheet.get_rows()
        )
        yield Sheet(name=sheet.name, hidden=sheet.visibility != 0, rows=rows)


def _workbook_stream(raw: bytes) -> bytes:
    """Take the workbook out of its container. On a damaged one, xlrd could go round for ever."""
    import olefile

    if len(raw) < 512:
        raise ValueError("it is cut short")
    # The header gives the sizes of sectors as powers of two, and counts the sectors that list them.
    sector_shift, small_sector_shift, sectors_of_table = struct.unpack_from("<HH10xI", raw, 30)
    if sector_shift not in (9, 12) or small_sector_shift != 6:
        raise ValueError("its header is damaged")
    if 512 * sectors_of_table > len(raw):
        raise ValueError("it is cut short")
    with olefile.OleFileIO(io.BytesIO(raw)) as container:
        for stream in ("Workbook", "Book"):
            if container.exists(stream):
                return container.openstream(stream).read()
    raise ValueError("it has a password, or is some other kind of document")


def _value(cell: Any, datemode: int, widths: Mapping[int, int], empty_formula: str) -> object:
    """Return a cell's value.

    `datemode` says which year the workbook counts days from, and `widths` has the digits that each
    zero-padded style shows. `empty_formula` stands for a formula whose value is empty text.
    """
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return as_error(xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
        return empty_formula
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:  # up to about the year 9800
        moment = xlrd.xldate_as_datetime(cell.value, datemode)
        return moment.time() if cell.value < 1 else moment
    is_whole = cell.ctype == xlrd.XL_CELL_NUMBER and cell.value >= 0 and cell.value.is_integer()
    if is_whole and cell.xf_index in widths:
        return f"{cell.value:.0f}".zfill(widths[cell.xf_index])
    return cell.value
