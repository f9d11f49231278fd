"""Turns workbooks and Parquet files into the delimited text that the one reader takes."""

import csv
import io
import zipfile
from collections.abc import Iterable
from typing import NamedTuple

from analysis.core.errors import InputError, Problem
from analysis.inputs.reading.formats import ods, parquet, xls, xlsx
from analysis.inputs.reading.formats.sheet import Sheet, cell_text, too_much_text
from analysis.inputs.validation.limits import MB, Limits, too_large

# The first bytes of each kind of file.
_ZIP = b"PK\x03\x04"
_XLS = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"


class SheetText(NamedTuple):
    """One table as UTF-8 CSV, and whether its workbook hides it."""

    text: bytes
    hidden: bool = False


def sheets(raw: bytes, name: str, limits: Limits) -> dict[str, bytes] | None:
    """Return each table that is not hidden as UTF-8 CSV, by its name, or None for plain text."""
    tables = all_sheets(raw, name, limits)
    if tables is None:
        return None
    return {sheet: table.text for sheet, table in tables.items() if not table.hidden}


def all_sheets(raw: bytes, name: str, limits: Limits) -> dict[str, SheetText] | None:
    """Return every table in the file, by its name, or None for plain text.

    At least one of them is not hidden. Raises `InputError`.
    """
    if not raw.startswith((_ZIP, _XLS, _PARQUET)):
        return None
    try:
        tables = _as_csv(_read(raw, name, limits), name, limits)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a library's panic at a damaged file is not even an Exception
        cause = " ".join(str(error).split())[:200]
        if not cause or isinstance(error, LookupError):
            cause = "it is damaged"
        fault = f"it cannot be read as a workbook or a Parquet file ({cause})"
        raise InputError(
            Problem(name, fault, "Save it again, without a password, or as CSV")
        ) from None
    if all(table.hidden for table in tables.values()):
        raise InputError(Problem(name, "it shows no sheet of cells", "Unhide the one to read"))
    return tables


def _read(raw: bytes, name: str, limits: Limits) -> Iterable[Sheet]:
    """Read a file in the format that its content shows, whatever its name ends in."""
    if raw.startswith(_PARQUET):
        return parquet.read_parquet(raw, name, limits)
    if raw.startswith(_XLS):
        return xls.read_xls(raw, name, limits)
    archive = zipfile.ZipFile(io.BytesIO(raw))
    most_bytes = min(5 * limits.size, 1000 * MB)
    if sum(member.file_size for member in archive.infolist()) > most_bytes:
        raise too_large(name, f"{most_bytes // MB:,} MB when unpacked")
    if xlsx.WORKBOOK in archive.namelist():
        return xlsx.read_xlsx(archive, name, limits)
    if ods.CONTENT in archive.namelist():
        return ods.read_ods(archive, name, limits)
    raise ValueError("it is some other kind of zip file")


def _as_csv(found: Iterable[Sheet], name: str, limits: Limits) -> dict[str, SheetText]:
    """Write each sheet as CSV, and refuse one as soon as its text passes the size limit."""
    tables = {}
    for sheet in found:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for row in sheet.rows:
            writer.writerow(map(cell_text, row))
            if text.tell() > limits.size:
                raise too_much_text(name, limits)
        # Inside a cell, a carriage return would end the row, and a null would end the cell.
        content = text.getvalue().encode().translate(bytes.maketrans(b"\r\0", b"  "))
        tables[sheet.name] = SheetText(text=content, hidden=sheet.hidden)
    return tables
