"""What headings, and the words for years, months and missing values, mean."""

import re

from analysis.inputs.calendar import MONTHS

MISSING = frozenset({"", "na", "n/a", "nan", "null", "#n/a", "-"})
YEARS = range(1800, 2201)


def column_name(heading: str) -> str:
    """Return a heading in lower case, with underscores for its spacing and punctuation."""
    return re.sub(r"[\W_]+", "_", heading.lower()).strip("_")


def month_number(text: str) -> int | None:
    """Return the month, from 1 to 12, that a number or the start of a name gives, or None."""
    if match := re.fullmatch(r"(\d{1,2})([.,]0+)?", text):
        return int(match[1]) if 1 <= int(match[1]) <= 12 else None
    word = text.lower().rstrip(".")
    if len(word) < 3:
        return None
    for number, name in enumerate(MONTHS, start=1):
        if name.lower().startswith(word):
            return number
    return None


def year_number(text: str) -> tuple[int | None, bool]:
    """Return the year that some text gives, or None, and whether the text spans two years.

    Two years, as in 2018–19, give the later one.
    """
    match = re.fullmatch(r"(\d{4})(?:[.,]0+|\s*[-–—/]\s*(\d{2}|\d{4}))?", text)
    if match is None:
        return None, False
    year = int(match[1])
    end = match[2]
    if end is None:
        return (year if year in YEARS else None), False
    if year in YEARS and str(year + 1).endswith(end):
        return year + 1, True
    return None, True
