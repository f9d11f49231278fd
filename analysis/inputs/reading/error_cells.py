"""Cells that hold a spreadsheet's error in place of a value. None of them is a blank."""

import re
from collections.abc import Iterable

from analysis.core.formatting import listing

UNSAVED = "#UNSAVED!"
"""What stands for a formula that was saved without its value."""
UNREADABLE = "#UNREADABLE!"
"""What stands for a Parquet value that is not a number, a date or text, such as a list."""
NOT_AVAILABLE = "#N/A"
"""The one error that is also typed on purpose, for a value that is missing."""

# Spreadsheets translate their errors, so #VALUE! is also #WERT! and #¡VALOR!.
_ERROR = re.compile(r"#[¡¿]?[^\W\d_a-z](?:[^\Wa-z]|[/.]){1,20}[!?]|#N/A|#GETTING_DATA|Err:\d{3}")


def is_error(cell: object) -> bool:
    """Return whether a cell is an error, such as #REF!."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def as_error(text: str) -> str:
    """Return the text for a cell that its workbook marks as an error, whatever the cell says."""
    return text if is_error(text) else "#ERROR!"


def explain_error(cell: str) -> tuple[str, str]:
    """Return the fault and the remedy for a cell that is an error."""
    if cell == UNSAVED:
        return (
            "it is a formula with no saved value",
            "Open the workbook in a spreadsheet program, recalculate it and save it",
        )
    if cell == UNREADABLE:
        return "it is not a number, a date or text", "Save the column as one of those"
    return f"'{cell}' is a spreadsheet's error", "Correct its formula, or type the value"


def blank_note(column: str, rows: Iterable[int]) -> str:
    """Return the note that #N/A in these rows of a column is taken for a missing value."""
    return f"{NOT_AVAILABLE} in column {column} is read as a blank (row {listing(rows)})."
