"""Matches a value that the settings list with the cells that it stands for."""

import re
from collections.abc import Collection

_NUMBER = re.compile(r"[+-]?[0-9]{1,15}(\.[0-9]{0,15})?")


def spellings(value: str, present: Collection[str]) -> list[str]:
    """Return those of the `present` cells that a listed value means.

    That is the value as it was typed, so 0101 is not 101 in a table that has both. Only if no cell
    is typed that way is it the same number written otherwise, since a spreadsheet drops zeros.
    """
    if value in present:
        return [value]
    if not _NUMBER.fullmatch(value):
        return []
    return [cell for cell in present if _NUMBER.fullmatch(cell) and float(cell) == float(value)]
