"""Reads columns of dates, years and months, and never guesses between day-first and month-first."""

import datetime
import re
from typing import Literal

import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.frames import Frame
from analysis.inputs.words import YEARS, month_number, year_number

Order = Literal["day-first", "month-first"]
_PARTS = re.compile(r"(\w+)[-/. ]+(\w+?),?[-/. ]+(\d+)(?:[T ]\d\d?:.*)?")
_MONTH_OF_YEAR = re.compile(r"(\d{4})[-/ ](\w+)|(\w+)[-/ ](\d{4})")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_CENTURY_PIVOT = 60


def read_dates(
    frame: Frame, column: str, order: Order | None, *, monthly: bool = False
) -> pd.Series:
    """NaT for a blank, and for text that is not a date. If `monthly`, the day may be left out."""

    def meaning(cells: pd.Index) -> pd.DatetimeIndex:
        readings = [
            [_date(cell, day_first, monthly) for cell in cells] for day_first in (True, False)
        ]
        failures = [reading.count(None) for reading in readings]
        if order:
            return pd.DatetimeIndex(readings[order == "month-first"])
        # One slip in a column of ambiguous dates must not decide it.
        if readings[0] != readings[1] and abs(failures[0] - failures[1]) < max(0.1 * len(cells), 1):
            cell = next(c for c, a, b in zip(cells, *readings, strict=True) if a != b)
            fault = f"'{cell}' could have the day or the month first"
            remedy = "Write dates as 2019-06-30, or set date_order to day-first or month-first"
            raise frame.refuse((frame.cells[column] == cell).idxmax(), column, fault, remedy)
        return pd.DatetimeIndex(readings[failures[1] < failures[0]])

    return frame.interpreted(column, meaning)


def read_months(frame: Frame) -> pd.Series:
    months = frame.interpreted("month", lambda cells: [month_number(cell) for cell in cells])
    return _all_read(frame, "month", months.astype(float), "Use 1 to 12 or a name")


def read_years(frame: Frame, calendar: Calendar | None = None) -> pd.Series:
    """2018–19 is 2019. With a calendar and a month column, calendar years become fishing years."""
    years = frame.interpreted("year", lambda cells: [year_number(c)[0] for c in cells]).astype(
        float
    )
    split = frame.interpreted("year", lambda cells: [year_number(c)[1] for c in cells])
    years = _all_read(
        frame, "year", years, "Write it as 2019, or 2018–19; remove any row of totals"
    )
    if calendar is None or calendar.start_month == 1 or "month" not in frame.cells:
        return years
    return years + ((read_months(frame) >= calendar.start_month) & split.eq(False))


def _all_read(frame: Frame, column: str, values: pd.Series, remedy: str) -> pd.Series:
    if (bad := values.isna() & frame.cells[column].notna()).any():
        fault = f"'{frame.cells[column][bad].iloc[0]}' is not a {column}"
        raise frame.refuse(bad.idxmax(), column, fault, remedy)
    return values.astype("Int64")


def _date(text: str, day_first: bool, monthly: bool) -> datetime.date | None:
    try:
        if re.fullmatch(r"\d{5}([.,]\d*)?", text):
            return _SPREADSHEET_EPOCH + datetime.timedelta(int(text[:5]))
        match = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text) or _PARTS.fullmatch(text)
        if monthly and (month_of := _MONTH_OF_YEAR.fullmatch(text)):
            match = _PARTS.fullmatch(f"{month_of[1] or month_of[4]}-{month_of[2] or month_of[3]}-1")
        if match is None:
            return None
        day, month, year = match.groups()
        if len(day) == 4 and day.isdigit():
            day, year = year, day
        elif not day.isdigit() or (month.isdigit() and not day_first):
            day, month = month, day
        century = 0 if len(year) > 2 else 2000 if int(year) < _CENTURY_PIVOT else 1900
        date = datetime.date(int(year) + century, month_number(month) or 0, int(day))
    except ValueError:
        return None
    return date if date.year in YEARS else None
