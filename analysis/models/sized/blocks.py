"""Blocks of years, in which the parameters of a gear's curves are replaced by others."""

from analysis.inputs.calendar import Calendar
from analysis.models.sized.gear import Curve
from analysis.models.sized.settings import SizedSettings

NO_CURVE = -1
"""The row of the retention curve of a gear that has none."""


class Rows:
    """Numbers each version of a curve, as a row of the matrix that `curves.select` gives.

    The first rows are each gear's selectivity in the last of the `years`, in the order of the
    gears. Any earlier versions follow, and then the retention curves. `selecting` and `keeping`
    list those two groups, each row as its gear and a year in which it is in force.
    """

    def __init__(self, settings: SizedSettings, years: range) -> None:
        self._settings = settings
        self._years = years
        self._starts = [years[0], *(year for year in settings.block_years if year in years[1:])]
        latest_first = self._starts[::-1]
        sexes = settings.biology.sexes

        self.selecting: list[tuple[str, int]] = []
        self._selectivity: dict[tuple[str, int], int] = {}
        known: dict[tuple[object, ...], int] = {}
        for year in latest_first:
            for name, gear in settings.gears.items():
                curves = [curve for sex in sexes for curve in gear.curves(sex)]
                lists = sum(start <= year for start in gear.list_years)
                row = known.setdefault((name, lists, *self._parameters(curves, year)), len(known))
                if row == len(self.selecting):
                    self.selecting.append((name, year))
                self._selectivity[name, year] = row

        self.keeping: list[tuple[str, int]] = []
        self._retention: dict[tuple[str, int], int] = {}
        for year in latest_first:
            for name in settings.fleets:
                if curve := settings.kept_by(name).curve:
                    version = (name, "kept", *self._parameters([curve], year))
                    row = known.setdefault(version, len(known))
                    if row == len(self.selecting) + len(self.keeping):
                        self.keeping.append((name, year))
                    self._retention[name, year] = row

    def selectivity(self, gear: str, year: int) -> int:
        """The row of a gear's selectivity in a fishing year. The future has that of the last."""
        return self._selectivity[gear, self._start(year)]

    def retention(self, gear: str, year: int) -> int:
        """The row of a gear's retention curve in a fishing year, or `NO_CURVE`."""
        return self._retention.get((gear, self._start(year)), NO_CURVE)

    def names(self, calendar: Calendar) -> list[str]:
        """A name for each row: its gear, followed by its years unless it is the latest."""
        ends = [*(start - 1 for start in self._starts[1:]), self._years[-1]]
        in_force = [*self._selectivity.items(), *self._retention.items()]
        names = []
        for row, (gear, year) in enumerate(self.selecting + self.keeping):
            starts = sorted(start for (_, start), own in in_force if own == row)
            spans: list[list[int]] = []
            for start in starts:
                if not spans or spans[-1][1] < start - 1:
                    spans.append([start, start])
                spans[-1][1] = ends[self._starts.index(start)]
            words = [calendar.span(first, last) for first, last in spans]
            names.append(gear if year == self._starts[-1] else ", ".join([gear, *words]))
        return names

    def _start(self, year: int) -> int:
        """The first year of the block that a year is in."""
        return max((start for start in self._starts if start <= year), default=self._starts[0])

    def _parameters(self, curves: list[Curve], year: int) -> list[str]:
        """The parameters that shape these curves in a year."""
        named = [name for curve in curves for name in curve.slots.values() if name]
        return [self._settings.in_year(name, year) for name in named]
