"""What headings, and the words for years, months and missing values, mean."""

import re

from analysis.inputs.calendar import MONTHS

MISSING = frozenset({"", "na", "n/a", "nan", "null", "#n/a", "-"})
YEARS = range(1800, 2201)


def column_name(heading: str) -> str:
    """A heading without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", heading.lower()).strip("_")


def month_number(text: str) -> int | None:
    if match := re.fullmatch(r"(\d{1,2})([.,]0+)?", text):
        return int(match[1]) if 1 <= int(match[1]) <= 12 else None
    word = text.lower().rstrip(".")
    matches = (n for n, name in enumerate(MONTHS, 1) if name.lower().startswith(word))
    return next(matches, None) if len(word) >= 3 else None


def year_number(text: str) -> tuple[int | None, bool]:
    """The year, or the later of two such as 2018–19, and whether there were two."""
    match = re.fullmatch(r"(\d{4})(?:[.,]0+|\s*[-–—/]\s*(\d{2}|\d{4}))?", text)
    year, end = (int(match[1]), match[2]) if match else (0, None)
    valid = year in YEARS and (not end or str(year + 1).endswith(end))
    return year + bool(end) if valid else None, bool(end)
