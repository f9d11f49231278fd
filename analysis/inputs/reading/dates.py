"""Reads columns of dates, years and months, and never guesses between day-first and month-first."""

import datetime
import re
from typing import Literal

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.reading.frames import Frame
from analysis.inputs.reading.words import YEARS, month_number, year_number

Order = Literal["day-first", "month-first"]
_PARTS = re.compile(r"(\w+)[-/. ]+(\w+?),?[-/. ]+(\d+)(?:[T ]\d\d?:.*)?")
_MONTH_OF_YEAR = re.compile(r"(\d{4})[-/ ](\w+)|(\w+)[-/ ](\d{4})")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_CENTURY_PIVOT = 60


def read_dates(
    frame: Frame, column: str, order: Order | None, *, monthly: bool = False
) -> pd.Series:
    """Read a column of dates, with NaT for a blank and for text that is not a date.

    Without an `order`, the column itself must show whether the day or the month comes first. If
    `monthly`, the day may be left out.
    """

    def meaning(cells: pd.Index) -> pd.DatetimeIndex:
        day_first = [_date(cell, day_first=True, monthly=monthly) for cell in cells]
        month_first = [_date(cell, day_first=False, monthly=monthly) for cell in cells]
        if order:
            return pd.DatetimeIndex(month_first if order == "month-first" else day_first)
        # One slip in a column of ambiguous dates must not decide it.
        month_first_lead = day_first.count(None) - month_first.count(None)
        if day_first != month_first and abs(month_first_lead) < max(0.1 * len(cells), 1):
            readings = zip(cells, day_first, month_first, strict=True)
            cell = next(text for text, one, other in readings if one != other)
            fault = f"'{cell}' could have the day or the month first"
            remedy = "Write dates as 2019-06-30, or set date_order to day-first or month-first"
            raise frame.refuse((frame.cells[column] == cell).idxmax(), column, fault, remedy)
        return pd.DatetimeIndex(month_first if month_first_lead > 0 else day_first)

    return frame.interpreted(column, meaning)


def read_months(frame: Frame) -> pd.Series:
    """Read the `month` column, of numbers or names, as 1 to 12."""
    months = frame.interpreted("month", lambda cells: [month_number(cell) for cell in cells])
    return _all_read(frame, "month", months.astype(float), "Use 1 to 12 or a name")


def read_years(frame: Frame, calendar: Calendar | None = None) -> pd.Series:
    """Read the `year` column, taking 2018–19 as 2019.

    Given a calendar and a `month` column, calendar years become fishing years.
    """
    years = frame.interpreted("year", lambda cells: [year_number(cell)[0] for cell in cells])
    spans_two = frame.interpreted("year", lambda cells: [year_number(cell)[1] for cell in cells])
    remedy = "Write it as 2019, or 2018–19; remove any row of totals"
    years = _all_read(frame, "year", years.astype(float), remedy)
    if calendar is None or calendar.start_month == 1 or "month" not in frame.cells:
        return years
    ends_next_year = (read_months(frame) >= calendar.start_month) & spans_two.eq(False)
    return years + ends_next_year.astype("Int64")


def _all_read(frame: Frame, column: str, values: pd.Series, remedy: str) -> pd.Series:
    """Return the values as whole numbers, and refuse a cell that is filled but was not read."""
    bad = values.isna() & frame.cells[column].notna()
    if bad.any():
        fault = f"'{frame.cells[column][bad].iloc[0]}' is not a {column}"
        raise frame.refuse(bad.idxmax(), column, fault, remedy)
    return values.astype("Int64")


def _date(text: str, day_first: bool, monthly: bool) -> datetime.date | None:
    """Return the date that some text spells, or None. Five digits are a spreadsheet's day count."""
    if re.fullmatch(r"\d{5}([.,]\d*)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(days=int(text[:5]))
    parts = _three_parts(text, monthly)
    if parts is None:
        return None
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif not first.isdigit() or (second.isdigit() and not day_first):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    try:
        date = datetime.date(_full_year(year), month_number(month) or 0, int(day))
    except (ValueError, OverflowError):
        return None
    return date if date.year in YEARS else None


def _three_parts(text: str, monthly: bool) -> tuple[str, ...] | None:
    """Split a date into its three parts. If `monthly`, a month alone is taken as its first day."""
    month_of_year = _MONTH_OF_YEAR.fullmatch(text)
    if monthly and month_of_year:
        year = month_of_year[1] or month_of_year[4]
        month = month_of_year[2] or month_of_year[3]
        text = f"{year}-{month}-1"
    match = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text) or _PARTS.fullmatch(text)
    return match.groups() if match else None


def _full_year(digits: str) -> int:
    """Return a year as a number, putting one of two digits between 1960 and 2059."""
    year = int(digits)
    if len(digits) > 2:
        return year
    return 2000 + year if year < _CENTURY_PIVOT else 1900 + year
