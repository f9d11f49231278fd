"""Reads a column of numbers written with either decimal mark, and never guesses between them."""

import math
import re
from collections.abc import Sequence

_SPACERS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


def parse(text: str, decimal: str) -> float | None:
    """Return the finite number that `text` spells with this decimal mark, or None."""
    grouping = "," if decimal == "." else "."
    text = _SPACERS.sub("", text.replace("−", "-"))
    whole = rf"(\d+|[1-9]\d{{0,2}}(\{grouping}\d{{3}})+)"
    pattern = rf"[+-]?({whole}(\{decimal}\d*)?|\{decimal}\d+)([eE][+-]?\d+)?"
    if not re.fullmatch(pattern, text, re.ASCII):
        return None
    value = float(text.replace(grouping, "").replace(decimal, "."))
    return value if math.isfinite(value) else None


def decimal_mark(cells: Sequence[str], delimiter: str) -> str | None:
    """Return a column's decimal mark, or None if values such as 1,234 could be read both ways."""
    readings = [(parse(cell, "."), parse(cell, ",")) for cell in cells]
    for_point = sum(point is not None and comma is None for point, comma in readings)
    for_comma = sum(point is None and comma is not None for point, comma in readings)
    if for_point or for_comma:
        return "." if for_point >= for_comma else ","
    if all(point == comma for point, comma in readings):
        return "."
    # A semicolon is the delimiter where the comma is the decimal mark; elsewhere a point is safe.
    if delimiter != ";" and not any("," in cell for cell in cells):
        return "."
    return None
