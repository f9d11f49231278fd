"""The keys under `logbooks` in `simulation.yml`. Every value in them is invented."""

import datetime

import numpy as np
from pydantic import ConfigDict, Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Fraction, Name, NotNegative, Number, Positive

Path = dict[int, NotNegative]
"""Values by fishing year, joined by straight lines and held beyond the ends."""


def along(path: Path, year: int) -> float:
    """Give a path's value in one fishing year."""
    return float(np.interp(year, sorted(path), [path[known] for known in sorted(path)]))


class Behaviour(Section):
    """A kind of fishing day, and its `share` of days.

    `others` has the chance and mean kg of each other species. On `grids` of its own, what is logged
    under the stock's broad name is not the stock.
    """

    share: Path
    rate: NotNegative = 1.0
    presence: NotNegative = Field(1.0, le=1)
    others: dict[Name, tuple[NotNegative, Positive]] = Field(default_factory=dict)
    method: Name | None = None
    grids: tuple[Name, ...] = ()


class Region(Section):
    """A group of grids, in which a day's catch is `rate` times the usual.

    `effort` is the true effort in a day, as a multiple of what is reported.
    """

    grids: tuple[Name, ...]
    rate: Positive = 1.0
    effort: Path = Field(default_factory=lambda: {0: 1.0})


class Gear(Section):
    """A piece of gear: the `share` of boats that have it, and its `effect` on the log of catch."""

    share: Path
    effect: Number = 0.0


class Closures(Section):
    """Ground that is closed from the year `since`, leaving each grid its `open` fraction.

    A day's catch is multiplied by that fraction to the power `effect`. Other grids stay open.
    """

    since: int
    open: dict[Name, Positive]
    effect: Number

    def fraction(self, grid: str, year: int) -> float:
        """Give the fraction of a grid that can be fished in one fishing year."""
        return self.open.get(grid, 1.0) if year >= self.since else 1.0


class Stream(Section):
    """Boats that together take the catch of one fleet and sector.

    `boats` are active at once. Each stays `career_years` on average, and newcomers are better by
    `newcomer_gain` a year. `gear_gain` is the rise in the log of engine power over all years.

    A boat has or lacks each of the `devices`, and has one kind of each of the `rigs`. `knots` is
    the usual speed of a tow.
    """

    fleet: Name
    sector: Name | None = None
    method: Name
    method_since: int = 0
    regions: dict[Name, Path]
    boats: int = Field(ge=1)
    career_years: Positive = 12
    newcomer_gain: Number = 0.0
    boat_sd: NotNegative = 0.3
    gear_gain: Number = 0.0
    rate: Positive = 1.0
    day_sd: NotNegative = 0.5
    lunar: Number = 0.1
    pots: int | None = None
    hours: Positive | None = None
    behaviours: tuple[Behaviour, ...]
    devices: dict[Name, Gear] = Field(default_factory=dict)
    rigs: dict[Name, dict[Name, Gear]] = Field(default_factory=dict)
    knots: Path | None = None


class Observer(Section):
    """Counts of pots on some `days` in each year and region, where `pots` would be reported."""

    years: tuple[int, ...]
    regions: tuple[Name, ...]
    days: int = Field(ge=1)
    pots: int


class Survey(Section):
    """Tows in each month of a true `series`, which is in animals a hectare."""

    series: Name
    tows: int = Field(ge=2)
    theta: Positive


class RecreationalSurveys(Section):
    """Occasional surveys of one sector's harvest.

    `methods` gives each method's years, and `bias` what it multiplies the truth by. `level` scales
    them all.
    """

    sector: Name
    methods: dict[Name, tuple[int, ...]]
    bias: dict[Name, Positive]
    level: Positive = 1.0
    unspecified: Fraction
    cv: NotNegative


class LogbookRecipe(Section):
    """How to simulate logbooks that agree with a known catch and abundance.

    The truth is the simulated `catch` and `index` tables, and the true catch rate is that index's
    `series`.
    """

    catch: Name
    index: Name
    series: tuple[Name, ...]
    first_year: int
    species: Name
    broad_name: Name | None = None
    named_since: datetime.date | None = None
    kg_per_animal: Positive
    dirty_share: NotNegative = Field(le=0.05)
    regions: dict[Name, Region]
    streams: tuple[Stream, ...]
    prices: dict[Name, Path] = Field(default_factory=dict)
    observer: Observer | None = None
    survey: Survey | None = None
    recreational: RecreationalSurveys | None = None
    closures: Closures | None = None


class Recipe(Section):
    """The part of `simulation.yml` that the logbooks need. Its other keys are ignored here."""

    model_config = ConfigDict(extra="ignore")

    seed: int
    logbooks: LogbookRecipe
