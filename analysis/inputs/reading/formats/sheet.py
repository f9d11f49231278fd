"""What every format gives: the rows of a sheet, whose values are then written as text."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

from analysis.core.errors import InputError
from analysis.inputs.validation.limits import MB, WORKBOOK_CELLS, Limits, too_large

ZERO_PADDED = re.compile(r"0{2,20}")
"""The number format that shows 101 as 0101."""


class Sheet(NamedTuple):
    """A table's name, whether its workbook hides it, and its rows from the first."""

    name: str
    hidden: bool
    rows: Iterable[Iterable[object]]


def check_cells(cells: int, name: str, limits: Limits) -> None:
    """Refuse a workbook whose sheets span this many cells, if that is too many."""
    most = min(limits.cells, WORKBOOK_CELLS)
    if cells > most:
        raise too_large(name, f"{most:,} cells, counting the empty ones")


def too_much_text(name: str, limits: Limits) -> InputError:
    """Return the error for a file whose cells hold more text than the limits allow."""
    return too_large(name, f"{limits.size // MB:,} MB when unpacked")


def cell_text(value: object) -> str:
    """Write one cell as text that the reader can take in only one way."""
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    text = "" if value is None else str(value).removesuffix(".0")
    # With a fourth decimal, a true number cannot be taken for one with a thousands separator.
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
