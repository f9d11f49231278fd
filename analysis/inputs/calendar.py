"""Fishing years, and how calendar dates fall into them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Array

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


@dataclass(frozen=True)
class Calendar:
    """A fishing year starts in `start_month` and is numbered by the year in which it ends.

    A *position* counts months from the start of the fishing year, from 0 to 11.
    """

    start_month: int = 1

    def fishing_year(self, year: int, month: int) -> int:
        """Return the fishing year that holds a calendar year and month."""
        return year + 1 if self._is_before_new_year(month) else year

    def position(self, month: int) -> int:
        """Return the position in the fishing year of a calendar month, where January is 1."""
        return (month - self.start_month) % 12

    def month(self, position: int) -> int:
        """Return the calendar month, from 1 to 12, at a position in the fishing year."""
        return (position + self.start_month - 1) % 12 + 1

    def month_name(self, position: int) -> str:
        """Return the name of the month at a position in the fishing year."""
        return MONTHS[self.month(position) - 1]

    def calendar_year(self, fishing_year: int, position: int) -> int:
        """Return the calendar year in which a position of a fishing year falls."""
        return fishing_year - 1 if self._is_before_new_year(self.month(position)) else fishing_year

    def _is_before_new_year(self, month: int) -> bool:
        """Return whether a month belongs to a fishing year that ends in the next calendar year."""
        return 1 < self.start_month <= month

    def shares_by_step(self, by_month: Sequence[float], steps: int) -> Array:
        """Turn weights for January to December into shares of the fishing year's steps."""
        weights = np.roll(by_month, 1 - self.start_month).reshape(steps, -1).sum(axis=1)
        return weights / weights.sum()

    def label(self, fishing_year: int) -> str:
        """Write a fishing year as '2019', or as '2018–19' if it spans two calendar years."""
        if self.start_month == 1:
            return str(fishing_year)
        return f"{fishing_year - 1}–{fishing_year % 100:02d}"

    def span(self, first: int, last: int) -> str:
        """Write a run of fishing years, as in '2010 to 2019'."""
        if first == last:
            return self.label(first)
        return f"{self.label(first)} to {self.label(last)}"
