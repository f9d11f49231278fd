"""Fishing years, and how calendar dates fall into them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


@dataclass(frozen=True)
class Calendar:
    """A fishing year starts in `start_month` and is numbered by the year in which it ends.

    A *position* counts months from the start of the fishing year, from 0 to 11.
    """

    start_month: int = 1

    def fishing_year(self, year: int, month: int) -> int:
        return year + (1 < self.start_month <= month)

    def position(self, month: int) -> int:
        return (month - self.start_month) % 12

    def month(self, position: int) -> int:
        return (position + self.start_month - 1) % 12 + 1

    def month_name(self, position: int) -> str:
        return MONTHS[self.month(position) - 1]

    def calendar_year(self, fishing_year: int, position: int) -> int:
        return fishing_year - (1 < self.start_month <= self.month(position))

    def shares_by_step(self, by_month: Sequence[float], steps: int) -> Array:
        """Weights for January to December, as shares of the fishing year's steps."""
        weights = np.roll(by_month, 1 - self.start_month).reshape(steps, -1).sum(axis=1)
        return weights / weights.sum()

    def label(self, fishing_year: int) -> str:
        """'2019', or '2018–19' when the fishing year spans two calendar years."""
        if self.start_month == 1:
            return str(fishing_year)
        return f"{fishing_year - 1}–{fishing_year % 100:02d}"

    def span(self, first: int, last: int) -> str:
        if first == last:
            return self.label(first)
        return f"{self.label(first)} to {self.label(last)}"
